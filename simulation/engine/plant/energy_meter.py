"""The energy that a train with a mass draws for traction, and that its electric brake gives back."""

from dataclasses import dataclass
from typing import Final

from stations.spec import CarTypeSpec
from stations.spec.units import KMH_PER_MPS

KJ_PER_KWH: Final = 3_600.0


@dataclass(slots=True, eq=False)
class EnergyMeter:
    traction_share: float
    regeneration_share: float
    fade_mps: float
    # The work at the wheels.
    pulled_kj: float = 0.0
    braked_kj: float = 0.0

    @staticmethod
    def of(car: CarTypeSpec) -> "EnergyMeter":
        shares = car.traction_efficiency_percent / 100, car.regeneration_efficiency_percent / 100
        return EnergyMeter(shares[0], shares[1], car.regeneration_above_kmh / KMH_PER_MPS)

    def count(self, work_kj: float, speed_mps: float, has_electric_brake: bool) -> None:
        if work_kj > 0:
            self.pulled_kj += work_kj
        elif has_electric_brake and speed_mps > self.fade_mps:
            self.braked_kj -= work_kj

    def readings(self) -> dict[str, float]:
        """Since the train entered the line."""
        return {
            "traction_meter_kwh": round(self.pulled_kj / self.traction_share / KJ_PER_KWH, 3),
            "regenerated_meter_kwh": round(self.braked_kj * self.regeneration_share / KJ_PER_KWH, 3),
        }
