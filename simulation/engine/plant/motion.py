"""A train's motion along its way: traction and brake under a jerk limit, gradient, and resistance.

Forces are given as accelerations. `effort_mps2` is traction when positive and brake when negative. At rest the holding
brake comes on by itself, with the force of the full service brake. Where that is too little, the train rolls.

A train with a mass weighs its load, and matches traction and brake to it, as far as its tractive effort reaches.
"""

from dataclasses import dataclass, field
from math import fsum, inf
from typing import Final

from simulation.engine.common.clock import TICK_S
from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.on_way import Leg
from simulation.engine.common.way import Way
from simulation.engine.plant.energy_meter import EnergyMeter
from stations.spec import CarTypeSpec
from stations.spec.units import GRAVITY_MPS2, KMH_PER_MPS

# Curve resistance in N/kN is this over the radius in metres.
CURVE_RESISTANCE_M: Final = 700.0
MPS2_PER_PERMILLE: Final = GRAVITY_MPS2 / 1000
# What the traction and brake relays take for "on".
EFFORT_ON_MPS2: Final = 0.05


@dataclass(slots=True, eq=False)
class Motion:
    car_type: CarTypeSpec
    dynamics: Dynamics
    way: Way
    # Of the centre of car 1's first door.
    position_mm: float
    # The way that it moves. That is the reverser's, unless it rolls.
    direction: int = 1
    reverser: int = 1
    speed_mps: float = 0.0
    acceleration_mps2: float = 0.0
    demand_mps2: float = 0.0
    effort_mps2: float = 0.0
    emergency_brake: bool = False
    emergency_s: float = 0.0
    brake_share: float = 1.0
    # What sliding wheels leave of the brake.
    grip_share: float = 1.0
    has_traction: bool = True
    wrecked: bool = False
    # Only stock with a mass has one.
    meter: EnergyMeter | None = None
    # The train lines that release the brakes and allow traction, for each setting of the reverser.
    may_go_forward: bool = True
    may_go_back: bool = True
    is_held: bool = True
    # Since the holding brake came on.
    rolled_mm: float = 0.0
    # Gravity's pull forward along the way, while the holding brake is on.
    fall_mps2: float = 0.0
    # Gradient, curve and running resistance together, against the direction of travel.
    drag_mps2: float = 0.0

    # Worked out once from the car type.
    nose_offset_mm: int = 0
    tail_offset_mm: int = 0
    # Between two positions the same legs are under the train, and the track's pull changes in a straight line.
    under: list[Leg] = field(default_factory=list)
    same_from_mm: float = inf
    same_to_mm: float = -inf
    pull_permille: float = 0.0
    pull_at_mm: float = 0.0
    pull_per_mm: float = 0.0

    def __post_init__(self) -> None:
        car = self.car_type
        self.nose_offset_mm, self.tail_offset_mm = car.nose_mm, car.tail_mm
        self.meter = None if car.mass_t is None else EnergyMeter.of(car)
        self.face(1)

    @property
    def nose_mm(self) -> float:
        return self.position_mm + self.nose_offset_mm

    @property
    def tail_mm(self) -> float:
        return self.position_mm + self.tail_offset_mm

    @property
    def limit_mps(self) -> float:
        limit_mps = self.dynamics.top_mps
        for leg in self.under:
            limit_mps = min(limit_mps, leg.limit_mps)
        return limit_mps

    @property
    def is_released(self) -> bool:
        return self.may_go_forward if self.reverser > 0 else self.may_go_back

    @property
    def effort_relays(self) -> int:
        """1 under traction, -1 under the brake, and -2 under the emergency brake."""
        effort = self.effort_mps2 if self.speed_mps else self.demand_mps2
        if self.emergency_brake and effort <= EFFORT_ON_MPS2:
            return -2
        return 1 if effort > EFFORT_ON_MPS2 else -1 if effort < -EFFORT_ON_MPS2 else 0

    def face(self, direction: int) -> None:
        """Sets the reverser, which takes effect at rest. The holding brake balances any downhill pull."""
        self.reverser = direction
        if not self.speed_mps:
            self.direction = direction
            self._find_legs()
            self._feel_track()
            self._feel_fall()
            self.demand_mps2, self.effort_mps2 = 0.0, min(0.0, self.drag_mps2)

    def turn_round(self, way: Way, mirror_mm: float) -> None:
        self.way, self.position_mm, self.direction = way, mirror_mm - self.position_mm, -self.direction
        self._find_legs()
        self.face(1)

    def carry(self, people: int) -> None:
        if self.meter:
            self.dynamics.take_load(self.car_type.load_t(people))
            self._feel_track()
            self._feel_fall()

    def meter_readings(self) -> dict[str, float]:
        return self.meter.readings() if self.meter else {}

    def wreck(self) -> None:
        """A crash is not modelled: the train stops where it is, for good."""
        self.wrecked, self.is_held, self.speed_mps, self.acceleration_mps2 = True, False, 0.0, 0.0

    def step(self, demand_mps2: float) -> None:
        """A tick under a driver's or ATO's demand. A train that rolls obeys none."""
        if self.wrecked or (self.is_held and self.speed_mps):
            return
        if not self.is_released:
            if self.is_held:
                self.demand_mps2, self.effort_mps2 = 0.0, min(0.0, self.drag_mps2)
                return
            demand_mps2 = -self.dynamics.service_brake_mps2
        effort = self._emergency_effort() if self.emergency_brake else self._service_effort(demand_mps2)
        self.demand_mps2, self.effort_mps2 = effort if self.emergency_brake else demand_mps2, effort
        at_wheels = effort if effort > 0 else effort * self.brake_share * self.grip_share
        acceleration = at_wheels - self.drag_mps2
        speed = self.speed_mps + acceleration * TICK_S
        if speed > 0:
            distance_m = (self.speed_mps + speed) / 2 * TICK_S
        else:
            # It stops within the tick.
            distance_m = self.speed_mps * self.speed_mps / (-2 * acceleration) if self.speed_mps else 0.0
            speed = acceleration = 0.0
        if self.meter:
            work_kj = at_wheels * self.dynamics.inertia_t * distance_m
            self.meter.count(work_kj, speed, self.has_traction and not self.emergency_brake)
        self._move(distance_m, speed, acceleration)
        if self.is_held != (speed == 0):
            self.is_held, self.rolled_mm = speed == 0, 0.0
            self._feel_fall()
            if self.direction != self.reverser:
                self.face(self.reverser)

    def hold(self) -> None:
        """A tick with the holding brake on."""
        brake_mps2, was_mps = self.dynamics.service_brake_mps2 * self.brake_share, self.speed_mps
        if not was_mps and abs(self.fall_mps2) <= brake_mps2:
            return
        if self.emergency_brake:
            brake_mps2 = max(brake_mps2, -self._emergency_effort() * self.brake_share)
        else:
            self.emergency_s = 0.0
        direction = self.direction if was_mps else 1 if self.fall_mps2 > 0 else -1
        resistance_mps2 = self.dynamics.resistance_permille(was_mps) * MPS2_PER_PERMILLE * self.dynamics.weight_share
        acceleration = direction * self.fall_mps2 - brake_mps2 - resistance_mps2
        speed = max(0.0, was_mps + acceleration * TICK_S)
        if speed or was_mps:
            distance_m = (was_mps + speed) / 2 * TICK_S
            self.direction, self.demand_mps2, self.effort_mps2 = direction, 0.0, -self.dynamics.service_brake_mps2
            self.rolled_mm += distance_m * 1000
            self._move(distance_m, speed, acceleration if speed else 0.0)
            self._feel_fall()
            self.face(self.reverser)

    def _move(self, distance_m: float, speed_mps: float, acceleration_mps2: float) -> None:
        self.position_mm += self.direction * distance_m * 1000
        self.speed_mps, self.acceleration_mps2 = speed_mps, acceleration_mps2
        if self.position_mm >= self.way.renew_at_mm:
            self.way.renew(self.position_mm, self.nose_offset_mm)
        if not self.same_from_mm <= self.position_mm < self.same_to_mm:
            self._find_legs()
        self._feel_track()

    def _feel_fall(self) -> None:
        gradient_permille = self.way.mean_gradient_permille(self.tail_mm, self.nose_mm)
        self.fall_mps2 = -gradient_permille * MPS2_PER_PERMILLE * self.dynamics.weight_share

    def _service_effort(self, demand_mps2: float) -> float:
        self.emergency_s = 0.0
        most = self.dynamics.pull_mps2(self.speed_mps) if self.has_traction else 0.0
        wanted = most if demand_mps2 > most else max(demand_mps2, -self.dynamics.service_brake_mps2)
        change = wanted - self.effort_mps2
        step = self.dynamics.jerk_mps3 * TICK_S
        return self.effort_mps2 + (step if change > step else -step if change < -step else change)

    def _emergency_effort(self) -> float:
        car = self.car_type
        self.emergency_s += TICK_S
        built = (self.emergency_s - car.traction_cutoff_s) / car.brake_buildup_s
        if built <= 0:
            return self.effort_mps2
        return min(self.effort_mps2, -min(1.0, built) * car.emergency_brake_kmhps / KMH_PER_MPS)

    def _feel_track(self) -> None:
        track = self.pull_permille + self.pull_per_mm * (self.position_mm - self.pull_at_mm)
        car = self.dynamics
        self.drag_mps2 = (track + car.resistance_permille(self.speed_mps)) * MPS2_PER_PERMILLE * car.weight_share

    def _find_legs(self) -> None:
        nose_mm, tail_mm, way = self.nose_mm, self.tail_mm, self.way
        front, rear = way.leg_at(nose_mm), way.leg_at(tail_mm)
        self.under = [leg for leg in way.legs if rear.start_mm <= leg.start_mm <= front.start_mm]
        self.same_from_mm = max(front.start_mm - self.nose_offset_mm, rear.start_mm - self.tail_offset_mm)
        self.same_to_mm = min(front.end_mm - self.nose_offset_mm, rear.end_mm - self.tail_offset_mm)
        length_mm = nose_mm - tail_mm
        covered = (self._pull(leg) * (min(nose_mm, leg.end_mm) - max(tail_mm, leg.start_mm)) for leg in self.under)
        self.pull_permille, self.pull_at_mm = fsum(covered) / length_mm, self.position_mm
        self.pull_per_mm = (self._pull(front) - self._pull(rear)) / length_mm

    def _pull(self, leg: Leg) -> float:
        radius_m = leg.radius_m
        return self.direction * leg.gradient_permille + (CURVE_RESISTANCE_M / radius_m if radius_m else 0.0)
