"""The doors of a driverless call, over a link that may do anything to a frame."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from simulation.engine.common.signals import Desk
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.proofs.call import Call, Sent
from simulation.proofs.scaled import TIMEOUT_TICKS, scaled
from simulation.proofs.search import Move
from simulation.proofs.site import Site, inject
from simulation.scenario.catalogue import POWER_NOTCHES
from simulation.scenario.schema import Action
from stations.spec import Driving, Side

LOCKED, ENABLE = "doors_stay_locked", "doors_closed_for_start_enable"
DESKS = tuple(Desk(*state) for state in product((None, *Side), (False, True), (False, True)))

# The next state and the answer; whether the PSDs were open, are open, and are slow to close.
PlatformStep = tuple[int, Sent, bool, bool, bool]


class Input(NamedTuple):
    # A place in DESKS, or None when driven automatically.
    desk: int | None
    doc_stuck: bool
    # It sets off if it may, or comes to rest.
    starts_or_stops: bool


class Output(NamedTuple):
    sent: Sent
    dmc_high_ticks: int
    is_moving: bool
    # The train is at liberty to move.
    is_enabled: bool
    breaks: tuple[str, ...]


class Carborne(NamedTuple):
    train: int
    dmc_high_ticks: int = TIMEOUT_TICKS + 1


# The train; the platform; what reaches the train next; and a copy, either way, that the link may yet deliver.
State = tuple[Carborne, int, Sent, tuple[bool, int, int] | None]


class DoorsRig:
    progress_claim = None

    def __init__(self, site: Site, by_hand: bool) -> None:
        self._by_hand, self._suffix = by_hand, "_by_hand" * by_hand
        self.claims = {
            LOCKED + self._suffix: "No closed and locked door opens while the train moves or DMC is high. "
            "A PSD has the link's timeout to hear of DMC.",
            ENABLE + self._suffix: "There is no START ENABLE while a train door or a PSD is open.",
        }
        self.bounds = (
            f"One call, driven {'by hand with the desk in any state in each tick' if by_hand else 'automatically'}. "
            "DOC may stick high at any tick. Any frame may be lost, and one at a time delayed or repeated until it is "
            f"stale. Timers are scaled down: the link times out in {TIMEOUT_TICKS} ticks, and a door moves in one. "
            "The train may set off whenever it is let, and halt in any tick. A PSD may take any time to close. "
            "No order from the operator."
        )
        self._site, self._call = site, Call(scaled(site, Driving.DRIVERLESS))
        self._train_moves, self._platform_moves = cache(self._all_train_steps), cache(self._all_platform_steps)
        self._train_step, self._platform_step = cache(self._step_train), cache(self._step_platform)

    def starts(self) -> Iterator[Move]:
        call, (train, platform) = self._call, self._call.arrived
        if self._by_hand:
            call.trains.restore(train)
            call.give(Action(do="take_over", target=self._site.train))
            train = call.trains.save()
        yield None, (Carborne(train), platform, None, None), (), False

    def moves(self, state: State) -> Iterator[Move]:
        at_train, at_platform, due, kept = state
        kept = (kept[0], kept[1] + 1, kept[2]) if kept and kept[1] < TIMEOUT_TICKS else None
        late_up, late_down = ((kept[1:] if kept and kept[0] is is_up else None) for is_up in (True, False))
        for heard in dict.fromkeys((due, None, late_down)):
            for output, trains in self._train_moves(at_train, heard).items():
                sent = output.sent
                fresh = [(is_up, *frame) for is_up, frame in ((True, sent), (False, due)) if frame]
                copies = (kept,) if kept else (None, *fresh)
                for carried, (platform, answer, was_open, is_open, stalls) in self._platform_moves(
                    at_platform, sent, late_up
                ):
                    claims = output.breaks
                    if is_open and not was_open and (output.is_moving or output.dmc_high_ticks > TIMEOUT_TICKS):
                        claims += (LOCKED,)
                    if is_open and output.is_enabled:
                        claims += (ENABLE,)
                    breaks = tuple([claim + self._suffix for claim in claims]) if claims else ()
                    for train, given in trains.items():
                        label = (given, heard != due, carried != sent, stalls, output.is_moving)
                        for copy in copies:
                            yield label, (train, platform, answer, copy), breaks, False

    def is_goal(self, state: State) -> bool:
        return False

    def in_words(self, labels: list[Any]) -> list[str]:
        words = [f"a train halts on the mark, driven {'by hand' if self._by_hand else 'automatically'}"]
        was_moving, before = False, None
        for given, spoils_answer, spoils_frame, stalls, is_moving in labels[1:]:
            said = {
                "it sets off" if is_moving else "it halts": is_moving != was_moving,
                "DOC is stuck high": given.doc_stuck,
                _desk_in_words(given.desk): given.desk not in (None, before),
                "the platform's answer is lost or late": spoils_answer,
                "the train's frame is lost or late": spoils_frame,
                "a PSD is slow to close": stalls,
            }
            words.append("; ".join(text for text, is_so in said.items() if is_so) or "a tick passes")
            was_moving, before = is_moving, given.desk
        return words

    def scenarios(self, labels: list[Any]) -> Iterator[dict[str, Any]]:
        site, steps, slug = self._site, labels[1:], self._site.platform.slug
        start = [{"at_s": 0, "do": "drive_by_hand", "target": site.train}] if self._by_hand else []
        stuck = [inject("doc_stuck_on", site.train)] if any(given.doc_stuck for given, *_ in steps) else []
        yield site.call(*start, *stuck, driving="driverless")
        closed_s = site.time_s("train_doors_closed", site.call(*start, driving="driverless"))
        for at_s in (closed_s - 0.5, closed_s + 0.5, 0):
            for fault, more in (
                ("link_delay", {"delay_s": 0.6}),
                ("link_replay", {"rate": 1}),
                ("doors_slow", {"percent": 100}),
            ):
                yield site.call(*start, *stuck, inject(fault, slug, at_s, **more), driving="driverless")

    def _all_train_steps(self, at: Carborne, heard: Sent) -> dict[Output, dict[Carborne, Input]]:
        """Of the inputs that have the same effect, the first."""
        found: dict[Output, dict[Carborne, Input]] = {}
        for given, train, output in self._train_step(at.train, heard):
            ticks = min(TIMEOUT_TICKS + 1, at.dmc_high_ticks + 1) if output.dmc_high_ticks else 0
            found.setdefault(output._replace(dmc_high_ticks=ticks), {}).setdefault(Carborne(train, ticks), given)
        return found

    def _step_train(self, number: int, heard: Sent) -> list[tuple[Input, int, Output]]:
        call, cab, train, steps = self._call, self._call.cab, self._call.train, []
        assert isinstance(cab, DriverlessCab)
        sides = train.left_doors, train.right_doors
        near = train.doors(self._site.platform.side)
        for desk, doc_stuck in product(range(len(DESKS)) if self._by_hand else [None], (False, True)):
            for starts_or_stops in (False, True):
                call.trains.restore(number)
                was_moving = not train.motion.is_held
                if cab.controls:
                    cab.controls.desk, cab.controls.notch = DESKS[desk or 0], POWER_NOTCHES
                train.doc_stuck_on, train.motion.has_traction = doc_stuck, starts_or_stops != was_moving
                was_locked = [not any(door.ordered_open for door in doors.doors) for doors in sides]
                sent, _ = call.step_train(was_moving and starts_or_stops, heard)
                is_moving, breaks = not train.motion.is_held, list[str]()
                for doors, was_shut in zip(sides, was_locked, strict=True):
                    is_opening = any(door.ordered_open for door in doors.doors)
                    if was_shut and is_opening and (is_moving or train.dmc or doors is not near):
                        breaks.append(LOCKED)
                    if cab.doors_proved and (is_opening or doors.unlocked):
                        breaks.append(ENABLE)
                if cab.controls:
                    cab.controls.desk = DESKS[0]
                output = Output(sent, train.dmc, is_moving, cab.doors_proved, tuple(breaks))
                steps.append((Input(desk, doc_stuck, starts_or_stops), call.trains.save(), output))
                if not (was_moving or train.motion.is_released):
                    break
        return steps

    def _all_platform_steps(self, platform: int, sent: Sent, late: Sent) -> list[tuple[Sent, PlatformStep]]:
        choices = product(dict.fromkeys((sent, None, late)), (False, True))
        return list(dict.fromkeys((carried, self._platform_step(platform, carried, slow)) for carried, slow in choices))

    def _step_platform(self, platform: int, carried: Sent, slow: bool) -> PlatformStep:
        """A PSD counts as open from when it is told to."""
        call = self._call
        call.platforms.restore(platform)
        was_open = call.are_psds_open
        answer, stalls = call.step_platform(carried, None, slow)
        return call.platforms.save(), answer, was_open, call.are_psds_open, stalls


def _desk_in_words(number: int | None) -> str:
    desk = DESKS[number or 0]
    buttons = [name for name, is_down in (("open", desk.open_button), ("close", desk.close_button)) if is_down]
    return f"the selector is {desk.selector or 'off'}" + "".join(f", {name} is pressed" for name in buttons)
