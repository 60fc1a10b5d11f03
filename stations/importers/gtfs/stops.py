"""A feed's stops, with the platforms of one station taken together."""

from dataclasses import dataclass, field
from math import asin, cos, radians, sin, sqrt

from stations.importers.gtfs.feed import Feed
from stations.sheets.numbers import plain_number_in
from stations.spec.problems import quoted, refusal

EARTH_RADIUS_M = 6_371_009
# Stops with one name and no parent are one station if they are this near.
SAME_STATION_M = 500

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Stop:
    id: str
    name: str = field(compare=False)
    at: Point | None = field(compare=False)


def stops_of(feed: Feed) -> dict[str, Stop]:
    """Each stop's station, by the stop's ID."""
    own, parents, namesakes = {}, {}, dict[str, list[Stop]]()
    for number, cells in feed.rows("stops", ["stop_id", "stop_name"], ["stop_lat", "stop_lon", "parent_station"]):
        stop_id, name, latitude, longitude, parents[stop_id] = cells
        own[stop_id] = Stop(stop_id, name or stop_id, point_in(latitude, longitude, f"stops.txt, row {number}"))
    stations = {}
    for stop in own.values():
        station = own.get(parents[stop.id], stop)
        known = namesakes.setdefault(station.name.casefold(), [])
        near = (
            other
            for other in known
            if other == station or (other.at and station.at and metres_between(other.at, station.at) < SAME_STATION_M)
        )
        stations[stop.id] = next(near, station)
        known += [] if stations[stop.id] in known else [station]
    return stations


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
