"""A route's trips and their calls."""

import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field, replace

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.stops import Stop, stops_of
from stations.importers.itinerary import counted
from stations.sheets.numbers import plain_number_in
from stations.spec.problems import quoted, refusal

NOT_AVAILABLE = ("1", "1.0")
_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:[.,]\d*)?)?")


@dataclass(frozen=True, slots=True)
class Call:
    row: int
    sequence: float
    stop: Stop
    arrives_s: int | None
    leaves_s: int | None
    # Along the trip's shape, in the feed's own unit.
    travelled: float | None
    # The places where nobody may board or alight, since the call before.
    passed: tuple[Stop, ...] = ()


@dataclass(slots=True)
class Trip:
    id: str
    service: str
    direction: str
    shape: str
    calls: list[Call] = field(default_factory=list)
    stops: tuple[Stop, ...] = ()
    block: str = ""
    # If frequencies.txt repeats it: how much later than its own times each run is.
    shifts_s: list[range] | None = None

    @property
    def count(self) -> int:
        return 1 if self.shifts_s is None else sum(map(len, self.shifts_s))

    @property
    def is_public(self) -> bool:
        return len(self.calls) > 1


def trips_of(feed: Feed, route: str) -> list[Trip]:
    """Those with two calls or more."""
    if found := [trip for trip in all_trips_of(feed, route, []) if trip.is_public]:
        return found
    raise refusal("stop_times.txt", f"route {quoted(route)} has no trip with two stops")


def all_trips_of(feed: Feed, route: str, warnings: list[str]) -> list[Trip]:
    rows = [*feed.rows("trips", ["route_id", "trip_id", "service_id"], ["direction_id", "shape_id", "block_id"])]
    trips = {
        trip_id: Trip(trip_id, service, direction, shape, block=block)
        for _, (route_id, trip_id, service, direction, shape, block) in rows
        if route_id == route
    }
    stop_times = _stop_times(feed, trips, {cells[1] for _, cells in rows}, warnings)
    frequent = _frequent_starts(feed, trips)
    stations = stops_of(feed, {tuple(call.stop.id for call, _ in own) for own in stop_times.values()})
    for trip_id, own in stop_times.items():
        trip = trips[trip_id]
        if lost := next((call for call, _ in own if call.stop.id not in stations), None):
            raise refusal(f"stop_times.txt, row {lost.row}", f"stop {quoted(lost.stop.id)} is not in stops.txt")
        trip.calls = _calls([(replace(call, stop=stations[call.stop.id]), is_public) for call, is_public in own])
        trip.stops = tuple(call.stop for call in trip.calls)
        if trip_id in frequent:
            from_s = own[0][0].leaves_s or 0
            trip.shifts_s = [range(span.start - from_s, span.stop - from_s, span.step) for span in frequent[trip_id]]
    return [*trips.values()]


def _stop_times(
    feed: Feed, trips: Container[str], listed: Container[str], warnings: list[str]
) -> dict[str, list[tuple[Call, bool]]]:
    """Each trip's rows in order, with whether anyone may board or alight. A stop has only its ID so far."""
    found = defaultdict[str, list[tuple[Call, bool]]](list)
    stray = []
    needed = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"]
    rows = feed.rows("stop_times", needed, ["shape_dist_traveled", "pickup_type", "drop_off_type"])
    for row, (trip_id, stop, sequence, arrives, leaves, far, pickup, drop_off) in rows:
        if trip_id in trips:
            place = f"stop_times.txt, row {row}"
            times_s = seconds_in(arrives or leaves, place), seconds_in(leaves or arrives, place)
            travelled = number_in(far, place) if far else None
            call = Call(row, number_in(sequence, place), Stop(stop, "", None), *times_s, travelled)
            found[trip_id].append((call, not (pickup in NOT_AVAILABLE and drop_off in NOT_AVAILABLE)))
        elif trip_id not in listed:
            stray.append(row)
    if stray:
        warnings.append(
            f"Left out {counted(len(stray), 'stop time', 'stop times')}"
            f" whose trip is not in trips.txt, first on row {stray[0]}."
        )
    return {trip_id: sorted(own, key=lambda each: each[0].sequence) for trip_id, own in found.items()}


def _calls(rows: list[tuple[Call, bool]]) -> list[Call]:
    calls: list[Call] = []
    passed: list[Stop] = []
    for call, is_public in rows:
        if not is_public:
            passed += [call.stop] if calls else []
            continue
        if calls and calls[-1].stop == call.stop:
            # Some feeds give the arrival and the departure a row each.
            calls[-1] = replace(calls[-1], leaves_s=call.leaves_s or calls[-1].leaves_s)
        else:
            calls.append(replace(call, passed=tuple(passed)) if passed else call)
        passed = []
    return calls


def _frequent_starts(feed: Feed, trips: Container[str]) -> dict[str, list[range]]:
    """With exact times or without, a trip leaves at the start and at each headway before the end."""
    starts: dict[str, list[range]] = {}
    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    for row, (trip, start, end, headway) in feed.rows("frequencies", columns, may_lack=True):
        if trip in trips:
            place = f"frequencies.txt, row {row}"
            start_s, end_s, headway_s = seconds_in(start, place), seconds_in(end, place), number_in(headway, place)
            if start_s is None or end_s is None or end_s < start_s or headway_s < 1:
                raise refusal(place, "needs a start, a later end, and a headway of 1 s or more")
            starts.setdefault(trip, []).append(range(start_s, max(end_s, start_s + 1), round(headway_s)))
    return starts


def seconds_in(text: str, place: str) -> int | None:
    if not text:
        return None
    if time := _TIME.fullmatch(text):
        return int(time[1]) * 3600 + int(time[2]) * 60 + int(time[3] or 0)
    raise refusal(place, f"{quoted(text)} should be a time, such as 05:30:00 or 25:10:00")


def number_in(text: str, place: str) -> float:
    number = float(text) if text.isascii() and text.isdigit() else plain_number_in(text)
    if number is None or not 0 <= number < 1e12:
        raise refusal(place, f"{quoted(text)} should be a number, 0 or more")
    return number
