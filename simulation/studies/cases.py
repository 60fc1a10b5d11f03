"""What every kind of study has: numbered cases, each a scenario that can be run again on its own."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup
from simulation.studies.schema import LONGEST_CASE_S, StudySpec
from simulation.studies.settings import changed
from stations.spec.problems import refusal

PULSE_EVERY_MS = 1_000

# Plain data. `scenario` is a place among the study's scenarios, and `changes` make that one this case.
Case = dict[str, Any]
# Called every simulated second. A worker renews its lease there, and raises to give up.
Pulse = Callable[[], None]


class Plan(Protocol):
    @property
    def count(self) -> int: ...

    @property
    def together(self) -> int:
        """So many cases in a row share some work, and are best run by one process."""

    def case(self, number: int) -> Case:
        """What is known before it has run."""

    def run(self, number: int, pulse: Pulse) -> Case:
        """What running it adds."""

    def summary(self, cases: list[Case]) -> dict[str, Any]: ...


def scenario_of(study: StudySpec, case: Case) -> dict[str, Any]:
    """It gives the case's digest."""
    base = list(study.bases.values())[case["scenario"]].model_dump(mode="json")
    name = f"{study.name[:100]}, case {case['case']}"
    about = ", ".join(f"{setting}: {label}" for setting, label in case["settings"].items())
    return changed(base, case["changes"]) | {"name": name, "description": about[:2_000], "speed": None}


def check_length(scenario: Scenario) -> None:
    if scenario.duration_s is None or scenario.duration_s > LONGEST_CASE_S:
        raise refusal("duration_s", f"is required in a study, and at most {LONGEST_CASE_S:,}")


def amended(setup: Setup, **fields: Any) -> Setup:
    """For fields that the roster does not depend on. It spares the checks, which cost more than a short run."""
    return replace(setup, scenario=setup.scenario.model_copy(update=fields))


def play(
    setup: Setup,
    pulse: Pulse,
    is_enough: Callable[[Simulation, list[Event]], bool] = lambda *_: False,
    least_s: float = 0,
) -> tuple[Simulation, list[Event]]:
    """To the end; or, from `least_s` on, until no train is left or to come.

    `is_enough` is asked each second, with that second's events.
    """
    simulation = Simulation(setup)
    events, world, actions = simulation.take_events(), simulation.world, len(setup.scenario.actions)
    while not simulation.is_over:
        simulation.advance(simulation.now_ms + PULSE_EVERY_MS)
        pulse()
        events += (latest := simulation.take_events())
        is_busy = world.trains or world.dispatcher.waiting or world.scripted_actions_done < actions
        if is_enough(simulation, latest) or not (is_busy or world.around.awake or simulation.now_ms < least_s * 1000):
            break
    return simulation, events


def counted_s(setup: Setup) -> float:
    """People go on waiting after the last train, so runs that are to be compared must last equally long."""
    return (setup.scenario.duration_s or 0) if setup.journeys else 0


def findings(simulation: Simulation, events: list[Event], changes: dict[str, Any]) -> Case:
    kinds = {
        level: list(dict.fromkeys(e["kind"] for e in events if e["level"] == level)) for level in ("hazard", "alarm")
    }
    return {
        "changes": changes | {"duration_s": simulation.now_ms / 1000},
        "digest": simulation.digest,
        "hazards": kinds["hazard"],
        "alarms": kinds["alarm"],
    }


def finishing_times_s(events: list[Event]) -> dict[str, float]:
    return {event["subject"]: event["t_s"] for event in events if event["kind"] == "train_finished"}
