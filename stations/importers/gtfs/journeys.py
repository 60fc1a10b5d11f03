"""A day's trips as departure times, with frequencies written out and missing times filled in."""

from itertools import accumulate, pairwise

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.trips import Trip, number_in, seconds_in
from stations.importers.itinerary import Halt, Journey
from stations.spec.problems import quoted, refusal
from stations.spec.timetable import MOST_TRIPS, time_of


def journeys_of(feed: Feed, pattern: Pattern, trips: list[Trip], halts: list[Halt]) -> list[Journey]:
    starts, journeys = _frequent_starts(feed, {trip.id for trip in trips}), []
    for trip in trips:
        is_forward, first = pattern.place_of(trip) or (True, 0)
        steps = range(1, len(trip.calls)) if is_forward else range(0, 1 - len(trip.calls), -1)
        times_s = _departures_s(trip, [halts[(first + step) % len(halts)].gap_m for step in steps])
        if trip.id not in starts:
            journeys.append(Journey(trip.id, is_forward, first, times_s))
        for start_s in (start_s for span in starts.get(trip.id, ()) for start_s in span[: MOST_TRIPS + 1]):
            shifted = tuple(time_s - times_s[0] + start_s for time_s in times_s)
            journeys.append(Journey(f"{trip.id[:30]}-{time_of(start_s).replace(':', '')}", is_forward, first, shifted))
            if len(journeys) > MOST_TRIPS:
                break
        if len(journeys) > MOST_TRIPS:
            raise refusal("trips.txt", f"the route has more than {MOST_TRIPS:,} trips on that day")
    return sorted(journeys, key=lambda journey: (journey.departures_s[0], journey.name))


def _frequent_starts(feed: Feed, trips: set[str]) -> dict[str, list[range]]:
    starts: dict[str, list[range]] = {}
    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    for row, (trip, start, end, headway) in feed.rows("frequencies", columns, may_lack=True):
        if trip in trips:
            place = f"frequencies.txt, row {row}"
            start_s, end_s, headway_s = seconds_in(start, place), seconds_in(end, place), number_in(headway, place)
            if start_s is None or end_s is None or end_s < start_s or headway_s < 1:
                raise refusal(place, "needs a start, a later end, and a headway of 1 s or more")
            starts.setdefault(trip, []).append(range(start_s, end_s, round(headway_s)))
    return starts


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
