"""What the door switches and the command did during a stay, and where the log has holes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from simulation.engine.common.reading import (
    PSD_CLOSED,
    PSD_UNKNOWN,
    PSD_UNLOCKED,
    PSD_UNLOGGED,
    UNKNOWN_INTERVAL,
    UNKNOWN_PSDS,
    UNKNOWN_TRAIN_DOORS,
    Reading,
)

# A poll this much later than the log's resolution has missed some.
MISSED_POLLS, LEAST_HOLE_MS = 2.5, 500


class Change(NamedTuple):
    at_ms: int
    before: str
    after: str


@dataclass(slots=True)
class Switch:
    """In the letters of `Reading.psds`. The command and the train's doors are either closed or unlocked."""

    state: str
    changes: list[Change] = field(default_factory=list)
    holes: list[tuple[int, int]] = field(default_factory=list)

    def see(self, state: str, at_ms: int) -> None:
        state = PSD_UNKNOWN if state == PSD_UNLOGGED else state
        if state != self.state:
            if self.state == PSD_UNKNOWN:
                self.holes.append((self.changes[-1].at_ms if self.changes else -(2**62), at_ms))
            self.changes.append(Change(at_ms, self.state, state))
            self.state = state

    def leavings(self, state: str) -> list[int]:
        return [at_ms for at_ms, before, after in self.changes if before == state and after != PSD_UNKNOWN]

    def arrivals(self, state: str) -> list[int]:
        return [at_ms for at_ms, before, after in self.changes if after == state and before != PSD_UNKNOWN]

    def is_known(self, one_ms: float, other_ms: float) -> bool:
        low_ms, high_ms = sorted((one_ms, other_ms))
        if self.state == PSD_UNKNOWN and (not self.changes or self.changes[-1].at_ms <= high_ms):
            return False
        return not any(from_ms <= high_ms and low_ms <= to_ms for from_ms, to_ms in self.holes)


class Switches(NamedTuple):
    # Each PSD from number 1, or one for all together.
    psds: list[Switch]
    each_door: bool
    command: Switch
    train_doors: Switch


def switches_in(readings: Sequence[Reading], resolution_ms: int) -> Switches:
    count = max(len(reading.psds) for reading in readings)
    last = _letters(readings[0], count)
    switches = [Switch(letter.replace(PSD_UNLOGGED, PSD_UNKNOWN)) for letter in last]
    longest_ms = max(LEAST_HOLE_MS, MISSED_POLLS * resolution_ms)
    for before, reading in pairwise(readings):
        if before.is_silence or reading.unknown & UNKNOWN_INTERVAL:
            from_ms = before.at_ms
        else:
            from_ms = reading.at_ms - (reading.within_ms if reading.within_ms > longest_ms else 0)
        if from_ms < reading.at_ms or reading.unknown & UNKNOWN_INTERVAL:
            for switch in switches:
                # What the row before the hole told is sound.
                switch.holes.append((min(from_ms + 1, reading.at_ms), reading.at_ms))
        if (letters := _letters(reading, count)) != last:
            for switch, was, letter in zip(switches, last, letters, strict=True):
                if letter != was:
                    switch.see(letter, reading.at_ms)
            last = letters
    return Switches(switches[2:], count > 0, *switches[:2])


def _letters(reading: Reading, count: int) -> str:
    command = _letter(not reading.psd_command, reading.psd_command is None)
    train_doors = _letter(reading.train_doors_closed, bool(reading.unknown & UNKNOWN_TRAIN_DOORS))
    if count:
        return command + train_doors + reading.psds.ljust(count, PSD_UNLOGGED)
    return command + train_doors + _letter(reading.psd_closed, bool(reading.unknown & UNKNOWN_PSDS))


def _letter(is_closed: bool, is_unknown: bool) -> str:
    return PSD_UNKNOWN if is_unknown else PSD_CLOSED if is_closed else PSD_UNLOCKED
