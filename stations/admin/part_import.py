"""The page that adds a timetable or a demand to a line from an upload, after a preview."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from languages.phrasebook import say, say_later
from stations.admin.base import bullets, choose_line, line_named
from stations.admin.tasks import address_of, page
from stations.models import Line
from stations.spec import InvalidInputError, Problem
from stations.spec.base import Spec

MOST_PROBLEMS_SHOWN = 20


class PartForm(forms.Form):
    """Each option has its flag as its label, since that is how the messages name it."""

    options_class: ClassVar[type[Spec]]
    # The line's field that gets it.
    kind: ClassVar[str]
    usual: ClassVar[tuple[str, ...]] = ("file", "slug", "name")
    file = forms.FileField(label=say_later("File"), allow_empty_file=True)

    def choices(self, line: Line) -> dict[str, Iterable[str]]:
        return {}

    def add_options(self, line: Line) -> None:
        choices = self.choices(line)
        for name, option in self.options_class.model_fields.items():
            field: forms.Field = forms.BooleanField() if option.annotation is bool else forms.CharField()
            if name in choices:
                field = forms.ChoiceField(choices=[("", "–"), *((choice, choice) for choice in choices[name])])
            field.label = (
                say(name.replace("_", " ")).capitalize() if name in self.usual else f"--{name.replace('_', '-')}"
            )
            field.help_text, field.required = say(option.description or ""), option.is_required()
            self.fields[name] = field


def import_part_page(
    request: HttpRequest,
    form_class: type[PartForm],
    do: Callable[[dict[str, Any], Line, Any, bool], tuple[str, list[str]]],
    **words: str,
) -> HttpResponse:
    """`do` imports or previews, and gives an overview and warnings. `words`: `title`, `lead`, `verb` and `done`."""
    if (line := line_named(request)) is None:
        return choose_line(request, words["title"])
    form = form_class(request.POST or None, request.FILES or None)
    form.add_options(line)
    show = partial(page, request, "import_part", form=form, **words | {"title": f"{words['title']}: {line}"})
    if not form.is_valid():
        return show(refusals=bullets((f"{name}: {errors[0]}" for name, errors in form.errors.items()), ""))
    given, is_preview = form.cleaned_data, "save" not in request.POST
    try:
        options = form.options_class.parse({n: given[n] for n in form.options_class.model_fields if given[n]})
        shown, warnings = do(given, line, options, is_preview)
    except InvalidInputError as error:
        said = (Problem(problem.field, say(problem.message)) for problem in error.problems[:MOST_PROBLEMS_SHOWN])
        return show(refusals=bullets(said, ""))
    if is_preview:
        return show(overview=shown, warnings=bullets(warnings, "None.", "advice"))
    messages.success(request, words["done"])
    address = address_of(getattr(line, form.kind).get(slug=given["slug"]))
    # A script would follow a redirect by itself, and use the message up.
    return HttpResponse(headers={"X-Go-To": address}) if "X-Keep-Page" in request.headers else redirect(address)
