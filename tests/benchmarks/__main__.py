"""The long measurements whose figures stand in the docs. `make bench ARGS="stops stress"` picks some of them."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor

from tests.benchmarks import (
    campaign,
    dashboard,
    door_health,
    endurance,
    importing,
    interlocking,
    layouts,
    live_links,
    log_reading,
    polling,
    ridership,
    screens,
    sensing,
    speed,
    stock,
    stopping,
    timetables,
)

BENCHMARKS = {
    "stops": stopping.at_hapjeong,
    "profile": stopping.on_a_real_profile,
    "energy": stock.against_the_meter,
    "flat-out": stock.flat_out,
    "loaded-stops": stock.stops_under_load,
    "sensors": sensing.with_real_sensors,
    "stress": interlocking.under_stress,
    "lines": layouts.random_lines,
    "heavy-lines": layouts.with_mass,
    "campaign": campaign.at_full_length,
    "mended": campaign.with_faults_put_back,
    "line-2": interlocking.round_line_2,
    "drawing": dashboard.drawing,
    "seek": dashboard.seeking,
    "gtfs": importing.large_feed,
    "shadow": importing.long_log,
    "polled-logs": polling.at_each_rate,
    "log-reading": log_reading.a_million_rows,
    "links": live_links.whole_line,
    "door-health": door_health.a_week,
    "door-false-alarms": door_health.a_sound_year,
    "door-year": door_health.opening_a_year,
    "green-line": importing.green_line,
    "line-2-weekday": timetables.line_2_weekday,
    "loads": ridership.loads,
    "other-demands": ridership.other_demands,
    "dwells": ridership.dwells,
    "passengers": ridership.cost,
    "sumo": speed.against_sumo,
    "scale": speed.at_scale,
    "berthings": speed.berthings,
    "proofs": speed.proofs,
    "day": endurance.a_day,
    "recovery": endurance.recovery,
    "screens": screens.many_screens,
    "actions": screens.actions,
}


def main():
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="|".join(BENCHMARKS), help="by default all")
    parser.add_argument("--share", type=float, default=1, help="of the seeds to run")
    parser.add_argument("--processes", type=int, help="by default one for each core")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in BENCHMARKS]:
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    with ProcessPoolExecutor(options.processes) as pool:

        def over_seeds(measure, count):
            return list(pool.map(measure, range(max(2, round(count * options.share))), chunksize=5))

        missed = [name for name in options.names or BENCHMARKS if not BENCHMARKS[name](over_seeds)]
    return f"Targets missed: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main())
