"""Whole runs past sensors with mounting error, response time and noise, for the tests and the benchmarks."""

from functools import cache
from random import Random
from typing import NamedTuple

from simulation.engine.simulation import Simulation
from stations.spec import LineSpec
from tests.runs import CAR_TYPES, INNER, hapjeong, inject, order, run, setup, train

RATED = {"mounting_error_mm": 5, "response_ms": 10, "laser_noise_mm": 25}
SPREAD_MM = 700
WATCHED_MS = 3_000
# Each car type with all its aids, and without its type by radio, the laser, or both.
LACKS = ((), ("radio",), (), ("radio",), ("laser",), ("laser", "radio"))


class Halt(NamedTuple):
    error_mm: int
    is_set_back: bool
    # At the halt and, after a run's last, for as long as it is watched.
    verdicts: set


@cache
def real_line():
    """The track is cleared for the trains' top speed, and the crew keeps to its script."""
    line = hapjeong(RATED, crew={"corrections": 0})
    for track in line["tracks"]:
        track["speed_limit_kmh"] = 80
    return LineSpec.parse(line)


def lacking(*aids):
    faults = {"laser": inject("laser_failed", INNER), "radio": inject("car_type_radio_lost", "2001")}
    return [faults[aid] for aid in aids]


def _drawn(seed):
    return CAR_TYPES[seed % 4], lacking(*LACKS[seed // 4 % len(LACKS)])


def call(seed):
    """The halts of one call, and its sensor alarms. One in five overruns first, and sets back."""
    chance, (car_type, faults) = Random(seed), _drawn(seed)
    halts_mm = [chance.randint(-SPREAD_MM, SPREAD_MM)]
    if seed % 5 == 0:
        halts_mm.insert(0, chance.randint(SPREAD_MM + 200, 4_000))
    trains = [train(car_type=car_type, halts_mm=halts_mm)]
    simulation = Simulation(setup(*faults, line=real_line(), seed=seed, trains=trains))
    halts, alarms, until_ms = [], [], None
    while until_ms is None or simulation.now_ms < until_ms:
        assert not simulation.is_over, (seed, halts)
        simulation.step()
        for event in simulation.take_events():
            if event["kind"] == "halted":
                halts.append(Halt(event["error_mm"], bool(halts), {event["verdict"]}))
                until_ms = simulation.now_ms + WATCHED_MS if len(halts) == len(halts_mm) else None
            elif event["kind"] == "verdict" and until_ms:
                halts[-1].verdicts.add(event["verdict"])
            elif event["kind"] == "sensor_fault":
                alarms.append(event)
    return halts, alarms


def run_through(seed, *actions):
    """A train that passes at its top speed."""
    car_type, faults = _drawn(seed)
    trains = [train(car_type=car_type, start_m=400 + seed % 50 / 10)]
    script = [order("skip_stop", "2001", 0), *faults, *actions]
    return run(*script, line=real_line(), seed=seed, trains=trains, duration_s=65)
