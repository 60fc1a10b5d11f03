"""Estimates how late a timetable would run on the assumed line, and what speed it asks for."""

from collections.abc import Sequence
from itertools import pairwise
from math import sqrt
from statistics import fmean

from stations.importers.itinerary import Itinerary, Journey
from stations.spec import CarTypeSpec
from stations.spec.units import KMH_PER_MPS

USUAL_KMH = 80
HIGHER_KMH = range(90, 170, 10)
# A trip counts as too quick if it would be this late somewhere.
LATE_S = 60
# A higher limit is not worth a mean gain of less than this.
AS_WELL_S = 10
# Fitted to the twin's driverless trains: the shares of traction and brake that they use, how far they keep under a
# limit, and what the doors and the last metres add to each run.
TRACTION_SHARE = 0.9
BRAKE_SHARE = 0.7
UNDER_LIMIT_KMH = 3
EACH_STOP_S = 8
# What it adds to a call, to cross over and change ends in the platform.
PLATFORM_TURN_S = 45


def least_run_s(gap_m: float, stock: CarTypeSpec, limit_kmh: float) -> float:
    """From leaving one platform to leaving the next, less the dwell."""
    rates_kmhps = (stock.acceleration_kmhps * TRACTION_SHARE, stock.service_brake_kmhps * BRAKE_SHARE)
    s_per_mps = sum(KMH_PER_MPS / rate_kmhps for rate_kmhps in rates_kmhps)
    top_mps = min((limit_kmh - UNDER_LIMIT_KMH) / KMH_PER_MPS, sqrt(2 * gap_m / s_per_mps))
    return gap_m / top_mps + top_mps * s_per_mps / 2 + EACH_STOP_S


def lateness_s(itinerary: Itinerary, dwells_s: Sequence[float], stock: CarTypeSpec, limit_kmh: float) -> list[float]:
    """The worst of each journey that starts on time and runs flat out."""

    def worst_s(journey: Journey) -> float:
        at_s, gap_m, worst = float(journey.times_s[0]), 0.0, 0.0
        for way, due_s in zip(pairwise(journey.sides), journey.departures_s[1:], strict=True):
            gap_m += itinerary.ways_m.get(way, 0)
            at_s += 0 if way in itinerary.ways_m else PLATFORM_TURN_S
            if due_s is not None:
                at_s = max(due_s, at_s + least_run_s(gap_m, stock, limit_kmh) + dwells_s[way[1].halt])
                gap_m, worst = 0, max(worst, at_s - due_s)
        return worst

    return [worst_s(journey) for journey in itinerary.journeys]


def speed_for_kmh(itinerary: Itinerary, dwells_s: Sequence[float], stock: CarTypeSpec, most_kmh: float) -> float:
    """The usual limit, or the lowest that does about as well as any."""
    means_s = {}
    for kmh in (USUAL_KMH, *(kmh for kmh in HIGHER_KMH if kmh <= most_kmh)):
        late_s = lateness_s(itinerary, dwells_s, stock, kmh)
        if max(late_s, default=0) <= (LATE_S if kmh == USUAL_KMH else LATE_S / 2):
            return kmh
        means_s[kmh] = fmean(late_s)
    return next(kmh for kmh, mean_s in means_s.items() if mean_s <= min(means_s.values()) + AS_WELL_S)
