"""Runs of stock with a mass, and the measurements that they are held against; for the tests and the benchmarks."""

import csv
from itertools import pairwise
from math import inf
from pathlib import Path

from simulation.engine.common.clock import TICK_S
from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.way import Way
from simulation.engine.plant.motion import Motion
from stations.documents import read_document
from stations.spec import CarTypeSpec
from tests.runs import driverless, line_of, run_on, setup
from tests.stops import first_stops_mm

DATA = Path(__file__).parents[2] / "shared" / "data"
METERED = DATA / "profiles" / "beijing-yizhuang-metered.csv"
PATHS = DATA / "running-times"
# Of each section: the mean of the two trips of the night test (github.com/iwangzhengchao/MyThesis).
MEAN_TRIP = {
    "run_s": [188, 107.5, 156, 136, 81.5, 110.5, 96.5, 100, 162, 146.5, 136, 97.5, 102],
    "traction_kwh": [25, 16.5, 33, 19.5, 15, 19, 16, 16, 22.5, 21.5, 15.5, 19.5, 19],
    "regenerated_kwh": [11.5, 9, 9, 11.5, 11, 12, 9.5, 10, 13, 12, 17.5, 12, 9.5],
}
# As TrainRuns.jl works them out.
FLAT_OUT_S = {"const": 391.6, "slope": 395.5, "speed": 523.3}
LINE_2_STOCK = {"mass_t": 341.5, "power_kw": 4_200}


def metered_trips():
    rows = list(csv.DictReader(METERED.read_text().splitlines()))
    trips = {f"trip {n}": [row for row in rows if row["round_trip"] == n] for n in "12"}
    return {name: {key: [float(row[key]) for row in own] for key in MEAN_TRIP} for name, own in trips.items()}


def running_s(calls):
    return [there["arrived_s"] - here["departed_s"] for here, there in pairwise(calls)]


def on_yizhuang(run_s, service="down", driving="driverless", **fields):
    """Each section's figures, under the names of a metered trip."""
    trains = [{"id": "test", "service": service, "driving": driving, "run_s": run_s}]
    outcome = run_on("yizhuang", trains=trains, duration_s=2_200 + sum(run_s), **fields)
    assert (outcome.hazards, outcome.alarms, outcome.result["warnings"]) == ([], [], [])
    calls = outcome.result["calls"]
    energy = {key: [call[key] for call in calls[1:]] for key in ("traction_kwh", "regenerated_kwh")}
    return {"run_s": running_s(calls)} | energy


def loaded_stop_mm(load_percent, seed):
    """Line 2's train at Hapjeong, from rest 600 m out."""
    trains = [driverless(start_m=600, load_percent=load_percent)]
    return first_stops_mm(1, seed=seed, trains=trains, options=LINE_2_STOCK)


def loaded_yizhuang_stops_mm(load_percent, seed):
    """Either way, and flat out or with time in hand."""
    service, run_s = ("down", "up")[seed % 2], [] if seed % 4 < 2 else [time_s + 10 for time_s in MEAN_TRIP["run_s"]]
    plan = {"id": "test", "service": service, "driving": "driverless", "load_percent": load_percent}
    trains = [plan | {"run_s": run_s if service == "down" else run_s[::-1]}]
    return first_stops_mm(14, seed=seed, line=line_of("yizhuang"), trains=trains, duration_s=3_000)


def plant_on(car, sections):
    """A train alone, with its nose at 0 m. Each section is its length, limit and gradient."""
    stretches = [(500, *sections[0][1:]), *sections, (500, *sections[-1][1:])]
    tracks = [
        {"slug": f"t{n}", "from_node": f"n{n}", "to_node": f"n{n + 1}", "length_m": length_m}
        | {"speed_limit_kmh": limit_kmh, "gradient_permille": gradient}
        for n, (length_m, limit_kmh, gradient) in enumerate(stretches)
    ]
    service = {"slug": "path", "origin": "n0", "destination": f"n{len(tracks)}"}
    made = setup(line={"slug": "path", "tracks": tracks, "services": [service], "car_types": [car]}, trains=[])
    way = Way(made.network, made.roster.plans["path"], 0, {}, car_type=car)
    way.lay_to(inf, car.nose_mm)
    way.renew_at_mm = inf
    return Motion(car, Dynamics.of(car), way, 500_000 - car.nose_mm)


def drive_flat_out(motion, brake_mps2):
    """At full traction, at each limit itself, and braking at the last moment. Returns the time to the path's end."""
    *legs, beyond = motion.way.legs
    points, ticks = [(leg.start_mm, leg.limit_mps) for leg in legs] + [(beyond.start_mm, 0)], 0
    while motion.speed_mps or not ticks:
        speed, nose_mm = motion.speed_mps, motion.nose_mm
        wanted = 2 * (motion.limit_mps - speed)
        for at_mm, to_mps in points:
            if speed > to_mps and (at_mm > nose_mm or not to_mps):
                needed = (speed**2 - to_mps**2) / (2 * max(1, at_mm - nose_mm) / 1000)
                wanted = min(wanted, -needed) if needed >= brake_mps2 else wanted
        motion.step(wanted + motion.drag_mps2)
        ticks += 1
    assert abs(motion.nose_mm - beyond.start_mm) < 1_000
    return ticks * TICK_S


def trainruns_s(path):
    """The regional train of TrainRuns.jl, loaded, on one of its paths."""
    [vehicle] = read_document((PATHS / "train.yaml").read_bytes())["vehicles"]
    [found] = read_document((PATHS / f"path-{path}.yaml").read_bytes())["paths"]
    mass_t, driven_t = vehicle["mass"], vehicle["mass_traction"]
    # Its resistance is a constant, and a term in (v + 15)².
    base_kn = 9.81e-3 * (vehicle["base_resistance"] * driven_t + vehicle["rolling_resistance"] * (mass_t - driven_t))
    air_kn = 9.81e-3 * vehicle["air_resistance"] * mass_t / 100**2
    car = CarTypeSpec(
        slug="desiro",
        cars=2,
        car_pitch_mm=21_000,
        nose_mm=3_120,
        max_speed_kmh=vehicle["speed_limit"],
        acceleration_kmhps=6,
        mass_t=mass_t,
        rotating_mass_percent=100 * (vehicle["rotation_mass"] - 1),
        person_kg=100,
        effort_speeds_kmh=[kmh for kmh, _ in vehicle["tractive_effort"]],
        effort_kn=[newtons / 1000 for _, newtons in vehicle["tractive_effort"]],
        resistance_a_kn=base_kn + 15**2 * air_kn,
        resistance_b_kn=2 * 15 * air_kn,
        resistance_c_kn=air_kn,
    )
    sections = [(end[0] - at_m, kmh, slope) for (at_m, kmh, slope), end in pairwise(found["characteristic_sections"])]
    motion = plant_on(car, sections)
    motion.carry(round(vehicle["load_limit"] * 10))
    return drive_flat_out(motion, -vehicle["a_braking"])
