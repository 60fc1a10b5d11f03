"""First stops of driverless trains, for the tests and the benchmarks."""

import json
from bisect import bisect_right
from functools import cache
from itertools import pairwise
from pathlib import Path

from simulation.engine.simulation import Simulation
from stations import bundled
from stations.spec import LineSpec
from tests.runs import CAR_TYPES, driverless, setup

YIZHUANG = Path(__file__).parents[2] / "shared" / "data" / "profiles" / "beijing-yizhuang.json"
RUN_IN_M = 900


def first_stops_mm(count, **fields):
    """The error of each call's first halt. It also checks that nothing went wrong on the way."""
    simulation, errors_mm = Simulation(setup(**fields)), {}
    while len(errors_mm) < count and not simulation.is_over:
        simulation.step()
        for event in simulation.take_events():
            assert event["level"] in ("trace", "info"), event
            if event["kind"] == "halted":
                errors_mm.setdefault(event["platform"], event["error_mm"])
    assert len(errors_mm) == count
    return list(errors_mm.values())


def hapjeong_stop_mm(seed, link):
    """From rest 600 m out, which is far enough to reach 70 km/h."""
    trains = [driverless(car_type=CAR_TYPES[seed % 4], start_m=600)]
    return first_stops_mm(1, seed=seed, trains=trains, options={"door_link": link})[0]


@cache
def yizhuang():
    """The profile as a line: a track for each stretch of one gradient and one limit, run on at both ends."""
    profile = json.loads(YIZHUANG.read_text())
    limits, gradients, stops_m = (
        profile["speed limits"]["values"],
        profile["gradients"]["values"],
        profile["stops"]["values"],
    )
    cuts_m = sorted({-RUN_IN_M, *(at for at, _ in limits + gradients), stops_m[-1] + RUN_IN_M})

    def at(table, at_m):
        return table[max(0, bisect_right([start for start, _ in table], at_m) - 1)][1]

    tracks = [
        {"slug": f"t{n}", "from_node": f"n{n}", "to_node": f"n{n + 1}", "length_m": end - start}
        | {"gradient_permille": at(gradients, start), "speed_limit_kmh": at(limits, start)}
        for n, (start, end) in enumerate(pairwise(cuts_m))
    ]
    stations = []
    for number, stop_m in enumerate(stops_m):
        n = bisect_right(cuts_m, stop_m) - 1
        platform = {"slug": f"p{number}", "track": f"t{n}", "stop_mark_m": stop_m - cuts_m[n], "dwell_s": 5}
        stations.append({"slug": f"s{number}", "platforms": [platform]})
    service = {
        "slug": "inner",
        "origin": "n0",
        "destination": f"n{len(tracks)}",
        "stops": [f"p{n}" for n in range(len(stops_m))],
    }
    return LineSpec.parse(
        {
            "slug": "yizhuang",
            "tracks": tracks,
            "stations": stations,
            "services": [service],
            "car_types": bundled.car_types(),
        }
    )


def yizhuang_stops_mm(seed):
    trains = [driverless(car_type=CAR_TYPES[seed % 4], start_m=210)]
    return first_stops_mm(len(yizhuang().stations), seed=seed, line=yizhuang(), trains=trains, duration_s=3_000)
