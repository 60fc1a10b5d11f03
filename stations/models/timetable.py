from typing import Any

from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field, spec_link
from stations.models.car_type import CarType
from stations.models.line import Line
from stations.models.platform import Platform
from stations.models.service import Service
from stations.spec import TimetableSpec, TripSpec
from stations.spec.base import Spec


class Timetable(NamedModel):
    spec_class = TimetableSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="timetables")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="timetable_slug")]

    def spec_data(self) -> dict[str, Any]:
        # As rows of values: a day has hundreds of trips, and every run of the line reads them.
        names = [*Trip.plain_fields(), *Trip.links(), "times"]
        rows = self.trips.values_list(*(f"{name}__slug" if name in Trip.links() else name for name in names))
        return super().spec_data() | {"trips": [_trip_data(**dict(zip(names, row, strict=True))) for row in rows]}


class Trip(SpecModel):
    spec_class = TripSpec

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="trips")
    train = spec_field(TripSpec, "train")
    number = spec_field(TripSpec, "number")
    service = models.ForeignKey(Service, models.RESTRICT, **spec_link(TripSpec, "service"))
    car_type = models.ForeignKey(CarType, models.RESTRICT, null=True, blank=True, **spec_link(TripSpec, "car_type"))
    driving = spec_field(TripSpec, "driving")
    enters = models.CharField(max_length=8, blank=True, help_text=TripSpec.model_fields["enters"].description or "")
    first_stop = models.ForeignKey(
        Platform, models.RESTRICT, null=True, blank=True, **spec_link(TripSpec, "first_stop")
    )
    terminates = spec_field(TripSpec, "terminates")
    times = models.TextField(
        "departures",
        blank=True,
        help_text="A time or pass for each stop in turn, with spaces between. On a loop, the trip ends at the last.",
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return say(f"Trip {self.number or self.train}")

    @property
    def line(self) -> Line:
        return self.timetable.line

    @property
    def departures(self) -> list[str]:
        return _departures(self.times)

    @classmethod
    def values_of(cls, spec: Spec) -> dict[str, Any]:
        values = super().values_of(spec)
        return values | {"enters": values["enters"] or ""}

    def spec_data(self) -> dict[str, Any]:
        return _trip_data(times=self.times, **super().spec_data())


def _departures(times: str) -> list[str]:
    return times.replace(",", " ").split()


def _trip_data(times: str, enters: str, **rest: Any) -> dict[str, Any]:
    return rest | {"enters": enters or None, "departures": _departures(times)}
