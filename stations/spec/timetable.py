"""Timetables. A service day runs on past midnight: 24:30 is half past twelve of the next morning."""

import re
from enum import StrEnum
from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from stations.spec.base import Name, Named, Slug, Spec, one_of, refuse
from stations.spec.problems import quoted

MOST_TRIPS = 5_000
# In place of a departure: the train runs through that stop.
PASS = "pass"
LATEST_S = 48 * 3600 - 1
_TIME = re.compile(r"([0-3]?[0-9]|4[0-7]):([0-5][0-9])(?::([0-5][0-9]))?")


class Driving(StrEnum):
    MANUAL = "manual"
    DRIVERLESS = "driverless"


def seconds_of(time: str) -> int:
    match = _TIME.fullmatch(time) or refuse(f"{quoted(time)} should be a time from 00:00 to 47:59:59")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def time_of(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _time(text: str) -> str:
    seconds_of(text)
    return text


def check_train_id(text: str, key: str | None = None) -> str:
    if not 0 < len(text) <= 40 or "/" in text:
        refuse("should have 1 to 40 characters, and no slash", key)
    return text


TimeOfDay = Annotated[str, Field(max_length=8), AfterValidator(_time)]
Departure = Annotated[str, Field(max_length=8), AfterValidator(lambda text: text if text == PASS else _time(text))]
TrainId = Annotated[Name, AfterValidator(check_train_id)]
DrivingChoice = Annotated[Driving, one_of("driving mode", Driving)]


class TripSpec(Spec):
    """A train's trips follow each other in the order of their times, so its lateness carries over."""

    train: TrainId = Field(description="The train that works it. Several trips may name the same train.")
    number: Name = Field("", description="The trip's own number, if it has one.")
    service: Slug = Field(description="The service that it works.")
    car_type: Slug | None = Field(None, description="By default the first real car type.")
    driving: DrivingChoice = Field(Driving.DRIVERLESS, description="The kind of stock.")
    enters: TimeOfDay | None = Field(
        None,
        description="When it enters the line, such as 05:30. "
        "If empty, it runs on from its last trip, or enters in time.",
    )
    first_stop: Slug | None = Field(None, description="Only if it begins at a later stop than the service's first.")
    departures: tuple[Departure, ...] = Field(
        (), max_length=5_000, description="From each stop in turn, or `pass`. On a loop, the trip ends at the last."
    )
    terminates: bool = Field(False, description="The trip ends at its last timed stop.")

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if not self.times:
            refuse("is required for a trip with no departure times", "enters")
        if PASS in self.departures[-1:]:
            refuse("should end with a time, not with `pass`", "departures")
        for earlier, later in pairwise(self.times):
            if seconds_of(later) < seconds_of(earlier):
                refuse(f"{later} comes after {earlier}; past midnight, count on from 24:00", "departures")
        return self

    @property
    def times(self) -> list[str]:
        """All that it names, in order."""
        return [time for time in (self.enters, *self.departures) if time and time != PASS]


class TimetableSpec(Named):
    trips: tuple[TripSpec, ...] = Field((), max_length=MOST_TRIPS)
