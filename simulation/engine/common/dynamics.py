"""A car type's figures as every tick needs them: in SI units, and in a form that compiled code reads directly."""

from dataclasses import dataclass

from stations.spec import CarTypeSpec
from stations.spec.units import KMH_PER_MPS


@dataclass(slots=True, eq=False)
class Dynamics:
    top_mps: float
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

    @staticmethod
    def of(car: CarTypeSpec) -> "Dynamics":
        return Dynamics(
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

    def ceiling_mps(self, from_mps: float, since_s: float, rate_mps2: float) -> float:
        """The most that a train can be doing, so long after it was told to slow down at that rate."""
        easing_s = (self.traction_mps2 + rate_mps2) / self.jerk_mps3 + self.late_s + 1
        return from_mps + self.traction_mps2 * easing_s / 2 + 1 - rate_mps2 * max(0.0, since_s - 2 * easing_s)

    def resistance_permille(self, speed_mps: float) -> float:
        kmh = speed_mps * KMH_PER_MPS
        return self.a_permille + (self.b_permille + self.c_permille * kmh) * kmh
