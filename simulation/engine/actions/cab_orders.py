"""The controls of a train that a person has taken over. Each function returns why not, if it had no effect."""

from dataclasses import replace
from typing import Final

from simulation.engine.common.signals import Desk, DoorCommand
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.wiring.onboard import Onboard
from simulation.scenario.schema import Action, Direction, Selector
from stations.spec import Side

ORDERS: Final = ("take_over", "hand_back", "set_notch", "set_reverser", "select_side", "open_doors", "close_doors")


def carry_out(onboard: Onboard, action: Action) -> str | None:
    cab, train, controls = onboard.cab, onboard.train, onboard.cab.controls
    if action.do == "take_over":
        return "it has already been taken over" if controls else _take_over(onboard)
    if controls is None:
        return "nobody has taken the train over"
    match action.do:
        case "set_notch":
            controls.notch = action.notch or 0
        case "set_reverser":
            return controls.set_reverser(1 if action.direction is Direction.FORWARD else -1)
        case "select_side":
            side = None if action.side is Selector.OFF else Side(str(action.side))
            controls.desk = Desk(side)
        case "open_doors" | "close_doors":
            opens = action.do == "open_doors"
            if opens and (controls.desk.selector is None or train.motion.speed_mps):
                return "the train is moving" if controls.desk.selector else "no side is selected"
            controls.desk = replace(controls.desk, open_button=opens, close_button=not opens)
            cab.press(DoorCommand.OPEN if opens else DoorCommand.CLOSE)
        case _:
            if train.doors_unlocked or train.motion.direction < 0:
                return "its doors are open" if train.doors_unlocked else "the reverser is set back"
            cab.hand_back()
    return None


def _take_over(onboard: Onboard) -> str | None:
    train = onboard.train
    if onboard.other_cab_at_ms is not None:
        return "the train is changing ends"
    controls = HandControls.of(train)
    if train.door_command is DoorCommand.OPEN and train.alongside:
        controls.desk = Desk(train.alongside.platform.side, open_button=True)
    onboard.cab.take_over(controls)
    return None
