"""A scenario over seeds and over every combination of some settings. Each combination is a cell."""

from collections import Counter
from functools import lru_cache
from itertools import product
from typing import Any

from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup, prepare
from simulation.studies import statistics
from simulation.studies.cases import Case, Pulse, amended, check_length, findings, play
from simulation.studies.measures import MEASURES, Observed
from simulation.studies.schema import StudySpec, Until
from simulation.studies.settings import changed
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal, within

SEEDS = 2**63


class Sweep:
    def __init__(self, study: StudySpec) -> None:
        assert study.scenario is not None
        self._study, self._base = study, study.scenario.model_dump(mode="json")
        self._choices = {setting: study.choices(setting) for setting in study.vary}
        self._cells = [dict(zip(self._choices, labels, strict=True)) for labels in product(*self._choices.values())]
        self._measures = list(dict.fromkeys(study.measures or MEASURES))
        self.count = len(self._cells) * study.seeds
        # Cases come cell by cell.
        self._setup = lru_cache(maxsize=2)(self._prepared)

    def check(self) -> None:
        """Raises InvalidInputError."""
        for setting, choices in self._choices.items():
            try:
                if setting in ("seed", "line"):
                    raise refusal("", "cannot be varied; use `seeds`, or a study for each line")
                changed(self._base, {setting: next(iter(choices.values()))})
            except InvalidInputError as error:
                raise InvalidInputError(Problem(f"vary.{setting}", p.message) for p in error.problems) from None
        for cell, settings in enumerate(self._cells):
            try:
                self._check_cell(self._setup(cell))
            except InvalidInputError as error:
                named = ", ".join(f"{setting}={label}" for setting, label in settings.items())
                place = "scenario" if self._has_without_changes(error) else f"vary[{named}]"
                raise InvalidInputError(within(place, error.problems)) from None

    def _has_without_changes(self, error: InvalidInputError) -> bool:
        try:
            self._check_cell(prepare(Scenario.parse(self._base)))
        except InvalidInputError as own:
            return own.problems == error.problems
        return False

    def case(self, number: int) -> Case:
        cell, turn = divmod(number, self._study.seeds)
        # Every cell has the same seeds, so that a difference between two comes from their settings.
        seed = self._base["seed"] + turn
        changes = self._changes(cell) | {"seed": seed if seed < SEEDS else seed - 2 * SEEDS}
        return {"case": number, "cell": cell, "scenario": 0, "settings": self._cells[cell], "changes": changes}

    def run(self, number: int, pulse: Pulse) -> Case:
        case = self.case(number)
        setup = amended(self._setup(case["cell"]), seed=case["changes"]["seed"])
        return self._run(setup, case["changes"], pulse)

    def summary(self, cases: list[Case]) -> dict[str, Any]:
        by_cell: list[list[Case]] = [[] for _ in self._cells]
        for case in cases:
            by_cell[case["cell"]].append(case)
        measured = [name for name in self._measures if any(case["samples"].get(name) for case in cases)]
        return {
            "varied": list(self._choices),
            "measures": {name: {"label": MEASURES[name].label, "is_rate": MEASURES[name].is_rate} for name in measured},
            "cells": [
                {
                    "settings": settings,
                    "cases": len(own),
                    "hazards": dict(Counter(kind for case in own for kind in case["hazards"])),
                    "measures": {name: _figures(name, own) for name in measured},
                }
                for settings, own in zip(self._cells, by_cell, strict=True)
            ],
        }

    def _check_cell(self, setup: Setup) -> None:
        check_length(setup.scenario)

    def _run(self, setup: Setup, changes: dict[str, Any], pulse: Pulse) -> Case:
        stops_early = self._study.until is Until.FIRST_HALT
        played = play(setup, pulse, lambda _, latest: stops_early and any(e["kind"] == "halted" for e in latest))
        return self._measured(*played, changes)

    def _measured(
        self, simulation: Simulation, events: list[Event], changes: dict[str, Any], min_headway_s: float | None = None
    ) -> Case:
        tolerances_mm = {p.slug: int(p.tolerance_mm) for p in simulation.world.setup.line.platforms}
        observed = Observed(simulation.result(events), events, tolerances_mm, min_headway_s)
        samples = {name: list(MEASURES[name].samples(observed)) for name in self._measures}
        return findings(simulation, events, changes) | {"samples": {name: v for name, v in samples.items() if v}}

    def _changes(self, cell: int) -> dict[str, Any]:
        return {setting: self._choices[setting][label] for setting, label in self._cells[cell].items()}

    def _prepared(self, cell: int) -> Setup:
        return prepare(Scenario.parse(changed(self._base, self._changes(cell))))


def _figures(name: str, cases: list[Case]) -> dict[str, Any] | None:
    by_case = [case["samples"][name] for case in cases if name in case["samples"]]
    if not by_case:
        return None
    return statistics.of_rate(by_case) if MEASURES[name].is_rate else statistics.of_quantity(by_case)
