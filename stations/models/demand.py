from typing import Any

from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field, spec_link
from stations.models.line import Line, Station
from stations.spec import CountSpec, DemandSpec, FlowSpec


class Demand(NamedModel):
    spec_class = DemandSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="demands")
    notes = spec_field(DemandSpec, "notes")
    deterrence_per_km = spec_field(DemandSpec, "deterrence_per_km")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="demand_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"counts": _rows(self.counts), "flows": _rows(self.flows)}


class Count(SpecModel):
    spec_class = CountSpec

    demand = models.ForeignKey(Demand, models.CASCADE, related_name="counts")
    station = models.ForeignKey(Station, models.CASCADE, **spec_link(CountSpec, "station"))
    entering = spec_field(CountSpec, "entering")
    leaving = spec_field(CountSpec, "leaving")
    transfers = spec_field(CountSpec, "transfers")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["demand", "station"], name="count_station")]

    def __str__(self) -> str:
        return say(f"Counts at {self.station.slug}")

    @property
    def line(self) -> Line:
        return self.demand.line

    def spec_data(self) -> dict[str, Any]:
        return _without_blanks(super().spec_data())


class Flow(SpecModel):
    spec_class = FlowSpec

    demand = models.ForeignKey(Demand, models.CASCADE, related_name="flows")
    origin = models.ForeignKey(Station, models.CASCADE, **spec_link(FlowSpec, "origin"))
    destination = models.ForeignKey(Station, models.CASCADE, **spec_link(FlowSpec, "destination"))
    people = spec_field(FlowSpec, "people")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return say(f"Flow from {self.origin.slug} to {self.destination.slug}")

    @property
    def line(self) -> Line:
        return self.demand.line


def _rows(parts: Any) -> list[dict[str, Any]]:
    """As rows of values: a table of flows has thousands, and every run of the line reads them."""
    plain, links = parts.model.plain_fields(), parts.model.links()
    rows = parts.values_list(*(f"{name}__slug" for name in links), *plain)
    return [_without_blanks(dict(zip((*links, *plain), row, strict=True))) for row in rows]


def _without_blanks(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value != []}
