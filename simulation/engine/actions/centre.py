"""Carries the centre's orders to trains, by radio. What staff do on the spot needs none.

An order is tried at once, and again in every radio cycle. After the radio's silence time the centre gives it up and
tells the operator. Speed limits it never gives up.
"""

from typing import Final

from simulation.engine.actions import train_orders
from simulation.engine.common.clock import TICK_MS
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.world import World
from simulation.scenario.catalogue import BY_RADIO
from simulation.scenario.schema import Action

GONE: Final = "the train has left the line"
SILENT: Final = "the train's radio is silent"
AT_THE_DESK: Final = ("emergency_brake", "release_brake")


def copy_of(action: Action) -> Action:
    """A live action is no part of the setup, so one that waits must be saved with the state."""
    return Action(**action.model_dump(exclude={"at_s"}))


def log_outcome(world: World, action: Action, refusal: str | None) -> None:
    if refusal:
        world.around.log.emit("action_refused", action.target, do=action.do, reason=refusal)
    else:
        fields = action.model_dump(exclude={"at_s", "target"}, exclude_none=True)
        world.around.log.emit("action", action.target, **fields)


def goes_by_radio(onboard: Onboard, action: Action) -> bool:
    return action.do in BY_RADIO and not (onboard.cab.controls and action.do in AT_THE_DESK)


def send(world: World, action: Action) -> None:
    now_ms = world.around.log.now_ms
    is_behind = any(other.target == action.target for _, other in world.undelivered)
    if is_behind or not _try(world, now_ms, action):
        world.undelivered.append((now_ms, copy_of(action)))


def send_limits(world: World) -> None:
    for train in world.trains:
        world.untold_ms.setdefault(train, world.around.log.now_ms)
    _try_limits(world)


def try_again(world: World) -> None:
    if world.around.log.now_ms % world.setup.line.radio_cycle_ms >= TICK_MS:
        return
    waiting, world.undelivered = world.undelivered, []
    for given_ms, action in waiting:
        if any(other.target == action.target for _, other in world.undelivered) or not _try(world, given_ms, action):
            world.undelivered.append((given_ms, action))
    _try_limits(world)


def _gets_through(world: World, onboard: Onboard, given_ms: int) -> bool:
    aerial = onboard.aerial
    is_due = aerial.by_voice or world.around.log.now_ms >= given_ms + aerial.added_delay_ms
    return is_due and world.around.radio.reaches(aerial)


def _is_hopeless(world: World, onboard: Onboard, given_ms: int) -> bool:
    around = world.around
    since_ms = min(given_ms, around.radio.reports[onboard.train.id].seq)
    return around.log.now_ms - since_ms > onboard.eis.silence_ms


def _try(world: World, given_ms: int, action: Action) -> bool:
    """Returns whether that is the end of it."""
    onboard = world.trains.get(action.target)
    if onboard is None:
        log_outcome(world, action, GONE)
    elif _gets_through(world, onboard, given_ms):
        log_outcome(world, action, train_orders.carry_out(world, action))
    elif _is_hopeless(world, onboard, given_ms):
        log_outcome(world, action, SILENT)
        world.around.log.emit("order_not_delivered", action.target, do=action.do)
    else:
        return False
    return True


def _try_limits(world: World) -> None:
    log, limits_kmh = world.around.log, world.around.ats.limits_kmh
    for train, given_ms in list(world.untold_ms.items()):
        onboard = world.trains[train]
        if _gets_through(world, onboard, given_ms):
            del world.untold_ms[train]
            onboard.train.restrictions_kmh = dict(limits_kmh)
            onboard.atp.take_limits(limits_kmh)
        elif (
            _is_hopeless(world, onboard, given_ms)
            and onboard.train.restrictions_kmh != limits_kmh
            and not log.stands("order_not_delivered", train)
        ):
            log.emit("order_not_delivered", train, do="speed_limit")
