"""The terms of ATP's braking curves. The checks need them too, to say where a train has room to stand."""

from typing import NamedTuple

from stations.spec.car_type import CarTypeSpec
from stations.spec.signalling import SignallingSpec
from stations.spec.units import GRAVITY_MPS2, KMH_PER_MPS

# The cab signal plans with this share of the weaker of the service brake and the guaranteed one.
COMFORT_SHARE = 0.7
SPARE_M = 2.0
LEAST_RATE_MPS2 = 0.05


class BrakingTerms(NamedTuple):
    guaranteed_mps2: float
    # What the train may gain before the brake holds, how long that takes, and how far the gain alone carries it.
    gain_mps: float
    delay_s: float
    gain_m: float
    comfort_mps2: float
    # How far short of a point the gentle curve must end, to stay inside the safe one.
    short_m: float


def driver_brake_mps2(service_mps2: float, braking_share: float, steepest_permille: float) -> float:
    """The rate at which a driver plans a stop."""
    steepest_mps2 = steepest_permille * (GRAVITY_MPS2 / 1000)
    return max(LEAST_RATE_MPS2, min(service_mps2 * braking_share, (service_mps2 - steepest_mps2) * 0.85))


def braking_terms(spec: SignallingSpec, car: CarTypeSpec, downhill_permille: float) -> BrakingTerms:
    slope = downhill_permille * GRAVITY_MPS2 / 1000
    pulling_s, coasting_s = spec.atp_reaction_s + car.traction_cutoff_s, car.brake_buildup_s
    pulled_mps = (car.acceleration_kmhps / KMH_PER_MPS + slope) * pulling_s
    gain_mps, delay_s = pulled_mps + slope * coasting_s, pulling_s + coasting_s
    gain_m = pulled_mps * (pulling_s / 2 + coasting_s) + slope * coasting_s * coasting_s / 2
    guaranteed = max(LEAST_RATE_MPS2, car.guaranteed_brake_kmhps / KMH_PER_MPS - slope)
    comfort = COMFORT_SHARE * max(LEAST_RATE_MPS2, min(guaranteed, car.service_brake_kmhps / KMH_PER_MPS - slope))
    # Both distances are quadratic in the speed. This is the most by which the safe one is the longer.
    linear = delay_s + gain_mps / guaranteed
    at_rest_m = gain_m + gain_mps * gain_mps / (2 * guaranteed)
    short_m = at_rest_m + linear * linear / (2 / comfort - 2 / guaranteed) + SPARE_M
    return BrakingTerms(guaranteed, gain_mps, delay_s, gain_m, comfort, short_m)
