"""A feed's stops, with the platforms of one station taken together."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import asin, cos, radians, sin, sqrt

from stations.importers.gtfs.feed import Feed
from stations.sheets.numbers import plain_number_in
from stations.sheets.table import key_of
from stations.spec.problems import quoted, refusal

EARTH_RADIUS_M = 6_371_009
# Stops with no parent are one station if they are this near and have one name, unless a trip calls at both in turn.
SAME_STATION_M = 500
# And at this distance, whatever their names.
SAME_PLACE_M = 100
_PLATFORM = re.compile(
    r"[\s,(\[-]+((north|south|east|west|in|out)bound( platform)?|[NSEW]B"
    r"|(platform|track) ?\w{1,3}|[상하]행|[내외]선)[)\]]?$",
    re.IGNORECASE,
)

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Stop:
    id: str
    name: str = field(compare=False)
    at: Point | None = field(compare=False)


def stops_of(feed: Feed, runs: Collection[Sequence[str]] | None = None) -> dict[str, Stop]:
    """Each stop's station, by the stop's ID. With `runs`, the stops of some trips in order, only theirs."""
    own, parents, heads = {}, {}, set()
    columns = ["stop_name", "stop_lat", "stop_lon", "parent_station", "location_type"]
    for number, (stop_id, name, latitude, longitude, parent, kind) in feed.rows("stops", ["stop_id"], columns):
        own[stop_id] = Stop(stop_id, name or stop_id, point_in(latitude, longitude, f"stops.txt, row {number}"))
        parents[stop_id] = parent
        heads |= {parent, stop_id if kind == "1" else ""} - {""}
    used = own if runs is None else {stop_id for run in runs for stop_id in run}
    stations = {stop_id: _top(stop, own, parents) for stop_id, stop in own.items() if stop_id in used}
    following = {frozenset(pair) for run in runs or () for pair in pairwise(run)}
    # What the feed itself calls a station is never merged with another.
    known = [*dict.fromkeys(station for station in stations.values() if station.id in heads)]
    members = {station: [key for key, other in stations.items() if other == station] for station in known}
    for stop_id, stop in stations.items():
        if stop.id not in heads:
            same = (
                other
                for other, ids in members.items()
                if _is_one_station(stop, other, any(frozenset((stop_id, each)) in following for each in ids))
            )
            stations[stop_id] = next(same, None) or replace(stop, name=_PLATFORM.sub("", stop.name) or stop.name)
            members.setdefault(stations[stop_id], []).append(stop_id)
    return stations


def _top(stop: Stop, own: dict[str, Stop], parents: dict[str, str]) -> Stop:
    """A boarding area's parent is a platform, and a platform's is a station, which stops.txt may have left out."""
    for _ in range(2):
        if parent := parents.get(stop.id):
            above = own.get(parent) or replace(stop, id=parent)
            stop = replace(above, at=above.at or stop.at, name=stop.name if above.name == parent else above.name)
    return stop


def _is_one_station(stop: Stop, station: Stop, follows: bool) -> bool:
    is_namesake = key_of(_PLATFORM.sub("", stop.name)) == key_of(station.name)
    if not (stop.at and station.at):
        return is_namesake and not follows
    return metres_between(stop.at, station.at) < (SAME_STATION_M if is_namesake and not follows else SAME_PLACE_M)


def point_in(latitude: str, longitude: str, place: str) -> Point | None:
    if not (latitude or longitude):
        return None
    north, east = plain_number_in(latitude), plain_number_in(longitude)
    if north is None or east is None or abs(north) > 90 or abs(east) > 180:
        raise refusal(place, f"{quoted(f'{latitude} {longitude}')} should be a latitude and a longitude in degrees")
    return (north, east) if north or east else None


def metres_between(here: Point, there: Point) -> float:
    north, east, to_north, to_east = map(radians, (*here, *there))
    chord = sin((to_north - north) / 2) ** 2 + cos(north) * cos(to_north) * sin((to_east - east) / 2) ** 2
    return 2 * EARTH_RADIUS_M * asin(min(1, sqrt(chord)))
