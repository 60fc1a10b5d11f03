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
        case "platform_stop" | "reset_platform_stop":
            return (
                wayside.guard.set_stop(action.do == "platform_stop") if wayside.guard else "platform protection is off"
            )
        case "wcc_takeover" | "wcc_hand_back":
            refusal = wpcs.hand_to_wcc(action.do == "wcc_takeover", wayside.lmcu.order)
            if refusal is None and wpcs.wcc_has_control:
                world.around.log.emit("wcc_in_control", owner)
            return refusal
        case _:
            return wpcs.wcc_order(DoorCommand.OPEN if action.do == "wcc_open" else DoorCommand.CLOSE)
    return None
