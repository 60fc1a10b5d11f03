from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from stations.admin.base import NAMES, PartOfLineAdmin
from stations.models import Platform, Service, Stop


class StopInline(admin.TabularInline[Stop, Service]):
    model = Stop
    extra = 1

    def get_formset(self, request: HttpRequest, obj: Service | None = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        platforms = Platform.objects.select_related("station__line")
        field: Any = formset.form.base_fields["platform"]
        field.queryset = platforms.filter(station__line=obj.line) if obj else platforms
        return formset


@admin.register(Service)
class ServiceAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line", "origin", "destination", "headway_s")
    list_filter = ("line",)
    search_fields = NAMES
    fields = ("line", *NAMES, "origin", "destination", "headway_s")
    inlines = [StopInline]
