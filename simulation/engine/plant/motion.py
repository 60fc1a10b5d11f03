"""A train's motion along its path: traction and brake under a jerk limit, gradient, and resistance.

Forces are given as accelerations. `effort_mps2` is traction when positive and brake when negative.
"""

from dataclasses import dataclass
from typing import Final

from simulation.engine.clock import TICK_S
from stations.spec import CarTypeSpec
from stations.spec.checks import GRAVITY_MPS2, KMH_PER_MPS
from stations.spec.paths import ServicePath

# Curve resistance in N/kN is this over the radius in metres.
CURVE_RESISTANCE_M: Final = 700.0


@dataclass(slots=True, eq=False)
class Motion:
    car_type: CarTypeSpec
    path: ServicePath
    # Of the centre of car 1's first door.
    position_mm: float
    direction: int = 1
    speed_mps: float = 0.0
    acceleration_mps2: float = 0.0
    effort_mps2: float = 0.0
    emergency_brake: bool = False
    brake_share: float = 1.0
    has_traction: bool = True
    wrecked: bool = False

    nose_offset_mm: int = 0
    tail_offset_mm: int = 0
    nose_leg: int = 0
    tail_leg: int = 0
    limit_mps: float = 0.0
    # Gradient, curve and running resistance together, against the direction of travel.
    drag_mps2: float = 0.0

    def __post_init__(self) -> None:
        self.nose_offset_mm = self.car_type.nose_mm
        self.tail_offset_mm = self.car_type.tail_mm
        self.face(1)

    @property
    def nose_mm(self) -> float:
        return self.position_mm + self.nose_offset_mm

    @property
    def tail_mm(self) -> float:
        return self.position_mm + self.tail_offset_mm

    @property
    def service_brake_mps2(self) -> float:
        return self.car_type.service_brake_kmhps / KMH_PER_MPS

    @property
    def traction_mps2(self) -> float:
        return self.car_type.acceleration_kmhps / KMH_PER_MPS

    def face(self, direction: int) -> None:
        """Sets the reverser of a train at rest. The holding brake balances any downhill pull."""
        self.direction = direction
        self._feel_track()
        self.effort_mps2 = min(0.0, self.drag_mps2)

    def wreck(self) -> None:
        """A crash is not modelled: the train stops where it is, for good."""
        self.wrecked, self.speed_mps, self.acceleration_mps2 = True, 0.0, 0.0

    def step(self, demand_mps2: float) -> None:
        if self.wrecked:
            return
        change = self.car_type.jerk_mps3 * TICK_S
        if self.emergency_brake:
            self.effort_mps2 = -self.car_type.emergency_brake_kmhps / KMH_PER_MPS
        else:
            demand_mps2 = max(-self.service_brake_mps2, min(self.traction_mps2 * self.has_traction, demand_mps2))
            self.effort_mps2 += max(-change, min(change, demand_mps2 - self.effort_mps2))
        force = self.effort_mps2 if self.effort_mps2 > 0 else self.effort_mps2 * self.brake_share
        acceleration = force - self.drag_mps2

        speed = self.speed_mps + acceleration * TICK_S
        if speed > 0:
            distance_m = (self.speed_mps + speed) / 2 * TICK_S
        else:
            # It stops within the tick, and the holding brake keeps it from rolling back.
            distance_m = self.speed_mps**2 / (-2 * acceleration) if self.speed_mps else 0.0
            speed = acceleration = 0.0
        self.position_mm += self.direction * distance_m * 1000
        self.speed_mps, self.acceleration_mps2 = speed, acceleration
        self._feel_track()

    def _feel_track(self) -> None:
        legs = self.path.legs
        nose_mm, tail_mm = self.nose_mm, self.tail_mm
        self.nose_leg = self._leg_at(nose_mm, self.nose_leg)
        self.tail_leg = self._leg_at(tail_mm, self.tail_leg)
        limit_kmh = self.car_type.max_speed_kmh
        weighted = 0.0
        for leg in legs[self.tail_leg : self.nose_leg + 1]:
            track = leg.track
            limit_kmh = min(limit_kmh, track.speed_limit_kmh)
            curve = CURVE_RESISTANCE_M / track.curve_radius_m if track.curve_radius_m else 0.0
            covered_mm = min(nose_mm, leg.end_mm) - max(tail_mm, leg.start_mm)
            weighted += (self.direction * track.gradient_permille + curve) * covered_mm
        car, kmh = self.car_type, self.speed_mps * KMH_PER_MPS
        running = car.resistance_a_permille + (car.resistance_b_permille + car.resistance_c_permille * kmh) * kmh
        self.drag_mps2 = (weighted / (nose_mm - tail_mm) + running) * GRAVITY_MPS2 / 1000
        self.limit_mps = limit_kmh / KMH_PER_MPS

    def _leg_at(self, at_mm: float, index: int) -> int:
        legs = self.path.legs
        while index + 1 < len(legs) and at_mm >= legs[index].end_mm:
            index += 1
        while index > 0 and at_mm < legs[index].start_mm:
            index -= 1
        return index
