"""What one row shows of the doors."""

from functools import lru_cache
from typing import Final, NamedTuple

from simulation.engine.common.reading import (
    PSD_CLOSED,
    PSD_FULLY_OPEN,
    PSD_UNKNOWN,
    PSD_UNLOCKED,
    UNKNOWN_PSDS,
    UNKNOWN_TRAIN_DOORS,
    Reading,
)


class DoorsSeen(NamedTuple):
    # None where it is not known.
    psds_closed: bool | None
    train_closed: bool | None
    # The numbers of the PSDs that have a signal of their own, by what it shows.
    closed: tuple[int, ...] = ()
    unlocked: tuple[int, ...] = ()
    unknown: tuple[int, ...] = ()
    # Those of `unknown` that were open when they were last seen.
    lost_open: tuple[int, ...] = ()


NOT_SEEN: Final = DoorsSeen(None, None)


def doors_in(reading: Reading, before: DoorsSeen, isolated: tuple[int, ...]) -> DoorsSeen:
    """An isolated PSD is locked by hand, so its switch counts for nothing."""
    train_closed = None if reading.unknown & UNKNOWN_TRAIN_DOORS else reading.train_doors_closed
    together = None if reading.unknown & UNKNOWN_PSDS else reading.psd_closed
    if not reading.psds:
        return DoorsSeen(together, train_closed)
    closed, unlocked, unknown, excused = _sorted(reading.psds, isolated)
    lost_open = tuple([number for number in unknown if number in before.unlocked or number in before.lost_open])
    if unlocked:
        together = False
    elif together is None or excused:
        together = True if closed and not lost_open else None
    return DoorsSeen(together, train_closed, closed, unlocked, unknown, lost_open)


@lru_cache(maxsize=1024)
def _sorted(letters: str, isolated: tuple[int, ...]) -> tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...], bool]:
    """The closed, the unlocked and the unknown ones; and whether an isolated one shows open."""

    def showing(wanted: str) -> tuple[int, ...]:
        return tuple([at + 1 for at, letter in enumerate(letters) if letter in wanted and at + 1 not in isolated])

    opened = PSD_UNLOCKED + PSD_FULLY_OPEN
    excused = any(letters[number - 1] in opened for number in isolated if number <= len(letters))
    return showing(PSD_CLOSED), showing(opened), showing(PSD_UNKNOWN), excused
