"""The odometer: the train's position from two tachometers and the balises, with a confidence interval.

Between balises the interval grows by a share of the distance, and faster while the wheels are seen to slip or slide.
A balise resets it, if its ID comes in the database's order and it lies inside the interval.

    one balise missed                              the interval widens, with an alarm
    two missed, a wrong order, outside its window  the position is invalid until two balises in a row agree
    the tachometers disagree                       the higher is used; if that goes on, a tachometer fault
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.on_way import BaliseOnWay
from simulation.engine.common.signals import BaliseReading, Notice, Wheel
from simulation.engine.common.way import Way
from simulation.engine.control.speed_check import SpeedCheck
from stations.spec import SignallingSpec

GAUGE_MM: Final = 1_435
CURVE_BASE_MM: Final = 60_000
# A smaller difference between the wheels is lost in the size of a pulse.
LEAST_CURVE_PULSES: Final = 3
# No track is laid tighter, so a smaller radius is a tachometer's error.
TIGHTEST_CURVE_M: Final = 45
# Two balises close together may be read in either order.
SAME_PLACE_MM: Final = 1_000


@dataclass(slots=True, eq=False)
class Odometer:
    spec: SignallingSpec
    way: Way
    speed: SpeedCheck
    # Of car 1's first door: the best guess, and the least and the most that it can be.
    estimate_mm: float
    low_mm: float
    high_mm: float
    valid: bool = True
    # While invalid: how much further on the train may be, if the last balise was the one that lied.
    doubt_ahead_mm: float = 0.0
    # The position rests on the word of staff, until the next balise.
    is_keyed_in: bool = False
    # Every balise up to here has been read or missed.
    accounted_mm: float = 0.0
    due: BaliseOnWay | None = None
    due_version: int = -1
    missed: int = 0
    # While invalid: the last balise read, which the next must agree with.
    anchor: BaliseOnWay | None = None
    curve_radius_m: int | None = None
    curve_from: tuple[int, int] = (0, 0)
    notices: list[Notice] = field(default_factory=list)
    # From the spec, which is slow to read.
    growth: float = 0.0
    sliding_growth: float = 0.0
    accuracy_mm: float = 0.0

    def __post_init__(self) -> None:
        self.growth, self.accuracy_mm = self.spec.odometry_growth_percent / 100, float(self.spec.balise_accuracy_mm)
        self.sliding_growth = (self.spec.odometry_growth_percent + self.spec.slide_growth_percent) / 100

    @staticmethod
    def of(spec: SignallingSpec, way: Way, pulse_mm: float, at_mm: float) -> "Odometer":
        odometer = Odometer(spec, way, SpeedCheck(spec, pulse_mm), at_mm, at_mm, at_mm)
        odometer.set_position(at_mm)
        return odometer

    def set_position(self, at_mm: float) -> None:
        self._fix(at_mm)
        self.valid, self.doubt_ahead_mm, self.accounted_mm, self.due_version = True, 0.0, at_mm, -1

    def key_in(self, at_mm: float) -> None:
        self.set_position(at_mm)
        self.is_keyed_in = True
        self.notices.append(Notice("position_confirmed"))

    def turn_round(self, way: Way, mirror_mm: float) -> None:
        """For the other cab, whose positions are `mirror_mm` less the old ones."""
        self.estimate_mm, self.low_mm, self.high_mm = (
            mirror_mm - at for at in (self.estimate_mm, self.high_mm, self.low_mm)
        )
        self.way, self.anchor, self.accounted_mm, self.due_version = way, None, self.high_mm, -1

    def change_cab(self, left: Wheel, right: Wheel) -> None:
        self.speed.change_cab(left, right)
        self.curve_from = (left.pulses, right.pulses)

    def step(self, elapsed_s: float, left: Wheel, right: Wheel, effort: int, readings: list[BaliseReading]) -> None:
        """`effort` is 1 under traction, -1 under the brake and -2 under the emergency brake."""
        speed = self.speed
        speed.step(elapsed_s, left, right, effort, self.notices)
        if speed.is_blind:
            self.invalidate(speed.is_blind)
        run_mm = speed.run_mm
        if run_mm or readings:
            growth = self.sliding_growth if speed.is_skidding else self.growth
            self.estimate_mm += run_mm
            self.low_mm += speed.least_mm - growth * abs(speed.least_mm)
            self.high_mm += speed.most_mm + growth * abs(speed.most_mm)
            for reading in readings:
                self._read(
                    reading.id, reading.share_since * run_mm, reading.share_since * (speed.most_mm - speed.least_mm)
                )
            self._look_for_missed()
            self._measure_curve(left.pulses, right.pulses)

    def invalidate(self, reason: str) -> None:
        self.anchor = None
        if self.valid:
            self.valid = False
            self.notices.append(Notice("position_invalid", details={"reason": reason}))

    def _fix(self, at_mm: float, doubt_mm: float = 0) -> None:
        doubt_mm += self.accuracy_mm
        self.estimate_mm, self.low_mm, self.high_mm, self.missed = at_mm, at_mm - doubt_mm, at_mm + doubt_mm, 0

    def _read(self, name: str, since_mm: float, doubt_mm: float) -> None:
        named = (balise for balise in self.way.balises if balise.id == name)
        balise = min(named, key=lambda balise: abs(balise.at_mm - self.estimate_mm), default=None)
        if balise is None:
            self.invalidate("a balise sent an ID that is not on the train's way")
            return
        at_mm, slack_mm = balise.at_mm + since_mm, self.accuracy_mm
        inside = self.low_mm - slack_mm <= at_mm <= self.high_mm + slack_mm
        backward = self.speed.run_mm < 0
        skipped = [b for b in self.way.balises if self.accounted_mm < b.at_mm < balise.at_mm - SAME_PLACE_MM]
        if self.valid:
            if not inside:
                late = not backward and balise.at_mm < self.accounted_mm - SAME_PLACE_MM
                self.invalidate(f"balise {name} {'came in the wrong order' if late else 'is outside its window'}")
            for passed in skipped if inside else ():
                self._miss(passed)
        elif self.anchor and self.anchor is not balise and inside and not skipped:
            self.valid = True
            self.notices.append(Notice("position_valid", details={"balise": name}))
        if not self.valid:
            self.anchor = balise
        self.notices.append(
            Notice("balise_read", details={"balise": name, "correction_mm": round(at_mm - self.estimate_mm)})
        )
        reckoned_mm = self.high_mm + self.doubt_ahead_mm
        self._fix(at_mm, abs(doubt_mm) + abs(since_mm) * self.spec.odometry_growth_percent / 100)
        self.doubt_ahead_mm, self.is_keyed_in = 0.0 if self.valid else max(0.0, reckoned_mm - self.high_mm), False
        self.accounted_mm, self.due_version = balise.at_mm - backward, -1

    def _look_for_missed(self) -> None:
        if self.due_version != self.way.version:
            # A diversion can lay markers behind the train, which it never had the chance to read.
            if self.due_version >= 0 and not (
                self.due and self.due.at_mm < self.high_mm and self.due in self.way.balises
            ):
                self.accounted_mm = max(self.accounted_mm, self.high_mm)
            self.due = next((balise for balise in self.way.balises if balise.at_mm > self.accounted_mm), None)
            self.due_version = self.way.version
        if self.due and self.low_mm - self.accuracy_mm > self.due.at_mm:
            self._miss(self.due)

    def _miss(self, balise: BaliseOnWay) -> None:
        self.accounted_mm, self.due_version, self.anchor = balise.at_mm, -1, None
        if self.valid:
            self.missed += 1
            self.low_mm -= self.spec.missed_balise_mm
            self.high_mm += self.spec.missed_balise_mm
            self.notices.append(Notice("balise_missed", details={"balise": balise.id}))
            if self.missed > 1:
                self.invalidate("two balises in a row were missed")

    def _measure_curve(self, left: int, right: int) -> None:
        """The outer wheel runs further by the gauge over the radius."""
        speed, left_run, right_run = self.speed, left - self.curve_from[0], right - self.curve_from[1]
        if speed.isolated or speed.disagreed_s:
            self.curve_radius_m, self.curve_from = None, (left, right)
        elif abs(left_run + right_run) * speed.pulse_mm >= 2 * CURVE_BASE_MM:
            apart = abs(left_run - right_run)
            radius_m = round(GAUGE_MM * abs(left_run + right_run) / 2 / max(1, apart) / 1000)
            self.curve_radius_m = radius_m if apart >= LEAST_CURVE_PULSES and radius_m >= TIGHTEST_CURVE_M else None
            self.curve_from = (left, right)
