"""Orders to a platform's equipment. Each function returns why not, if it had no effect."""

from simulation.engine.common.signals import DoorCommand
from simulation.engine.world import World
from simulation.scenario.schema import Action


def carry_out(world: World, action: Action) -> str | None:
    owner, _, part = action.target.partition("/")
    wayside = world.around.waysides[owner]
    world.around.wake(wayside)
    wpcs = wayside.wpcs
    match action.do:
        case "reset_tcu":
            wayside.reset_tcu()
        case "isolate" | "restore":
            return wayside.platform.psds.isolate(part, action.do == "isolate")
        case "wcc_takeover":
            if wpcs.wcc_has_control:
                return "the WCC already has these PSDs"
            wpcs.hand_to_wcc(True, wayside.lmcu.order)
            wpcs.rearmost_mm = wayside.lmcu.rearmost_mm
            world.around.log.emit("wcc_in_control", owner)
        case _ if not wpcs.wcc_has_control:
            return "the WCC has not taken these PSDs over"
        case "wcc_hand_back":
            wpcs.hand_to_wcc(False, wpcs.order)
        case _:
            wpcs.wcc_order(DoorCommand.OPEN if action.do == "wcc_open" else DoorCommand.CLOSE)
    return None
