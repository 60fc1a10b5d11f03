"""The ATC, CPCS, ZVR, WPCS and door table of a driverless call, over a link that may do anything to a frame.

The clock stands still at NOW_MS: after each tick, all that the controllers remember is made a tick older.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from simulation.engine.common.clock import TICK_MS, TICK_S
from simulation.engine.common.signals import Berthing, Desk, DoorCommand, DoorReport
from simulation.engine.common.way import PlatformOnWay, Way
from simulation.engine.control import link_frames as frames
from simulation.engine.control.atc import Atc
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.door_table import door_order
from simulation.engine.control.odometer import Odometer
from simulation.engine.control.wpcs import Wpcs
from simulation.engine.control.zvr import through_zvr
from simulation.proofs.freezer import Freezer
from simulation.proofs.search import Move
from simulation.proofs.site import Site, inject
from stations.spec import DoorTable, Side

LOCKED, ENABLE = "doors_stay_locked", "doors_closed_for_start_enable"
NOW_MS, ADDRESS = 100_000, 1
TIMEOUT_TICKS = 2
TIMEOUT_MS = TIMEOUT_TICKS * TICK_MS
DESKS = tuple(Desk(*state) for state in product((None, *Side), (False, True), (False, True)))

# A frame's age in ticks, and its flags.
Sent = tuple[int, int] | None
# The next state and the answer; whether the PSDs were open, are open, and are slow to close.
PlatformStep = tuple[int, Sent, bool, bool, bool]


class Input(NamedTuple):
    # A place in DESKS, or None when driven automatically.
    desk: int | None
    doc_stuck: bool
    # It sets off, or comes to rest.
    starts_or_stops: bool


class Output(NamedTuple):
    flags: int
    dmc_high_ticks: int
    is_moving: bool
    # The train is at liberty to move.
    is_enabled: bool
    breaks: tuple[str, ...]


class Carborne(NamedTuple):
    atc: Atc
    has_stop: bool = True
    is_moving: bool = True
    # Left and right.
    doors_open: tuple[bool, bool] = (False, False)
    dmc_high_ticks: int = TIMEOUT_TICKS + 1


# The train; the platform; what reaches the train next; and a copy, either way, that the link may yet deliver.
State = tuple[int, int, Sent, tuple[bool, int, int] | None]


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
            "A PSD may take any time to close. No bypass or WCC."
        )
        line, self._site = site.setup.line, site
        timers = {"link_timeout_ms": TIMEOUT_MS, "psc_wait_s": TIMEOUT_TICKS * TICK_S, "psc_tries": 2}
        spec, platform = line.signalling.model_copy(update=timers), site.platform.model_copy(update={"dwell_s": TICK_S})
        self._stop = PlatformOnWay(platform, 0, platform.start_mm, platform.end_mm, True)
        self._way = Way(site.setup.network, site.setup.roster.workings[0][1].plan, 0, {}, platforms=[self._stop])
        self._odometer = Odometer.of(spec, self._way, 1, 0)
        self._atc = Atc(
            spec, self._odometer, Cpcs(ADDRESS, len(platform.psds), TICK_MS, TICK_MS, frames.Receiver(TIMEOUT_MS))
        )
        self._wpcs = Wpcs(platform, ADDRESS, line.door_table is DoorTable.AS_PRINTED, frames.Receiver(TIMEOUT_MS))
        self._freezer, self._near = Freezer([self._odometer, self._stop]), int(platform.side is Side.RIGHT)
        self._train_moves, self._platform_moves = cache(self._all_train_steps), cache(self._all_platform_steps)

    def starts(self) -> Iterator[Move]:
        train, platform = self._freezer.freeze(Carborne(self._atc)), self._freezer.freeze((self._wpcs, False))
        yield None, (train, platform, None, None), (), False

    def moves(self, state: State) -> Iterator[Move]:
        at_train, at_platform, due, kept = state
        kept = (kept[0], kept[1] + 1, kept[2]) if kept and kept[1] < TIMEOUT_TICKS else None
        late_up, late_down = ((kept[1:] if kept and kept[0] is is_up else None) for is_up in (True, False))
        for heard in dict.fromkeys((due, None, late_down)):
            for output, trains in self._train_moves(at_train, heard).items():
                sent = (0, output.flags)
                copies = (kept,) if kept else (None, (True, *sent), *([(False, *due)] if due else []))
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
                        label = (given, heard != due, carried != sent, stalls)
                        for copy in copies:
                            yield label, (train, platform, answer, copy), breaks, False

    def is_goal(self, state: State) -> bool:
        return False

    def in_words(self, labels: list[Any]) -> list[str]:
        words, is_moving, before = (
            [f"a train comes, driven {'by hand' if self._by_hand else 'automatically'}"],
            True,
            None,
        )
        for given, spoils_answer, spoils_frame, stalls in labels[1:]:
            is_moving ^= given.starts_or_stops
            said = {
                "it sets off" if is_moving else "it halts": given.starts_or_stops,
                "DOC is stuck high": given.doc_stuck,
                _desk_in_words(given.desk): given.desk not in (None, before),
                "the platform's answer is lost or late": spoils_answer,
                "the train's frame is lost or late": spoils_frame,
                "a PSD is slow to close": stalls,
            }
            words.append("; ".join(text for text, is_so in said.items() if is_so) or "a tick passes")
            before = given.desk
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

    def _all_train_steps(self, train: int, heard: Sent) -> dict[Output, dict[int, Input]]:
        """Of the inputs that have the same effect, the first."""
        found: dict[Output, dict[int, Input]] = {}
        for given in product(range(len(DESKS)) if self._by_hand else [None], (False, True), (False, True)):
            if stepped := self._step_train(self._freezer.thaw(train), Input(*given), heard):
                found.setdefault(stepped[1], {}).setdefault(stepped[0], Input(*given))
        return found

    def _step_train(self, train: Carborne, given: Input, heard: Sent) -> tuple[int, Output] | None:
        """Wired as `DriverlessCab.work_doors` does it."""
        atc, cpcs, by_hand = train.atc, train.atc.cpcs, given.desk is not None
        if given.starts_or_stops and not (train.is_moving or (atc.may_move)):
            return None
        is_moving, closed = train.is_moving != given.starts_or_stops, not any(train.doors_open)
        self._odometer.speed.speed_mps, self._stop.is_stop = float(is_moving), train.has_stop
        self._way.note_stops()
        if given.starts_or_stops and not is_moving and train.has_stop:
            atc.arrive()
        cpcs.asking = atc.asks_for_psc
        cpcs.listen(NOW_MS, _bytes_of(heard), ADDRESS)
        atc.step(closed, False, None if given.desk is None else DESKS[given.desk])
        wired = [through_zvr(signals, not is_moving, given.doc_stuck) for signals in (atc.left, atc.right)]
        doors_open, breaks = list(train.doors_open), list[str]()
        for side, signals in enumerate(wired):
            order = door_order(cpcs.for_train_doors(NOW_MS, signals), by_hand)
            if order is DoorCommand.OPEN and not doors_open[side] and (signals.dmc or is_moving):
                breaks.append(LOCKED)
            doors_open[side] = order is DoorCommand.OPEN or (doors_open[side] and not (order and side == self._near))
        is_enabled = atc.may_move
        breaks += [ENABLE] if is_enabled and any(doors_open) else []
        cpcs.sent_ms = NOW_MS - TICK_MS
        frame = frames.decode(cpcs.frames_due(NOW_MS, ADDRESS, wired[0], wired[1], by_hand, closed)[-1])
        assert frame is not None
        dmc_high_ticks = min(TIMEOUT_TICKS + 1, train.dmc_high_ticks + 1) if wired[self._near].dmc else 0
        _age_carborne(atc)
        after = Carborne(atc, self._stop.is_stop, is_moving, (doors_open[0], doors_open[1]), dmc_high_ticks)
        return self._freezer.freeze(after), Output(frame.flags, dmc_high_ticks, is_moving, is_enabled, tuple(breaks))

    def _all_platform_steps(self, platform: int, sent: Sent, late: Sent) -> list[tuple[Sent, PlatformStep]]:
        choices = product(dict.fromkeys((sent, None, late)), (False, True))
        return list(dict.fromkeys((carried, self._step_platform(platform, carried, slow)) for carried, slow in choices))

    def _step_platform(self, platform: int, carried: Sent, slow: bool) -> PlatformStep:
        """Wired as `Wayside._work_psds` does it."""
        wpcs, was_open = self._freezer.thaw(platform)
        wpcs.listen(NOW_MS, _bytes_of(carried, len(wpcs.spec.psds)), False)
        answer: Sent = None
        for data in wpcs.answers([DoorReport.OPEN if was_open else DoorReport.CLOSED] * len(wpcs.spec.psds)):
            if frame := frames.decode(data):
                answer = (NOW_MS - frame.time * frames.TIME_STEP_MS) // TICK_MS + 1, frame.flags
        stalls = slow and was_open and wpcs.order is DoorCommand.CLOSE
        is_open, wpcs.answered = stalls or wpcs.order is DoorCommand.OPEN, 0
        _age(wpcs.receiver)
        return self._freezer.freeze((wpcs, is_open)), answer, was_open, is_open, stalls


def _bytes_of(sent: Sent, doors: int = 0) -> list[bytes]:
    return [frames.encode(ADDRESS, ADDRESS, NOW_MS - sent[0] * TICK_MS, sent[1], doors)] if sent else []


def _age(receiver: frames.Receiver) -> None:
    """Also forgets the counts, and a frame that is too old to matter."""
    receiver.sent_ms -= TICK_MS
    receiver.last = replace(receiver.last, time=0) if receiver.last else None
    if receiver.sent_ms <= NOW_MS - TIMEOUT_MS:
        receiver.last, receiver.sent_ms = None, 0
    receiver.last_data, receiver.accepted, receiver.dropped = b"", 0, dict.fromkeys(receiver.dropped, 0)


def _age_carborne(atc: Atc) -> None:
    cpcs = atc.cpcs
    _age(cpcs.receiver)
    cpcs.open_since_ms, cpcs.last_sent = max(cpcs.open_since_ms - TICK_MS, NOW_MS - cpcs.lead_ms), b""
    # In the other stages, and past this, the timers only raise alarms.
    is_timed = atc.stage in (Berthing.PROVING, Berthing.CLOSING)
    atc.stage_ms, atc.dwelt_ms = min(atc.stage_ms, TIMEOUT_MS) if is_timed else 0, 0
    atc.unauthorised_ms = min(atc.unauthorised_ms, atc.stage_ms) if atc.stage is Berthing.CLOSING else 0
    atc.notices, atc.offset_mm = [], 0


def _desk_in_words(number: int | None) -> str:
    desk = DESKS[number or 0]
    buttons = [name for name, is_down in (("open", desk.open_button), ("close", desk.close_button)) if is_down]
    return f"the selector is {desk.selector or 'off'}" + "".join(f", {name} is pressed" for name in buttons)
