"""What every page of the stations admin does: refuse what the spec refuses, and list what stops a line from running."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.db.models import JSONField
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import get_language, gettext

from languages.phrasebook import say, say_later
from stations import history, store
from stations.admin.numbers import NumbersField
from stations.building import problems_of
from stations.models import CarType, Line, Means, Platform, Station
from stations.models.base import SpecModel
from stations.spec import InvalidInputError
from stations.spec.advice import line_warnings

NAMES = ("slug", "name", "name_ko")
MOST_MESSAGES = 5
FIGURES: dict[Any, Any] = {JSONField: {"form_class": NumbersField}}


def warnings_of(line: Line) -> list[str]:
    """Only for a line that has no problems."""
    return line_warnings(store.line_spec(line))


def author_of(request: HttpRequest) -> history.Author:
    return history.Author(request.user.get_username(), Means.ADMIN)


def name_of(station: Station) -> str:
    return str((get_language() == "ko" and station.name_ko) or station.name or station.name_ko or station.slug)


def line_named(request: HttpRequest) -> Line | None:
    slug = request.GET.get("on", "")
    return Line.objects.filter(slug=slug).first() if slug.isprintable() else None


def choose_line(request: HttpRequest, title: str, or_new: bool = False) -> HttpResponse:
    """The line comes first, since it decides what a form can offer."""
    query = request.GET.copy()
    query.pop("on", None)
    context = {"lines": Line.objects.all(), "query": query.urlencode(), "title": title, "or_new": or_new}
    return TemplateResponse(request, "admin/choose_line.html", admin.site.each_context(request) | context)


def keep_to_line(form: Any, line: Line | None) -> None:
    """Offers only the line's own tracks, platforms and so on."""
    for field in form.base_fields.values():
        choices = getattr(field, "queryset", None)
        if choices is not None and choices.model not in (Line, CarType):
            field.queryset = choices.filter(**{"station__line" if choices.model is Platform else "line": line})
            field.label_from_instance = lambda part: part.slug


def bullets(texts: Iterable[object], if_none: str, tone: str = "errorlist") -> str:
    items = format_html_join("", "<li>{}</li>", ((say(str(text)),) for text in texts))
    return format_html('<ul class="{}">{}</ul>', tone, items) if items else say(if_none)


class SpecAdmin(admin.ModelAdmin[Any]):
    """A line is built in many steps, so only a fault within the object itself refuses a save."""

    save_on_top = True
    formfield_overrides = FIGURES

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, object_id, *args, **kwargs)
        line = self.line_of(request, self.get_object(request, object_id) if object_id else None)
        try:
            with history.recorded(author_of(request), [line.slug] if line else []):
                return super().changeform_view(request, object_id, *args, **kwargs)
        except InvalidInputError as error:
            # An object can be judged only with its inlines saved. That has been rolled back: show the form again.
            request.META["stations.refused"] = error.problems
            return super().changeform_view(request, object_id, *args, **kwargs)

    def recording(self, request: HttpRequest, parts: Iterable[Any]) -> AbstractContextManager[None]:
        return history.recorded(
            author_of(request), {line.slug for part in parts if (line := self.line_of(request, part))}
        )

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        with self.recording(request, [obj]):
            super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        with self.recording(request, queryset):
            super().delete_queryset(request, queryset)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        """Django's own knows only of edits in the admin, and not their values."""
        if (part := self.get_object(request, object_id)) is None:
            return super().history_view(request, object_id, extra_context)
        line = self.line_of(request, part)
        query = {"line": line.slug} if line else {"car_type": part.slug}
        return redirect(reverse("admin:stations_change_changelist", query=query))

    def line_of(self, request: HttpRequest, obj: Any) -> Line | None:
        """Of the object, or of the one being added."""
        if obj:
            return obj if isinstance(obj, Line) else getattr(obj, "line", None)
        return line_named(request)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if self.model in (Line, CarType) or self.line_of(request, None):
            return super().add_view(request, form_url, extra_context)
        return choose_line(request, gettext("Add %s") % self.opts.verbose_name)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        base: Any = super().get_form(request, obj, change, **kwargs)
        line = self.line_of(request, obj)
        is_part = any(field.name == "line" for field in self.opts.fields)

        def clean(form: ModelForm[Any]) -> Any:
            for problem in request.META.get("stations.refused", ()):
                is_here = problem.field in form.fields
                form.add_error(problem.field if is_here else None, say(problem.message if is_here else str(problem)))
            if is_part:
                form.instance.line = line
                # Django skips the constraint, since the line is not on the form.
                namesakes = self.model.objects.filter(line=line, slug=form.cleaned_data.get("slug"))
                if namesakes.exclude(pk=form.instance.pk).exists():
                    form.add_error("slug", say(f"Another {self.opts.verbose_name} of this line has this slug."))
            return base.clean(form)

        # A subclass makes its fields anew.
        form = type(base.__name__, (base,), {"clean": clean})
        keep_to_line(form, line)
        return form

    def get_formsets_with_inlines(self, request: HttpRequest, obj: Any = None) -> Iterator[Any]:
        for formset, inline in super().get_formsets_with_inlines(request, obj):
            keep_to_line(formset.form, self.line_of(request, obj))
            yield formset, inline

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        saved: SpecModel = self.model.objects.get(pk=form.instance.pk)
        note = self.complete(saved, form, change)
        saved.spec_class.parse(saved.spec_data())
        if note:
            messages.info(request, say(note))
        own = self.line_of(request, saved)
        for line in [Line.objects.get(pk=own.pk)] if own else Line.objects.all():
            lead = say("The line cannot run until this is corrected:")
            problems = [f"{lead} {say(str(problem))}" for problem in problems_of(line)]
            for text in (problems or [say(warning) for warning in warnings_of(line)])[:MOST_MESSAGES]:
                messages.warning(request, text if own else f"{line.slug}: {text}")

    @admin.display(description=say_later("line"))
    def on_line(self, part: Any) -> str:
        return str(part.line)

    def complete(self, saved: Any, form: ModelForm[Any], change: bool) -> str | None:
        """Does what follows from an edit, before the result is checked, and says what it did."""
        return None


class OwnerFilter(admin.RelatedFieldListFilter):
    """Lines name their timetables and demands alike."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> list[tuple[Any, Any]]:
        return [(own.pk, f"{own.line.slug}: {own.slug}") for own in field.related_model.objects.select_related("line")]

    def has_output(self) -> bool:
        return True


class LinkInline(admin.TabularInline[Any, Any]):
    """Lists parts that have pages of their own."""

    fields: ClassVar[tuple[str, ...]] = ("link", *NAMES[1:])
    readonly_fields = ("link",)
    can_delete = False
    extra = 0

    @admin.display(description=say_later("slug"))
    def link(self, part: Any) -> str:
        address = reverse(f"admin:stations_{self.opts.model_name}_change", args=[part.pk])
        return format_html('<a href="{}">{}</a>', address, part.slug)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class PartOfLineAdmin(SpecAdmin):
    """For objects that others on the same line refer to, and that therefore stay on it."""

    list_filter = ("line",)
    readonly_fields = ("on_line",)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        own = [field.name for field in self.opts.fields if field.name not in ("id", "line")]
        return ["on_line", *own] if obj else own
