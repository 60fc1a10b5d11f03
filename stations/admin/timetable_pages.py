"""Imports a timetable from an upload, after a preview; and shows one at a glance."""

from collections import Counter, defaultdict
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string

from languages.phrasebook import say, say_later
from stations.admin.base import author_of, bullets, choose_line, line_named
from stations.admin.tasks import address_of, page
from stations.importers.timetables import MOST_BYTES
from stations.importers.timetables.options import TimetableOptions
from stations.models import CarType, Line
from stations.sheets.archives import read_stream
from stations.spec import Driving, InvalidInputError, Problem, TimetableSpec
from stations.spec.timetable import PASS, seconds_of, time_of
from stations.timetabling import import_timetable

MOST_PROBLEMS_SHOWN = 20


class TimetableForm(forms.Form):
    """Each option has its flag as its label, since that is how the messages name it."""

    usual = ("file", "slug", "name")
    file = forms.FileField(label=say_later("File"), allow_empty_file=True)

    def add_options(self, line: Line) -> None:
        choices = {
            "service": line.services.values_list("slug", flat=True),
            "car_type": (line.stock.all() or CarType.objects.filter(shared=True)).values_list("slug", flat=True),
            "driving": [*Driving],
        }
        for name, option in TimetableOptions.model_fields.items():
            field: forms.Field = forms.BooleanField() if option.annotation is bool else forms.CharField()
            if name in choices:
                field = forms.ChoiceField(choices=[("", "–"), *((choice, choice) for choice in choices[name])])
            field.label = say(name).capitalize() if name in self.usual else f"--{name.replace('_', '-')}"
            field.help_text, field.required = say(option.description or ""), option.is_required()
            self.fields[name] = field


def import_timetable_page(request: HttpRequest) -> HttpResponse:
    title = say("Import a timetable")
    if (line := line_named(request)) is None:
        return choose_line(request, title)
    form = TimetableForm(request.POST or None, request.FILES or None)
    form.add_options(line)
    lead = say("CSV or xlsx, with a row for each call, a column for each station, or a column for each train.")
    show = partial(page, request, "import_timetable", form=form, title=f"{title}: {line}", lead=lead)
    if not form.is_valid():
        return show(refusals=bullets((f"{name}: {errors[0]}" for name, errors in form.errors.items()), ""))
    file, is_preview = form.cleaned_data.pop("file"), "save" not in request.POST
    try:
        options = TimetableOptions.parse({name: value for name, value in form.cleaned_data.items() if value})
        imported = import_timetable(read_stream(file, MOST_BYTES), line, options, author_of(request), is_preview)
    except InvalidInputError as error:
        said = (Problem(problem.field, say(problem.message)) for problem in error.problems[:MOST_PROBLEMS_SHOWN])
        return show(refusals=bullets(said, ""))
    if is_preview:
        return show(overview=overview(imported.timetable), warnings=bullets(imported.warnings, "None.", "advice"))
    messages.success(request, say("The timetable has been imported."))
    address = address_of(line.timetables.get(slug=options.slug))
    # A script would follow a redirect by itself, and use the message up.
    return HttpResponse(headers={"X-Go-To": address}) if "X-Keep-Page" in request.headers else redirect(address)


def overview(timetable: TimetableSpec, trips_address: str = "") -> str:
    """Its size, and how many trips of each service begin in each hour."""
    begun: dict[str, Counter[int]] = defaultdict(Counter)
    firsts_s = []
    for trip in timetable.trips:
        firsts_s.append(seconds_of(next((time for time in trip.departures if time != PASS), trip.times[0])))
        begun[trip.service][firsts_s[-1] // 3600] += 1
    hours = range(min(firsts_s) // 3600, max(firsts_s) // 3600 + 1) if firsts_s else range(0)
    lasts_s = [seconds_of(trip.times[-1]) for trip in timetable.trips]
    context = {
        "trips": len(timetable.trips),
        "trains": len({trip.train for trip in timetable.trips}),
        "span": [time_of(min(firsts_s)), time_of(max(lasts_s))] if firsts_s else ["", ""],
        "hours": hours,
        "services": {slug: [counts[hour] for hour in hours] for slug, counts in sorted(begun.items())}.items(),
        "address": trips_address,
    }
    return render_to_string("admin/stations/timetable_overview.html", context)
