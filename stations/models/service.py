from typing import Any

from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, spec_field, spec_link
from stations.models.line import Line
from stations.models.platform import Platform
from stations.models.track import Route
from stations.spec import ServiceSpec


class Service(NamedModel):
    spec_class = ServiceSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="services")
    origin = spec_field(ServiceSpec, "origin")
    destination = spec_field(ServiceSpec, "destination")
    headway_s = spec_field(ServiceSpec, "headway_s")
    route = models.ForeignKey(Route, models.RESTRICT, null=True, blank=True, **spec_link(ServiceSpec, "route"))

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="service_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"stops": [stop.platform.slug for stop in self.stops.all()]}


class Stop(models.Model):
    service = models.ForeignKey(Service, models.CASCADE, related_name="stops")
    order = models.PositiveIntegerField(help_text="Trains call from the lowest number to the highest.")
    platform = models.ForeignKey(Platform, models.RESTRICT, related_name="stops")

    class Meta:
        ordering = ["order", "id"]

    def __str__(self) -> str:
        return say(f"Stop of {self.service.slug} at {self.platform.slug}")
