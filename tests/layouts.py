"""Runs the layout cases, as they are or changed."""

from pathlib import Path

from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled
from stations.documents import read_file
from tests.runs import Outcome

FOLDER = Path(__file__).parent / "simulation/engine/layout_cases"


def case(name):
    return read_file(FOLDER / f"{name}.yaml")


def part(scenario, kind, slug):
    line = scenario["line"]
    parts = [p for s in line["stations"] for p in s["platforms"]] if kind == "platforms" else line[kind]
    return next(each for each in parts if each["slug"] == slug)


def setup_of(scenario, **fields):
    line = {"car_types": bundled.car_types()} | scenario["line"]
    return prepare(Scenario.parse(scenario | fields | {"line": line}))


def play(scenario, **fields):
    simulation = Simulation(setup_of(scenario, **fields))
    events = list(simulation.run())
    return Outcome(simulation, events, simulation.result(events))


def runs_to_its_end(scenario, **fields):
    outcome = play(scenario, **fields)
    assert (outcome.hazards, [kind for kind in outcome.alarms if kind != "train_not_entered"]) == ([], [])
    assert [train["id"] for train in outcome.result["trains"] if not train["finished"]] == []
    return outcome


def calls(outcome, train=None):
    """Those at which the doors opened."""
    opened = [call for call in outcome.result["calls"] if call["train_doors_opened_s"] is not None]
    return [call for call in opened if train in (None, call["train"])]


def first_s(outcome, kind, subject, **details):
    return next(e["t_s"] for e in outcome.of(kind) if e["subject"] == subject and details.items() <= e.items())
