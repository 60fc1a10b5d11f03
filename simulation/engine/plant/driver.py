"""A driver's hand on the controller: follows the cab signal, and stops by eye at a chosen point."""

from dataclasses import dataclass
from math import sqrt
from typing import Final

from simulation.engine.common.clock import TICK_S
from simulation.engine.common.signals import LEAST_SET_BACK_MM, Advice
from simulation.engine.plant.motion import Motion
from stations.spec.braking import driver_brake_mps2

# Acceleration asked for each m/s that the train is below its creeping speed.
SPEED_GAIN_PER_S: Final = 0.8
# Planning with less than the full jerk leaves room to correct.
PLANNED_JERK_SHARE: Final = 0.7
CREEP_EFFORT_MPS2: Final = 0.25
ARRIVED_MM: Final = 2.0
OUT_OF_SIGHT_M: Final = 3_000


@dataclass(slots=True, eq=False)
class Driver:
    motion: Motion
    braking_share: float
    planned_brake_mps2: float = 0.0
    planned_for: int = -1
    # The point that the driver is braking for.
    braking_for_mm: float | None = None

    def drive(self, advice: Advice, stop_at_mm: float | None, creep_mps: float | None = None) -> bool:
        """Works the train for a tick. Returns whether it stands at the point."""
        motion = self.motion
        if motion.speed_mps == 0:
            arrived = self.has_arrived(advice, stop_at_mm)
            if arrived or motion.emergency_brake or (advice.stay and motion.direction > 0):
                if motion.demand_mps2 > 0:
                    # The train never got going, and the controller goes back to off.
                    motion.face(motion.direction)
                return arrived
        was_moving = motion.speed_mps > 0
        wanted = advice.acceleration_mps2
        if motion.direction < 0:
            wanted = min(CREEP_EFFORT_MPS2, SPEED_GAIN_PER_S * (advice.back_mps - motion.speed_mps))
        else:
            wanted = min(wanted, max(advice.pull_mps2, -motion.drag_mps2))
        if creep_mps is not None:
            wanted = min(wanted, SPEED_GAIN_PER_S * (creep_mps - motion.speed_mps), CREEP_EFFORT_MPS2)
        motion.step(self._towards(stop_at_mm, wanted) + motion.drag_mps2)
        if was_moving and motion.speed_mps == 0:
            motion.face(motion.direction)
        return False

    def has_arrived(self, advice: Advice, stop_at_mm: float | None) -> bool:
        """Of a standing train: it is at the point, or can set back no nearer to it."""
        motion = self.motion
        if motion.direction < 0 and advice.back_room_mm < LEAST_SET_BACK_MM:
            return True
        return stop_at_mm is not None and (stop_at_mm - motion.position_mm) * motion.direction < ARRIVED_MM

    def brake(self, advice: Advice) -> None:
        self.drive(advice, self.motion.position_mm)

    def _towards(self, stop_at_mm: float | None, wanted: float) -> float:
        motion, speed = self.motion, self.motion.speed_mps
        left_m = OUT_OF_SIGHT_M if stop_at_mm is None else (stop_at_mm - motion.position_mm) * motion.direction / 1000
        if left_m >= OUT_OF_SIGHT_M:
            return wanted
        if left_m <= 0:
            return -2 * motion.dynamics.service_brake_mps2
        if speed == 0 or self.braking_for_mm != stop_at_mm:
            self.braking_for_mm = stop_at_mm if speed and self._must_brake(left_m, wanted) else None
        if self.braking_for_mm is not None:
            # The rate that ends exactly at the point, judged anew at every tick.
            wanted = min(wanted, -(speed * speed) / (2 * left_m))
        return wanted

    def _must_brake(self, left_m: float, wanted: float) -> bool:
        """Whether one more tick without braking would be too late."""
        motion = self.motion
        if self.planned_for != motion.way.version:
            steepest = max(abs(leg.gradient_permille) for leg in motion.way.legs)
            full = motion.dynamics.service_brake_mps2
            self.planned_brake_mps2 = driver_brake_mps2(full, self.braking_share, steepest)
            self.planned_for = motion.way.version
        jerk = motion.dynamics.jerk_mps3
        rate = motion.acceleration_mps2
        rate = max(max(rate, min(wanted, rate + jerk * TICK_S)), -self.planned_brake_mps2)
        speed = max(0.0, motion.speed_mps + rate * TICK_S)
        stopping_m = stopping_distance_m(speed, rate, self.planned_brake_mps2, jerk * PLANNED_JERK_SHARE)
        return max(speed, motion.speed_mps) * TICK_S + stopping_m >= left_m


def stopping_distance_m(speed_mps: float, rate_mps2: float, brake_mps2: float, jerk_mps3: float) -> float:
    """While the acceleration ramps from `rate_mps2` to full braking, and then on to rest."""
    to_rest_s = (rate_mps2 + sqrt(rate_mps2 * rate_mps2 + 2 * jerk_mps3 * speed_mps)) / jerk_mps3
    ramp_s = min((rate_mps2 + brake_mps2) / jerk_mps3, to_rest_s)
    after_mps = speed_mps + (rate_mps2 - jerk_mps3 * ramp_s / 2) * ramp_s
    ramp_m = (speed_mps + (rate_mps2 / 2 - jerk_mps3 * ramp_s / 6) * ramp_s) * ramp_s
    return ramp_m + after_mps * after_mps / (2 * brake_mps2)
