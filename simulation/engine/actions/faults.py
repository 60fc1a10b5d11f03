"""Injecting and clearing faults. Each function returns why not, if it had no effect."""

from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.plant.faults import Fault
from simulation.engine.world import World
from simulation.scenario.catalogue import FAULTS
from simulation.scenario.schema import Action
from simulation.scenario.targets import BASE_STATION, is_part

# The TCU stays on `unknown` after these, so whoever repairs one resets it.
REPAIR_RESETS_TCU: Final = ("sensor_stuck_on", "sensor_stuck_off", "sensor_chatter", "laser_offset")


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
    onboard = world.trains.get(action.target.partition("/")[0])
    around.faults.add(
        Fault(name, action.target, value, until_ms, 2 if onboard and onboard.train.has_changed_ends else 1)
    )
    around.log.emit(
        "fault_injected", action.target, fault=name, **({entry.parameter: value} if entry.parameter else {})
    )
    if name == "base_station_failed":
        around.log.emit("unit_failed", action.target, unit="base station")
    _reread(world, action.target)
    return None


def repair(world: World, target: str) -> str | None:
    """Clears every fault of a device and of its parts."""
    found = [key for key in world.around.faults.active if is_part(key[1], target)]
    for name, faulty in found:
        clear(world, name, faulty)
    return None if found else "no fault is in force there"


def clear(world: World, name: str, target: str) -> str | None:
    around = world.around
    if not around.faults.remove(name, target):
        return f"{name} is not in force there"
    around.log.emit("fault_cleared", target, fault=name)
    _reread(world, target)
    owner, _, part = target.partition("/")
    if name in REPAIR_RESETS_TCU:
        around.waysides[owner].reset_tcu(mended=part or "laser")
    elif name == "oc_restart":
        oc = around.linesides[target].oc
        oc.down_until_ms = min(oc.down_until_ms, max(1, around.log.now_ms))
    return None


def _reread(world: World, target: str) -> None:
    around, owner = world.around, target.partition("/")[0]
    if target == BASE_STATION:
        around.radio.read_faults(around.faults)
    elif wayside := around.waysides.get(owner):
        wayside.platform.read_faults(around.faults)
        around.wake(wayside)
    elif owner in around.linesides:
        around.wake_points(owner).machine.read_faults(around.faults)
    elif onboard := world.trains.get(owner):
        onboard.read_faults(around)
