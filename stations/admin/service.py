from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from stations.admin.base import NAMES, PartOfLineAdmin
from stations.admin.timetable import TimetableAdmin, TripAdmin
from stations.models import Service, Stop
from stations.retiming import keeping_times

# The last two were released under this module's name.
__all__ = ["ServiceAdmin", "StopInline", "TimetableAdmin", "TripAdmin"]


class StopInline(admin.TabularInline[Stop, Service]):
    model = Stop
    extra = 1


@admin.register(Service)
class ServiceAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line", "origin", "destination", "headway_s")
    search_fields = NAMES
    inlines = [StopInline]

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        with keeping_times(form.instance):
            super().save_formset(request, form, formset, change)
