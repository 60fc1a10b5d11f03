"""Live links. These pages are the only way to name a host, and only an engineer can open them."""

import asyncio
from typing import Any
from zoneinfo import ZoneInfo

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from languages.phrasebook import say, say_later
from simulation.admin.link_copies import CopiesForm
from simulation.admin.link_form import LinkForm
from simulation.field.signals import Value
from simulation.links.listening import Probe, probe
from simulation.models import Deed, Link, held_lines
from simulation.runs import audit
from simulation.workers.links.settings import SECRETS
from stations.admin.tasks import page

TEST_TIMEOUT_S = 5
SETTINGS = ("line_slug", "platform_slug", "is_enabled", "url", "point_map", "time_zone", "username", "sealed")


@admin.register(Link)
class LinkAdmin(admin.ModelAdmin[Link]):
    form = LinkForm
    list_display = ("platform_slug", "line_slug", "url", "state", "heard", "shadow")
    list_filter = ("line_slug", "is_enabled")
    list_per_page = 200
    search_fields = ("platform_slug", "url")
    readonly_fields = ("state", "heard", "last_error", "shadow", "stored")
    actions = ("switch_on", "switch_off")

    class Media:
        js = ("simulation/link.js",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Link]:
        is_held = Exists(held_lines().filter(line_slug=OuterRef("line_slug")))
        return super().get_queryset(request).annotate(is_held=is_held)

    def get_fieldsets(self, request: HttpRequest, obj: Link | None = None) -> Any:
        secrets = ["username", *SECRETS, *(["stored", "forget"] if obj and obj.sealed else [])]
        return [
            *([(None, {"fields": ["state", "heard", "last_error", "shadow"]})] if obj else []),
            (None, {"fields": ["platform", "is_enabled", "url", "point_map", "time_zone"]}),
            (say("Credentials"), {"fields": secrets}),
        ]

    def get_urls(self) -> list[URLPattern]:
        test, copy = (self.admin_site.admin_view(view) for view in (require_POST(self.test_view), self.copy_view))
        return [
            path("add/test/", test),
            path("<int:key>/change/test/", test),
            path("<int:key>/copy/", copy, name="simulation_link_copy"),
            *super().get_urls(),
        ]

    @admin.display(description=say_later("state"))
    def state(self, link: Any) -> str:
        if not link.is_enabled:
            return say("Switched off")
        if not link.is_held:
            return say("Waiting for a worker")
        if link.problem:
            lead = say("Connected") if link.is_connected else ""
            return format_html('{} <span class="error">▲ {}</span>', lead, say(link.problem))
        return say("Connected") if link.is_connected else say("Connecting")

    @admin.display(description=say_later("last heard"), ordering="heard_at")
    def heard(self, link: Link) -> str:
        return _local(link, link.heard_at)

    @admin.display(description=say_later("last error"))
    def last_error(self, link: Link) -> str:
        return f"{_local(link, link.last_problem_at)} {say(link.last_problem)}"

    @admin.display(description=say_later("shadow"))
    def shadow(self, link: Link) -> str:
        return format_html('<a href="/runs/{}">{}</a>', link.run_id, say("Watch")) if link.run_id else "–"

    @admin.display(description=say_later("stored"))
    def stored(self, link: Link) -> str:
        return ", ".join(str(LinkForm.base_fields[name].label) for name in SECRETS if name in link.sealed)

    @admin.action(description=say_later("Switch the selected links on"))
    def switch_on(self, request: HttpRequest, links: QuerySet[Link]) -> None:
        self._switch(request, links, True)

    @admin.action(description=say_later("Switch the selected links off"))
    def switch_off(self, request: HttpRequest, links: QuerySet[Link]) -> None:
        self._switch(request, links, False)

    def save_model(self, request: HttpRequest, obj: Link, form: Any, change: bool) -> None:
        user = request.user.get_username()
        if not change:
            obj.save()
            audit.note_link(user, Deed.ADD_LINK, obj)
        elif form.has_changed():
            # The other fields are its worker's.
            settings = {name: getattr(obj, name) for name in SETTINGS}
            Link.objects.filter(pk=obj.pk).update(revision=F("revision") + 1, **settings)
            changed = dict.fromkeys([*form.changed_data, *form.cleaned_data.get("forget", ())])
            if names := [name.replace("_", " ") for name in changed if name not in ("is_enabled", "forget")]:
                audit.note_link(user, Deed.CHANGE_LINK, obj, names)
            if "is_enabled" in changed:
                audit.note_link(user, Deed.LINK_ON if obj.is_enabled else Deed.LINK_OFF, obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        in_use = [say(f"{link} must be switched off first") for link in objs if link.is_enabled or link.run_id]
        return [str(link) for link in objs], {self.opts.verbose_name_plural: len(objs)}, set(), in_use

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        for link in queryset:
            audit.note_link(request.user.get_username(), Deed.DELETE_LINK, link)
        return super().log_deletions(request, queryset)

    def test_view(self, request: HttpRequest, key: int | None = None) -> HttpResponse:
        """Reads each signal once, with the settings as they stand on the form. It saves nothing."""
        link = None if key is None else get_object_or_404(Link, pk=key)
        form = LinkForm(request.POST, request.FILES, instance=link)
        found: dict[str, Any] = {"form": form}
        if form.is_valid() and form.spec:
            audit.note_link(request.user.get_username(), Deed.TEST_LINK, form.instance)
            found |= _shown(asyncio.run(probe(form.spec, form.car_types, TEST_TIMEOUT_S)))
        return TemplateResponse(request, "admin/simulation/link/test.html", found)

    def copy_view(self, request: HttpRequest, key: int) -> HttpResponse:
        link = get_object_or_404(Link, pk=key)
        form = CopiesForm(link, request.POST or None)
        if form.is_valid():
            with transaction.atomic():
                for copy in form.copies:
                    self.save_model(request, copy, form, change=False)
                    self.log_addition(request, copy, [{"added": {}}])
            messages.success(request, say(f"Links added: {len(form.copies)}"))
            return redirect("admin:simulation_link_changelist")
        title, lead = say("Copy to other platforms"), say(f"Each copy gets the settings of {link}.")
        return page(request, "task", form=form, title=title, lead=lead, verb=say("Copy"))

    @transaction.atomic
    def _switch(self, request: HttpRequest, links: QuerySet[Link], is_on: bool) -> None:
        for link in links.exclude(is_enabled=is_on):
            Link.objects.filter(pk=link.pk).update(is_enabled=is_on, revision=F("revision") + 1)
            audit.note_link(request.user.get_username(), Deed.LINK_ON if is_on else Deed.LINK_OFF, link)
            self.log_change(request, link, [{"changed": {"fields": ["switched on"]}}])


def _shown(found: Probe) -> dict[str, Any]:
    def text(name: str, value: Value) -> str:
        if value is None:
            return "–"
        return f"0x{value:02X}" if name == "sensor_code" else str(int(value) if isinstance(value, bool) else value)

    signals = [(name, "", problem) for name, problem in found.state.problems.items()]
    signals += [(name, text(name, value), "") for name, value in found.values.items()]
    return {"state": found.state, "warnings": found.warnings, "signals": signals}


def _local(link: Link, moment: Any) -> str:
    return f"{moment.astimezone(ZoneInfo(link.time_zone)):%Y-%m-%d %H:%M:%S %Z}" if moment else "–"
