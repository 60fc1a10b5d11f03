"""The layout of a scenario."""

from collections.abc import Collection
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from simulation.scenario.catalogue import ACTIONS, BRAKE_NOTCHES, FAULTS, HAZARDS, POWER_NOTCHES
from stations.spec import LineSpec
from stations.spec.base import Name, Prose, Slug, Spec, one_of, optional, refuse
from stations.spec.car_type import MASS_LIMITS_T, POWER_LIMITS_KW
from stations.spec.line import DoorLampCircuitChoice
from stations.spec.platform import StopDetectionChoice, ToleranceChoice
from stations.spec.problems import unknown
from stations.spec.signalling import DoorLinkChoice, DoorTableChoice
from stations.spec.timetable import Driving, DrivingChoice, TimeOfDay, TrainId, check_train_id

MOST_TRAINS = 2_000
MOST_ACTIONS = 50_000
LONGEST_RUN_S = 366 * 86_400


def listed_in(what: str, names: Collection[str]) -> AfterValidator:
    return AfterValidator(lambda name: name if name in names else refuse(unknown(what, name, names)))


Seconds = Annotated[float, Field(ge=0, le=1e9)]
Speed = Annotated[float, Field(ge=0.01, le=1_000)]


RunningTime = Annotated[float, Field(ge=5, le=7_200)]
RunningTimes = Annotated[
    Annotated[RunningTime, Tag("<one>")] | Annotated[tuple[RunningTime, ...], Field(max_length=500), Tag("<list>")],
    Discriminator(lambda given: "<list>" if isinstance(given, list | tuple) else "<one>"),
    Field(description="From each stop of the service to the next: a time for each leg, or one for all."),
]
Load = Annotated[float, Field(ge=0, le=300, description="A fixed load, in a run with no demand.")]


class Options(Spec):
    """Overrides of the line's own settings, for one run."""

    tolerance_mm: ToleranceChoice | None = None
    stop_detection: StopDetectionChoice | None = None
    door_lamp_circuit: DoorLampCircuitChoice | None = None
    door_link: DoorLinkChoice | None = None
    door_table: DoorTableChoice | None = None
    platform_protection: bool | None = None
    even_headways: bool | None = None
    timetable_running: bool | None = None
    make_up_time: bool | None = None
    coasting_percent: float | None = Field(None, ge=0, le=50)
    traction_easing: float | None = Field(None, ge=0, le=10)
    mass_t: float | None = optional(*MASS_LIMITS_T, "For each car type that has no mass of its own.")
    power_kw: float | None = optional(*POWER_LIMITS_KW, "For each car type that gets that mass.")

    @model_validator(mode="after")
    def _check_power(self) -> Self:
        if self.power_kw and not self.mass_t:
            refuse("needs the train's mass, `mass_t`", "power_kw")
        return self


class TrainPlan(Spec):
    id: TrainId
    service: Slug
    car_type: Slug | None = Field(None, description="By default the line's first real car type.")
    driving: DrivingChoice = Driving.MANUAL
    depart_s: Seconds = Field(0, description="When it enters the line, at rest, or as soon after as there is room.")
    start_m: float | None = Field(None, ge=0, le=1e7, description="Where its nose starts, from the service's origin.")
    halts_mm: tuple[Annotated[float, Field(ge=-100_000, le=100_000)], ...] = Field(
        (), max_length=1_000, description="The stop errors of its next halts."
    )
    run_s: RunningTimes = ()
    load_percent: Load = 0


class FleetPlan(Spec):
    """Trains that are spread evenly: round a loop, or else in time."""

    service: Slug
    count: int | None = Field(None, ge=0, le=MOST_TRAINS, description="Without it, as many as the headway asks for.")
    car_type: Slug | None = Field(None, description="By default each real car type in turn.")
    driving: DrivingChoice = Driving.MANUAL
    depart_s: Seconds = Field(0, description="When the first train enters.")
    headway_s: float | None = Field(None, ge=10, le=86_400, description="By default the service's own.")
    run_s: RunningTimes = ()
    load_percent: Load = 0


class Direction(StrEnum):
    FORWARD = "forward"
    BACK = "back"


class Selector(StrEnum):
    """The side selector of the doors."""

    LEFT = "left"
    OFF = "off"
    RIGHT = "right"


class Action(Spec):
    do: Annotated[str, listed_in("action", ACTIONS)] = Field(json_schema_extra={"enum": [*ACTIONS]})
    target: Name = Field(description="A platform, a train, or a device of one, such as `hapjeong-inner/M2`.")
    fault: Annotated[str, listed_in("fault", FAULTS)] | None = Field(None, description="For `inject` and `clear`.")
    for_s: float | None = Field(None, gt=0, le=1e9, description="A fault, hold or speed limit ends after this long.")
    rate: float | None = Field(None, ge=0, le=1)
    percent: float | None = Field(None, ge=0, le=100)
    offset_mm: float | None = Field(None, ge=-100_000, le=100_000)
    delay_s: float | None = Field(None, ge=0, le=60)
    limit_kmh: float | None = Field(None, ge=5, le=200)
    service: Slug | None = None
    route: Slug | None = None
    car_type: Slug | None = None
    driving: DrivingChoice | None = None
    start_m: float | None = Field(None, ge=0, le=1e7)
    notch: int | None = Field(None, ge=-BRAKE_NOTCHES, le=POWER_NOTCHES)
    direction: Annotated[Direction, one_of("direction", Direction)] | None = None
    side: Annotated[Selector, one_of("side", Selector)] | None = None

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        entry = ACTIONS[self.do]
        taken = {"do", "target", "at_s", *entry.needs, *entry.takes}
        if self.fault and "fault" in taken:
            taken.add(FAULTS[self.fault].parameter or "fault")
        for key, value in self:
            if value is None and key in entry.needs:
                refuse(f"is required for {self.do!r}", key)
            if value is not None and key not in taken:
                refuse(
                    f"does not apply to {self.fault if self.fault and entry.needs == ('fault',) else self.do!r}", key
                )
        if self.do == "reroute" and (self.route is None) == (self.service is None):
            refuse("`reroute` takes either a `route` or a `service`", "route")
        if self.do == "add_train":
            check_train_id(self.target, "target")
        return self


class TimedAction(Action):
    at_s: Seconds = Field(description="It applies at the first tick from this time on.")


class Expectation(Spec):
    hazards: tuple[Annotated[str, listed_in("hazard", HAZARDS)], ...] = Field(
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
    duration_s: float | None = Field(None, ge=0, le=LONGEST_RUN_S, description="A live run may leave it out.")
    speed: Speed | None = Field(None, description="Runs live at this multiple of real time; else as fast as possible.")
    options: Options = Options()
    trains: tuple[TrainPlan, ...] = Field((), max_length=MOST_TRAINS)
    fleet: tuple[FleetPlan, ...] = Field((), max_length=100)
    timetable: Slug | None = Field(None, description="One of the line's timetables.")
    demand: Slug | None = Field(None, description="One of the line's demands.")
    demand_percent: float = Field(100, ge=0, le=1_000, description="Scales the demand.")
    start_time: TimeOfDay | None = Field(
        None, description="The time of day at 0 s; by default the first trip's, or the demand's busiest hour."
    )
    warm_start: bool = Field(False, description="The trains that are under way at 0 s are in place, with their people.")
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
        if self.warm_start and not (self.timetable or self.demand):
            refuse("needs a `timetable`, to say which trains are under way, or a `demand`", "warm_start")
        return self
