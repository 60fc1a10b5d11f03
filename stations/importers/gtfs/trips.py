"""A route's trips and their calls."""

import re
from dataclasses import dataclass, field

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.stops import Stop, stops_of
from stations.sheets.numbers import plain_number_in
from stations.spec.problems import quoted, refusal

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


@dataclass(slots=True)
class Trip:
    id: str
    service: str
    direction: str
    shape: str
    calls: list[Call] = field(default_factory=list)
    stops: tuple[Stop, ...] = ()


def trips_of(feed: Feed, route: str) -> list[Trip]:
    rows = feed.rows("trips", ["route_id", "trip_id", "service_id"], ["direction_id", "shape_id"])
    trips = {
        trip_id: Trip(trip_id, service, direction, shape)
        for _, (route_id, trip_id, service, direction, shape) in rows
        if route_id == route
    }
    stops = stops_of(feed)
    needed = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"]
    for row, (trip_id, stop, sequence, arrives, leaves, far) in feed.rows(
        "stop_times", needed, ["shape_dist_traveled"]
    ):
        if trip := trips.get(trip_id):
            place = f"stop_times.txt, row {row}"
            if stop not in stops:
                raise refusal(place, f"stop {quoted(stop)} is not in stops.txt")
            times_s = seconds_in(arrives or leaves, place), seconds_in(leaves or arrives, place)
            travelled = number_in(far, place) if far else None
            trip.calls.append(Call(row, number_in(sequence, place), stops[stop], *times_s, travelled))
    for trip in trips.values():
        ordered = sorted(trip.calls, key=lambda call: call.sequence)
        # Some feeds give the arrival and the departure a row each.
        trip.calls = [
            call
            for call, later in zip(ordered, [*ordered[1:], None], strict=False)
            if not later or later.stop != call.stop
        ]
        trip.stops = tuple(call.stop for call in trip.calls)
    if found := [trip for trip in trips.values() if len(trip.calls) > 1]:
        return found
    raise refusal("stop_times.txt", f"route {quoted(route)} has no trip with two stops")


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
