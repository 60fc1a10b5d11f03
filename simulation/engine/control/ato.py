"""ATO, automatic train operation: follows the cab signal, and stops the train at the mark.

It knows only the odometer's estimate. The brake answers late, so ATO works out where the train will be by then, and
asks for the rate that stops it at the mark from there. The load is unknown, so it learns how far the brake falls short.
"""

from dataclasses import dataclass
from math import sqrt
from typing import Final

from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.signals import Advice
from simulation.engine.control.odometer import Odometer

SPEED_GAIN_PER_S: Final = 0.7
# A station stop is planned a little gentler than the cab signal's curve, to leave room for correction.
STOP_SHARE: Final = 0.92
# A correction inches along at these rates.
INCH_MPS2: Final = 0.1
INCH_MPS: Final = 1.0
LEARNING_S: Final = 1.5
MOST_SHORTFALL_MPS2: Final = 0.3
# Below this the stop is out of ATO's hands: it holds the brake as it is.
LAST_MPS: Final = 0.05
HOLDING_MPS2: Final = 0.3


@dataclass(slots=True, eq=False)
class Ato:
    car: Dynamics
    odometer: Odometer
    demand_mps2: float = 0.0
    wanted_mps2: float = 0.0
    # The acceleration that a train true to its data would have by now.
    expected_mps2: float = 0.0
    shortfall_mps2: float = 0.0
    is_stopping: bool = False

    def rest(self) -> None:
        self.wanted_mps2 = self.expected_mps2 = self.shortfall_mps2 = 0.0
        self.demand_mps2, self.is_stopping = -HOLDING_MPS2, False

    def brake(self) -> None:
        self.wanted_mps2 = self.demand_mps2 = -self.car.service_brake_mps2

    def step(
        self, elapsed_s: float, advice: Advice, comfort_mps2: float, aim_mm: float | None, direction: int, inching: bool
    ) -> None:
        car, odometer = self.car, self.odometer
        speed, late_s = odometer.speed.speed_mps, car.late_s
        self._learn(elapsed_s, late_s)
        wanted = advice.acceleration_mps2 if direction > 0 else SPEED_GAIN_PER_S * (advice.back_mps - speed)
        if inching:
            wanted = min(wanted, INCH_MPS2, SPEED_GAIN_PER_S * (INCH_MPS - speed))
        if aim_mm is not None:
            rate = INCH_MPS2 if inching else comfort_mps2 * STOP_SHARE
            wanted = min(wanted, self._to_the_mark((aim_mm - odometer.estimate_mm) * direction / 1000, rate, late_s))
        at_mm = odometer.estimate_mm
        gradient = direction * odometer.way.mean_gradient_permille(at_mm - car.cars_mm, at_mm)
        drag = car.drag_mps2(gradient, speed)
        if direction > 0 and wanted > advice.pull_mps2 and wanted > -drag:
            # Coasting is no effort at all, whatever it has learnt of the brake.
            wanted, self.shortfall_mps2 = max(advice.pull_mps2, -drag), 0.0
        self.wanted_mps2 = wanted = max(min(wanted, car.traction_mps2), -car.service_brake_mps2)
        self.demand_mps2 = wanted + drag + self.shortfall_mps2
        if car.efforts_kn:
            # It asks for all, and expects only what the motors can give.
            self.wanted_mps2 = min(wanted, car.pull_mps2(speed) - drag)

    def _to_the_mark(self, left_m: float, rate_mps2: float, late_s: float) -> float:
        speed, rate_now = self.odometer.speed.speed_mps, self.expected_mps2
        then_mps = speed + rate_now * late_s
        then_m = left_m - (speed + then_mps) / 2 * late_s
        self.is_stopping = self.is_stopping or (rate_now < 0 and then_mps < LAST_MPS and left_m < 1)
        if self.is_stopping:
            return min(self.wanted_mps2, -rate_mps2)
        if then_m <= 0:
            return -2 * rate_mps2 if then_mps < 2 * LAST_MPS else -10.0
        then_mps = max(0.0, then_mps)
        needed = then_mps * then_mps / (2 * then_m)
        return SPEED_GAIN_PER_S * max(0.0, sqrt(2 * rate_mps2 * then_m) - then_mps) - needed

    def _learn(self, elapsed_s: float, late_s: float) -> None:
        speed = self.odometer.speed
        most = self.car.jerk_mps3 * elapsed_s
        change = (self.wanted_mps2 - self.expected_mps2) * elapsed_s / (late_s + elapsed_s / 2)
        self.expected_mps2 += max(-most, min(most, change))
        if self.wanted_mps2 >= 0:
            self.shortfall_mps2 -= self.shortfall_mps2 * elapsed_s / LEARNING_S
        elif speed.speed_mps > 1 and speed.both_agree and not speed.is_skidding and abs(change) < most / 4:
            learnt = self.shortfall_mps2 + (self.expected_mps2 - speed.acceleration_mps2) * elapsed_s / LEARNING_S
            self.shortfall_mps2 = max(-MOST_SHORTFALL_MPS2, min(MOST_SHORTFALL_MPS2, learnt))
