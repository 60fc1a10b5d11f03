"""Imports without a database, and makes GTFS feeds of an invented line."""

import io
from itertools import cycle, islice
from math import dist
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from stations import bundled
from stations.importers import Stock, read_line, read_line_at
from stations.importers.options import ImportOptions
from stations.spec.timetable import PASS, seconds_of, time_of

SHARED = Path(__file__).parents[2] / "shared/data"
needs_shared_data = pytest.mark.skipif(not SHARED.exists(), reason="the operators' files in ../shared/data are absent")
CASES = Path(__file__).with_name("stations") / "import_cases"
STOCK = Stock(bundled.car_types(), bundled.car_types())
LIST = "station,distance_km\nAlder,0\nBirch,0.6\nCedar,0.75\n"
# Along a meridian, so that 0.006 degrees are 667 m.
DEGREES_APART, METRES_APART = 0.006, 667


def imported(content, file_name="", /, **options):
    options = ImportOptions.parse({"slug": "mine"} | options)
    if isinstance(content, Path):
        return read_line_at(content, options, STOCK)
    return read_line(content.encode() if isinstance(content, str) else content, file_name, options, STOCK)


def zipped(files):
    with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def feed(stations=3, trips=2, routes=1, per_m=1.0, **files):
    """Trips alternate in direction. `per_m` is the feed's unit of distance in a metre, or None for none."""
    times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled"]
    for route in range(routes):
        for trip in range(trips):
            for call in range(stations):
                at_s, stop = 6 * 3600 + trip // 2 * 240 + call * 100, stations - 1 - call if trip % 2 else call
                distance = "" if per_m is None else round(call * METRES_APART * per_m, 4)
                times.append(f"r{route}t{trip},{time_of(at_s)},{time_of(at_s + 20)},s{stop},{call + 1},{distance}")
    tables = {
        "stops": ["stop_id,stop_name,stop_lat,stop_lon"]
        + [f"s{n},Stop {n},{37 + n * DEGREES_APART},127" for n in range(stations + 1)],
        "routes": ["route_id,route_short_name,route_type"] + [f"r{n},R{n},1" for n in range(routes)],
        "trips": ["route_id,service_id,trip_id,direction_id"]
        + [f"r{route},week,r{route}t{n},{n % 2}" for route in range(routes) for n in range(trips)],
        "calendar": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            "week,1,1,1,1,1,0,0,20260101,20261231",
        ],
        "stop_times": times,
    }
    return {f"{name}.txt": "\n".join([*rows, *files.get(name, [])]) + "\n" for name, rows in tables.items()}


# In km east and north. A to F lie in a row, and the others beside it.
MAP = {name: (0, north) for north, name in enumerate("ABCDEF")} | {
    "P": (0.8, 2.7),
    "Q": (1.6, 3.4),
    "U": (-0.8, 2.7),
    "V": (-1.6, 3.4),
    "W": (0.8, 0.3),
    "X": (1.6, -0.4),
    "Y": (5, 5),
    "Z": (5, 6),
}


def mapped(*runs, every_s=600, count=1, directions=False, **files):
    """A feed of runs such as "ABC", or ("ABC", its start in seconds after 06:00, its block), with no dwells."""
    trips, times = [], []
    for index, run in enumerate(runs):
        stops, start_s, block = (run, index * every_s // len(runs), "") if isinstance(run, str) else run
        for repeat in range(count):
            name, at_s = f"{stops}-{index}-{repeat}", 6 * 3600 + start_s + repeat * every_s
            trips.append(f"r,week,{name},{int(stops[0] > stops[1]) if directions else ''},{block}")
            for call, stop in enumerate(stops):
                at_s += round(60 + 60 * dist(MAP[stops[call - 1]], MAP[stop])) if call else 0
                times.append(f"{name},{time_of(at_s)},{time_of(at_s)},{stop},{10 * call + 5}")
    tables = {
        "stops": ["stop_id,stop_name,stop_lat,stop_lon"]
        + [f"{name},{name},{north / 111.195},{10 + east / 111.195}" for name, (east, north) in MAP.items()],
        "routes": ["route_id,route_short_name,route_type", "r,R,1"],
        "trips": ["route_id,service_id,trip_id,direction_id,block_id", *trips],
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence", *times],
    }
    return {f"{name}.txt": "\n".join(rows) + "\n" for name, rows in (tables | files).items()}


def calls_of(line, trip):
    """The names of the stations where a trip stops, each with its departure in seconds."""
    names = {platform.slug: station.name for station in line.stations for platform in station.platforms}
    stops = next(service.stops for service in line.services if service.slug == trip.service)
    ahead = islice(cycle(stops), stops.index(trip.first_stop) if trip.first_stop else 0, None)
    return [(names[stop], seconds_of(time)) for stop, time in zip(ahead, trip.departures, strict=False) if time != PASS]


def stations_of(line, trip):
    return "".join(name.removeprefix("Stn ")[0] for name, _ in calls_of(line, trip))
