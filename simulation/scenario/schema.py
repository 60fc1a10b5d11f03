"""The layout of a scenario."""

from collections.abc import Collection
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from simulation.scenario.catalogue import ACTIONS, FAULTS, HAZARDS, PARAMETERS
from stations.spec import LineSpec
from stations.spec.base import Name, Prose, Slug, Spec, one_of, refuse
from stations.spec.line import DoorLampCircuitChoice
from stations.spec.platform import StopDetectionChoice, ToleranceChoice
from stations.spec.problems import unknown

MOST_TRAINS = 2_000
MOST_ACTIONS = 50_000


def _listed_in(what: str, names: Collection[str]) -> AfterValidator:
    return AfterValidator(lambda name: name if name in names else refuse(unknown(what, name, names)))


def _train_id(text: str) -> str:
    if not 0 < len(text) <= 40 or "/" in text:
        refuse("should have 1 to 40 characters, and no slash")
    return text


class Driving(StrEnum):
    MANUAL = "manual"


Seconds = Annotated[float, Field(ge=0, le=1e9)]
Speed = Annotated[float, Field(ge=0.01, le=1_000)]
DrivingChoice = Annotated[Driving, one_of("driving mode", Driving)]


class Options(Spec):
    """Overrides of the line's own settings, for one run."""

    tolerance_mm: ToleranceChoice | None = None
    stop_detection: StopDetectionChoice | None = None
    door_lamp_circuit: DoorLampCircuitChoice | None = None


class TrainPlan(Spec):
    id: Annotated[Name, AfterValidator(_train_id)]
    service: Slug
    car_type: Slug | None = Field(None, description="By default the line's first real car type.")
    driving: DrivingChoice = Driving.MANUAL
    depart_s: Seconds = Field(0, description="When it enters the line, at rest, or as soon after as there is room.")
    start_m: float | None = Field(None, ge=0, le=1e7, description="Where its nose starts, from the service's origin.")
    halts_mm: tuple[Annotated[float, Field(ge=-100_000, le=100_000)], ...] = Field(
        (), max_length=1_000, description="The stop errors of its next halts."
    )


class FleetPlan(Spec):
    """Trains that enter one after another, a headway apart."""

    service: Slug
    count: int | None = Field(None, ge=0, le=100_000, description="Without it, trains come until the run ends.")
    car_type: Slug | None = Field(None, description="By default each real car type in turn.")
    driving: DrivingChoice = Driving.MANUAL
    depart_s: Seconds = Field(0, description="When the first train enters.")
    headway_s: float | None = Field(None, ge=10, le=86_400, description="By default the service's own.")


class Action(Spec):
    do: Annotated[str, _listed_in("action", ACTIONS)] = Field(json_schema_extra={"enum": [*ACTIONS]})
    target: Name = Field(description="A platform, a train, or a device of one, such as `hapjeong-inner/M2`.")
    fault: Annotated[str, _listed_in("fault", FAULTS)] | None = Field(None, description="For `inject` and `clear`.")
    for_s: float | None = Field(None, gt=0, le=1e9, description="The fault clears itself after this long.")
    rate: float | None = Field(None, ge=0, le=1)
    percent: float | None = Field(None, ge=0, le=100)
    offset_mm: float | None = Field(None, ge=-5_000, le=5_000)

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        taken: list[str | None] = []
        if self.do in ("inject", "clear"):
            if self.fault is None:
                refuse(f"is required for {self.do!r}", "fault")
            taken = ["fault", FAULTS[self.fault].parameter, "for_s" if self.do == "inject" else None]
        for key in ("fault", "for_s", *PARAMETERS):
            if key not in taken and getattr(self, key) is not None:
                refuse(f"does not apply to {self.fault if key in PARAMETERS and taken else self.do!r}", key)
        return self


class TimedAction(Action):
    at_s: Seconds = Field(description="It applies at the first tick from this time on.")


class Expectation(Spec):
    hazards: tuple[Annotated[str, _listed_in("hazard", HAZARDS)], ...] = Field(
        (), description="The run passes if exactly these kinds occur."
    )


LineChoice = Annotated[
    Annotated[Slug, Tag("<slug>")] | Annotated[LineSpec, Tag("<in place>")],
    Discriminator(lambda given: "<in place>" if isinstance(given, dict | LineSpec) else "<slug>"),
]


class Scenario(Spec):
    format: Literal[1] = Field(1, description="The version of this layout.")
    name: Name = "Untitled scenario"
    description: Prose = ""
    line: LineChoice = Field(description="A line's slug, or a whole line.")
    seed: int = Field(1, ge=-(2**63), lt=2**63)
    duration_s: float | None = Field(None, ge=0, le=1e9, description="A live run may leave it out.")
    speed: Speed | None = Field(None, description="Runs live at this multiple of real time; else as fast as possible.")
    options: Options = Options()
    trains: tuple[TrainPlan, ...] = Field((), max_length=MOST_TRAINS)
    fleet: tuple[FleetPlan, ...] = Field((), max_length=100)
    actions: tuple[TimedAction, ...] = Field((), max_length=MOST_ACTIONS)
    expect: Expectation = Expectation()

    @model_validator(mode="before")
    @classmethod
    def _accept_a_single_fleet(cls, given: object) -> object:
        if isinstance(given, dict) and isinstance(given.get("fleet"), dict):
            return given | {"fleet": [given["fleet"]]}
        return given

    @model_validator(mode="after")
    def _check_end(self) -> Self:
        if self.duration_s is None and self.speed is None:
            refuse("is required, unless `speed` makes this a live run", "duration_s")
        return self
