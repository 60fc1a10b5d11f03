"""Large imports, and a real timetable from first train to last. Each function returns whether the target is met."""

from statistics import fmean, quantiles
from time import perf_counter

from stations.spec.timetable import seconds_of
from tests.field_logs import readings_of, shadowed, simulated_log
from tests.imports import SHARED, feed, imported, zipped
from tests.runs import run


def large_feed(_):
    content = zipped(feed(stations=50, trips=500, routes=20))
    began = perf_counter()
    summary = imported(content, route="R7").summary()
    took_s = perf_counter() - began
    print(f"GTFS: 500,000 stop times read, and {summary['trips']} trips of one route checked, in {took_s:.1f} s")
    return took_s < 60


def long_log(_):
    once = readings_of(simulated_log(count=4)[0])
    readings = [row._replace(at_ms=row.at_ms + n * 440_000) for n in range(100) for row in once]
    began = perf_counter()
    summary = shadowed(readings)
    print(f"Shadow: {len(summary['calls'])} calls in {len(readings):,} rows, in {perf_counter() - began:.1f} s")
    return not summary["findings"]


def green_line(_):
    if not SHARED.exists():
        print("Hyderabad: left out, since ../shared/data is absent")
        return True
    line = imported(SHARED / "gtfs/hyderabad", route="GREEN").line
    table = line.timetables[0]
    times_s = [seconds_of(time) for trip in table.trips for time in trip.times]
    span_s, trains = max(times_s) - min(times_s), len({trip.train for trip in table.trips})
    result = run(line=line, trains=[], timetable=table.slug, duration_s=span_s + 600).result
    late_s = [call["late_s"] for call in result["calls"] if call["late_s"] is not None]
    finished = sum(train["finished"] for train in result["trains"])
    print(
        f"Hyderabad GREEN: {finished} of {trains} trains finished their {len(table.trips)} trips, "
        f"{len(result['hazards'])} hazards, {len(result['alarms'])} alarms; "
        f"{len(late_s):,} departures late by {fmean(late_s):.1f} s on average, "
        f"{quantiles(late_s, n=20)[-1]:.1f} s at the 95th percentile and {max(late_s):.1f} s at most"
    )
    return finished == trains and not result["hazards"]
