"""Imports without a database, and makes GTFS feeds of an invented line."""

import io
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from stations import bundled
from stations.importers import Stock, read_line, read_line_at
from stations.importers.options import ImportOptions
from stations.spec.timetable import time_of

SHARED = Path(__file__).parents[2] / "shared/data"
needs_shared_data = pytest.mark.skipif(not SHARED.exists(), reason="the operators' files in ../shared/data are absent")
STOCK = Stock(bundled.car_types(), bundled.car_types())
LIST = "station,distance_km\nAlder,0\nBirch,0.6\nCedar,0.75\n"
# Along a meridian, so that 0.006 degrees are 667 m.
DEGREES_APART, METRES_APART = 0.006, 667


def imported(content, name="", **options):
    options = ImportOptions.parse({"slug": "mine"} | options)
    if isinstance(content, Path):
        return read_line_at(content, options, STOCK)
    return read_line(content.encode() if isinstance(content, str) else content, name, options, STOCK)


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
