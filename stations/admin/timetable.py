from itertools import cycle, islice
from typing import Any, ClassVar

from django.contrib import admin
from django.db import models
from django.forms import Textarea
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from languages.phrasebook import say, say_later
from stations.admin.base import NAMES, LinkInline, OwnerFilter, PartOfLineAdmin, SpecAdmin, name_of
from stations.admin.timetable_pages import import_timetable_page, overview
from stations.models import Timetable, Trip
from stations.spec import InvalidInputError, TimetableSpec
from stations.spec.timetable import PASS


def _trips_address(timetable: Timetable, **query: str) -> str:
    return reverse("admin:stations_trip_changelist", query={"timetable__id__exact": timetable.pk, **query})


@admin.display(description=say_later("trips"))
def trip_count(timetable: Timetable) -> str:
    return format_html('<a href="{}">{}</a>', _trips_address(timetable), timetable.trips.count())


class TimetableLinks(LinkInline):
    model = Timetable
    fields = ("link", *NAMES[1:], "trips_link")
    readonly_fields: ClassVar[Any] = ("link", "trips_link")

    @admin.display(description=say_later("trips"))
    def trips_link(self, timetable: Timetable) -> str:
        return trip_count(timetable)


@admin.register(Timetable)
class TimetableAdmin(PartOfLineAdmin):
    list_display: Any = (*NAMES, "line", trip_count)
    search_fields = NAMES
    readonly_fields: ClassVar[Any] = ("on_line", "at_a_glance")

    def get_urls(self) -> list[URLPattern]:
        importing = path("import/", self.admin_site.admin_view(import_timetable_page), name="stations_timetable_import")
        return [importing, *super().get_urls()]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_fields(request, obj), *(["at_a_glance"] if obj else [])]

    def get_deleted_objects(self, objs: Any, request: Any) -> Any:
        # Django would list every trip.
        trips = Trip.objects.filter(timetable__in=objs).count()
        counts = {self.opts.verbose_name_plural: len(objs), Trip._meta.verbose_name_plural: trips}
        return [str(timetable) for timetable in objs], counts, set(), []

    @admin.display(description=say_later("trips"))
    def at_a_glance(self, timetable: Timetable) -> str:
        try:
            return overview(TimetableSpec.parse(timetable.spec_data()), _trips_address(timetable))
        except InvalidInputError:
            return trip_count(timetable)


class ServiceFilter(admin.SimpleListFilter):
    title = say_later("service")
    parameter_name = "service_slug"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        key = request.GET.get("timetable__id__exact", "")
        trips = Trip.objects.filter(timetable=int(key)) if key.isdecimal() and len(key) < 10 else Trip.objects.all()
        return list(trips.order_by("service__slug").values_list("service__slug", "service__slug").distinct())

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(service__slug=self.value()) if self.value() else queryset


@admin.register(Trip)
class TripAdmin(SpecAdmin):
    """A page of their own, since a day can have thousands."""

    list_display = ("name", "train_link", "in_timetable", "service", "begins", "ends")
    list_filter = (("timetable", OwnerFilter), ServiceFilter)
    search_fields = ("train", "number")
    readonly_fields = ("calls",)
    formfield_overrides = {models.TextField: {"widget": Textarea({"rows": 5, "cols": 90})}}

    def get_queryset(self, request: HttpRequest) -> Any:
        trips = super().get_queryset(request).select_related("timetable")
        return trips.prefetch_related("service__stops__platform__station")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [name for name in super().get_fields(request, obj) if obj or name != "calls"]

    @admin.display(description=say_later("trip"), ordering="number")
    def name(self, trip: Trip) -> str:
        return str(trip.number or trip.train)

    @admin.display(description=say_later("train"), ordering="train")
    def train_link(self, trip: Trip) -> str:
        return format_html('<a href="{}">{}</a>', _trips_address(trip.timetable, train=trip.train), trip.train)

    @admin.display(description=say_later("timetable"), ordering="timetable")
    def in_timetable(self, trip: Trip) -> str:
        return str(trip.timetable.slug)

    @admin.display(description=say_later("first departure"), ordering="times")
    def begins(self, trip: Trip) -> str:
        return next((f"{time} {station}" for station, time in _calls(trip) if time != PASS), "")

    @admin.display(description=say_later("last departure"))
    def ends(self, trip: Trip) -> str:
        return next((f"{time} {station}" for station, time in reversed(_calls(trip))), "")

    @admin.display(description=say_later("as saved"))
    def calls(self, trip: Trip) -> str:
        # The object on a refused form holds what was typed.
        saved = Trip.objects.prefetch_related("service__stops__platform__station").get(pk=trip.pk)
        calls = [(station, say("runs through") if time == PASS else time) for station, time in _calls(saved)]
        return render_to_string("admin/stations/trip_calls.html", {"calls": calls})


def _calls(trip: Trip) -> list[tuple[str, str]]:
    """Each station's name, and the time there."""
    stops = [stop.platform for stop in trip.service.stops.all()]
    first = next((at for at, platform in enumerate(stops) if platform.pk == trip.first_stop_id), 0)
    names = (name_of(platform.station) for platform in islice(cycle(stops), first, None))
    return list(zip(names, trip.departures, strict=False))
