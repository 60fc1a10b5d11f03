"""The driver's hand on the controller: keeps to the limits, and stops at a point that the crew has chosen."""

from dataclasses import dataclass
from math import sqrt
from typing import Final

from simulation.engine.clock import TICK_S
from simulation.engine.plant.motion import Motion
from stations.spec.checks import GRAVITY_MPS2, KMH_PER_MPS

# Acceleration asked for each m/s that the train is below its target speed.
SPEED_GAIN_PER_S: Final = 0.8
BELOW_LIMIT_MPS: Final = 0.25
# The driver has slowed for a lower limit this long before reaching it.
LIMIT_LEAD_S: Final = 4.0
# Planning with less than the full jerk leaves room to correct.
PLANNED_JERK_SHARE: Final = 0.7
CREEP_EFFORT_MPS2: Final = 0.25
ARRIVED_MM: Final = 2.0


@dataclass(slots=True, eq=False)
class Driver:
    motion: Motion
    planned_brake_mps2: float
    # The point that the driver is braking for.
    braking_for_mm: float | None = None

    @staticmethod
    def of(motion: Motion, braking_share: float) -> "Driver":
        downhill_permille = max(abs(leg.track.gradient_permille) for leg in motion.path.legs)
        usable_mps2 = motion.service_brake_mps2 - downhill_permille * GRAVITY_MPS2 / 1000
        return Driver(motion, min(motion.service_brake_mps2 * braking_share, usable_mps2 * 0.85))

    @property
    def sight_mm(self) -> float:
        """How far ahead anything can matter at the present speed."""
        speed = self.motion.speed_mps + 2
        return (speed**2 / (2 * self.planned_brake_mps2) + speed * 2 * LIMIT_LEAD_S) * 1000

    def demand_mps2(self, stop_at_mm: float | None, creep_mps: float | None) -> float:
        """The effort to ask for in this tick."""
        motion = self.motion
        speed = motion.speed_mps
        wanted = SPEED_GAIN_PER_S * (self._ceiling_mps(creep_mps) - speed)
        if creep_mps is not None:
            wanted = min(wanted, CREEP_EFFORT_MPS2)
        if stop_at_mm is None:
            return wanted + motion.drag_mps2

        left_m = (stop_at_mm - motion.position_mm) * motion.direction / 1000
        if left_m <= 0:
            return -motion.service_brake_mps2
        if speed == 0 or self.braking_for_mm != stop_at_mm:
            self.braking_for_mm = stop_at_mm if speed and self._must_brake(left_m, wanted) else None
        if self.braking_for_mm is not None:
            # The rate that ends exactly at the point, judged anew at every tick.
            wanted = min(wanted, -(speed**2) / (2 * left_m))
        return wanted + motion.drag_mps2

    def _ceiling_mps(self, creep_mps: float | None) -> float:
        motion = self.motion
        ceiling = min(motion.limit_mps - BELOW_LIMIT_MPS, creep_mps or motion.limit_mps)
        if motion.direction < 0:
            return ceiling
        legs, horizon_mm = motion.path.legs, motion.nose_mm + self.sight_mm
        for index in range(motion.nose_leg + 1, len(legs)):
            leg = legs[index]
            if leg.start_mm > horizon_mm:
                break
            limit = leg.track.speed_limit_kmh / KMH_PER_MPS - BELOW_LIMIT_MPS
            room_m = max(0.0, (leg.start_mm - motion.nose_mm) / 1000 - motion.speed_mps * LIMIT_LEAD_S)
            ceiling = min(ceiling, sqrt(limit**2 + 2 * self.planned_brake_mps2 * room_m))
        return ceiling

    def _must_brake(self, left_m: float, wanted: float) -> bool:
        """Whether one more tick without braking would be too late."""
        motion = self.motion
        jerk = motion.car_type.jerk_mps3
        rate = motion.acceleration_mps2
        rate = max(rate, min(wanted, rate + jerk * TICK_S), -self.planned_brake_mps2)
        speed = max(0.0, motion.speed_mps + rate * TICK_S)
        stopping_m = stopping_distance_m(speed, rate, self.planned_brake_mps2, jerk * PLANNED_JERK_SHARE)
        return max(speed, motion.speed_mps) * TICK_S + stopping_m >= left_m


def stopping_distance_m(speed_mps: float, rate_mps2: float, brake_mps2: float, jerk_mps3: float) -> float:
    """While the acceleration ramps from `rate_mps2` to full braking, and then on to rest."""
    to_rest_s = (rate_mps2 + sqrt(rate_mps2**2 + 2 * jerk_mps3 * speed_mps)) / jerk_mps3
    ramp_s = min((rate_mps2 + brake_mps2) / jerk_mps3, to_rest_s)
    after_mps = speed_mps + (rate_mps2 - jerk_mps3 * ramp_s / 2) * ramp_s
    ramp_m = (speed_mps + (rate_mps2 / 2 - jerk_mps3 * ramp_s / 6) * ramp_s) * ramp_s
    return ramp_m + after_mps**2 / (2 * brake_mps2)
