"""Imports a line from an upload, after a preview."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from languages.phrasebook import say, say_later
from stations.admin.base import author_of, bullets
from stations.admin.drawings import line_drawing
from stations.admin.tasks import address_of, page
from stations.importers import read_line
from stations.importers.options import ImportOptions, Towards, Unit
from stations.importing import import_line
from stations.models import CarType, Line
from stations.sheets.archives import read_stream
from stations.spec import InvalidInputError

MOST_PROBLEMS_SHOWN = 20


class ImportForm(forms.Form):
    """Each option has its flag as its label, since that is how the messages name it."""

    usual = ("file", "slug", "name", "route")
    file = forms.FileField(label=say_later("File"), allow_empty_file=True)

    def add_options(self) -> None:
        choices = {
            "distances": [*Towards],
            "unit": [*Unit],
            "loop": ["yes", "no"],
            "car_type": CarType.objects.values_list("slug", flat=True),
        }
        for name, option in ImportOptions.model_fields.items():
            label = say(name).capitalize() if name in self.usual else f"--{name.replace('_', '-')}"
            field: forms.Field = forms.BooleanField() if option.annotation is bool else forms.CharField()
            if name in choices:
                field = forms.ChoiceField(choices=[("", "–"), *((choice, choice) for choice in choices[name])])
            field.label, field.help_text, field.required = label, say(option.description or ""), False
            self.fields[name] = field


def import_page(request: HttpRequest) -> HttpResponse:
    form = ImportForm(request.POST or None, request.FILES or None)
    form.add_options()
    lead = say("A line file (YAML), a list of stations and distances (CSV or xlsx), or a GTFS feed (zip).")
    show = partial(page, request, "import", form=form, title=say("Import a line"), lead=lead)
    if not form.is_valid():
        return show(refusals=bullets((f"{name}: {errors[0]}" for name, errors in form.errors.items()), ""))
    file, is_preview = form.cleaned_data.pop("file"), "save" not in request.POST
    try:
        options = ImportOptions.parse({name: value for name, value in form.cleaned_data.items() if value})
        imported = import_line(
            partial(read_line, read_stream(file), file.name), options, author_of(request), is_preview
        )
    except InvalidInputError as error:
        return show(refusals=bullets(error.problems[:MOST_PROBLEMS_SHOWN], ""))
    line = imported.line
    if is_preview:
        names = [station.name_ko or station.name or station.slug for station in line.stations]
        warnings = bullets(imported.warnings, "None.", "advice")
        return show(summary=imported.summary(), drawing=line_drawing(line), names=names, warnings=warnings)
    messages.success(request, say("The line has been imported."))
    address = address_of(Line.objects.get(slug=line.slug))
    # A script would follow a redirect by itself, and use the message up.
    return HttpResponse(headers={"X-Go-To": address}) if "X-Keep-Page" in request.headers else redirect(address)
