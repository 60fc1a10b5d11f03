"""A day's trips as departure times, with frequencies written out and missing times filled in."""

from itertools import accumulate, pairwise

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.trips import Trip
from stations.importers.itinerary import Halt, Journey
from stations.spec.problems import quoted, refusal
from stations.spec.timetable import time_of


def journeys_of(feed: Feed, pattern: Pattern, trips: list[Trip], halts: list[Halt]) -> list[Journey]:
    """The distances are those of the pattern's ways, which must have been measured."""
    journeys = []
    for trip in trips:
        hops = pattern.hops_of(trip)
        called_s = _departures_s(trip, [sum(pattern.ways_m[way] for way in hop) for hop in hops])
        sides, times_s = [hops[0][0][0]], list[int | None](called_s[:1])
        for hop, time_s in zip(hops, called_s[1:], strict=True):
            if hop[0][0] != sides[-1]:
                sides.append(hop[0][0])
                times_s.insert(-1, None)
            sides += [there for _, there in hop]
            times_s += [*[None] * (len(hop) - 1), time_s]
        arrives_s = min(max(trip.calls[-1].arrives_s or 0, called_s[-2]), called_s[-1])
        # A block cannot say which of a repeated trip's runs follow each other.
        is_once = trip.shifts_s is None
        for shift_s in (shift_s for span in trip.shifts_s or [range(1)] for shift_s in span):
            name = trip.id if is_once else f"{trip.id[:30]}-{time_of(called_s[0] + shift_s).replace(':', '')}"
            shifted_s = tuple(None if time_s is None else time_s + shift_s for time_s in times_s)
            block = trip.block if is_once else ""
            journeys.append(
                Journey(name, sides[0].is_forward, sides[0].halt, shifted_s, (*sides,), block, arrives_s + shift_s)
            )
    return sorted(journeys, key=lambda journey: (journey.departures_s[0], journey.name))


def _departures_s(trip: Trip, gaps_m: list[float]) -> tuple[int, ...]:
    marks_m = [*accumulate(gaps_m, initial=0.0)]
    timed = [(index, call.leaves_s) for index, call in enumerate(trip.calls) if call.leaves_s is not None]
    for end in (trip.calls[0], trip.calls[-1]):
        if end.leaves_s is None:
            raise refusal(f"stop_times.txt, row {end.row}", f"trip {quoted(trip.id)} has no time at one of its ends")
    times_s = [timed[0][1]]
    for (here, from_s), (there, to_s) in pairwise(timed):
        if to_s < from_s:
            raise refusal(
                f"stop_times.txt, row {trip.calls[there].row}",
                f"{time_of(to_s)} comes after {time_of(from_s)}; past midnight, count on from 24:00",
            )
        s_per_m = (to_s - from_s) / (marks_m[there] - marks_m[here] or 1)
        times_s += [round(from_s + (marks_m[index] - marks_m[here]) * s_per_m) for index in range(here + 1, there)]
        times_s.append(to_s)
    return tuple(times_s)
