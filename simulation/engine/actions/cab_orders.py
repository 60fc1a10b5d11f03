"""The controls of a train that a person has taken over. Each function returns why not, if it had no effect."""

from typing import Final

from simulation.engine.common.signals import Desk, DoorCommand
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.wiring.onboard import Onboard
from simulation.scenario.schema import Action, Direction, Selector
from stations.spec import Side

ORDERS: Final = ("take_over", "hand_back", "set_notch", "set_reverser", "select_side", "open_doors", "close_doors")


def carry_out(onboard: Onboard, action: Action) -> str | None:
    cab, controls = onboard.cab, onboard.cab.controls
    if action.do == "take_over":
        if controls:
            return "it has already been taken over"
        cab.take_over(HandControls.of(onboard.train))
        return None
    if controls is None:
        return "nobody has taken the train over"
    match action.do:
        case "set_notch":
            controls.notch = action.notch or 0
        case "set_reverser":
            return controls.set_reverser(1 if action.direction is Direction.FORWARD else -1)
        case "select_side":
            controls.desk = Desk(None if action.side is Selector.OFF else Side(str(action.side)))
        case "open_doors" | "close_doors":
            command = DoorCommand.OPEN if action.do == "open_doors" else DoorCommand.CLOSE
            if refusal := controls.why_not_press(command) or cab.press(command, controls.desk.selector):
                return refusal
            controls.press(command)
        case _:
            if refusal := controls.why_not_hand_back():
                return refusal
            cab.hand_back()
    return None
