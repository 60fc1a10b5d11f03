from typing import Any

from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field, spec_link
from stations.models.car_type import CarType
from stations.models.line import Line
from stations.models.platform import Platform
from stations.models.service import Service
from stations.spec import TimetableSpec, TripSpec


class Timetable(NamedModel):
    spec_class = TimetableSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="timetables")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="timetable_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"trips": [trip.spec_data() for trip in self.trips.all()]}


class Trip(SpecModel):
    spec_class = TripSpec

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="trips")
    train = spec_field(TripSpec, "train")
    service = models.ForeignKey(Service, models.RESTRICT, **spec_link(TripSpec, "service"))
    car_type = models.ForeignKey(CarType, models.RESTRICT, null=True, blank=True, **spec_link(TripSpec, "car_type"))
    driving = spec_field(TripSpec, "driving")
    enters = spec_field(TripSpec, "enters")
    first_stop = models.ForeignKey(
        Platform, models.RESTRICT, null=True, blank=True, **spec_link(TripSpec, "first_stop")
    )
    terminates = spec_field(TripSpec, "terminates")
    times = models.TextField(
        "departures",
        blank=True,
        help_text="From each stop in turn, with spaces between. On a loop, the train leaves the line at the last.",
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["timetable", "train"], name="trip_train")]

    def __str__(self) -> str:
        return say(f"Trip {self.train}")

    @property
    def line(self) -> Line:
        return self.timetable.line

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"departures": self.times.replace(",", " ").split()}
