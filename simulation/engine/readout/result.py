"""Sums a run up from its events, so that the engine itself need not remember its past."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.events import Event
from simulation.engine.common.remedies import remedies_of, sentence_of
from simulation.engine.readout.calls import CallBook
from simulation.engine.readout.people import demand_warnings, totals
from simulation.engine.readout.running import energy_totals, energy_warnings, run_time_warnings
from simulation.engine.world import World
from simulation.scenario.warnings import run_warnings, why_no_train


def summarise(world: World, events: Iterable[Event]) -> dict[str, Any]:
    book, entries = CallBook(), Counter[str]()
    findings: dict[str, list[Event]] = {"hazard": [], "alarm": []}
    missed: list[Event] = []
    trains = {working.id: _train(working.id) for _, working in world.setup.roster.workings}
    for event in events:
        kind, subject = event["kind"], event["subject"]
        book.note(event)
        if kind == "train_entered":
            entries[subject] += 1
        elif kind == "run_time_too_short":
            missed.append(event)
        if event["level"] in findings:
            findings[event["level"]].append(finding_of(event))
        elif kind in ("train_entered", "train_finished", "train_removed"):
            trains[subject] = _train(subject, event.get("speed_mps", 0.0), finished=kind == "train_finished")
    for train_id, onboard in world.trains.items():
        motion = onboard.train.motion
        trains[train_id] = _train(train_id, round(motion.speed_mps, 3), motion.emergency_brake)
    for train_id, count in Counter(working.id for _, working in world.setup.roster.workings).items():
        # It has a trip to come.
        trains[train_id]["finished"] &= entries[train_id] >= count
    not_entered = world.dispatcher.not_entered(world.around.log.now_ms)
    trains |= {train_id: _train(train_id) for train_id in not_entered if train_id not in trains}
    warnings = [*run_warnings(world.setup), *demand_warnings(world), *energy_warnings(book.calls)]
    return {
        "passed": {hazard["kind"] for hazard in findings["hazard"]} == set(world.setup.scenario.expect.hazards),
        "sim_s": world.around.log.now_ms / 1000,
        "digest": world.around.log.digest.hex(),
        "calls": book.calls,
        **energy_totals(book.calls),
        "hazards": findings["hazard"],
        "alarms": findings["alarm"],
        "trains": list(trains.values()),
        "not_entered": [{"id": train, "reason": reason} for train, reason in not_entered.items()],
        "warnings": [*([] if entries else [why_no_train(world.setup)]), *warnings, *run_time_warnings(missed)],
        "passengers": totals(world),
    }


def finding_of(event: Event) -> Event:
    known = ALARM_KINDS[event["kind"]]
    own = {key: value for key, value in event.items() if key not in ("seq", "level")}
    return own | {"priority": known.priority.value, "remedy": sentence_of(event), "remedies": remedies_of(event)}


def _train(
    train_id: str, speed_mps: float = 0.0, emergency_brake: bool = False, finished: bool = False
) -> dict[str, Any]:
    return {"id": train_id, "speed_mps": speed_mps, "emergency_brake": emergency_brake, "finished": finished}
