"""A platform and its equipment. Positions run forward from the stop mark: the mark of car 1's first door."""

from enum import IntEnum, StrEnum
from math import ceil, hypot
from typing import Annotated, Final, Self

from pydantic import Field, model_validator

from stations.spec.base import Named, Slug, Spec, number, one_of, refuse
from stations.spec.car_type import CarTypeSpec


class Tolerance(IntEnum):
    MM_400 = 400
    MM_500 = 500
    MM_600 = 600


class StopDetection(StrEnum):
    TRACKED = "tracked"
    CODE_TABLE = "code_table"
    FRONT_ONLY = "front_only"


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"

    @property
    def opposite(self) -> "Side":
        return Side.RIGHT if self is Side.LEFT else Side.LEFT


class SensorName(StrEnum):
    """In the order of the sensor code's bits. C, at the conductor's end, is not in the code."""

    MA = "Ma"
    M1 = "M1"
    M2 = "M2"
    M3 = "M3"
    FA = "Fa"
    F1 = "F1"
    F2 = "F2"
    F3 = "F3"
    C = "C"


ToleranceChoice = Annotated[Tolerance, one_of("tolerance", Tolerance)]
StopDetectionChoice = Annotated[StopDetection, one_of("detection method", StopDetection)]

SENSOR_NAMES = tuple(SensorName)
CODE_BITS: Final = 8
MIDDLE_GROUP = 0
FRONT_GROUP = 4
_OUTER_SIGNS = {SensorName.MA: -1, SensorName.M3: 1, SensorName.FA: -1, SensorName.F3: 1}


class SensorSpec(Spec):
    name: Annotated[SensorName, one_of("sensor", SensorName)] = Field(
        description="Ma to M3 are the middle group, Fa to F3 the front group, and C sees the last car."
    )
    offset_mm: int = number(None, -500_000, 10_000, "Forward from its group's centre; for C, from the stop mark.")


class LaserSpec(Spec):
    position_mm: int = number(8_500, 1_000, 50_000, "Beyond the stop mark.")
    height_mm: int = number(1_350, 500, 3_500, "Above the track bed. For the record: the beam is level.")
    first_mm: int = number(-20_000, -50_000, -4_000, "The stop error at which the beam first meets the cab front.")
    last_mm: int = number(1_000, 700, 5_000, "The stop error at which the beam leaves the cab front.")
    sweep_mm: int = number(2_720, 0, 4_000, "How far the spot crosses the cab front between those two.")

    @property
    def slant(self) -> float:
        """Length along the beam for each unit of length along the track."""
        return hypot(1, self.sweep_mm / (self.last_mm - self.first_mm))


class PsdSpec(Spec):
    number: int = Field(ge=1, le=999, description="Counted from the front of the platform.")
    position_mm: int = Field(ge=-500_000, le=10_000, description="Of its centre, forward from the stop mark.")
    width_mm: int = Field(2_000, ge=600, le=4_000, description="Clear opening.")
    isolated: bool = Field(False, description="Locked shut and out of use from the start of a run.")


class MarkerSpec(Spec):
    """A precision stop marker (PSM): a balise on the approach to the stop mark."""

    number: int = Field(ge=1, le=9, description="Counted in the order in which trains pass them.")
    before_mm: int = Field(ge=500, le=1_000_000, description="Before the stop mark.")


class StopMarkSpec(Spec):
    """Where shorter trains stop. It has sensors, a laser and markers of its own, placed as those of the main mark."""

    cars: int = number(None, 2, 16, "For trains of up to this many cars.")
    before_m: float = number(None, 0.001, 500, "How far before the platform's main mark their first door stops.")


STANDARD_MARKERS = tuple(
    MarkerSpec(number=index + 1, before_mm=before_mm)
    for index, before_mm in enumerate((230_000, 108_500, 21_000, 3_500))
)
STANDARD_SENSORS = tuple(
    SensorSpec(name=name, offset_mm=offset_mm)
    for name, offset_mm in zip(SENSOR_NAMES, [-600, -400, 400, 600] * 2 + [-187_230], strict=True)
)
STANDARD_PSDS = tuple(
    PsdSpec(number=index + 1, position_mm=position_mm)
    for index, position_mm in enumerate(CarTypeSpec(slug="standard").door_positions_mm)
)


class PlatformSpec(Named):
    track: Slug = Field(description="The track that the stop mark is on.")
    stop_mark_m: float = number(None, 0, 100_000, "Where car 1's first door stops, from the start of that track.")
    length_m: float = number(205, 10, 500, "Of the platform.")
    beyond_mark_m: float = number(5.27, 0, 100, "How far the platform goes on past the stop mark.")
    side: Annotated[Side, one_of("side", Side)] = Field(
        Side.RIGHT, description="Seen from a cab that faces the track's direction."
    )
    dwell_s: float = number(30, 5, 3_600, "From the open command to the close command. Passengers may need longer.")
    width_m: float = number(4, 1, 50, "Of the floor where people wait for its trains. Of an island, half.")
    stairs_m: tuple[Annotated[float, Field(ge=0, le=500)], ...] = Field(
        (), max_length=20, description="Each way in, from the front end. If empty, at a quarter and three quarters."
    )

    tolerance_mm: ToleranceChoice = Field(Tolerance.MM_600, description="How far from the mark a stop is good.")
    stop_detection: StopDetectionChoice = Field(StopDetection.TRACKED, description="How the TCU judges the position.")
    front_group_mm: int = number(2_470, 0, 10_000, "Centre of the front sensor group, from the stop mark.")
    middle_group_mm: int = number(-17_010, -30_000, -2_000, "Centre of the middle sensor group, from the stop mark.")
    short_from_mm: int = number(-3_500, -10_000, -1_000, "The laser's distance at which entry becomes short.")
    cross_check_mm: int = number(4, 1, 100, "How far a sensor's edge may be from where the TCU expects it.")
    diagnosis_s: float = number(10, 0, 60, "The longest that the TCU waits to single out a suspect sensor.")
    laser_allowance_mm: int = number(20, 0, 100, "How far out of adjustment the laser may be before it is a fault.")

    mounting_error_mm: int = number(0, 0, 50, "How far each sensor and the laser may stand from its place, either way.")
    response_ms: int = number(0, 0, 50, "How late the laser's reading is. Each sensor is late by up to as much.")
    laser_noise_mm: int = number(0, 0, 100, "How far each reading of the laser may be off, either way.")

    psd_open_s: float = number(3, 0.5, 20, "Time for a PSD to open.")
    psd_close_s: float = number(3, 0.5, 20, "Time for a PSD to close.")
    psd_retries: int = number(3, 0, 10, "Further tries to close on an obstacle before the PSD stays open.")
    psd_retry_pause_s: float = number(1, 0, 20, "How long a reopened PSD waits before it tries again.")
    psd_grace_s: float = number(2, 0.1, 60, "How late a PSD may be before the LMCU raises an alarm.")

    transponder_zone_mm: int = number(350, 50, 5_000, "How far from the mark the transponder link works.")
    loop_zone_mm: int = number(350, 50, 5_000, "How far from the mark the loop link works: half the loop's length.")
    plate_zone_mm: int = number(350, 50, 5_000, "How far from the mark a train senses the berthing plate.")

    stop_marks: tuple[StopMarkSpec, ...] = Field((), max_length=15)
    markers: tuple[MarkerSpec, ...] = Field(STANDARD_MARKERS, max_length=9)
    sensors: tuple[SensorSpec, ...] = Field(STANDARD_SENSORS, max_length=len(SENSOR_NAMES))
    laser: LaserSpec | None = LaserSpec()
    psds: tuple[PsdSpec, ...] = Field(STANDARD_PSDS, max_length=100)

    @model_validator(mode="before")
    @classmethod
    def _mount_standard_sensors(cls, given: object) -> object:
        if isinstance(given, dict) and "sensors" not in given and str(given.get("tolerance_mm")) == "500":
            return given | {"sensors": _outer_pairs_at(STANDARD_SENSORS, Tolerance.MM_500)}
        return given

    @model_validator(mode="after")
    def _check_equipment(self) -> Self:
        if missing := [name for name in SENSOR_NAMES if name not in {sensor.name for sensor in self.sensors}]:
            refuse(f"lacks {', '.join(missing)}; a platform needs each of its nine sensors once", "sensors")
        positions_mm = self.sensor_positions_mm
        for bit in range(CODE_BITS - 1):
            if positions_mm[bit] >= positions_mm[bit + 1]:
                refuse(f"{SENSOR_NAMES[bit]} must stand before {SENSOR_NAMES[bit + 1]}", "sensors")
        if not self.psds:
            refuse("needs at least one PSD", "psds")
        if len({psd.number for psd in self.psds}) < len(self.psds):
            refuse("two PSDs have the same number", "psds")
        if len({marker.number for marker in self.markers}) < len(self.markers):
            refuse("two markers have the same number", "markers")
        if len({mark.cars for mark in self.stop_marks}) < len(self.stop_marks):
            refuse("two stop marks are for the same number of cars", "stop_marks")
        if any(at_m > self.length_m for at_m in self.stairs_m):
            refuse(f"should all be on the platform, which is {self.length_m:g} m long", "stairs_m")
        equipment = [
            *(("stop_marks", f"the mark for {m.cars} cars", -round(m.before_m * 1000)) for m in self.stop_marks),
            *(("sensors", f"sensor {name}", at_mm) for name, at_mm in zip(SENSOR_NAMES, positions_mm, strict=True)),
            *(("psds", f"PSD {psd.number}", psd.position_mm) for psd in self.psds),
        ]
        for key, name, at_mm in equipment:
            if not self.start_mm <= at_mm <= self.end_mm:
                refuse(
                    f"{name} at {at_mm} mm is off the platform, which runs from {self.start_mm} to {self.end_mm} mm",
                    key,
                )
        return self

    @property
    def start_mm(self) -> int:
        return round((self.beyond_mark_m - self.length_m) * 1000)

    @property
    def end_mm(self) -> int:
        return round(self.beyond_mark_m * 1000)

    @property
    def sensor_offsets_mm(self) -> tuple[int, ...]:
        offsets_mm = {sensor.name: sensor.offset_mm for sensor in self.sensors}
        return tuple(offsets_mm[name] for name in SENSOR_NAMES)

    @property
    def sensor_positions_mm(self) -> tuple[int, ...]:
        centres_mm = [self.middle_group_mm] * 4 + [self.front_group_mm] * 4 + [0]
        return tuple(centre + offset for centre, offset in zip(centres_mm, self.sensor_offsets_mm, strict=True))

    def deciding_pair(self, group: int) -> tuple[int, int]:
        """The bits of the group's inner or outer pair, whichever stands nearer the tolerance."""
        return min((group, group + 3), (group + 1, group + 2), key=self.misfit_mm)

    def misfit_mm(self, pair: tuple[int, int]) -> int:
        offsets_mm = self.sensor_offsets_mm
        return abs(offsets_mm[pair[0]] + self.tolerance_mm) + abs(offsets_mm[pair[1]] - self.tolerance_mm)

    def with_tolerance(self, tolerance_mm: Tolerance) -> Self:
        """Changes the tolerance. Unless the inner sensors decide, the outer ones are mounted at it."""
        if tolerance_mm == self.tolerance_mm:
            return self
        sensors = self.sensors if tolerance_mm == Tolerance.MM_400 else _outer_pairs_at(self.sensors, tolerance_mm)
        return self.parse(dict(self) | {"tolerance_mm": tolerance_mm, "sensors": sensors})


def standard_equipment(start_mm: int, tolerance_mm: int) -> dict[str, object]:
    """The standard sensors and PSDs for the longest train of standard cars that fits a platform."""
    car = CarTypeSpec(slug="standard")
    missing_cars = min(max(0, ceil((start_mm - car.tail_mm) / car.car_pitch_mm)), car.cars - 2)
    *sensors, rear = _outer_pairs_at(STANDARD_SENSORS, 500 if tolerance_mm == 500 else 600)
    return {
        "sensors": (*sensors, SensorSpec(name=rear.name, offset_mm=rear.offset_mm + missing_cars * car.car_pitch_mm)),
        "psds": STANDARD_PSDS[: (car.cars - missing_cars) * car.doors_per_side],
    }


def _outer_pairs_at(sensors: tuple[SensorSpec, ...], tolerance_mm: int) -> tuple[SensorSpec, ...]:
    return tuple(
        SensorSpec(name=s.name, offset_mm=_OUTER_SIGNS[s.name] * tolerance_mm) if s.name in _OUTER_SIGNS else s
        for s in sensors
    )
