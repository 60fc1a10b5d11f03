"""Puts late rows in their place, and drops repeated ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Generic, Protocol, TypeVar


class Timed(Protocol):
    @property
    def at_ms(self) -> int: ...

    @property
    def is_silence(self) -> bool: ...


Row = TypeVar("Row", bound=Timed)


@dataclass(frozen=True, slots=True)
class Merged(Generic[Row]):
    readings: list[Row]
    repeated: int
    late: int


def merged(known: Sequence[Row], incoming: Sequence[Row]) -> Merged[Row]:
    """Rows of one time keep their order. A coarse clock gives one time to many edges, and some of those are alike."""
    if all(a.at_ms < b.at_ms for a, b in pairwise([*known[-1:], *incoming])):
        return Merged([*known, *incoming], 0, 0)
    by_time = {at_ms: list(group) for at_ms, group in groupby(known, _time_of)}
    newest_ms, added, late = known[-1].at_ms if known else None, 0, 0
    for at_ms, group in groupby(incoming, _time_of):
        have = by_time.setdefault(at_ms, [])
        fresh = _new_part([row for row in have if not row.is_silence], [reading for reading, _ in groupby(group)])
        have += fresh
        added += len(fresh)
        if newest_ms is not None and at_ms < newest_ms:
            late += len(fresh)
        else:
            newest_ms = at_ms
    return Merged([row for at_ms in sorted(by_time) for row in by_time[at_ms]], len(incoming) - added, late)


def _time_of(reading: Timed) -> int:
    return reading.at_ms


def _new_part(have: list[Row], given: list[Row]) -> list[Row]:
    """What is left of `given` once it is laid over the first place in `have` where it fits."""
    for start, row in enumerate(have):
        if row == given[0] and all(a == b for a, b in zip(have[start:], given, strict=False)):
            return given[len(have) - start :]
    return given
