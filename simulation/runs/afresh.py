"""A run that this engine cannot take further keeps its record, says why, and can be run afresh."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

import msgspec

from accounts.models import User
from simulation.engine.common.events import Event
from simulation.engine.readout.result import summarise
from simulation.engine.world import World
from simulation.models import Outdated, Run, Wanted
from simulation.runs import orders
from simulation.runs.archive import picture_at, scenario_of, setup_of
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.schema import Scenario


def start(run_id: UUID, user: User) -> Run:
    """A new run of the same line, scenario and actions, from the beginning to where that one was meant to end."""
    old = Run.objects.get(pk=run_id)
    if old.is_shadow:
        raise OrderRefusedError(orders.ONLY_LISTENS)
    scenario = Scenario.parse(scenario_of(old) | {"duration_s": old.duration_s, "speed": old.speed})
    if old.outdated == Outdated.BRANCH and old.wanted == Wanted.PAUSE:
        # Somebody wanted to give orders at that moment.
        return orders.start(scenario, user, wanted=Wanted.PAUSE, step_to_ms=old.sim_ms)
    return orders.start(scenario, user)


def recorded_result(run: Run, events: Iterable[Event]) -> dict[str, Any]:
    """The result without the engine's state. The last picture tells of the trains that are on the line."""
    result = summarise(World.of(setup_of(run.id)), events)
    pictured = msgspec.json.decode(picture_at(run) or b"{}").get("trains", {})
    for train in result["trains"]:
        if last := pictured.get(train["id"]):
            train.update(speed_mps=abs(last["speed_mps"]), emergency_brake=last["emergency_brake"])
    return result | {"sim_s": run.sim_ms / 1000, "digest": run.digest, "passengers": None}
