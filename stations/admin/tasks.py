"""What the pages for a task of several steps have in common."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse

from languages.phrasebook import say
from stations import history
from stations.admin.base import author_of
from stations.models import Line
from stations.spec import InvalidInputError


def address_of(part: Any) -> str:
    return reverse(f"admin:stations_{part._meta.model_name}_change", args=[part.pk])


def page(request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, f"admin/stations/{template}.html", admin.site.each_context(request) | context)


def task(
    request: HttpRequest, form: forms.Form, line: Line | None, do: Callable[[dict[str, Any]], Any], **words: str
) -> HttpResponse:
    """Shows the form, or does the task and leads to what it made. `words` are the `title`, `lead` and `verb`."""
    if form.is_valid():
        try:
            with history.recorded(author_of(request), [line.slug] if line else []):
                made = do(form.cleaned_data)
            # Only now is it sure that none of it has been taken back.
            for text in request.META.get("stations.told", ()):
                messages.success(request, text)
            return redirect(address_of(made))
        except InvalidInputError as error:
            for problem in error.problems:
                is_here = problem.field in form.fields
                form.add_error(problem.field if is_here else None, say(problem.message if is_here else str(problem)))
    return page(request, "task", form=form, **words)
