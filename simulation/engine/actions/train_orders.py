"""Orders to a train. Each function returns why not, if it had no effect."""

from simulation.engine.actions import cab_orders
from simulation.engine.actions.diversions import divert
from simulation.engine.common.messages import Report
from simulation.engine.control.moving_block import spans_of
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.world import World
from simulation.scenario.schema import Action
from stations.spec import Side

MUST_STAND = ("confirm_position", "confirm_clear", "remove_train")
FOR_ITS_OWN_DRIVER = ("cycle_doors", "drive_by_hand", "drive_automatically")


def carry_out(world: World, action: Action) -> str | None:
    owner, _, part = action.target.partition("/")
    onboard, now_ms = world.trains[owner], world.around.log.now_ms
    cab, motion = onboard.cab, onboard.train.motion
    if action.do in MUST_STAND and motion.speed_mps:
        return "the train is moving"
    if action.do in cab_orders.ORDERS:
        return cab_orders.carry_out(onboard, action)
    if cab.controls and action.do in FOR_ITS_OWN_DRIVER:
        return "someone has taken the train over"
    match action.do:
        case "bypass":
            return cab.bypass()
        case "skip_stop":
            return cab.skip_stop()
        case "cycle_doors" if isinstance(cab, ManualCab):
            return cab.crew.cycle_doors()
        case "drive_by_hand" | "drive_automatically" if isinstance(cab, DriverlessCab):
            return cab.hand_over(action.do == "drive_by_hand")
        case "isolate" | "restore":
            return _isolate(onboard, part, action.do == "isolate")
        case "emergency_brake":
            if onboard.braked_for:
                return "the emergency brake is already on"
            onboard.braked_for = "the operator's order"
        case "release_brake":
            if not onboard.braked_for:
                return (
                    "ATP releases it at a standstill"
                    if motion.emergency_brake
                    else "the emergency brake is already off"
                )
            if motion.speed_mps:
                return "the train has not stopped yet"
            onboard.release_brake()
        case "confirm_position":
            onboard.atp.odometer.set_position(motion.position_mm)
            onboard.atp.way_version = -1
        case "hold":
            onboard.duty.hold(now_ms, action.for_s)
        case "release_hold":
            if onboard.duty.held_until_ms <= now_ms:
                return "the train is not held"
            onboard.duty.held_until_ms = 0.0
        case "set_route":
            if not onboard.eis.cancelled:
                return "its route has not been cancelled"
            onboard.eis.cancelled = False
        case "reroute" | "turn_back":
            return divert(world, onboard, action)
        case "confirm_clear":
            return _confirm_clear(world, onboard)
        case _:
            if onboard.train.doors_unlocked and not motion.wrecked:
                return "its doors are open"
            world.take_off(onboard, "train_removed")
    return None


def _isolate(onboard: Onboard, part: str, isolated: bool) -> str | None:
    train, speed = onboard.train, onboard.atp.odometer.speed
    if part not in (Side.LEFT, Side.RIGHT):
        return (train.left_doors if part.startswith("door-left") else train.right_doors).isolate(part, isolated)
    if (Side(part) in speed.isolated) == isolated:
        return f"the tachometer is already {'isolated' if isolated else 'in use'}"
    if isolated and speed.isolated:
        return "the other tachometer is isolated"
    speed.isolated = [Side(part)] if isolated else []
    return None


def _confirm_clear(world: World, onboard: Onboard) -> str | None:
    """Staff at the train see where it stands, and see to it that it stays there."""
    around, eis, motion = world.around, onboard.eis, onboard.train.motion
    if not eis.is_silent:
        return "the train is not silent; use a forced release"
    for points in motion.way.points:
        if points.start_mm <= motion.nose_mm and motion.tail_mm <= points.end_mm:
            return f"it stands in the switching area of {points.slug}"
    eis.surrender()
    around.ats.note_clear(around.log.now_ms, onboard.train.id)
    spans = spans_of(motion.way, min(eis.rear_mm, motion.tail_mm), motion.nose_mm, True)
    around.radio.keep(Report(onboard.train.id, around.log.now_ms, tuple(spans)))
    return None
