"""A start from rest at a platform, whatever the operator orders, and whenever."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, Final, NamedTuple

from simulation.engine.actions import cab_orders
from simulation.engine.common.signals import DoorCommand
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.proofs.call import Call, Sent, Shown
from simulation.proofs.scaled import TIMEOUT_TICKS, scaled
from simulation.proofs.search import Move
from simulation.proofs.site import Site, inject
from simulation.scenario.catalogue import ACTIONS, BRAKE_NOTCHES, OVERRIDES, POWER_NOTCHES, Device
from simulation.scenario.schema import Action, Direction, Selector
from stations.spec import Driving

INTERLOCK: Final = "start_needs_door_interlock"
# In place of a number of orders: any number of the cab's own.
DESK_ALONE: Final = -1
# With no fault and one track these have nothing to act on, or they end the call.
IDLE: Final = ("repair", "reroute", "turn_back", "remove_train")
CHOICES: Final[dict[str, tuple[Any, ...]]] = {
    "notch": (POWER_NOTCHES, -BRAKE_NOTCHES),
    "direction": tuple(Direction),
    "side": tuple(Selector),
}
# Between the steps of a counterexample, when it is staged.
STAGED_GAPS_S: Final = (0.05, 0.5, 2.0, 4.0)


class State(NamedTuple):
    train: int
    platform: int
    # What the door link brings the train next.
    due: Sent
    orders_left: int
    may_order: bool = True
    has_link: bool = True


class Tick(NamedTuple):
    halts: bool = False
    loses: bool = False
    stalls: bool = False
    starts: bool = False


class TrainStep(NamedTuple):
    train: int
    sent: Sent
    command: DoorCommand | None
    halts: bool
    starts: bool
    # It has started with a door of its own open, or without its lamp or START ENABLE.
    is_unsafe: bool


class StartRig:
    progress_claim = None

    def __init__(self, site: Site, driving: Driving, orders: int) -> None:
        self._site, self._driving, self._claim = site, driving, f"{INTERLOCK}_{driving}"
        self._is_manual, self._orders = driving is Driving.MANUAL, orders
        proof = "its door lamp lit" if self._is_manual else "START ENABLE"
        self.claims = {
            self._claim: f"Whatever the orders, a {driving} train starts from rest only with {proof}, and with its "
            "doors and the PSDs closed."
        }
        driver = "its crew" if self._is_manual else "ATO, an attendant"
        returns = f" (with the {orders} orders, it may also come back)" * self._is_manual
        self.bounds = (
            f"One call of {driving} stock on the mark, driven by {driver} or a person who has taken over. Either any "
            f"{orders} orders at any ticks, to the train, the platform, one train door and one PSD; or any number of "
            f"the cab's orders, one a tick: {', '.join(cab_orders.ORDERS)}. Never {', '.join(IDLE)} or an override: "
            f"{', '.join(OVERRIDES)}. The train may halt in any tick, a PSD may take any time to close, and the link "
            f"to the platform may fail for good in any tick{returns}. "
            f"Timers are scaled down: a link times out in {TIMEOUT_TICKS} ticks, and a door moves in one. "
            "No other fault, and no platform protection."
        )
        self._call = call = Call(scaled(site, driving))
        train, slug = site.train, site.platform.slug
        own_kind = Device.MANUAL_TRAIN if self._is_manual else Device.DRIVERLESS_TRAIN
        door = call.train.doors(site.platform.side).doors[0].name
        self._train_orders = _orders({Device.TRAIN: train, own_kind: train, Device.TRAIN_DOOR: f"{train}/{door}"})
        self._platform_orders = _orders({Device.PLATFORM: slug, Device.PSD: f"{slug}/{call.psds.doors[0].name}"})
        self._ordered_trains, self._ordered_platforms = cache(self._order_train), cache(self._order_platform)
        self._train_steps, self._platform_steps = cache(self._step_train), cache(self._step_platform)

    def starts(self) -> Iterator[Move]:
        for orders in (self._orders, DESK_ALONE):
            yield None, State(*self._call.arrived, None, orders), (), False

    def moves(self, state: State) -> Iterator[Move]:
        at_train, at_platform, due, left, may_order, had_link = state
        # Driverless stock neither sees the boards nor hears the door radio.
        shown = self._call.shown(at_platform) if self._is_manual else None
        recovers = self._is_manual and left != DESK_ALONE
        for has_link in (True, False) if had_link else (False,):
            for step in self._train_steps(at_train, shown, due if has_link else None, has_link or not shown):
                sent = step.sent if has_link else None
                for platform, answer, stalls, are_open in self._platform_steps(at_platform, sent, step.command):
                    breaks = (self._claim,) if step.is_unsafe or (step.starts and are_open) else ()
                    tick = Tick(step.halts, had_link and not has_link, stalls, step.starts)
                    yield tick, State(step.train, platform, answer, left, True, has_link or recovers), breaks, False
        if left and may_order:
            is_desk = left == DESK_ALONE
            then = (left, False, had_link) if is_desk else (left - 1, True, had_link)
            for train, order in self._ordered_trains(at_train, shown and shown._replace(psds_closed=True), is_desk):
                yield order, State(train, at_platform, due, *then), (), False
            for platform, order in () if is_desk else self._ordered_platforms(at_platform):
                yield order, State(at_train, platform, due, *then), (), False

    def is_goal(self, state: State) -> bool:
        return False

    def in_words(self, labels: list[Any]) -> list[str]:
        return [f"a {self._driving} train halts on the mark", *map(_in_words, labels[1:])]

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        """The same orders at real speed, from each moment of a call at which something changes."""
        site, train = self._site, {"driving": str(self._driving)}
        is_slow = any(isinstance(label, Tick) and label.stalls for label in labels)
        faults = [inject("doors_slow", site.platform.slug, percent=100)] * is_slow
        orders = [label for label in labels if isinstance(label, Action)]
        for kind in ("halted", "train_doors_opened", "train_doors_closed", "psd_closed"):
            from_s = site.time_s(kind, site.call(*faults, **train))
            for gap_s in STAGED_GAPS_S:
                timed = [
                    order.model_dump(mode="json", exclude_none=True) | {"at_s": round(from_s + n * gap_s, 2)}
                    for n, order in enumerate(orders, 1)
                ]
                yield site.call(*faults, *timed, **train)

    def _step_train(self, number: int, shown: Shown | None, heard: Sent, has_link: bool) -> list[TrainStep]:
        call, cab, train, steps = self._call, self._call.cab, self._call.train, []
        for halts in (False, True):
            call.trains.restore(number)
            was_held = train.motion.is_held
            if shown:
                call.show(shown)
            train.radio_loss_rate = float(not has_link)
            # From the relays and the ATC, and not from what the cab hands to the start interlock.
            was_proved = cab.lamp.lit if isinstance(cab, ManualCab) else cab.atc.start_enable
            sent, command = call.step_train(halts, heard)
            starts = (was_held or halts) and not train.motion.is_held
            is_unsafe = starts and (call.are_train_doors_open or not was_proved)
            steps.append(TrainStep(call.trains.save(), sent, command, halts, starts, is_unsafe))
            if was_held:
                break
        return steps

    def _step_platform(
        self, number: int, sent: Sent, command: DoorCommand | None
    ) -> list[tuple[int, Sent, bool, bool]]:
        """The next state and the answer; whether a PSD is slow to close, and whether one was or is open."""
        call, steps = self._call, []
        for slow in (False, True):
            call.platforms.restore(number)
            were_open = call.are_psds_open
            answer, stalls = call.step_platform(sent, command, slow)
            steps.append((call.platforms.save(), answer, stalls, were_open or call.are_psds_open))
        return list(dict.fromkeys(steps))

    def _order_train(self, number: int, shown: Shown | None, is_desk: bool) -> list[tuple[int, Action]]:
        if shown:
            self._call.show(shown)
        orders = [order for order in self._train_orders if not is_desk or order.do in cab_orders.ORDERS]
        return self._call.outcomes(self._call.trains, number, orders)

    def _order_platform(self, number: int) -> list[tuple[int, Action]]:
        return self._call.outcomes(self._call.platforms, number, self._platform_orders)


def _orders(targets: dict[Device, str]) -> list[Action]:
    """From the catalogue, so that a new order is searched as soon as it exists."""
    return [
        Action(do=name, target=targets[device], **dict(zip(entry.needs, values, strict=True)))
        for name, entry in ACTIONS.items()
        if name not in (*OVERRIDES, *IDLE)
        for device in entry.devices
        if device in targets
        for values in product(*[CHOICES[need] for need in entry.needs])
    ]


def _in_words(label: Action | Tick) -> str:
    if isinstance(label, Action):
        return "the order " + " ".join(map(str, label.model_dump(mode="json", exclude_none=True).values()))
    said = {
        "it halts": label.halts,
        "the link is lost": label.loses,
        "a PSD is slow to close": label.stalls,
        "it starts": label.starts,
    }
    return "; ".join(text for text, is_so in said.items() if is_so) or "a tick passes"
