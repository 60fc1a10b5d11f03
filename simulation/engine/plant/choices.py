"""What people make of a train's announced stops: who leaves it here, and who takes it."""

from dataclasses import dataclass
from math import inf
from typing import Final

from simulation.scenario.journeys import Journeys

# People take a way that is this much longer than the shortest.
DETOUR: Final = 0.1


@dataclass(slots=True, eq=False)
class Choices:
    """Each list is by destination."""

    leaves: list[bool]
    takes: list[bool]
    # None for a train that goes out of service here.
    next_station: int | None

    @staticmethod
    def of(journeys: Journeys, here: int, calls: list[str]) -> "Choices":
        km, stops = journeys.km, [journeys.station_of[platform] for platform in calls]
        from_here, leaves, takes = km[here], [True] * len(km), [False] * len(km)
        if not stops or stops[0] == here:
            return Choices(leaves, takes, None)
        last, ridden_km = here, 0.0
        for stop in stops:
            if stop == here:
                break
            last, ridden_km = stop, ridden_km + km[last][stop]
            if ridden_km <= from_here[stop] * (1 + DETOUR):
                leaves[stop], takes[stop] = False, True
        link_km, from_next, direct = from_here[stops[0]], km[stops[0]], journeys.direct[here]
        for destination, far_km in enumerate(from_here):
            if leaves[destination] and link_km * (1 - DETOUR) + from_next[destination] <= far_km < inf:
                # It goes their way. They wait for one that goes all of it, unless there is none, or this ends short.
                ends_short = from_here[last] * (1 - DETOUR) + km[last][destination] <= far_km
                leaves[destination], takes[destination] = False, ends_short or destination not in direct
        leaves[here], takes[here] = True, False
        return Choices(leaves, takes, stops[0])
