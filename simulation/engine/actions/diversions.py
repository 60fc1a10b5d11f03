"""Hands a reroute or a turn-back to the ATS."""

from simulation.engine.control import diversions
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.world import World
from simulation.scenario.schema import Action


def divert(world: World, onboard: Onboard, action: Action) -> str | None:
    others = [other.schedule for other in world.trains.values() if other is not onboard]
    return diversions.divert(world.setup, onboard.schedule, action, others, world.around.regulator)
