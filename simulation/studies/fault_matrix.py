"""Every fault of the catalogue, one at a time, at each phase of a scenario's first train: a failure-mode analysis.

A scenario in which that train takes a key is a route, and any other a call. A run with no fault gives the phases,
and with a demand the passengers' times that each fault's are held against.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import groupby
from typing import Any

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.events import Event
from simulation.engine.simulation import Simulation
from simulation.scenario.catalogue import FAULTS, Device
from simulation.scenario.schema import TimedAction
from simulation.scenario.setup import Setup, prepare
from simulation.scenario.targets import BASE_STATION, platform_devices, psd_name, train_devices, train_door_name
from simulation.studies.cases import Case, Pulse, amended, check_length, counted_s, findings, finishing_times_s, play
from simulation.studies.losses import Timesheet
from simulation.studies.schema import StudySpec
from stations.spec import InvalidInputError
from stations.spec.problems import refusal, within

# Nothing has moved for a dwell and this long, so only an operator can help. The crew's own retries come sooner.
STANDSTILL_S = 75
# A train that creeps on gets this many times the undisturbed run.
PATIENCE = 6
MOST_TRAINS = 5
# Each phase begins at the first such event of the train, and so many seconds later.
CALL_PHASES = {
    "approach": ("train_entered", 0),
    "stopping": ("halted", -5),
    "doors opening": ("train_doors_opened", 0.5),
    "dwell": ("train_doors_closed", -15),
    "doors closing": ("train_doors_closed", -1),
    "departure": ("departed", 0.5),
}
ROUTE_PHASES = {
    "approach": ("train_entered", 0),
    "key granted": ("key_granted", 0),
    "points moving": ("points_ordered", 1),
    "route set": ("route_set", 0.5),
    "on the points": ("key_released", -8),
    "release": ("key_released", 0),
}


class Effect(StrEnum):
    NONE = "no effect"
    DELAY = "delay"
    SAFE_STOP = "safe stop"
    HAZARD = "hazard"


@dataclass(frozen=True, slots=True)
class Baseline:
    setup: Setup
    finished_s: dict[str, float]
    alarms: set[tuple[str, str]]
    phases_s: dict[str, float]
    devices: list[tuple[str, Device]]
    sheet: Timesheet = field(default_factory=Timesheet)


class FaultMatrix:
    together = 1

    def __init__(self, study: StudySpec) -> None:
        """Raises InvalidInputError."""
        self._study, self._baselines = study, []
        for place, scenario in study.bases.items():
            try:
                check_length(scenario)
                self._baselines.append(_baseline(prepare(scenario)))
            except InvalidInputError as error:
                raise InvalidInputError(within(place, error.problems)) from None
        self._rows = [
            (index, fault, target)
            for index, baseline in enumerate(self._baselines)
            for fault, entry in FAULTS.items()
            for target in dict.fromkeys(name for name, kind in baseline.devices if kind in entry.devices)
        ]
        self._cases = [
            (row, phase) for row, (index, _, _) in enumerate(self._rows) for phase in self._baselines[index].phases_s
        ]
        self.count = len(self._cases)

    def case(self, number: int) -> Case:
        row, phase = self._cases[number]
        index, fault, target = self._rows[row]
        baseline = self._baselines[index]
        own = [action.model_dump(mode="json", exclude_none=True) for action in baseline.setup.scenario.actions]
        injection = {"at_s": baseline.phases_s[phase], "do": "inject", "fault": fault, "target": target}
        settings = {"fault": fault, "target": target, "phase": phase}
        return {
            "case": number,
            "cell": row,
            "scenario": index,
            "settings": settings,
            "changes": {"actions": [*own, injection]},
        }

    def run(self, number: int, pulse: Pulse) -> Case:
        case = self.case(number)
        baseline, actions = self._baselines[case["scenario"]], case["changes"]["actions"]
        least_s, sheet = counted_s(baseline.setup), Timesheet()
        at_s, longest_s = actions[-1]["at_s"], max(least_s, PATIENCE * max(baseline.finished_s.values()))
        setup = amended(baseline.setup, actions=tuple(map(TimedAction.parse, actions)), duration_s=longest_s)
        still_s = STANDSTILL_S + max((platform.dwell_s for platform in setup.line.platforms), default=0)
        moved_s: float = at_s

        def is_at_a_standstill(simulation: Simulation, _: list[Event]) -> bool:
            nonlocal moved_s
            sheet.note(simulation)
            world, now_s = simulation.world, simulation.now_ms / 1000
            is_awaited = any(due_ms > simulation.now_ms for due_ms, _, _ in world.dispatcher.waiting)
            if is_awaited or any(onboard.train.motion.speed_mps for onboard in world.trains.values()):
                moved_s = max(moved_s, now_s)
            return now_s - moved_s >= still_s and now_s >= least_s

        simulation, events = play(setup, pulse, is_at_a_standstill, least_s)
        found = findings(simulation, events, case["changes"])
        if setup.journeys:
            found["lost_minutes"] = sheet.minutes_behind(baseline.sheet)
        return found | self._effect(baseline, events, bool(found["hazards"])) | _revealed(baseline, events, at_s)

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
        for index, baseline in enumerate(self._baselines):
            if baseline.setup.journeys:
                _rank([row for row in rows if row["scenario"] == index])
        effects = Counter(case["effect"] for case in cases)
        named = {kind for case in cases for kind in (*case["hazards"], case["alarm"]) if kind}
        return {
            "scenarios": [{"name": each.setup.scenario.name, "phases_s": each.phases_s} for each in self._baselines],
            "effects": {effect.value: effects[effect] for effect in Effect},
            "unrevealed": sum(case["alarm"] is None for case in cases),
            "faults_left_out": [fault for fault in FAULTS if all(fault != row[1] for row in self._rows)],
            "titles": {kind: ALARM_KINDS[kind].title for kind in sorted(named)},
            "rows": rows,
        }

    def _effect(self, baseline: Baseline, events: list[Event], has_hazard: bool) -> Case:
        finished_s, delay_s = finishing_times_s(events), None
        if finished_s.keys() == baseline.finished_s.keys():
            delay_s = max(0.0, *(round(at_s - baseline.finished_s[train], 2) for train, at_s in finished_s.items()))
        is_late = delay_s is not None and delay_s > self._study.allowed_delay_s
        effect = Effect.SAFE_STOP if delay_s is None else Effect.DELAY if is_late else Effect.NONE
        return {"effect": (Effect.HAZARD if has_hazard else effect).value, "delay_s": delay_s}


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
    if scenario.fleet or scenario.timetable or not 1 <= len(scenario.trains) <= MOST_TRAINS:
        raise refusal("trains", f"a fault matrix takes 1 to {MOST_TRAINS} named trains, and no fleet or timetable")
    if any(working.plan.repeat_from is not None for _, working in setup.roster.workings):
        raise refusal("trains", "a fault matrix needs trains that leave the line, which they do not on a loop")
    sheet = Timesheet()

    def is_enough(simulation: Simulation, _: list[Event]) -> bool:
        sheet.note(simulation)
        return False

    _, events = play(setup, lambda: None, is_enough, counted_s(setup))
    finished_s, train = finishing_times_s(events), scenario.trains[0].id
    if any(plan.id not in finished_s for plan in scenario.trains):
        raise refusal("duration_s", "is too short for every train to leave the line with no fault")
    if any(event["level"] == "hazard" for event in events):
        raise refusal("", "has a hazard even with no fault")
    own = [event for event in events if train in (event["subject"], event.get("train"))]
    first = {event["kind"]: event for event in reversed(own)}
    is_route = "key_released" in first
    phases = ROUTE_PHASES if is_route else CALL_PHASES
    if not all(kind in first for kind, _ in phases.values()):
        raise refusal("trains[0]", "neither calls at a platform nor passes points")
    phases_s = {name: max(0.0, round(first[kind]["t_s"] + later_s, 2)) for name, (kind, later_s) in phases.items()}
    alarms = {(event["kind"], event["subject"]) for event in events if event["level"] == "alarm"}
    return Baseline(setup, finished_s, alarms, phases_s, list(_devices(setup, own, is_route)), sheet)


def _devices(setup: Setup, events: list[Event], is_route: bool) -> Iterator[tuple[str, Device]]:
    """Doors are alike, so one in the middle stands for each kind. So do one balise and one stop marker."""
    working, car = setup.roster.workings[0][1], setup.roster.workings[0][1].car_type
    balises = [event["balise"] for event in events if event["kind"] == "balise_read"]
    yield from ((name, kind) for name, kind in train_devices(working) if kind is not Device.TRAIN_DOOR)
    yield BASE_STATION, Device.BASE_STATION
    if is_route:
        keys = [event["subject"] for event in events if event["kind"] == "key_granted"]
        crossings = [crossing.slug for crossing in setup.line.crossings]
        yield from ((slug, Device.CROSSING if slug in crossings else Device.POINTS) for slug in keys)
        yield from ((points.tag, Device.BALISE) for points in setup.line.points if points.slug == keys[0])
        return
    halt = next(event for event in events if event["kind"] == "halted")
    platform = setup.network.platforms[halt["platform"]]
    door = min(len(platform.psds), len(car.door_positions_mm)) // 2
    yield from ((n, kind) for n, kind in platform_devices(platform) if kind not in (Device.PSD, Device.BALISE))
    yield f"{platform.slug}/{psd_name(platform.psds[door].number)}", Device.PSD
    yield f"{working.id}/{train_door_name(platform.side, door + 1)}", Device.TRAIN_DOOR
    markers = [name for name in balises if name.startswith(f"{platform.slug}/")]
    yield from ((name, Device.BALISE) for name in [*[n for n in balises if "/" not in n][:1], *markers[-1:]])
