"""What an operator's action does. One that cannot take effect is logged with its reason."""

from typing import Final

from simulation.engine.clock import to_tick_ms
from simulation.engine.onboard import Onboard
from simulation.engine.plant.doors import DoorSet
from simulation.engine.plant.faults import Fault
from simulation.engine.world import World
from simulation.scenario.catalogue import FAULTS
from simulation.scenario.schema import Action

# The TCU stays on `unknown` after these, so whoever mends one resets it.
MENDING_RESETS_TCU: Final = ("sensor_stuck_on", "sensor_stuck_off", "laser_offset")


def apply_action(world: World, action: Action) -> None:
    owner, _, part = action.target.partition("/")
    to_come = owner not in world.waysides and owner not in world.trains
    if to_come and not world.dispatcher.is_to_come(owner):
        refusal: str | None = "the train has left the line"
    elif action.fault:
        refusal = (
            _inject(world, action, action.fault)
            if action.do == "inject"
            else _clear(world, action.fault, action.target)
        )
    elif to_come:
        # A copy, because a live action is no part of the setup, and must be saved with the state.
        world.deferred.append(Action(do=action.do, target=action.target))
        return
    else:
        refusal = (
            _order_train(world.trains[owner], action.do, part)
            if owner in world.trains
            else _order_platform(world, action)
        )
        if refusal is None:
            world.log.emit("action", action.target, do=action.do)
            if action.do == "emergency_brake":
                world.log.emit("emergency_brake", owner)
    if refusal:
        world.log.emit("action_refused", action.target, do=action.do, reason=refusal)


def apply_deferred(world: World) -> None:
    deferred, world.deferred = world.deferred, []
    for action in deferred:
        apply_action(world, action)


def expire_faults(world: World) -> None:
    for fault in list(world.faults.active.values()):
        if fault.until_ms is not None and fault.until_ms <= world.log.now_ms:
            _clear(world, fault.name, fault.target)


def _inject(world: World, action: Action, name: str) -> str | None:
    entry = FAULTS[name]
    given = getattr(action, entry.parameter) if entry.parameter else None
    value = float(entry.default if given is None else given)
    until_ms = None if action.for_s is None else world.log.now_ms + to_tick_ms(action.for_s)
    world.faults.active.pop((name, action.target), None)
    world.faults.active[name, action.target] = Fault(name, action.target, value, until_ms)
    details = {entry.parameter: value} if entry.parameter else {}
    world.log.emit("fault_injected", action.target, fault=name, **details)
    _reread_faults(world, action.target)
    return None


def _clear(world: World, name: str, target: str) -> str | None:
    if world.faults.active.pop((name, target), None) is None:
        return f"{name} is not in force there"
    world.log.emit("fault_cleared", target, fault=name)
    _reread_faults(world, target)
    if name in MENDING_RESETS_TCU:
        world.waysides[target.partition("/")[0]].reset_tcu()
    return None


def _reread_faults(world: World, target: str) -> None:
    owner = target.partition("/")[0]
    if wayside := world.waysides.get(owner):
        wayside.platform.read_faults(world.faults)
        world.wake(wayside)
    elif onboard := world.trains.get(owner):
        onboard.train.read_faults(world.faults)


def _order_platform(world: World, action: Action) -> str | None:
    owner, _, part = action.target.partition("/")
    wayside = world.waysides[owner]
    world.wake(wayside)
    if action.do == "reset_tcu":
        wayside.reset_tcu()
        return None
    return _isolate(wayside.platform.psds, part, action.do == "isolate")


def _order_train(onboard: Onboard, do: str, part: str) -> str | None:
    train = onboard.train
    match do:
        case "bypass":
            if onboard.lamp.dirm:
                return "DIRM is already on"
            onboard.lamp.bypass()
        case "cycle_doors":
            return onboard.crew.cycle_doors()
        case "skip_stop":
            return onboard.crew.skip_stop()
        case "emergency_brake" | "release_brake":
            applied = do == "emergency_brake"
            if train.motion.emergency_brake == applied:
                return f"the emergency brake is already {'on' if applied else 'off'}"
            train.motion.emergency_brake = applied
        case _:
            doors = next(side for side in (train.left_doors, train.right_doors) if part in [d.name for d in side.doors])
            return _isolate(doors, part, do == "isolate")
    return None


def _isolate(doors: DoorSet, name: str, isolated: bool) -> str | None:
    door = doors.find(name)
    if door.isolated == isolated:
        return f"the door is already {'isolated' if isolated else 'in use'}"
    doors.isolate(door, isolated)
    return None
