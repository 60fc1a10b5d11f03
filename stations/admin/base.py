"""What every page of the stations admin does: refuse what the spec refuses, and list what stops a line from running."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from stations import store
from stations.models import Line
from stations.models.base import SpecModel
from stations.spec import InvalidInputError, Problem
from stations.spec.checks import line_problems

NAMES = ("slug", "name", "name_ko")


def problems_of(line: Line) -> list[Problem]:
    try:
        return line_problems(store.line_spec(line))
    except InvalidInputError as error:
        return list(error.problems)


def bullets(texts: Iterable[object], if_none: str) -> str:
    items = format_html_join("", "<li>{}</li>", ((text,) for text in texts))
    return format_html('<ul class="errorlist">{}</ul>', items) if items else if_none


class SpecAdmin(admin.ModelAdmin[Any]):
    """A line is built in many steps, so only a fault within the object itself refuses a save."""

    save_on_top = True

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except InvalidInputError as error:
            # An object can be judged only with its inlines saved. That has been rolled back: show the form again.
            request.META["stations.refused"] = error.problems
            return super().changeform_view(request, *args, **kwargs)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        base: Any = super().get_form(request, obj, change, **kwargs)

        def clean(form: ModelForm[Any]) -> Any:
            for problem in request.META.get("stations.refused", ()):
                is_here = problem.field in form.fields
                form.add_error(problem.field if is_here else None, problem.message if is_here else str(problem))
            return base.clean(form)

        return type(base.__name__, (base,), {"clean": clean})

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        saved: SpecModel = self.model.objects.get(pk=form.instance.pk)
        note = self.complete(saved, form, change)
        saved.spec_class.parse(saved.spec_data())
        if note:
            messages.info(request, note)
        line = saved if isinstance(saved, Line) else getattr(saved, "line", None)
        for problem in problems_of(line) if line else []:
            messages.warning(request, f"The line cannot run until this is mended: {problem}")

    def complete(self, saved: Any, form: ModelForm[Any], change: bool) -> str | None:
        """Does what follows from an edit, before the result is checked, and says what it did."""
        return None


class LinkInline(admin.TabularInline[Any, Any]):
    """Lists parts that have pages of their own."""

    fields: ClassVar[tuple[str, ...]] = ("link", *NAMES[1:])
    readonly_fields = ("link",)
    can_delete = False
    extra = 0

    @admin.display(description="slug")
    def link(self, part: Any) -> str:
        address = reverse(f"admin:stations_{self.opts.model_name}_change", args=[part.pk])
        return format_html('<a href="{}">{}</a>', address, part.slug)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class PartOfLineAdmin(SpecAdmin):
    """For objects that others on the same line refer to, and that therefore stay on it."""

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*self.readonly_fields, *(["line"] if obj else [])]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        base = super().get_form(request, obj, change, **kwargs)

        def clean_slug(form: ModelForm[Any]) -> str:
            # Django skips the constraint when the line is not on the form.
            slug = str(form.cleaned_data["slug"])
            if obj and self.model.objects.filter(line=obj.line, slug=slug).exclude(pk=obj.pk).exists():
                form.add_error("slug", f"Another {self.opts.verbose_name} of this line has this slug.")
            return slug

        return type(base.__name__, (base,), {"clean_slug": clean_slug})
