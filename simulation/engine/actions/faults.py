"""Injecting and clearing faults. Each function returns why not, if it had no effect."""

from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.plant.faults import Fault
from simulation.engine.world import World
from simulation.scenario.catalogue import FAULTS
from simulation.scenario.schema import Action

# The TCU stays on `unknown` after these, so whoever mends one resets it.
MENDING_RESETS_TCU: Final = ("sensor_stuck_on", "sensor_stuck_off", "sensor_chatter", "laser_offset")


def inject(world: World, action: Action, name: str) -> str | None:
    around, entry = world.around, FAULTS[name]
    given = getattr(action, entry.parameter) if entry.parameter else None
    value = float(entry.default if given is None else given)
    for_s = action.for_s
    if name == "oc_restart":
        oc = around.linesides[action.target].oc
        for_s = for_s or oc.spec.restart_s
        oc.restart(around.log.now_ms + to_tick_ms(for_s))
    until_ms = None if for_s is None else around.log.now_ms + to_tick_ms(for_s)
    around.faults.add(Fault(name, action.target, value, until_ms))
    around.log.emit(
        "fault_injected", action.target, fault=name, **({entry.parameter: value} if entry.parameter else {})
    )
    _reread(world, action.target)
    return None


def clear(world: World, name: str, target: str) -> str | None:
    around = world.around
    if not around.faults.remove(name, target):
        return f"{name} is not in force there"
    around.log.emit("fault_cleared", target, fault=name)
    _reread(world, target)
    owner, _, part = target.partition("/")
    if name in MENDING_RESETS_TCU:
        around.waysides[owner].reset_tcu(mended=part or "laser")
    elif name == "oc_restart":
        oc = around.linesides[target].oc
        oc.down_until_ms = min(oc.down_until_ms, max(1, around.log.now_ms))
    return None


def _reread(world: World, target: str) -> None:
    around, owner = world.around, target.partition("/")[0]
    if wayside := around.waysides.get(owner):
        wayside.platform.read_faults(around.faults)
        around.wake(wayside)
    elif owner in around.linesides:
        around.wake_points(owner).machine.read_faults(around.faults)
    elif onboard := world.trains.get(owner):
        onboard.read_faults(around)
