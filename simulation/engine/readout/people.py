"""The passengers in a run's pictures, and in its result."""

from collections.abc import Collection
from typing import Any

from simulation.engine.monitors.crowds import crowding_percent
from simulation.engine.plant.passengers import Passengers
from simulation.engine.wiring.boarding import Boarding
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.world import World
from stations.spec.timetable import time_of


def crowds(passengers: Passengers, only: Collection[str] | None) -> dict[str, Any]:
    return {
        slug: {
            "waiting": crowd.waiting,
            "percent": int(crowding_percent(passengers, crowd)),
            # Empty while nobody waits.
            "queues": [sum(queue.values()) if queue else 0 for queue in crowd.queues] if crowd.waiting else [],
        }
        for slug, crowd in passengers.crowds.items()
        if only is None or slug in only
    }


def load(boarding: Boarding) -> dict[str, Any]:
    saloon = boarding.saloon
    return {"on_board": saloon.on_board, "load_percent": saloon.load_percent, "in_cars": list(saloon.in_cars)}


def wait_of(onboard: Onboard) -> str | None:
    """Once the platform's own dwell is over, and only people keep the doors open."""
    boarding, cab = onboard.visits.boarding, onboard.cab
    if boarding is None or not boarding.holds or not cab.is_dwelling or cab.controls:
        return None
    if isinstance(cab, ManualCab):
        is_over = cab.crew.timer_ms <= 0
    else:
        is_over = cab.atc.berth is not None and cab.atc.dwelt_ms >= cab.atc.berth.dwell_ms
    return "its passengers" if is_over else None


def totals(world: World) -> dict[str, Any] | None:
    """Those waiting and on board are counted afresh, door by door, so that a lost or doubled person shows."""
    passengers = world.around.passengers
    if passengers is None:
        return None
    boardings = [onboard.visits.boarding for onboard in world.trains.values() if onboard.visits.boarding]
    exchanges = [each.exchange for each in boardings if each.exchange]
    return {
        "entered": passengers.entered,
        "arrived": passengers.arrived,
        "stranded": passengers.stranded,
        "waiting": sum([sum(queue.values()) for crowd in passengers.crowds.values() for queue in crowd.queues]),
        "on_board": sum([sum(people.values()) for each in boardings for people in each.saloon.at_doors]),
        "unserved": round(passengers.unserved),
        "boardings": passengers.boardings + sum([each.boarded for each in exchanges]),
        "left_behind": passengers.left_behind + sum([each.left_behind or 0 for each in exchanges]),
        "carried_on": passengers.carried_on,
        "waiting_minutes": round(passengers.waiting_s / 60, 1),
        "riding_minutes": round(passengers.riding_s / 60, 1),
    }


def demand_warnings(world: World) -> list[str]:
    passengers = world.around.passengers
    if passengers is None:
        return []
    if unserved := round(passengers.unserved):
        return [f"{unserved} of the demand's people are left out: no train of the run goes their shortest way."]
    if world.around.log.now_ms and not (passengers.entered or any(each.per_s for each in passengers.crowds.values())):
        return [
            f"Nobody travels: the run begins at {time_of(int(passengers.journeys.zero_s))}, when its demand is nil."
        ]
    return []
