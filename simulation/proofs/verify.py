"""Runs every rig's search, and makes a scenario of each counterexample."""

import gc
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from simulation.engine.simulation import Simulation
from simulation.proofs.authority import AuthorityRig, PointsRig
from simulation.proofs.door_lamp import LampRig
from simulation.proofs.doors import DoorsRig
from simulation.proofs.keys import KeysRig
from simulation.proofs.search import Rig, search
from simulation.proofs.site import Site
from simulation.proofs.start import StartRig
from simulation.proofs.stop_position import TcuRig
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import prepare
from stations import bundled
from stations.spec import Driving, InvalidInputError, LineSpec

JUNCTION = "junction"
DISTURBANCES = 1
ORDERS = 2
# The scenario goes on for this long after its hazard.
AFTERMATH_S = 15

Mapper = Callable[[Callable[[Any], Any], list[Any]], Iterable[Any]]


@dataclass(frozen=True, slots=True)
class Property:
    name: str
    claim: str
    # None where the search stopped before it could tell.
    holds: bool | None
    states: int
    bounds: str
    # Of a broken one: the shortest way there, and a scenario in which a monitor sees it.
    counterexample: list[str] | None = None
    scenario: dict[str, Any] | None = None


def rigs(line: LineSpec, platform: str, options: dict[str, Any]) -> list[Callable[[], Rig]]:
    """Raises InvalidInputError. A rig is made in the process that searches it; the slowest come first."""
    site, junction = Site.of(line, platform, options), bundled.line(JUNCTION)
    return [
        partial(DoorsRig, site, by_hand=True),
        partial(KeysRig, junction, "abc", DISTURBANCES),
        *[partial(StartRig, site, driving, ORDERS) for driving in Driving],
        *[partial(AuthorityRig, meeting, DISTURBANCES, orders=1) for meeting in ("converging", "facing", "following")],
        partial(PointsRig, junction, DISTURBANCES, faults=1),
        partial(KeysRig, junction, "ab", DISTURBANCES),
        *([partial(TcuRig, site, with_stuck_sensor=True)] if site.platform.laser else []),
        partial(TcuRig, site, with_stuck_sensor=False),
        partial(DoorsRig, site, by_hand=False),
        partial(LampRig, site),
    ]


def verify(makers: list[Callable[[], Rig]], mapped: Mapper = map) -> list[Property]:
    return sorted((found for each in mapped(decide, makers) for found in each), key=lambda found: found.name)


def decide(make_rig: Callable[[], Rig]) -> list[Property]:
    rig = make_rig()
    # The search makes millions of tuples and no cycles, and the collector would double its time.
    gc.disable()
    try:
        outcome = search(rig)
    finally:
        gc.enable()
    found = []
    for name, claim in rig.claims.items():
        labels = outcome.counterexamples.get(name)
        shown = (_collapsed(rig.in_words(labels)), _staged(rig, labels, name, claim)) if labels else (None, None)
        holds = False if labels else outcome.is_complete or None
        found.append(Property(name, claim, holds, outcome.states, rig.bounds, *shown))
    return found


def _collapsed(words: list[str]) -> list[str]:
    counted = ((text, len(list(same))) for text, same in groupby(words))
    return [text if count == 1 else f"{text} (×{count})" for text, count in counted]


def _staged(rig: Rig, labels: list[Any], name: str, claim: str) -> dict[str, Any] | None:
    """The first of the rig's scenarios in which a monitor trips; or, for a claim of progress, the first of all."""
    first = None
    for plan in rig.scenarios(labels):
        scenario = {"name": f"Counterexample to {name}", "description": f"This breaks the claim: {claim}"} | plan
        first = first or scenario
        if hazards := _hazards(scenario):
            scenario["duration_s"] = min(scenario["duration_s"], round(hazards[0]["t_s"]) + AFTERMATH_S)
            return _as_written(scenario | {"expect": {"hazards": sorted({e["kind"] for e in _hazards(scenario)})}})
    return first and _as_written(first)


def _hazards(scenario: dict[str, Any]) -> list[dict[str, Any]]:
    try:
        simulation = Simulation(prepare(Scenario.parse(scenario)))
    except InvalidInputError:
        return []
    return [event for event in simulation.run() if event["level"] == "hazard"]


def _as_written(scenario: dict[str, Any]) -> dict[str, Any]:
    """A line that is as it was shipped goes by its name, and any other is written in place."""
    line = scenario["line"]
    is_shipped = line.slug in bundled.line_slugs() and line == bundled.line(line.slug)
    return scenario | {"line": line.slug if is_shipped else line.model_dump(mode="json")}
