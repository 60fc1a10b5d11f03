from django.contrib import admin
from django.db import models
from django.forms import Textarea
from django.urls import reverse
from django.utils.html import format_html

from languages.phrasebook import say_later
from stations.admin.base import NAMES, PartOfLineAdmin, SpecAdmin
from stations.models import Service, Stop, Timetable, Trip


class StopInline(admin.TabularInline[Stop, Service]):
    model = Stop
    extra = 1


@admin.register(Service)
class ServiceAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line", "origin", "destination", "headway_s")
    search_fields = NAMES
    inlines = [StopInline]


@admin.register(Timetable)
class TimetableAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line", "trip_count")
    search_fields = NAMES

    @admin.display(description=say_later("trips"))
    def trip_count(self, timetable: Timetable) -> str:
        address = reverse("admin:stations_trip_changelist")
        return format_html(
            '<a href="{}?timetable__id__exact={}">{}</a>', address, timetable.pk, timetable.trips.count()
        )


@admin.register(Trip)
class TripAdmin(SpecAdmin):
    """A page of their own, since a day can have thousands."""

    list_display = ("train", "timetable", "service", "driving", "enters", "times")
    list_filter = ("timetable__line", "timetable")
    search_fields = ("train",)
    formfield_overrides = {models.TextField: {"widget": Textarea({"rows": 3, "cols": 90})}}
