"""Orders about the line itself. Each function returns why not, if it had no effect."""

from math import inf
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.world import World
from simulation.scenario.schema import Action
from stations.spec.checks import KMH_PER_MPS

ORDERS: Final = ("force_release", "add_train", "speed_limit", "lift_speed_limit")


def carry_out(world: World, action: Action) -> str | None:
    around, now_ms, target = world.around, world.around.log.now_ms, action.target
    ats = around.ats
    if action.do == "force_release":
        return around.wake_points(target).oc.force_release(now_ms)
    if action.do == "add_train":
        if target in world.trains or any(working.id == target for _, working, _ in world.dispatcher.waiting):
            return "a train of that name is already there"
        world.dispatcher.add(now_ms, world.setup.roster.added_by(action))
        return None
    if action.limit_kmh is not None:
        if action.limit_kmh >= (own_kmh := world.setup.network.tracks[target].speed_limit_kmh):
            return f"the track's own limit is {own_kmh:g} km/h"
        ats.limits_kmh[target] = action.limit_kmh
        ats.limits_end_ms[target] = inf if action.for_s is None else now_ms + to_tick_ms(action.for_s)
    elif ats.limits_kmh.pop(target, None) is None:
        return "the track has no temporary limit"
    else:
        del ats.limits_end_ms[target]
    _tell_trains(world, target)
    return None


def _tell_trains(world: World, track: str) -> None:
    for onboard in world.trains.values():
        way, atp = onboard.train.motion.way, onboard.atp
        for leg in way.legs:
            if leg.track.slug == track:
                leg.advised_mps = min(leg.track.speed_limit_kmh, way.limits_kmh.get(track, inf)) / KMH_PER_MPS
                in_time = leg.start_mm > atp.front_mm + atp.braking_mm or atp.odometer.speed.speed_mps == 0
                leg.limit_mps = leg.advised_mps if in_time else max(leg.limit_mps, leg.advised_mps)
                way.version += 1
