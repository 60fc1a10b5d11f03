"""ATP's braking curves. The safe one takes the worst case, downhill:

    reaction and traction cut-off   full traction
    brake build-up                  no traction, no brake
    then                            the guaranteed emergency rate

A curve belongs to the place where it ends, and allows for the steepest descent on the run up to there. Where the train
is plays no part, so no curve jumps as the train crosses a track joint.
"""

from dataclasses import dataclass, field
from math import sqrt

from simulation.engine.common.way import Way
from stations.spec import CarTypeSpec, SignallingSpec
from stations.spec.braking import braking_terms
from stations.spec.units import KMH_PER_MPS


@dataclass(slots=True, eq=False)
class Curves:
    """For one gradient, with the fields of BrakingTerms. Distances are in metres."""

    guaranteed_mps2: float
    gain_mps: float
    delay_s: float
    gain_m: float
    comfort_mps2: float
    short_m: float = 0.0

    @staticmethod
    def of(spec: SignallingSpec, car: CarTypeSpec, downhill_permille: float) -> "Curves":
        return Curves(*braking_terms(spec, car, downhill_permille))

    def safe_distance_m(self, speed_mps: float) -> float:
        peak_mps = speed_mps + self.gain_mps
        return speed_mps * self.delay_s + self.gain_m + peak_mps * peak_mps / (2 * self.guaranteed_mps2)

    def safe_speed_mps(self, room_m: float, to_mps: float) -> float:
        """The speed at which ATP must brake, that far from a point to be passed at `to_mps`."""
        rate, gain = self.guaranteed_mps2, self.gain_mps
        half = gain + rate * self.delay_s
        square = half * half - gain * gain + to_mps * to_mps + 2 * rate * (room_m - self.gain_m)
        return max(to_mps, sqrt(square) - half) if square > 0 else to_mps


@dataclass(slots=True, eq=False)
class Descents:
    spec: SignallingSpec
    car: CarTypeSpec
    level: Curves
    # For each descent, the steepest first: between which places it bears on a stop, and its curves.
    zones: list[tuple[float, float, Curves]] = field(default_factory=list)
    by_permille: dict[float, Curves] = field(default_factory=dict)

    def read(self, way: Way) -> None:
        self.zones = []
        for leg in sorted(
            [leg for leg in way.legs if leg.gradient_permille < 0], key=lambda leg: leg.gradient_permille
        ):
            curves = self.on(-leg.gradient_permille)
            self.zones.append((leg.start_mm, leg.end_mm + self.car.length_mm + self.longest_stop_mm(curves), curves))

    def on(self, downhill_permille: float) -> Curves:
        if downhill_permille <= 0:
            return self.level
        if downhill_permille not in self.by_permille:
            self.by_permille[downhill_permille] = Curves.of(self.spec, self.car, downhill_permille)
        return self.by_permille[downhill_permille]

    def to(self, at_mm: float) -> Curves:
        return self.worst(at_mm, at_mm)

    def worst(self, first_mm: float, last_mm: float) -> Curves:
        """Of the curves that end between two places."""
        for from_mm, to_mm, curves in self.zones:
            if from_mm < last_mm and first_mm < to_mm:
                return curves
        return self.level

    def longest_stop_mm(self, curves: Curves) -> float:
        top_mps = (self.car.max_speed_kmh + self.spec.atp_margin_kmh) / KMH_PER_MPS
        return (top_mps * top_mps / (2 * curves.comfort_mps2) + 2 * top_mps + curves.short_m) * 1000
