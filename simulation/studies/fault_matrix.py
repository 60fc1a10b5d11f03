"""Every fault of the catalogue, one at a time, at each phase of a train's call or route: a failure-mode analysis.

A run with no fault gives the phases, and the trains' and passengers' times that each fault's are held against.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Any

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import FAULTS
from simulation.scenario.schema import TimedAction
from simulation.scenario.setup import Setup, prepare
from simulation.studies.cases import Case, Pulse, amended, check_length, counted_s, findings, finishing_times_s, play
from simulation.studies.losses import Timesheet
from simulation.studies.phases import Passage, calls_of, route_of
from simulation.studies.schema import MOST_CASES, StudySpec
from stations.spec import InvalidInputError
from stations.spec.problems import refusal, unknown, within

# Nothing has moved for a dwell and this long, so only an operator can help. The crew's own retries come sooner.
STANDSTILL_S = 75
# A train that creeps on gets this many times the undisturbed run.
PATIENCE = 6
MOST_TRAINS = 5
# With trains that never all leave, every case lasts the whole scenario.
LONGEST_SERVICE_S = 1_800
# Passengers count as delayed once they lose more than `allowed_delay_s` would cost about a train's load of them.
TRAIN_LOAD = 1_000

# A train, the platform that it departs from or none as it leaves the line, and how often it has done so.
Mark = tuple[str, str, int]


class Effect(StrEnum):
    NONE = "no effect"
    DELAY = "delay"
    MISSED_STOP = "missed stop"
    SAFE_STOP = "safe stop"
    HAZARD = "hazard"


@dataclass(frozen=True, slots=True)
class Baseline:
    setup: Setup
    # A loop, a fleet or a timetable: trains are still running when the scenario ends.
    is_service: bool
    marks_s: dict[Mark, float]
    alarms: set[tuple[str, str]]
    missed: set[tuple[str, str]]
    sheet: Timesheet
    calls: list[Passage]
    route: Passage | None


@dataclass(frozen=True, slots=True)
class Matrix:
    """One table of faults by phase."""

    scenario: int
    name: str
    passage: Passage


class FaultMatrix:
    together = 1

    def __init__(self, study: StudySpec, planned_cases: int | None = None) -> None:
        """`planned_cases` are those of a stored study. Raises InvalidInputError."""
        self._study, self._baselines, matrices = study, [], []
        for index, (place, scenario) in enumerate(study.bases.items()):
            try:
                check_length(scenario)
                self._baselines.append(baseline := _baseline(prepare(scenario)))
                matrices += _matrices(index, baseline, study.platforms)
            except InvalidInputError as error:
                raise InvalidInputError(within(place, error.problems)) from None
        known = [platform.slug for baseline in self._baselines for platform in baseline.setup.line.platforms]
        for index, slug in enumerate(study.platforms):
            if slug not in known:
                raise refusal(f"platforms[{index}]", unknown("platform", slug, known))
        # A scenario with both a call and a route has the route last.
        one_each = list({matrix.scenario: matrix for matrix in matrices}.values())
        self._number(one_each)
        # Its call is left out if another scenario is a call, or if the study was stored without it.
        has_call = any(matrix.passage.platform for matrix in one_each)
        if study.platforms or not (has_call or planned_cases == self.count):
            self._number(matrices)
        if self.count > MOST_CASES:
            raise refusal("platforms", f"makes {self.count:,} cases; a study takes at most {MOST_CASES:,}")

    def _number(self, matrices: list[Matrix]) -> None:
        self._matrices = matrices
        self._rows = [
            (index, fault, target)
            for index, matrix in enumerate(matrices)
            for fault, entry in FAULTS.items()
            for target in dict.fromkeys(name for name, kind in matrix.passage.devices if kind in entry.devices)
        ]
        self._cases = [
            (row, phase) for row, (index, _, _) in enumerate(self._rows) for phase in matrices[index].passage.phases_s
        ]
        self.count = len(self._cases)

    def case(self, number: int) -> Case:
        row, phase = self._cases[number]
        index, fault, target = self._rows[row]
        matrix = self._matrices[index]
        baseline = self._baselines[matrix.scenario]
        own = [action.model_dump(mode="json", exclude_none=True) for action in baseline.setup.scenario.actions]
        injection = {"at_s": matrix.passage.phases_s[phase], "do": "inject", "fault": fault, "target": target}
        settings = {"fault": fault, "target": target, "phase": phase}
        return {
            "case": number,
            "cell": row,
            "scenario": matrix.scenario,
            "settings": settings,
            "changes": {"actions": [*own, injection]},
        }

    def run(self, number: int, pulse: Pulse) -> Case:
        case = self.case(number)
        baseline, actions = self._baselines[case["scenario"]], case["changes"]["actions"]
        least_s, sheet = counted_s(baseline.setup), Timesheet()
        at_s, longest_s = actions[-1]["at_s"], baseline.setup.scenario.duration_s
        if not baseline.is_service:
            longest_s = max(least_s, PATIENCE * max(baseline.marks_s.values()))
        setup = amended(baseline.setup, actions=tuple(map(TimedAction.parse, actions)), duration_s=longest_s)
        still_s = STANDSTILL_S + max((platform.dwell_s for platform in setup.line.platforms), default=0)
        moved_s: float = at_s
        stands_since_s: dict[str, float] = {}

        def is_at_a_standstill(simulation: Simulation, _: list[Event]) -> bool:
            nonlocal moved_s
            sheet.note(simulation)
            world, now_s = simulation.world, simulation.now_ms / 1000
            if baseline.is_service:
                for train, onboard in world.trains.items():
                    if onboard.train.motion.speed_mps or train not in stands_since_s:
                        stands_since_s[train] = now_s
                return False
            is_awaited = any(due_ms > simulation.now_ms for due_ms, _, _ in world.dispatcher.waiting)
            if is_awaited or any(onboard.train.motion.speed_mps for onboard in world.trains.values()):
                moved_s = max(moved_s, now_s)
            return now_s - moved_s >= still_s and now_s >= least_s

        simulation, events = play(setup, pulse, is_at_a_standstill, least_s)
        found = findings(simulation, events, case["changes"])
        if setup.journeys:
            found["lost_minutes"] = sheet.minutes_behind(baseline.sheet)
        if baseline.is_service:
            end_s = simulation.now_ms / 1000
            standing = {train for train in simulation.world.trains if end_s - stands_since_s[train] >= still_s}
            delay_s = _service_delay_s(baseline, events, end_s, standing)
        else:
            delay_s = _leaving_delay_s(baseline, events)
        effect = self._effect(baseline, events, found, delay_s)
        return found | {"effect": effect.value, "delay_s": delay_s} | _revealed(baseline, events, at_s)

    def summary(self, cases: list[Case]) -> dict[str, Any]:
        shown = ("case", "effect", "delay_s", "hazards", "alarm", "alarm_after_s", "lost_minutes")
        rows: list[dict[str, Any]] = []
        for row, own in groupby(cases, lambda case: case["cell"]):
            index, fault, target = self._rows[row]
            entry, phases = FAULTS[fault], {c["settings"]["phase"]: {k: c[k] for k in shown if k in c} for c in own}
            severity = {entry.parameter: entry.default} if entry.parameter else {}
            rows.append(
                {
                    "scenario": index,
                    "fault": fault,
                    "label": entry.label,
                    "target": target,
                    **severity,
                    "phases": phases,
                }
            )
        for index, matrix in enumerate(self._matrices):
            if self._baselines[matrix.scenario].setup.journeys:
                _rank([row for row in rows if row["scenario"] == index])
        effects = Counter(case["effect"] for case in cases)
        named = {kind for case in cases for kind in (*case["hazards"], case["alarm"]) if kind}
        return {
            "scenarios": [{"name": each.name, "phases_s": each.passage.phases_s} for each in self._matrices],
            "effects": {effect.value: effects[effect] for effect in Effect},
            "unrevealed": sum(case["alarm"] is None for case in cases),
            "faults_left_out": [fault for fault in FAULTS if all(fault != row[1] for row in self._rows)],
            "titles": {kind: ALARM_KINDS[kind].title for kind in sorted(named)},
            "rows": rows,
        }

    def _effect(self, baseline: Baseline, events: list[Event], found: Case, delay_s: float | None) -> Effect:
        if found["hazards"]:
            return Effect.HAZARD
        if delay_s is None:
            return Effect.SAFE_STOP
        if _missed(events) - baseline.missed:
            return Effect.MISSED_STOP
        people = max(1, min(TRAIN_LOAD, max(baseline.sheet.arrived, default=0)))
        worst_s = max(delay_s, 60 * found.get("lost_minutes", 0) / people)
        return Effect.DELAY if worst_s > self._study.allowed_delay_s else Effect.NONE


def _missed(events: list[Event]) -> set[tuple[str, str]]:
    return {(event["subject"], event["platform"]) for event in events if event["kind"] == "stop_missed"}


def _marks_s(events: list[Event]) -> dict[Mark, float]:
    marks_s, counts = {}, Counter[tuple[str, str]]()
    for event in events:
        if event["kind"] in ("departed", "train_finished"):
            place = event["subject"], event.get("platform", "")
            counts[place] += 1
            marks_s[(*place, counts[place])] = event["t_s"]
    return marks_s


def _leaving_delay_s(baseline: Baseline, events: list[Event]) -> float | None:
    """None if a train never leaves the line."""
    finished_s = finishing_times_s(events)
    due_s = {train: at_s for (train, platform, _), at_s in baseline.marks_s.items() if not platform}
    if finished_s.keys() != due_s.keys():
        return None
    return max(0.0, *(round(at_s - due_s[train], 2) for train, at_s in finished_s.items()))


def _service_delay_s(baseline: Baseline, events: list[Event], end_s: float, standing: set[str]) -> float | None:
    """Of the latest departure; one that is still to come counts up to the end. None if its train has long stood."""
    marks_s, missed = _marks_s(events), _missed(events)
    due_s = {mark: at_s for mark, at_s in baseline.marks_s.items() if mark[:2] not in missed}
    if any(mark[0] in standing and end_s - at_s >= STANDSTILL_S for mark, at_s in due_s.items() if mark not in marks_s):
        return None
    return max([0.0, *(round(marks_s.get(mark, end_s) - at_s, 2) for mark, at_s in due_s.items())])


def _rank(rows: list[dict[str, Any]]) -> None:
    """By each one's worst phase, then its next worst, and so on. The rows keep their places, which cases refer to."""
    losses = [sorted((case["lost_minutes"] for case in row["phases"].values()), reverse=True) for row in rows]
    for row, own in zip(rows, losses, strict=True):
        row |= {"lost_minutes": own[0], "rank": 1 + sum(other > own for other in losses)}


def _revealed(baseline: Baseline, events: list[Event], at_s: float) -> Case:
    for event in events:
        if (
            event["level"] == "alarm"
            and event["t_s"] >= at_s
            and (event["kind"], event["subject"]) not in baseline.alarms
        ):
            return {"alarm": event["kind"], "alarm_after_s": round(event["t_s"] - at_s, 2)}
    return {"alarm": None, "alarm_after_s": None}


def _baseline(setup: Setup) -> Baseline:
    scenario = setup.scenario
    has_loop = any(working.plan.repeat_from is not None for _, working in setup.roster.workings)
    is_service = bool(scenario.fleet or scenario.timetable or has_loop)
    if not is_service and not 1 <= len(scenario.trains) <= MOST_TRAINS:
        raise refusal("trains", f"a fault matrix takes 1 to {MOST_TRAINS} named trains, a fleet or a timetable")
    if is_service and (scenario.duration_s or 0) > LONGEST_SERVICE_S:
        raise refusal("duration_s", f"is at most {LONGEST_SERVICE_S:,} in a fault matrix of a loop, fleet or timetable")
    sheet = Timesheet()

    def is_enough(simulation: Simulation, _: list[Event]) -> bool:
        sheet.note(simulation)
        return False

    _, events = play(setup, lambda: None, is_enough, counted_s(setup))
    finished_s = finishing_times_s(events)
    if not is_service and any(plan.id not in finished_s for plan in scenario.trains):
        raise refusal("duration_s", "is too short for every train to leave the line with no fault")
    if any(event["level"] == "hazard" for event in events):
        raise refusal("", "has a hazard even with no fault")
    entered = [event["subject"] for event in events if event["kind"] == "train_entered"]
    trains = dict.fromkeys([*(plan.id for plan in scenario.trains), *entered])
    workings = {train: working for train in trains if (working := setup.roster.find(train))}
    own: dict[str, list[Event]] = defaultdict(list)
    for event in events:
        for train in {event["subject"], event.get("train", "")} & workings.keys():
            own[train].append(event)
    calls = [call for train, working in workings.items() for call in calls_of(setup, working, own[train])]
    if is_service:
        # The earliest leaves most time for its effects. A train that starts in a platform has no approach.
        calls.sort(key=lambda call: (call.phases_s["stopping"] <= call.phases_s["approach"], call.phases_s["stopping"]))
    route = None if is_service else route_of(setup, workings[scenario.trains[0].id], own[scenario.trains[0].id])
    alarms = {(event["kind"], event["subject"]) for event in events if event["level"] == "alarm"}
    return Baseline(setup, is_service, _marks_s(events), alarms, _missed(events), sheet, calls, route)


def _matrices(index: int, baseline: Baseline, platforms: tuple[str, ...]) -> list[Matrix]:
    """The calls at those of the platforms that its line has; or else the first call, and then the route."""
    scenario, calls = baseline.setup.scenario, []
    for slug in dict.fromkeys(platforms):
        if slug in baseline.setup.network.platforms:
            if not (call := next((call for call in baseline.calls if call.platform == slug), None)):
                raise refusal("", f"has no train that calls at {slug} and departs within duration_s")
            calls.append(call)
    route = None if calls else baseline.route
    is_named = bool(calls or route or baseline.is_service)
    calls = calls or [call for call in baseline.calls if baseline.is_service or call.train == scenario.trains[0].id][:1]
    if not calls and baseline.is_service:
        raise refusal("duration_s", "is too short for any train to call at a platform and depart")
    if not (calls or route):
        raise refusal("trains[0]", "neither calls at a platform nor passes points")
    found = [Matrix(index, f"{scenario.name} ({call.platform})" if is_named else scenario.name, call) for call in calls]
    return [*found, Matrix(index, scenario.name, route)] if route else found
