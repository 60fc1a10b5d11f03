"""What an operator's action does. One that cannot take effect is logged with its reason."""

from simulation.engine.actions import faults, line_orders, platform_orders, train_orders
from simulation.engine.world import World
from simulation.scenario.catalogue import ACTIONS, FAULTS, ON_A_TRAIN
from simulation.scenario.schema import Action


def apply_action(world: World, action: Action) -> None:
    owner, log = action.target.partition("/")[0], world.around.log
    kinds = (FAULTS[action.fault] if action.fault else ACTIONS[action.do]).devices
    for_train = owner not in world.around.waysides and any(kind in ON_A_TRAIN for kind in kinds)
    absent = for_train and owner not in world.trains
    if absent and not world.dispatcher.is_to_come(owner):
        refusal: str | None = "the train has left the line"
    elif action.fault:
        refusal = (
            faults.inject(world, action, action.fault)
            if action.do == "inject"
            else faults.clear(world, action.fault, action.target)
        )
    elif absent:
        # A copy, because a live action is no part of the setup, and must be saved with the state.
        world.deferred.append(Action(**action.model_dump(exclude={"at_s"})))
        return
    else:
        orders = (
            train_orders
            if for_train
            else platform_orders
            if owner in world.around.waysides and action.do not in line_orders.ORDERS
            else line_orders
        )
        refusal = orders.carry_out(world, action)
        if refusal is None:
            log.emit("action", action.target, **action.model_dump(exclude={"at_s", "target"}, exclude_none=True))
    if refusal:
        log.emit("action_refused", action.target, do=action.do, reason=refusal)


def apply_deferred(world: World) -> None:
    deferred, world.deferred = world.deferred, []
    for action in deferred:
        apply_action(world, action)


def expire(world: World) -> None:
    """Ends the faults and the speed limits whose time is up."""
    around = world.around
    for fault in list(around.faults.active.values()):
        if fault.until_ms is not None and fault.until_ms <= around.log.now_ms:
            faults.clear(world, fault.name, fault.target)
    for track, end_ms in list(around.ats.limits_end_ms.items()):
        if end_ms <= around.log.now_ms:
            apply_action(world, Action(do="lift_speed_limit", target=track))
