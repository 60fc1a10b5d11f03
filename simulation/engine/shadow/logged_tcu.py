"""The TCU and the DMU, wired to a log.

A log falls short of the real wiring in three ways. It has no sensor C, which is taken to work. Its laser and car type
lag the sensors, so they are cross-checked only when the doors open and the train surely stands. And it may miss edges:
then a second TCU judges in place of the first, from every place that fits what was seen.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.reading import Reading
from simulation.engine.common.signals import Notice, Verdict
from simulation.engine.control.dmu import Dmu
from simulation.engine.control.edge_tracker import EdgeTracker, Fix
from simulation.engine.control.rear_sensor import LengthCheck
from simulation.engine.control.tcu import CODE_MASK, TRACKED, Tcu
from simulation.engine.shadow.places import FOREVER_S, is_far, places_giving
from simulation.engine.shadow.resolution import Resolution
from simulation.engine.shadow.whereabouts import Sighting, Whereabouts
from stations.spec import CarTypeSpec, PlatformSpec
from stations.spec.platform import CODE_BITS, SENSOR_NAMES

SENSOR_C: Final = CODE_MASK + 1
LASER_SLACK_MM: Final = 50
# A place wider than this is drawn at its near end.
SAME_PLACE_MM: Final = 3_000
# With more sensors unknown than this, the code tells nothing.
MOST_UNKNOWN: Final = 2


def is_blind(unknown: int) -> bool:
    return (unknown & CODE_MASK).bit_count() > MOST_UNKNOWN


@dataclass(slots=True, eq=False)
class LogTracker(EdgeTracker):
    # None while the train may be moving.
    laser_slack_mm: float | None = None
    # Its fixes are set for it, and it follows no edges.
    is_told: bool = False

    def see(self, code: int) -> None:
        if self.is_told:
            self.code = code
        else:
            EdgeTracker.see(self, code)

    def cross_check(self, dmu: Dmu, radio_type: str | None) -> None:
        if not self.is_told:
            EdgeTracker.cross_check(self, dmu, radio_type)

    def _agreeing(self, fixes: list[Fix], dmu: Dmu, radio_type: str | None) -> list[Fix]:
        if self.laser_slack_mm is None:
            return fixes
        if not self.is_told:
            return EdgeTracker._agreeing(self, fixes, dmu, radio_type)
        typed = [fix for fix in fixes if radio_type is None or radio_type == self.car_types[fix.car_type].slug]
        return [fix for fix in typed if self._laser_agrees(fix, dmu, self._slack_mm())]

    def _slack_mm(self) -> float:
        return max(self.laser_slack_mm or 0, self.slack_mm + self.laser_error_mm)

    def laser_beyond(self, fix: Fix, low_mm: int, high_mm: int, dmu: Dmu) -> int:
        """A log's laser is too late to overrule the sensors."""
        return 0


def _tcu_with(tracker: LogTracker) -> Tcu:
    tcu = Tcu.of(tracker.spec, tracker.car_types)
    tcu.tracker, tcu.car_types = tracker, list(tracker.car_types)
    tcu.rear.length = LengthCheck(tracker.car_types)
    return tcu


@dataclass(slots=True, eq=False)
class LoggedTcu:
    # The one that judges now: `by_edges` or `by_places`.
    tcu: Tcu
    tracker: LogTracker
    dmu: Dmu
    by_edges: Tcu
    by_places: Tcu
    told: LogTracker
    whereabouts: Whereabouts
    resolution: Resolution
    # `by_edges` may have had every edge of this train.
    is_in_step: bool = True
    # A range is never as small as a stop error, so one small reading tells which the log holds.
    laser_gives_error: bool = False
    # Of car 1's first door, as well as the log tells it.
    position_mm: float = 0
    notices: list[Notice] = field(default_factory=list)

    @staticmethod
    def of(spec: PlatformSpec, car_types: tuple[CarTypeSpec, ...]) -> "LoggedTcu":
        tracker, told = LogTracker(spec, car_types), LogTracker(spec, car_types)
        told.is_told, tcu = True, _tcu_with(tracker)
        resolution = Resolution(spec.sensor_positions_mm, (CODE_BITS - 2) * 2 * min([car.cars for car in car_types]))
        return LoggedTcu(tcu, tracker, Dmu(spec.laser), tcu, _tcu_with(told), told, Whereabouts.of(told), resolution)

    @property
    def has_edges(self) -> bool:
        return self.tcu is self.by_edges

    @property
    def is_polled(self) -> bool:
        """Short pulses may be missing, even if none seems to be."""
        return not self.has_edges or self.resolution.stated_ms > 0

    @property
    def is_diagnosing(self) -> bool:
        return self.is_in_step and self.by_edges.is_diagnosing

    def see(self, reading: Reading, distrusted: int, unseen_ms: int) -> None:
        """Takes the next code, or the same after a time that was not seen."""
        code, unknown, whereabouts = reading.sensor_code, reading.unknown & CODE_MASK, self.whereabouts
        if self.resolution.is_sampled or unknown or (unseen_ms and (code or self.tracker.code)):
            self.is_in_step = False
            self.by_edges.notices.clear()
        elif not (code or self.is_in_step):
            self.is_in_step = True
            self.by_edges.step([0], Dmu(None), None)
        elif not (code or self.resolution.is_complete):
            self.by_edges.notices.clear()
        self.tcu = self.by_edges if self.is_in_step and self.resolution.is_complete else self.by_places
        if is_blind(unknown):
            self.told.fixes = []
            return
        unknown |= 0 if is_blind(unknown | distrusted) else distrusted
        whereabouts.see(Sighting(reading.at_ms, code, unknown, unseen_ms), self.resolution.look_ms, not self.has_edges)
        if not self.has_edges:
            self.told.fixes = whereabouts.fixes(self.resolution.look_ms)

    def take(self, reading: Reading, stands: bool = False) -> None:
        spread_mm = self._read_laser(reading)
        if self.is_in_step:
            self.tracker.laser_slack_mm = LASER_SLACK_MM + spread_mm if stands else None
            self._step(self.by_edges, reading)
            self.tracker.laser_slack_mm = None
            if self.tracker.lost and self.resolution.stated_ms:
                # A poll is the likelier cause.
                self.is_in_step, self.tcu = False, self.by_places
                self.by_edges.notices.clear()
                self.told.fixes = self.whereabouts.fixes(self.resolution.look_ms)
        if self.has_edges:
            self.notices += self.by_edges.notices
            self.by_edges.notices.clear()
        else:
            if stands and not is_blind(reading.unknown):
                self.told.laser_slack_mm = LASER_SLACK_MM + spread_mm
                self.come_to_rest(reading, FOREVER_S)
                self.told.laser_slack_mm = None
            self._step(self.by_places, reading)
        self._place(reading)

    def come_to_rest(self, reading: Reading, held_s: float) -> None:
        """Narrows the places down by the code's having held for so long. If none is left, it names the suspects."""
        whereabouts, told, last = self.whereabouts, self.told, self.whereabouts.sightings[-1]
        by_code = whereabouts.standing(last.code, last.unknown)
        if fixes := told._agreeing(by_code, self.dmu, reading.car_type):
            # If the codes before lead to none of them, a sensor may lie, and only the laser can vouch for the place.
            is_measured = told.laser_slack_mm is not None and self.dmu.nose_mm is not None
            told.fixes = whereabouts.slowed_into(fixes, held_s, self.resolution.look_ms) or (
                fixes if is_measured else []
            )
            return
        suspects = [
            SENSOR_NAMES[bit].value
            for bit in range(CODE_BITS)
            if told._agreeing(whereabouts.standing(last.code ^ 1 << bit, last.unknown), self.dmu, reading.car_type)
        ]
        suspects += ["laser"] if by_code and self.dmu.working else []
        told.fixes = []
        if told.spec.stop_detection is TRACKED:
            self.notices.append(Notice("sensor_fault", "", {"suspects": " or ".join(suspects) or "several sensors"}))

    def verdicts(self) -> list[Verdict]:
        """Those of the places where the train may be."""
        return list(dict.fromkeys([self.tcu._judge_fix(fix) for fix in self.tcu.tracker.fixes]))

    def may_have_slipped_to(self, verdict: Verdict) -> bool:
        """A train that sets off again may reach another place with the same code between two looks."""
        if self.has_edges or not self.told.fixes:
            return False
        return verdict in [self.tcu._judge_fix(fix) for fix in self.whereabouts.fixes(self.resolution.look_ms)]

    def _step(self, tcu: Tcu, reading: Reading) -> None:
        code = reading.sensor_code
        if tcu.tracker.code and not code:
            tcu.step([0], Dmu(None), None)
        tcu.step([code, code | SENSOR_C] if code else [], self.dmu, reading.car_type)

    def _place(self, reading: Reading) -> None:
        tcu = self.tcu
        if tcu.distance_mm is not None:
            self.position_mm = float(tcu.distance_mm)
        elif is_blind(reading.unknown):
            is_at_mark = reading.in_position or reading.verdict is Verdict.GOOD
            self.position_mm = 0.0 if is_at_mark else self.position_mm
        elif reading.sensor_code and (fixes := tcu.tracker.fixes):
            if not self.has_edges and all(map(is_far, fixes)):
                every = places_giving(self.told.edges_mm, self.told.slack_mm, reading.sensor_code, 0)
                fixes = [fix for fix in every if is_far(fix) and fix.high_mm >= self.position_mm] or fixes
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
        noses_mm = [car.nose_mm for car in told or (tcu.car_types if self.has_edges else self.tracker.car_types)]
        if laser.first_mm <= value_mm <= laser.last_mm:
            self.dmu.read(True, (laser.position_mm - value_mm - (min(noses_mm) + max(noses_mm)) / 2) * laser.slant)
        return (max(noses_mm) - min(noses_mm)) / 2
