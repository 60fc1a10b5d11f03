"""A car type's figures as every tick needs them: in SI units, and in a form that compiled code reads directly.

The plant's copy has the true load. The controllers' copy has what the load weigher last told them.
"""

from dataclasses import dataclass, field

from stations.spec import CarTypeSpec
from stations.spec.units import GRAVITY_MPS2, KMH_PER_MPS


@dataclass(slots=True, eq=False)
class Dynamics:
    car: CarTypeSpec
    top_mps: float
    # The most that the motors are ever asked for, and what ATP counts on.
    traction_mps2: float
    service_brake_mps2: float
    jerk_mps3: float
    # From a demand until the effort follows it.
    late_s: float
    cars_mm: int
    # The running resistance is A + B·v + C·v², with v in km/h.
    a_permille: float
    b_permille: float
    c_permille: float
    load_t: float = 0.0
    # What a force has to accelerate, the rotating parts included. 0 for stock with no mass.
    inertia_t: float = 0.0
    # Of that, the share that has weight.
    weight_share: float = 1.0
    # The tractive effort at each whole km/h, for stock that has a curve or a power.
    efforts_kn: list[float] = field(default_factory=list)

    @staticmethod
    def of(car: CarTypeSpec) -> "Dynamics":
        dynamics = Dynamics(
            car,
            car.max_speed_kmh / KMH_PER_MPS,
            car.acceleration_kmhps / KMH_PER_MPS,
            car.service_brake_kmhps / KMH_PER_MPS,
            car.jerk_mps3,
            car.brake_delay_s + car.brake_lag_s,
            car.cars * car.car_pitch_mm,
            car.resistance_a_permille,
            car.resistance_b_permille,
            car.resistance_c_permille,
        )
        if car.effort_kn or car.power_kw:
            dynamics.efforts_kn = [car.effort_at_kn(kmh) for kmh in range(int(car.max_speed_kmh) + 2)]
        dynamics.take_load(0.0)
        return dynamics

    def take_load(self, load_t: float) -> None:
        car, self.load_t = self.car, load_t
        if car.mass_t is not None:
            self.inertia_t = car.inertia_t(load_t)
            self.weight_share = (car.mass_t + load_t) / self.inertia_t
            self.a_permille, self.b_permille, self.c_permille = car.resistance_permille(load_t)

    def pull_mps2(self, speed_mps: float) -> float:
        """What full traction gives at a speed."""
        efforts_kn = self.efforts_kn
        if not efforts_kn:
            return self.traction_mps2
        kmh = speed_mps * KMH_PER_MPS
        below = min(int(kmh), len(efforts_kn) - 2)
        effort_kn = efforts_kn[below] + (efforts_kn[below + 1] - efforts_kn[below]) * min(1.0, kmh - below)
        return min(self.traction_mps2, effort_kn / self.inertia_t)

    def drag_mps2(self, gradient_permille: float, speed_mps: float) -> float:
        return (gradient_permille + self.resistance_permille(speed_mps)) * GRAVITY_MPS2 / 1000 * self.weight_share

    def ceiling_mps(self, from_mps: float, since_s: float, rate_mps2: float) -> float:
        """The most that a train can be doing, so long after it was told to slow down at that rate."""
        easing_s = (self.traction_mps2 + rate_mps2) / self.jerk_mps3 + self.late_s + 1
        return from_mps + self.traction_mps2 * easing_s / 2 + 1 - rate_mps2 * max(0.0, since_s - 2 * easing_s)

    def resistance_permille(self, speed_mps: float) -> float:
        kmh = speed_mps * KMH_PER_MPS
        return self.a_permille + (self.b_permille + self.c_permille * kmh) * kmh
