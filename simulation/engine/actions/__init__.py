"""Hands an operator's action to whatever it is for. One that cannot take effect is logged with its reason."""

from simulation.engine.actions import centre, faults, line_orders, platform_orders, train_orders
from simulation.engine.world import World
from simulation.scenario.catalogue import ACTIONS, FAULTS, ON_A_TRAIN
from simulation.scenario.schema import Action
from simulation.scenario.targets import BASE_STATION


def apply_action(world: World, action: Action) -> None:
    owner, around = action.target.partition("/")[0], world.around
    kinds = (FAULTS[action.fault] if action.fault else ACTIONS[action.do]).devices
    for_train = owner not in around.waysides and any(kind in ON_A_TRAIN for kind in kinds)
    if action.do == "repair" and for_train:
        for_train = action.target != BASE_STATION and owner not in around.linesides and not _is_balise(world, owner)
    absent = for_train and owner not in world.trains
    if absent and not world.dispatcher.is_to_come(owner):
        centre.log_outcome(world, action, centre.GONE)
    elif action.fault:
        if action.do == "inject":
            faults.inject(world, action, action.fault)
        elif refusal := faults.clear(world, action.fault, action.target):
            centre.log_outcome(world, action, refusal)
    elif action.do == "repair":
        centre.log_outcome(world, action, faults.repair(world, action.target))
    elif absent:
        world.deferred.append(centre.copy_of(action))
    elif for_train and centre.goes_by_radio(world.trains[owner], action):
        centre.send(world, action)
    else:
        is_platform = owner in around.waysides and action.do not in line_orders.ORDERS
        orders = train_orders if for_train else platform_orders if is_platform else line_orders
        centre.log_outcome(world, action, orders.carry_out(world, action))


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


def _is_balise(world: World, name: str) -> bool:
    return any(balise.slug == name for balise in world.setup.line.balises)
