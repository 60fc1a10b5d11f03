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
from simulation.studies.cases import Case, Pulse, amended, check_length, counted_s, findings, play
from simulation.studies.losses import Timesheet
from simulation.studies.measures import MEASURES, Observed
from simulation.studies.schema import StudySpec, Until
from simulation.studies.settings import changed
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal, unknown, within

SEEDS = 2**63
MOST_SETUPS_KEPT = 10

Played = tuple[Simulation, list[Event], Timesheet]


class Sweep:
    def __init__(self, study: StudySpec) -> None:
        assert study.scenario is not None
        self._study, self._base = study, study.scenario.model_dump(mode="json")
        self._choices = {setting: study.choices(setting) for setting in study.vary}
        self._cells = [dict(zip(self._choices, labels, strict=True)) for labels in product(*self._choices.values())]
        self._measures = list(dict.fromkeys(study.measures or MEASURES))
        self.count = len(self._cells) * study.seeds
        self._has_demand = any(self._choices.get("demand", {"": self._base["demand"]}).values())
        self._measures_loss = self._has_demand and study.can_measure_loss and "lost_minutes" in self._measures
        self._groups = self._grouped()
        self.together = len(self._groups[0])
        # Cases come group by group.
        self._setup = lru_cache(maxsize=min(self.together, MOST_SETUPS_KEPT) + 1)(self._prepared)
        self._undisturbed: dict[tuple[int, int], Played] = {}

    def _grouped(self) -> list[list[int]]:
        """Cells that differ only in their actions share an undisturbed run. With none to share, each is alone."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for cell, settings in enumerate(self._cells):
            others = (v for name, v in settings.items() if not self._measures_loss or name.split(".")[0] != "actions")
            groups.setdefault(tuple(others), []).append(cell)
        return list(groups.values())

    def check(self) -> None:
        """Raises InvalidInputError."""
        for index, name in enumerate(self._study.measures):
            if MEASURES[name].needs_demand and not self._has_demand:
                raise refusal(f"measures[{index}]", f"`{name}` is of passengers, and the scenario has no `demand`")
        known = [platform["slug"] for station in self._base["line"]["stations"] for platform in station["platforms"]]
        for index, slug in enumerate(self._study.platforms):
            if slug not in known:
                raise refusal(f"platforms[{index}]", unknown("platform", slug, known))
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
        group, turn = divmod(number // self.together, self._study.seeds)
        cell = self._groups[group][number % self.together]
        # Every cell has the same seeds, so that a difference between two comes from their settings.
        seed = self._base["seed"] + turn
        changes = self._changes(cell) | {"seed": seed if seed < SEEDS else seed - 2 * SEEDS}
        return {"case": number, "cell": cell, "scenario": 0, "settings": self._cells[cell], "changes": changes}

    def run(self, number: int, pulse: Pulse) -> Case:
        case = self.case(number)
        setup = amended(self._setup(case["cell"]), seed=case["changes"]["seed"])
        if not (self._measures_loss and setup.journeys):
            return self._run(setup, case["changes"], pulse)
        key = divmod(number // self.together, self._study.seeds)
        if key not in self._undisturbed:
            self._undisturbed = {key: self._played(amended(setup, actions=()), pulse)}
        undisturbed = self._undisturbed[key]
        simulation, events, sheet = self._played(setup, pulse) if setup.scenario.actions else undisturbed
        lost_minutes = round(sheet.minutes - undisturbed[2].minutes, 1) + 0.0
        return self._measured(simulation, events, case["changes"], None, round(sheet.minutes, 1), lost_minutes)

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
        simulation, events, sheet = self._played(setup, pulse)
        return self._measured(simulation, events, changes, None, round(sheet.minutes, 1))

    def _played(self, setup: Setup, pulse: Pulse) -> Played:
        stops_early, sheet = self._study.until is Until.FIRST_HALT, Timesheet()

        def is_enough(simulation: Simulation, latest: list[Event]) -> bool:
            sheet.note(simulation)
            return stops_early and any(event["kind"] == "halted" for event in latest)

        return (*play(setup, pulse, is_enough, counted_s(setup)), sheet)

    def _measured(
        self,
        simulation: Simulation,
        events: list[Event],
        changes: dict[str, Any],
        min_headway_s: float | None = None,
        passenger_minutes: float | None = None,
        lost_minutes: float | None = None,
    ) -> Case:
        line, result = simulation.world.setup.line, simulation.result(events)
        if wanted := self._study.platforms:
            result["calls"] = [call for call in result["calls"] if call["platform"] in wanted]
        tolerances_mm = {p.slug: int(p.tolerance_mm) for p in line.platforms}
        capacities = {car.slug: car.people_at(100) for car in line.car_types}
        observed = Observed(result, events, tolerances_mm, min_headway_s, capacities, passenger_minutes, lost_minutes)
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
