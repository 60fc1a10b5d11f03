"""The TCU and the DMU, wired to a log.

A log falls short of the real wiring in three ways. It has no sensor C, which is taken to work. It may skip edges. And
its laser and car type lag the sensors, so they are cross-checked only when the doors open and the train surely stands.
"""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.reading import Reading
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.edge_tracker import NOTHING, EdgeTracker, Fix
from simulation.engine.control.rear_sensor import LengthCheck
from simulation.engine.control.tcu import CODE_MASK, Tcu
from stations.spec import CarTypeSpec, PlatformSpec

SENSOR_C: Final = CODE_MASK + 1
LASER_SLACK_MM: Final = 50
# After skipped edges the train is at the nearest place that gives the code, or within a sensor group's reach of it.
SAME_PLACE_MM: Final = 3_000


@dataclass(slots=True, eq=False)
class LogTracker(EdgeTracker):
    # None while the train may be moving.
    laser_slack_mm: float | None = None
    skips: int = 0

    @property
    def is_sampled(self) -> bool:
        """The logger polls, and so misses edges. One skip alone may be a log that begins with a train there."""
        return self.skips > 1

    def see(self, code: int) -> None:
        changed, before = code ^ self.code, self.fixes
        has_skipped = (changed & 0x0F).bit_count() > 1 or (changed & 0xF0).bit_count() > 1
        self.skips += has_skipped
        EdgeTracker.see(self, code)
        may_have_skipped = self.is_sampled or changed.bit_count() > 1
        if changed and not self.lost and (has_skipped or (may_have_skipped and not self.fixes)):
            ways = [(_apart_mm(fix, before), fix) for fix in self._all_fixes([NOTHING])]
            least_mm = min((apart_mm for apart_mm, _ in ways), default=0)
            self.fixes = [fix for apart_mm, fix in ways if apart_mm <= least_mm + SAME_PLACE_MM]

    def _agreeing(self, fixes: list[Fix], dmu: Dmu, radio_type: str | None) -> list[Fix]:
        return fixes if self.laser_slack_mm is None else EdgeTracker._agreeing(self, fixes, dmu, radio_type)

    def _slack_mm(self) -> float:
        return max(self.laser_slack_mm or 0, self.slack_mm + self.laser_error_mm)

    def laser_beyond(self, fix: Fix, low_mm: int, high_mm: int, dmu: Dmu) -> int:
        """A log's laser is too late to overrule the sensors."""
        return 0


def _apart_mm(fix: Fix, others: list[Fix]) -> float:
    return min((max(0, fix.low_mm - other.high_mm, other.low_mm - fix.high_mm) for other in others), default=0)


@dataclass(slots=True, eq=False)
class LoggedTcu:
    tcu: Tcu
    tracker: LogTracker
    dmu: Dmu
    # A range is never as small as a stop error, so one small reading tells which the log holds.
    laser_gives_error: bool = False
    # Of car 1's first door, as well as the log tells it.
    position_mm: float = 0

    @staticmethod
    def of(spec: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> "LoggedTcu":
        tcu, tracker = Tcu.of(spec, car_types), LogTracker(spec, car_types)
        tcu.tracker, tcu.car_types = tracker, list(car_types)
        tcu.rear.length = LengthCheck(car_types)
        return LoggedTcu(tcu, tracker, Dmu(spec.laser))

    def take(self, reading: Reading, stands: bool = False) -> None:
        tcu, code = self.tcu, reading.sensor_code
        if self.tracker.code and not code:
            tcu.step([0], Dmu(None), None)
        spread_mm = self._read_laser(reading)
        self.tracker.laser_slack_mm = LASER_SLACK_MM + spread_mm if stands else None
        tcu.step([code, code | SENSOR_C] if code else [], self.dmu, reading.car_type)
        self.tracker.laser_slack_mm = None
        if tcu.distance_mm is not None:
            self.position_mm = float(tcu.distance_mm)
        elif code and (fixes := self.tracker.fixes):
            fix = min(fixes, key=lambda each: abs(each.low_mm - self.position_mm))
            width_mm = fix.high_mm - fix.low_mm
            if fix.low_mm > tcu.spec.start_mm:
                self.position_mm = fix.low_mm + (width_mm / 2 if width_mm < SAME_PLACE_MM else 0)

    def _read_laser(self, reading: Reading) -> float:
        """Returns how far the unknown nose leaves the reading open."""
        laser, value_mm, tcu = self.dmu.spec, reading.laser_mm, self.tcu
        self.dmu.read(False, None)
        if laser is None or value_mm is None:
            return 0
        self.laser_gives_error = self.laser_gives_error or value_mm <= laser.last_mm
        if not self.laser_gives_error:
            self.dmu.read(True, value_mm)
            return 0
        told = [car for car in self.tracker.car_types if car.slug == reading.car_type]
        noses_mm = [car.nose_mm for car in told or tcu.car_types]
        if laser.first_mm <= value_mm <= laser.last_mm:
            self.dmu.read(True, (laser.position_mm - value_mm - (min(noses_mm) + max(noses_mm)) / 2) * laser.slant)
        return (max(noses_mm) - min(noses_mm)) / 2
