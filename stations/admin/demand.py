from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import JSONField
from django.http import HttpRequest
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from languages.phrasebook import say, say_later
from stations.admin.base import NAMES, LinkInline, OwnerFilter, PartOfLineAdmin, SpecAdmin, name_of
from stations.admin.demand_pages import bars, by_hour, import_demand_page, overview
from stations.admin.numbers import HourlyField
from stations.admin.tasks import address_of
from stations.models import Count, Demand, Flow
from stations.spec import DemandSpec, InvalidInputError


def _rows_address(demand: Demand, kind: str, **query: object) -> str:
    return reverse(f"admin:stations_{kind}_changelist", query={"demand__id__exact": demand.pk, **query})


def _day_of(figures: list[float]) -> str:
    hourly = by_hour(figures)
    return format_html('<span class="total">{}</span>{}', f"{sum(hourly):,.0f}", bars(hourly))


class _Sizes:
    @admin.display(description=say_later("counts"))
    def counts_link(self, demand: Demand) -> str:
        return format_html('<a href="{}">{}</a>', _rows_address(demand, "count"), demand.counts.count())

    @admin.display(description=say_later("flows"))
    def flows_link(self, demand: Demand) -> str:
        return format_html('<a href="{}">{}</a>', _rows_address(demand, "flow"), demand.flows.count())


class DemandLinks(_Sizes, LinkInline):
    model = Demand
    fields = ("link", *NAMES[1:], "counts_link", "flows_link")
    readonly_fields: ClassVar[Any] = ("link", "counts_link", "flows_link")


@admin.register(Demand)
class DemandAdmin(_Sizes, PartOfLineAdmin):
    list_display: Any = (*NAMES, "line", "counts_link", "flows_link")
    search_fields = NAMES
    readonly_fields: ClassVar[Any] = ("on_line", "at_a_glance")

    def get_urls(self) -> list[URLPattern]:
        importing = path("import/", self.admin_site.admin_view(import_demand_page), name="stations_demand_import")
        return [importing, *super().get_urls()]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_fields(request, obj), *(["at_a_glance"] if obj else [])]

    def get_deleted_objects(self, objs: Any, request: Any) -> Any:
        # Django would list every flow.
        rows = {kind._meta.verbose_name_plural: kind.objects.filter(demand__in=objs).count() for kind in (Count, Flow)}
        return [str(demand) for demand in objs], {self.opts.verbose_name_plural: len(objs), **rows}, set(), []

    @admin.display(description=say_later("people"))
    def at_a_glance(self, demand: Demand) -> str:
        origins = demand.flows.order_by().values_list("origin__slug", "origin").distinct()
        addresses = {slug: _rows_address(demand, "flow", origin__id__exact=key) for slug, key in origins}
        addresses |= {count.station.slug: address_of(count) for count in demand.counts.select_related("station")}
        try:
            return overview(DemandSpec.parse(demand.spec_data()), demand.line, addresses)
        except InvalidInputError:
            return self.counts_link(demand)


class _RowAdmin(SpecAdmin):
    """Pages of their own, since a table of flows has thousands."""

    list_filter = (("demand", OwnerFilter),)
    formfield_overrides = {JSONField: {"form_class": HourlyField}}

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("demand__line", *self.model.links())

    @admin.display(description=say_later("demand"), ordering="demand")
    def in_demand(self, row: Count | Flow) -> str:
        return format_html('<a href="{}">{}</a>', address_of(row.demand), row.demand.slug)


@admin.register(Count)
class CountAdmin(_RowAdmin):
    list_display = ("at", "in_demand", "entering_a_day", "leaving_a_day", "changing")
    search_fields = [f"station__{name}" for name in NAMES]

    @admin.display(description=say_later("station"), ordering="station")
    def at(self, count: Count) -> str:
        return name_of(count.station)

    @admin.display(description=say_later("entering a day"))
    def entering_a_day(self, count: Count) -> str:
        return _day_of(count.entering)

    @admin.display(description=say_later("leaving a day"))
    def leaving_a_day(self, count: Count) -> str:
        return _day_of(count.leaving)

    @admin.display(description=say_later("transfers"), ordering="transfers")
    def changing(self, count: Count) -> str:
        return format_html('<span class="total">{}</span>', f"{count.transfers:,.0f}")


@admin.register(Flow)
class FlowAdmin(_RowAdmin):
    list_display = ("journey", "in_demand", "people_a_day")
    search_fields = [f"{end}__{name}" for end in Flow.links() for name in NAMES]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        """In Korean, a service's origin and a journey's are different words."""
        labels = {"origin": say("From station"), "destination": say("To station")}
        options |= {"label": labels[db_field.name]} if db_field.name in labels else {}
        return super().formfield_for_foreignkey(db_field, request, **options)

    @admin.display(description=say_later("flow"), ordering="origin")
    def journey(self, flow: Flow) -> str:
        return f"{name_of(flow.origin)} → {name_of(flow.destination)}"

    @admin.display(description=say_later("people a day"))
    def people_a_day(self, flow: Flow) -> str:
        return _day_of(flow.people)
