"""A line: its track graph, stations, services, crews and rolling stock."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from stations.spec.base import Named, Prose, Slug, Spec, number, one_of, refuse
from stations.spec.car_type import CarTypeSpec
from stations.spec.demand import DemandSpec, PassengerSpec
from stations.spec.equipment import equipped, read_for, refitted
from stations.spec.platform import PlatformSpec
from stations.spec.signalling import DoorLink, DoorLinkChoice, DoorTable, DoorTableChoice, SignallingSpec
from stations.spec.timetable import TimetableSpec
from stations.spec.track import (
    BaliseSpec,
    CrossingSpec,
    KeyedSpec,
    PointsSpec,
    RouteSpec,
    SlipSpec,
    TrackSpec,
    standard_balises,
)

MOST_BALISES = 50_000


class DoorLampCircuit(StrEnum):
    IMPROVED = "improved"
    LEGACY = "legacy"


DoorLampCircuitChoice = Annotated[DoorLampCircuit, one_of("door lamp circuit", DoorLampCircuit)]


def _for_standard_cars(given: object, validate: ValidatorFunctionWrapHandler) -> PlatformSpec:
    platform: PlatformSpec = validate(equipped(given, ()) if isinstance(given, dict) else given)
    if isinstance(given, dict):
        # `refitted` tells what was written from what was filled in by this.
        platform.model_fields_set.intersection_update(key for key in given if given[key] is not None or key == "laser")
    return platform


class StationSpec(Named):
    platforms: tuple[Annotated[PlatformSpec, WrapValidator(_for_standard_cars)], ...] = Field((), max_length=20)

    def with_stock(self, stock: Sequence[CarTypeSpec]) -> Self:
        return self.model_copy(update={"platforms": tuple(refitted(platform, stock) for platform in self.platforms)})


class ServiceSpec(Named):
    origin: Slug = Field(description="The node where its trains enter the line.")
    destination: Slug = Field(description="The node where they leave it. The origin again makes a loop.")
    stops: tuple[Slug, ...] = Field((), max_length=500, description="The platforms that it calls at, in order.")
    headway_s: float = number(120, 10, 86_400, "Between the trains of a fleet.")
    route: Slug | None = Field(None, description="Only if it should not take the shortest way.")

    @property
    def is_loop(self) -> bool:
        return self.origin == self.destination


class CrewSpec(Spec):
    """How the simulated driver and conductor behave."""

    stop_mean_mm: float = number(-17, -2_000, 2_000, "Mean stop error of the first halt.")
    stop_sd_mm: float = number(250, 0, 2_000, "Standard deviation of the first halt, and of a correction by eye.")
    correction_sd_mm: float = number(60, 0, 1_000, "Standard deviation of a correction made by the board's number.")
    corrections: int = number(5, 0, 20, "How often the driver corrects one stop before calling for help.")
    braking_share: float = number(0.7, 0.2, 0.85, "The share of the service brake that the driver plans with.")
    creep_speed_kmh: float = number(5, 1, 15, "Top speed when moving up or setting back.")
    reaction_s: float = number(1.5, 0.1, 30, "From seeing the board or the lamp to acting on it.")
    lamp_wait_s: float = number(10, 1, 600, "How long the door lamp stays dark before the crew cycles the doors.")
    retry_wait_s: float = number(60, 1, 3_600, "How long the crew waits before each further cycle.")
    retry_dwell_s: float = number(5, 1, 60, "How long the doors stay open in such a cycle.")


class LineSpec(Named):
    format: Literal[1] = Field(1, description="The version of this layout.")
    notes: Prose = Field("", description="Sources, and what is assumed.")
    door_lamp_circuit: DoorLampCircuitChoice = Field(
        DoorLampCircuit.IMPROVED, description="The legacy circuit lights the lamp even if the PSDs never opened."
    )
    radio_cycle_ms: int = number(250, 50, 2_000, "Between messages of the door radio, and of the train radio.")
    radio_timeout_ms: int = number(1_000, 100, 10_000, "Silence after which the door radio counts as lost.")
    door_link: DoorLinkChoice = Field(DoorLink.TRANSPONDER, description="Between a driverless train and the platform.")
    door_table: DoorTableChoice = Field(
        DoorTable.CORRECTED, description="As printed, one row opens a PSD although DMC is high."
    )
    platform_protection: bool = Field(
        False, description="PSDs, the emergency stop and the gap detector take part in a train's authority."
    )
    even_headways: bool = Field(
        False, description="The ATS holds a train whose follower has fallen behind, to share out the gap."
    )
    timetable_running: bool = Field(
        False, description="Trains take their running times from the timetable, instead of running flat out."
    )
    make_up_time: bool = Field(False, description="A late train runs faster than its running time, to recover.")
    coasting_percent: float = number(
        20, 0, 50, "How much of its cruising speed a train may coast off before it brakes."
    )
    traction_easing: float = number(
        0, 0, 10, "For each 1% below its top speed, a train accelerates so many % more gently."
    )
    crew: CrewSpec = CrewSpec()
    passengers: PassengerSpec = PassengerSpec()
    signalling: SignallingSpec = SignallingSpec()
    tracks: tuple[TrackSpec, ...] = Field(max_length=10_000)
    balises: tuple[BaliseSpec, ...] = Field((), max_length=MOST_BALISES, description="If left out, one every 200 m.")
    points: tuple[PointsSpec, ...] = Field((), max_length=2_000)
    slips: tuple[SlipSpec, ...] = Field((), max_length=500)
    crossings: tuple[CrossingSpec, ...] = Field((), max_length=500)
    routes: tuple[RouteSpec, ...] = Field((), max_length=2_000)
    stations: tuple[StationSpec, ...] = Field((), max_length=1_000)
    services: tuple[ServiceSpec, ...] = Field(max_length=200)
    timetables: tuple[TimetableSpec, ...] = Field((), max_length=20)
    demands: tuple[DemandSpec, ...] = Field((), max_length=20)
    car_types: tuple[CarTypeSpec, ...] = Field((), max_length=100, description="If empty, those in the admin.")

    @model_validator(mode="before")
    @classmethod
    def _lay_standard_balises(cls, given: object) -> object:
        if not isinstance(given, dict) or given.get("balises") is not None:
            return given
        try:
            tracks = [TrackSpec.model_validate(track) for track in given["tracks"]]
        except (KeyError, TypeError, ValueError):
            # The tracks' own validation says what is wrong with them.
            return given
        laid = (balise for track in tracks for balise in standard_balises(track))
        return given | {"balises": list(islice(laid, MOST_BALISES + 1))}

    @model_validator(mode="before")
    @classmethod
    def _equip_platforms(cls, given: object) -> object:
        if not isinstance(given, dict) or not given.get("car_types"):
            return given
        try:
            stock = [CarTypeSpec.model_validate(car_type) for car_type in given["car_types"]]
        except (TypeError, ValueError):
            return given

        def within(parent: object, key: str, change: Callable[[dict[str, Any]], object]) -> object:
            parts = parent.get(key) if isinstance(parent, dict) else None
            if not isinstance(parent, dict) or not isinstance(parts, list | tuple):
                return parent
            return parent | {key: [change(part) if isinstance(part, dict) else part for part in parts]}

        return within(given, "stations", lambda station: within(station, "platforms", partial(read_for, stock=stock)))

    @model_validator(mode="after")
    def _check_radio(self) -> Self:
        if self.radio_timeout_ms < 2 * self.radio_cycle_ms:
            refuse("should be at least two radio cycles", "radio_timeout_ms")
        return self

    def with_stock(self, shared: Sequence[CarTypeSpec]) -> Self:
        """A line that names no car types gets these, and platforms to fit them. Raises InvalidInputError."""
        if self.car_types:
            return self
        stations = tuple(station.with_stock(shared) for station in self.stations)
        return self.model_copy(update={"car_types": tuple(shared), "stations": stations})

    @property
    def platforms(self) -> tuple[PlatformSpec, ...]:
        return tuple(platform for station in self.stations for platform in station.platforms)

    @property
    def keyed(self) -> tuple[KeyedSpec, ...]:
        return (*self.points, *self.slips, *self.crossings)
