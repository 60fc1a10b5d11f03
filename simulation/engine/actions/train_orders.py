"""Orders that have reached a train. Each function returns why not, if it had no effect."""

from typing import Final

from simulation.engine.actions import cab_orders
from simulation.engine.actions.diversions import divert
from simulation.engine.common.messages import Report
from simulation.engine.control.moving_block import spans_of
from simulation.engine.plant import staff
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.world import World
from simulation.scenario.schema import Action
from stations.spec import Side

FOR_ITS_OWN_DRIVER: Final = ("cycle_doors", "drive_by_hand", "drive_automatically")


def carry_out(world: World, action: Action) -> str | None:
    owner, _, part = action.target.partition("/")
    onboard, now_ms = world.trains[owner], world.around.log.now_ms
    cab, train, wayside = onboard.cab, onboard.train, onboard.visits.wayside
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
            return cab.crew.cycle_doors(wayside.platform if wayside else None)
        case "drive_by_hand" | "drive_automatically" if isinstance(cab, DriverlessCab):
            return cab.hand_over(action.do == "drive_by_hand")
        case "drive_restricted" | "end_restricted":
            return _restrict(onboard, action.do == "drive_restricted")
        case "isolate" | "restore":
            return _isolate(onboard, part, action.do == "isolate")
        case "emergency_brake":
            return onboard.brake.apply()
        case "release_brake":
            return onboard.release_brake()
        case "confirm_position":
            if refusal := staff.why_not_standing(train):
                return refusal
            onboard.atp.key_in(train.motion.position_mm)
        case "hold":
            onboard.duty.hold(now_ms, action.for_s)
        case "release_hold":
            return onboard.duty.release(now_ms)
        case "set_route":
            return onboard.eis.set_route()
        case "reroute" | "turn_back":
            return divert(world, onboard, action)
        case "confirm_clear":
            return onboard.eis.secure(staff.why_not_clear(train)) or _report_clear(world, onboard)
        case _:
            if refusal := staff.why_not_remove(train, wayside.platform if wayside else None):
                return refusal
            world.take_off(onboard, "train_removed")
    return None


def _isolate(onboard: Onboard, part: str, isolated: bool) -> str | None:
    train = onboard.train
    if part in (Side.LEFT, Side.RIGHT):
        return onboard.atp.odometer.speed.isolate(Side(part), isolated)
    return (train.left_doors if part.startswith("door-left") else train.right_doors).isolate(part, isolated)


def _restrict(onboard: Onboard, is_restricted: bool) -> str | None:
    refusal = onboard.atp.restrict(is_restricted, onboard.train.brake_switch)
    if refusal is None:
        onboard.aerial.by_voice = is_restricted
        onboard.cab.set_restricted(is_restricted)
    return refusal


def _report_clear(world: World, onboard: Onboard) -> str | None:
    """Staff at the train tell the centre where it stands."""
    around, motion = world.around, onboard.train.motion
    around.ats.note_clear(around.log.now_ms, onboard.train.id)
    spans = spans_of(motion.way, min(onboard.eis.rear_mm, motion.tail_mm), motion.nose_mm, True)
    around.radio.keep(Report(onboard.train.id, around.log.now_ms, tuple(spans)))
    return None
