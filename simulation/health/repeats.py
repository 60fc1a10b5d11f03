"""Finds the calls that two logs both hold, so that each counts once, by its best record."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from simulation.health.figures import Figures

# Two records of a call whose doors never locked still overlap, though their clocks differ a little.
LEAST_LENGTH_MS = 5_000


class Entry(NamedTuple):
    """One log's record of a call."""

    log: int
    seq: int
    day: date
    is_dated: bool
    # When its first door opened: on the site's wall clock, or on the log's own if that has no dates.
    at_ms: int
    # The same, where the log names its zone.
    utc_ms: int | None
    length_ms: int
    merit: int
    # Only those with no date need them here.
    figures: Figures | None


def repeats_in(entries: Sequence[Entry]) -> set[int]:
    """The places of those that another log has a better record of, or as good and earlier."""
    if len({entry.log for entry in entries}) < 2:
        return set()
    walls = [(entry.at_ms, place) for place, entry in enumerate(entries)]
    instants = [(entry.utc_ms, place) for place, entry in enumerate(entries) if entry.utc_ms is not None]
    pairs = [pair for pair in _overlapping(entries, walls) if _agree(*(entries[place] for place in pair))]
    return {
        min(pair, key=lambda place: (entries[place].merit, -entries[place].log))
        for pair in (*pairs, *_overlapping(entries, instants))
    }


def _overlapping(entries: Sequence[Entry], times: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """One platform cannot have two trains' doors open at once."""
    still_open: list[tuple[int, int]] = []
    for at_ms, place in sorted(times):
        still_open = [each for each in still_open if each[0] >= at_ms]
        yield from ((other, place) for _, other in still_open if entries[other].log != entries[place].log)
        still_open.append((at_ms + max(entries[place].length_ms, LEAST_LENGTH_MS), place))


def _agree(one: Entry, other: Entry) -> bool:
    if one.is_dated or other.is_dated:
        # The hour that comes twice as summer time ends has other instants.
        return one.is_dated and other.is_dated and (one.utc_ms is None or other.utc_ms is None)
    # With no date, the same time may be another day's. Only the same figures make it the same call.
    assert one.figures is not None
    assert other.figures is not None
    slack_ms = 2 * max(one.figures.resolution_ms, other.figures.resolution_ms, 1)
    times = [(one.at_ms, other.at_ms), (one.length_ms, other.length_ms)]
    ours, theirs = one.figures.closing, other.figures.closing
    if ours.start is theirs.start and len(ours.times_ms) == len(theirs.times_ms):
        both = zip(ours.times_ms, theirs.times_ms, strict=True)
        times += [(a_ms, b_ms) for a_ms, b_ms in both if a_ms is not None and b_ms is not None]
    return all(abs(a_ms - b_ms) <= slack_ms for a_ms, b_ms in times)
