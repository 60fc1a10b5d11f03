"""ATO's speed profile to the next stop. One figure, the cruising speed, sets all of it, and so the running time.

    speed |    ______________
          |   /   cruise     ``--..__ coast
          |  / pull                  \\  brake, from a set share of the cruising speed
          +--------------------------+-- the mark

It also coasts towards a lower limit and down a descent, and may pull more gently the slower it is to cruise.
The way is cut into cells, with a speed at each cell's end.
"""

from dataclasses import dataclass
from math import ceil, sqrt
from typing import Final

from simulation.engine.common.dynamics import Dynamics
from simulation.engine.control.atp import LEAD_S, Atp

CELL_MM: Final = 20_000
MOST_CELLS: Final = 400
LEAST_CRUISE_MPS: Final = 3.0
LEAST_PULL_SHARE: Final = 0.3
# The odometer's usual doubt, by which a limit begins sooner and ends later.
DOUBT_MM: Final = 5_000
# A train that cannot climb is reckoned to crawl.
CRAWL_MPS: Final = 0.2
NEAR_ENOUGH_S: Final = 0.1
MOST_HALVINGS: Final = 14


@dataclass(slots=True, eq=False)
class SpeedProfile:
    car: Dynamics
    from_mm: float
    cell_m: float
    stop_mps2: float
    # The share of the cruising speed at which the brake ends the coasting.
    braking_share: float
    # The share of its acceleration that it gives up for each share of its top speed.
    easing: float
    gradients_permille: list[float]
    # What the cab signal and the stop allow, and up to what speed the train pulls.
    ceilings_mps: list[float]
    targets_mps: list[float]
    cruise_mps: float = 0.0
    pull_share: float = 1.0

    @staticmethod
    def of(atp: Atp, mark_mm: float, stop_mps2: float, coasting_share: float, easing: float) -> "SpeedProfile":
        """From where the train is, flat out."""
        way, from_mm = atp.odometer.way, min(atp.odometer.estimate_mm, mark_mm - CELL_MM)
        cells = max(2, min(MOST_CELLS, ceil((mark_mm - from_mm) / CELL_MM)))
        cell_mm = (mark_mm - from_mm) / cells
        places_mm = [from_mm + cell * cell_mm for cell in range(cells + 1)]
        gradients = [
            way.mean_gradient_permille(at_mm + cell_mm / 2 + atp.tail_mm, at_mm + cell_mm / 2 + atp.nose_mm)
            for at_mm in places_mm
        ]
        ceilings_mps = _ceilings_mps(atp, places_mm, stop_mps2)
        profile = SpeedProfile(
            atp.dynamics,
            from_mm,
            cell_mm / 1000,
            stop_mps2,
            1 - coasting_share,
            easing,
            gradients,
            ceilings_mps,
            ceilings_mps[:],
        )
        profile.set_cruise(profile.flat_out_mps, 0)
        return profile

    @property
    def flat_out_mps(self) -> float:
        """A cruising speed so high that the train never coasts."""
        return self.car.top_mps / self.braking_share

    @property
    def is_flat_out(self) -> bool:
        return self.cruise_mps >= self.flat_out_mps

    @property
    def most_mps(self) -> float:
        """On a descent it coasts as far above its cruising speed as it may fall below."""
        return self.cruise_mps / self.braking_share

    def cell_at(self, at_mm: float) -> int:
        return max(0, min(len(self.targets_mps) - 2, int((at_mm - self.from_mm) / 1000 / self.cell_m)))

    def set_cruise(self, cruise_mps: float, first: int) -> None:
        """Works back from the mark: at each place, the speed from which coasting is enough."""
        self.cruise_mps, targets_mps, car = cruise_mps, self.targets_mps, self.car
        self.pull_share = max(LEAST_PULL_SHARE, 1 - self.easing * max(0.0, 1 - cruise_mps / car.top_mps))
        least_mps = speed_mps = cruise_mps * self.braking_share
        targets_mps[-1] = least_mps
        for cell in range(len(targets_mps) - 2, first - 1, -1):
            square = speed_mps * speed_mps + 2 * self.cell_m * car.drag_mps2(self.gradients_permille[cell], speed_mps)
            speed_mps = max(least_mps, min(min(cruise_mps, self.ceilings_mps[cell]), sqrt(max(0.0, square))))
            targets_mps[cell] = speed_mps

    def gain_mps2(self, speed_mps: float, drag_mps2: float) -> float:
        """The acceleration of the train while it pulls."""
        full_mps2 = self.car.pull_mps2(speed_mps) - drag_mps2
        return min(full_mps2, full_mps2 * self.pull_share)

    def time_s(self, at_mm: float, speed_mps: float) -> float:
        """From a place and a speed to the mark."""
        first, car, most_mps = self.cell_at(at_mm), self.car, self.most_mps
        run_m, total_s = max(0.0, (first + 1) * self.cell_m - (at_mm - self.from_mm) / 1000), 0.0
        for cell in range(first, len(self.targets_mps) - 1):
            square, target_mps = speed_mps * speed_mps, self.targets_mps[cell + 1]
            drag_mps2 = car.drag_mps2(self.gradients_permille[cell], speed_mps)
            pulled = square + 2 * run_m * self.gain_mps2(speed_mps, drag_mps2)
            reached = max(square - 2 * run_m * drag_mps2, min(target_mps * target_mps, pulled))
            reached = min(reached, max(most_mps * most_mps, square - 2 * run_m * self.stop_mps2))
            next_mps = min(self.ceilings_mps[cell + 1], sqrt(max(0.0, reached)))
            total_s += 2 * run_m / max(2 * CRAWL_MPS, speed_mps + next_mps)
            speed_mps, run_m = next_mps, self.cell_m
        return total_s

    def fit(self, at_mm: float, speed_mps: float, left_s: float) -> None:
        """Finds the cruising speed that takes so long, or comes nearest to it."""
        first, low_mps, high_mps = self.cell_at(at_mm), LEAST_CRUISE_MPS, self.flat_out_mps
        self.set_cruise(high_mps, first)
        if self.time_s(at_mm, speed_mps) >= left_s:
            return
        for _ in range(MOST_HALVINGS):
            self.set_cruise((low_mps + high_mps) / 2, first)
            late_s = self.time_s(at_mm, speed_mps) - left_s
            if abs(late_s) < NEAR_ENOUGH_S:
                return
            if late_s > 0:
                low_mps = self.cruise_mps
            else:
                high_mps = self.cruise_mps


def _ceilings_mps(atp: Atp, places_mm: list[float], stop_mps2: float) -> list[float]:
    """As the cab signal will have them, with no train ahead."""
    mark_mm, top_mps = places_mm[-1], atp.driven_mps(atp.dynamics.top_mps)
    ceilings_mps = [min(top_mps, sqrt(2 * stop_mps2 * max(0.0, mark_mm - at_mm) / 1000)) for at_mm in places_mm]
    for leg in atp.odometer.way.legs:
        to_mps = atp.driven_mps(leg.advised_mps)
        if to_mps >= top_mps:
            continue
        curves = atp.descents.to(leg.start_mm)
        rate, lead_mps = curves.comfort_mps2, curves.comfort_mps2 * LEAD_S
        for index, at_mm in enumerate(places_mm):
            if at_mm + atp.tail_mm - DOUBT_MM > leg.end_mm:
                break
            room_m = max(0.0, (leg.start_mm - at_mm - atp.nose_mm - DOUBT_MM) / 1000 - curves.short_m)
            curve_mps = sqrt(lead_mps * lead_mps + to_mps * to_mps + 2 * rate * room_m) - lead_mps
            ceilings_mps[index] = min(ceilings_mps[index], max(to_mps, curve_mps))
    return ceilings_mps
