"""The shortest even interval at which a scenario's trains can follow each other, with none delayed.

Each train first runs alone. Then they enter in their order, one headway apart, and the headway is bisected: it is long
enough if every train leaves the line within `allowed_delay_s` of its time alone, with no hazard.
"""

from bisect import bisect_left
from dataclasses import replace
from functools import cache
from math import ceil
from typing import Any

from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.setup import Setup
from simulation.studies.cases import Case, Pulse, amended, findings, finishing_times_s, play
from simulation.studies.schema import StudySpec
from simulation.studies.sweep import Sweep
from stations.spec.problems import refusal

STEP_S = 0.5
MOST_TRAINS = 20


class HeadwaySearch(Sweep):
    def __init__(self, study: StudySpec) -> None:
        super().__init__(study)
        self._measures = list(dict.fromkeys(["min_headway_s", *self._measures]))

    def _check_cell(self, setup: Setup) -> None:
        super()._check_cell(setup)
        scenario = setup.scenario
        if scenario.fleet or scenario.timetable or not 2 <= len(scenario.trains) <= MOST_TRAINS:
            raise refusal(
                "trains", f"a headway search takes 2 to {MOST_TRAINS} named trains, and no fleet or timetable"
            )
        if any(working.plan.repeat_from is not None for _, working in setup.roster.workings):
            raise refusal("trains", "a headway search needs trains that leave the line, which they do not on a loop")

    def _run(self, setup: Setup, changes: dict[str, Any], pulse: Pulse) -> Case:
        trains, alone_s = [train.id for train in setup.scenario.trains], dict[str, float]()
        for index, train in enumerate(trains):
            # The others are due only after the end.
            never_s = (setup.scenario.duration_s or 0) + 1
            departures_s = [0 if other == train else never_s for other in trains]
            simulation, events = play(_entering_at(setup, departures_s), pulse, _has_a_train_finished)
            if train not in finishing_times_s(events):
                reason = f"trains[{index}] does not leave the line within duration_s, even alone"
                return findings(simulation, events, changes | _as_changes(trains, departures_s)) | {"error": reason}
            alone_s |= finishing_times_s(events)

        @cache
        def played(steps: int) -> tuple[Simulation, list[Event]]:
            departures_s = [index * steps * STEP_S for index in range(len(trains))]
            duration_s = departures_s[-1] + max(alone_s.values()) + self._study.allowed_delay_s
            return play(amended(_entering_at(setup, departures_s), duration_s=duration_s), pulse)

        def is_enough(steps: int) -> bool:
            events = played(steps)[1]
            left_s = finishing_times_s(events)
            due_s = {train: index * steps * STEP_S + alone_s[train] for index, train in enumerate(trains)}
            is_on_time = all(t in left_s and left_s[t] <= due_s[t] + self._study.allowed_delay_s for t in trains)
            return is_on_time and not any(event["level"] == "hazard" for event in events)

        # At the longest, no two trains are on the line together.
        longest = ceil(max(alone_s.values()) / STEP_S) + 1
        steps = bisect_left(range(longest), True, lo=1, key=is_enough)
        changes = changes | _as_changes(trains, [index * steps * STEP_S for index in range(len(trains))])
        case = self._measured(*played(steps), changes, steps * STEP_S)
        return case if is_enough(steps) else case | {"error": "no headway is free of delay and hazard"}


def _has_a_train_finished(_: Simulation, latest: list[Event]) -> bool:
    return bool(finishing_times_s(latest))


def _entering_at(setup: Setup, departures_s: list[float]) -> Setup:
    pairs = zip(setup.roster.workings, departures_s, strict=True)
    workings = [(place, replace(working, depart_s=at_s)) for (place, working), at_s in pairs]
    return replace(setup, roster=replace(setup.roster, workings=workings))


def _as_changes(trains: list[str], departures_s: list[float]) -> dict[str, Any]:
    return {f"trains.{train}.depart_s": at_s for train, at_s in zip(trains, departures_s, strict=True)}
