"""The commands' wall time, as installed from the wheel. Each function returns whether the target is met."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from simulation.loading import compiled
from tests.benchmarks import loops
from tests.runs import scenario
from tests.service_process import environment

SUMO = "eclipse-sumo==1.29.0"
ROUNDS = 5
SCALE, SCALE_ROUNDS, MOST_SLOWING = 10, 2, 12
BERTHINGS = 10_000
_WORK = TemporaryDirectory()


def against_sumo(_):
    folder = _installed()
    _timed(sys.executable, "-m", "pip", "--python", folder / "bin/python", "install", SUMO)
    [home] = folder.glob("lib/*/site-packages/sumo")
    loops.write_sumo_files(folder)
    _timed(home / "bin/netconvert", "-n", "loop.nod.xml", "-e", "loop.edg.xml", "--no-internal-links", "-o", "net.xml")
    options = ["--railsignal-moving-block", "--step-length", 0.05, "--end", loops.HOUR_S, "--stop-output", "stops.xml"]
    commands = {"SUMO": [home / "bin/sumo", "-n", "net.xml", "-r", "loop.rou.xml", "--no-step-log", *options]}
    for driving in ("manual", "driverless"):
        commands[driving] = _simulate(loops.write_scenario(folder / f"{driving}.json", driving))
    found = _in_turn(commands, ROUNDS)
    sumo_s = median(found["SUMO"][0])
    for name, (times_s, output) in found.items():
        stops = (folder / "stops.xml").read_text().count("<stopinfo") if name == "SUMO" else _stops(output)
        spread = f"{min(times_s):.1f} to {max(times_s):.1f}"
        print(f"{name}: {median(times_s):.1f} s ({spread}), {median(times_s) / sumo_s:.2f} of SUMO's; {stops:,} stops")
    return all(median(times_s) <= sumo_s for times_s, _ in found.values())


def at_scale(_):
    folder, ratios = _installed(), []
    for driving in ("manual", "driverless"):
        commands = {n: _simulate(loops.write_scenario(folder / f"{n}.json", driving, n)) for n in (1, SCALE)}
        found = _in_turn(commands, SCALE_ROUNDS)
        small_s, large_s = (median(times_s) for times_s, _ in found.values())
        ratios.append(large_s / small_s)
        stops = " and ".join(f"{_stops(output):,}" for _, output in found.values())
        print(f"Scale, {driving}: {small_s:.1f} s and {large_s:.1f} s, or {ratios[-1]:.1f} times; {stops} stops")
    return max(ratios) <= MOST_SLOWING


def berthings(_):
    folder = _installed()
    study = {"scenario": scenario(), "seeds": BERTHINGS, "until": "first_halt", "measures": ["stop_error_mm"]}
    (folder / "study.json").write_text(json.dumps(study))
    took_s, output = _timed(folder / "bin/station-twin", "study", "study.json", "--json", "--processes", 2)
    count = json.loads(output)["cells"][0]["measures"]["stop_error_mm"]["n"]
    print(f"Berthings: {count:,} in {took_s:.1f} s on two processes")
    return count == BERTHINGS and took_s < 60


def proofs(_):
    took_s, output = _timed(_installed() / "bin/station-twin", "verify", "--json")
    properties = json.loads(output)["properties"]
    print(f"Proofs: {took_s:.1f} s;", ", ".join(f"{each['name']} {each['states']:,}" for each in properties))
    return took_s < 60


@cache
def _installed():
    folder = Path(_WORK.name)
    _timed(sys.executable, "-m", "venv", "--without-pip", folder)
    _timed(sys.executable, "-m", "build", "--wheel", "--outdir", folder, compiled.ROOT, TWIN_BUILD_DIR=compiled.BUILD)
    locked = ["-r", compiled.ROOT / "requirements/run.txt"]
    _timed(sys.executable, "-m", "pip", "--python", folder / "bin/python", "install", *locked, *folder.glob("*.whl"))
    # Only a folder's first command migrates it.
    _timed(folder / "bin/station-twin", "token", "admin")
    return folder


def _simulate(path):
    return [_installed() / "bin/station-twin", "simulate", path, "--json"]


def _stops(output):
    return sum(call["departed_s"] is not None for call in json.loads(output)["calls"])


def _in_turn(commands, rounds):
    """So that a machine whose speed wanders treats them alike. Gives each one's times, and its last output."""
    timed = [{name: _timed(*command) for name, command in commands.items()} for _ in range(rounds)]
    return {name: ([each[name][0] for each in timed], timed[-1][name][1]) for name in commands}


def _timed(*command, **more):
    variables = environment(Path(_WORK.name, "data"), **{name: os.fspath(value) for name, value in more.items()})
    began = perf_counter()
    done = subprocess.run([*map(str, command)], cwd=_WORK.name, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr or done.stdout[-2_000:]
    return perf_counter() - began, done.stdout
