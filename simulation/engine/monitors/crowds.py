"""Watches for a platform that more people wait on than is safe."""

from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.plant.crowd import Crowd
from simulation.engine.plant.passengers import Passengers

# The alarm ends only when the crowd is down to this share of the limit, so that it does not flicker.
EASED_PERCENT: Final = 80


def crowding_percent(passengers: Passengers, crowd: Crowd) -> float:
    """Of the density at which a platform is overcrowded."""
    return 100 * crowd.waiting / (crowd.floor_m2 * passengers.spec.crowded_per_m2)


def watch_crowds(passengers: Passengers, log: EventLog) -> None:
    for slug, crowd in passengers.crowds.items():
        if (
            crowd.waiting
            and crowding_percent(passengers, crowd) >= 100
            and not log.stands("platform_overcrowded", slug)
        ):
            log.emit("platform_overcrowded", slug, count=crowd.waiting, per_m2=round(crowd.waiting / crowd.floor_m2, 1))
