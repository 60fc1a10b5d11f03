"""Finds the trips that a timetable puts in each other's way, on the track that is laid for it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from stations.importers.itinerary import Itinerary, Journey, Way

# The least time from one train's leaving a platform to the next one's, without that one's dwell.
REOCCUPY_S = 45


def conflicts_of(itinerary: Itinerary, dwells_s: Sequence[float]) -> list[tuple[Journey, int]]:
    """Each journey that follows another too closely or overtakes it, with the first halt where it does."""
    runs = defaultdict[Way, list[tuple[float, float, int, bool]]](list)
    for index, journey in enumerate(itinerary.journeys):
        times_s = _passing_s(journey, itinerary)
        for call, way in enumerate(pairwise(journey.sides)):
            runs[way].append((times_s[call], times_s[call + 1], index, journey.departures_s[call + 1] is not None))
    found: dict[int, tuple[float, int]] = {}
    for (_, there), own in runs.items():
        for (_, ahead_s, _, _), (_, at_s, index, stops) in pairwise(sorted(own)):
            if at_s - ahead_s < REOCCUPY_S + stops * dwells_s[there.halt]:
                found[index] = min(found.get(index, (at_s, there.halt)), (at_s, there.halt))
    return [(itinerary.journeys[index], halt) for index, (_, halt) in sorted(found.items())]


def _passing_s(journey: Journey, itinerary: Itinerary) -> list[float]:
    """When it leaves or passes each platform."""
    marks_m = [*accumulate((itinerary.ways_m.get(way, 1) for way in pairwise(journey.sides)), initial=0.0)]
    timed = [(call, time_s) for call, time_s in enumerate(journey.departures_s) if time_s is not None]
    times_s = [float(timed[0][1])]
    for (here, from_s), (there, to_s) in pairwise(timed):
        s_per_m = (to_s - from_s) / (marks_m[there] - marks_m[here])
        times_s += [from_s + (mark_m - marks_m[here]) * s_per_m for mark_m in marks_m[here + 1 : there + 1]]
    return times_s
