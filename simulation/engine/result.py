"""Sums a run up from its events, so that the engine itself need not remember its past."""

from collections.abc import Iterable
from typing import Any, Final

from simulation.engine.events import Event
from simulation.engine.world import World

FIRST_TIMES: Final = {"halted": "arrived_s", "psd_opened": "psd_opened_s", "train_doors_opened": "train_doors_opened_s"}
LAST_TIMES: Final = {
    "train_doors_closed": "train_doors_closed_s",
    "psd_closed": "psd_closed_s",
    "departed": "departed_s",
}
HALT_FIELDS: Final = ("t_s", "error_mm", "verdict", "board", "colour", "sensor_code")


def summarise(world: World, events: Iterable[Event]) -> dict[str, Any]:
    calls: list[dict[str, Any]] = []
    latest_call: dict[str, dict[str, Any]] = {}
    findings: dict[str, list[Event]] = {"hazard": [], "alarm": []}
    trains = {working.id: _train(working.id) for _, working in world.setup.roster.workings}
    for event in events:
        kind, train_id = event["kind"], event.get("train") or event["subject"]
        if event["level"] in findings:
            findings[event["level"]].append({key: value for key, value in event.items() if key not in ("seq", "level")})
        elif kind in ("train_entered", "train_finished", "train_removed"):
            trains[train_id] = _train(train_id, event.get("speed_mps", 0.0), finished=kind == "train_finished")
        elif kind == "platform_entered":
            times = dict.fromkeys([*FIRST_TIMES.values(), *LAST_TIMES.values()])
            calls.append({"train": train_id, "platform": event["platform"], **times, "halts": []})
            latest_call[train_id] = calls[-1]
        elif train_id in latest_call:
            _note(latest_call[train_id], event)
    for train_id, onboard in world.trains.items():
        motion = onboard.train.motion
        trains[train_id] = _train(train_id, round(motion.speed_mps, 3), motion.emergency_brake)
    return {
        "passed": {hazard["kind"] for hazard in findings["hazard"]} == set(world.setup.scenario.expect.hazards),
        "sim_s": world.around.log.now_ms / 1000,
        "digest": world.around.log.digest.hex(),
        "calls": calls,
        "hazards": findings["hazard"],
        "alarms": findings["alarm"],
        "trains": list(trains.values()),
    }


def _train(
    train_id: str, speed_mps: float = 0.0, emergency_brake: bool = False, finished: bool = False
) -> dict[str, Any]:
    return {"id": train_id, "speed_mps": speed_mps, "emergency_brake": emergency_brake, "finished": finished}


def _note(call: dict[str, Any], event: Event) -> None:
    kind = event["kind"]
    if kind in LAST_TIMES:
        call[LAST_TIMES[kind]] = event["t_s"]
    elif kind in FIRST_TIMES and call[FIRST_TIMES[kind]] is None:
        call[FIRST_TIMES[kind]] = event["t_s"]
    if kind == "halted":
        call["halts"].append({key: event[key] for key in HALT_FIELDS})
