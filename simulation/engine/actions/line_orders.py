"""Orders about the line itself. Each function returns why not, if it had no effect."""

from typing import Final

from simulation.engine.actions import centre
from simulation.engine.world import World
from simulation.scenario.schema import Action

ORDERS: Final = ("force_release", "add_train", "speed_limit", "lift_speed_limit")


def carry_out(world: World, action: Action) -> str | None:
    around, now_ms, target = world.around, world.around.log.now_ms, action.target
    if action.do == "force_release":
        return around.wake_points(target).oc.force_release(now_ms)
    if action.do == "add_train":
        if target in world.trains or any(working.id == target for _, working, _ in world.dispatcher.waiting):
            return "a train of that name is already there"
        world.dispatcher.add(now_ms, world.setup.roster.added_by(action))
        return None
    if action.limit_kmh is None:
        refusal = around.ats.lift_limit(target)
    else:
        refusal = around.ats.set_limit(now_ms, world.setup.network.tracks[target], action.limit_kmh, action.for_s)
    if refusal is None:
        centre.send_limits(world)
    return refusal
