from typing import Any

from django.contrib import admin
from django.db import models
from django.forms import CheckboxSelectMultiple
from django.urls import URLPattern, path

from languages.phrasebook import say, say_later
from stations import store
from stations.admin.base import NAMES, LinkInline, PartOfLineAdmin, SpecAdmin, bullets, warnings_of
from stations.admin.building_pages import copy_line_page, copy_station_page
from stations.admin.demand import DemandLinks
from stations.admin.drawings import line_drawing
from stations.admin.import_page import import_page
from stations.admin.tasks import address_of
from stations.admin.timetable import TimetableLinks
from stations.building import problems_of
from stations.models import (
    Crew,
    Crossing,
    Line,
    Passengers,
    Platform,
    PointMachine,
    Service,
    Signalling,
    Slip,
    Station,
    Track,
)
from stations.spec import InvalidInputError
from stations.spec.references import reference_problems


class TrackLinks(LinkInline):
    model = Track
    fields = ("link", *Track.plain_fields()[1:])


class StationLinks(LinkInline):
    model = Station


class ServiceLinks(LinkInline):
    model = Service


class PointsLinks(LinkInline):
    model = PointMachine
    fields = ("link", "toe_track", "normal_track", "reverse_track")


class SlipLinks(LinkInline):
    model = Slip
    fields = ("link", *Slip.links(), "double")


class CrossingLinks(LinkInline):
    model = Crossing
    fields = ("link", *Crossing.links())


class SignallingInline(admin.StackedInline[Signalling, Line]):
    model = Signalling
    classes = ["collapse"]
    can_delete = False


class PlatformLinks(LinkInline):
    model = Platform
    fields = ("link", *NAMES[1:], "track", "tolerance_mm", "stop_detection")


class CrewInline(admin.StackedInline[Crew, Line]):
    model = Crew
    classes = ["collapse"]
    can_delete = False


class PassengersInline(admin.StackedInline[Passengers, Line]):
    model = Passengers
    classes = ["collapse"]
    can_delete = False


@admin.register(Line)
class LineAdmin(SpecAdmin):
    list_display = (*NAMES, "door_lamp_circuit", "can_run")
    search_fields = NAMES
    readonly_fields = ("layout", "problems")
    change_list_template = "admin/stations/starts_list.html"
    formfield_overrides = {models.ManyToManyField: {"widget": CheckboxSelectMultiple}}
    fieldsets = (
        (None, {"fields": ("layout", "problems", *NAMES, "notes", "stock")}),
        (
            say_later("Door lamp and door radio"),
            {"fields": ("door_lamp_circuit", "radio_cycle_ms", "radio_timeout_ms")},
        ),
        (say_later("Doors of driverless trains"), {"fields": ("door_link", "door_table")}),
        (say_later("Beyond the papers"), {"fields": ("platform_protection", "even_headways")}),
        (
            say_later("Running times"),
            {"fields": ("timetable_running", "make_up_time", "coasting_percent", "traction_easing")},
        ),
    )

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("import/", guarded(import_page), name="stations_line_import"),
            path("<int:key>/copy/", guarded(copy_line_page), name="stations_line_copy"),
            *super().get_urls(),
        ]

    def get_deleted_objects(self, objs: Any, request: Any) -> Any:
        # Django would list every PSD and balise.
        return [str(line) for line in objs], {self.opts.verbose_name_plural: len(objs)}, set(), []

    @admin.display(description=say_later("Layout"))
    def layout(self, line: Line) -> str:
        try:
            spec = store.line_spec(line) if line.pk else None
            if spec is None or reference_problems(spec):
                return ""
            parts = (Platform.objects.filter(station__line=line), line.points, line.slips, line.crossings)
            return line_drawing(spec, {part.slug: address_of(part) for rows in parts for part in rows.all()})
        except InvalidInputError:
            # The problems say why there is nothing to draw.
            return ""

    def get_inlines(self, request: Any, obj: Line | None = None) -> Any:
        parts = [StationLinks, ServiceLinks, TimetableLinks, DemandLinks]
        parts += [PointsLinks, SlipLinks, CrossingLinks, TrackLinks]
        return [SignallingInline, CrewInline, PassengersInline, *(parts if obj else [])]

    @admin.display(boolean=True, description=say_later("can run"))
    def can_run(self, line: Line) -> bool:
        return not problems_of(line)

    @admin.display(description=say_later("problems"))
    def problems(self, line: Line) -> str:
        if line.pk is None:
            return say("Save the line, then add its tracks, stations, platforms and services.")
        if problems := problems_of(line):
            return bullets(problems, "")
        return bullets(warnings_of(line), "None: the line can run.", "advice")


@admin.register(Station)
class StationAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line")
    search_fields = NAMES
    change_list_template = "admin/stations/starts_list.html"

    def get_urls(self) -> list[URLPattern]:
        copying = path("<int:key>/copy/", self.admin_site.admin_view(copy_station_page), name="stations_station_copy")
        return [copying, *super().get_urls()]

    def get_inlines(self, request: Any, obj: Station | None = None) -> Any:
        return [PlatformLinks] if obj else []
