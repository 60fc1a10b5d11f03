"""The ATS's nominal times, by which it measures the lateness of a train that has no timetable."""

from math import ceil, sqrt
from typing import Final

from simulation.engine.common.way import Way
from simulation.engine.control.atp import Atp
from stations.spec.units import KMH_PER_MPS

STEP_M: Final = 20.0
# What the jerk limit, berthing and the doors add to a call, with a little to spare, so that a late train recovers.
CALL_ALLOWANCE_S: Final = 12.0
LEAST_MPS2: Final = 0.05


def nominal_s(atp: Atp, run_s: float | None = None) -> float | None:
    """From now until an unhindered train leaves its next stop, or has turned back. None if it has neither in sight."""
    way, car = atp.odometer.way, atp.car_type
    turn_s = car.change_ends_s + CALL_ALLOWANCE_S
    if way.stop:
        to_mm, standing_s = way.stop.mark_mm, way.stop.platform.dwell_s + CALL_ALLOWANCE_S
    elif way.turn_mm is not None:
        to_mm, standing_s = way.turn_mm, turn_s
    else:
        return None
    return max(_running_s(atp, way, to_mm), (run_s or 0.0) if way.stop else 0.0) + standing_s


def _running_s(atp: Atp, way: Way, to_mm: float) -> float:
    """At full traction, at the cab signal's speed, and along its braking curve."""
    car, from_mm = atp.car_type, atp.odometer.estimate_mm
    steps = ceil((to_mm - from_mm) / 1000 / STEP_M)
    if steps < 2:
        return 0.0
    step_m = (to_mm - from_mm) / 1000 / steps
    speeds_mps = [atp.odometer.speed.speed_mps]
    for step in range(1, steps + 1):
        at_mm, was_mps = from_mm + step * step_m * 1000, speeds_mps[-1]
        legs = [way.leg_at(at_mm + offset_mm) for offset_mm in (atp.nose_mm, atp.tail_mm // 2, atp.tail_mm)]
        limit_kmh = min(car.max_speed_kmh, *[leg.track.speed_limit_kmh for leg in legs])
        advised_mps = max(limit_kmh - atp.spec.atp_margin_kmh, limit_kmh / 2) / KMH_PER_MPS
        drag_mps2 = atp.dynamics.drag_mps2(legs[1].gradient_permille, was_mps)
        rate_mps2 = max(LEAST_MPS2, atp.dynamics.pull_mps2(was_mps) - drag_mps2)
        speeds_mps.append(min(advised_mps, sqrt(was_mps * was_mps + 2 * rate_mps2 * step_m)))
    total_s, later_mps = 0.0, 0.0
    for free_mps in reversed(speeds_mps[:-1]):
        speed_mps = min(free_mps, sqrt(later_mps * later_mps + 2 * atp.curves.comfort_mps2 * step_m))
        total_s, later_mps = total_s + 2 * step_m / (speed_mps + later_mps), speed_mps
    return total_s
