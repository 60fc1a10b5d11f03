from typing import Any

from django.contrib import admin

from languages.phrasebook import say, say_later
from stations.admin.base import NAMES, LinkInline, PartOfLineAdmin, SpecAdmin, bullets, problems_of, warnings_of
from stations.models import Crew, Line, Platform, PointMachine, Service, Signalling, Station, Track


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


@admin.register(Line)
class LineAdmin(SpecAdmin):
    list_display = (*NAMES, "door_lamp_circuit", "can_run")
    search_fields = NAMES
    readonly_fields = ("problems",)
    fieldsets = (
        (None, {"fields": (*NAMES, "notes", "problems")}),
        (
            say_later("Door lamp and door radio"),
            {"fields": ("door_lamp_circuit", "radio_cycle_ms", "radio_timeout_ms")},
        ),
        (say_later("Doors of driverless trains"), {"fields": ("door_link", "door_table")}),
    )

    def get_inlines(self, request: Any, obj: Line | None = None) -> Any:
        return [SignallingInline, CrewInline, *([StationLinks, ServiceLinks, PointsLinks, TrackLinks] if obj else [])]

    @admin.display(boolean=True, description=say_later("can run"))
    def can_run(self, line: Line) -> bool:
        return not problems_of(line)

    @admin.display(description=say_later("problems"))
    def problems(self, line: Line) -> str:
        if line.pk is None:
            return say("Save the line, then add its tracks, stations, platforms and services.")
        return bullets(problems_of(line) or warnings_of(line), "None: the line can run.")


@admin.register(Station)
class StationAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line")
    search_fields = NAMES

    def get_inlines(self, request: Any, obj: Station | None = None) -> Any:
        return [PlatformLinks] if obj else []
