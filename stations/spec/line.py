"""A line: its track graph, stations, services, crews and rolling stock."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stations.spec.base import Named, Prose, Slug, Spec, number, one_of, refuse
from stations.spec.car_type import CarTypeSpec
from stations.spec.platform import PlatformSpec


class DoorLampCircuit(StrEnum):
    IMPROVED = "improved"
    LEGACY = "legacy"


DoorLampCircuitChoice = Annotated[DoorLampCircuit, one_of("door lamp circuit", DoorLampCircuit)]


class TrackSpec(Spec):
    """An edge of the track graph. Trains run from `from_node` to `to_node`."""

    slug: Slug = Field(description="The name that platforms and the API use.")
    from_node: Slug = Field(description="Where trains enter this track.")
    to_node: Slug = Field(description="Where trains leave it.")
    length_m: float = number(None, 1, 100_000, "Along the rails.")
    gradient_permille: float = number(0, -60, 60, "Positive is uphill in the direction of travel.")
    speed_limit_kmh: float = number(80, 5, 200, "Holds while any part of a train is on this track.")
    curve_radius_m: float | None = Field(None, ge=50, le=100_000, description="Empty for straight track.")


class StationSpec(Named):
    platforms: tuple[PlatformSpec, ...] = Field((), max_length=20)


class ServiceSpec(Named):
    origin: Slug = Field(description="The node where its trains enter the line.")
    destination: Slug = Field(description="The node where they leave it.")
    stops: tuple[Slug, ...] = Field((), max_length=500, description="The platforms that it calls at, in order.")
    headway_s: float = number(120, 10, 86_400, "Between the trains of a fleet.")


class CrewSpec(Spec):
    """How the simulated driver and conductor behave."""

    stop_mean_mm: float = number(-17, -2_000, 2_000, "Mean stop error of the first halt.")
    stop_sd_mm: float = number(250, 0, 2_000, "Standard deviation of the first halt, and of a correction by eye.")
    correction_sd_mm: float = number(60, 0, 1_000, "Standard deviation of a correction made by the board's number.")
    corrections: int = number(5, 0, 20, "How often the driver corrects one stop before calling for help.")
    braking_share: float = number(0.7, 0.2, 0.85, "The share of the service brake that the driver plans with.")
    creep_speed_kmh: float = number(5, 1, 15, "Top speed when moving up or setting back.")
    standoff_m: float = number(50, 25, 1_000, "How far behind another train the driver stops.")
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
    radio_cycle_ms: int = number(250, 50, 2_000, "Between messages of the door radio.")
    radio_timeout_ms: int = number(1_000, 100, 10_000, "Silence after which the door radio counts as lost.")
    crew: CrewSpec = CrewSpec()
    tracks: tuple[TrackSpec, ...] = Field(max_length=10_000)
    stations: tuple[StationSpec, ...] = Field((), max_length=1_000)
    services: tuple[ServiceSpec, ...] = Field(max_length=200)
    car_types: tuple[CarTypeSpec, ...] = Field((), max_length=100, description="If empty, those in the admin.")

    @model_validator(mode="after")
    def _check_radio(self) -> Self:
        if self.radio_timeout_ms < 2 * self.radio_cycle_ms:
            refuse("should be at least two radio cycles", "radio_timeout_ms")
        return self

    @property
    def platforms(self) -> tuple[PlatformSpec, ...]:
        return tuple(platform for station in self.stations for platform in station.platforms)
