"""Finds the calls that two logs both hold, so that each counts once, by its best record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median_low
from typing import NamedTuple

from simulation.health.figures import Figures

# Two records of a call whose doors never locked still overlap, though their clocks differ a little.
LEAST_LENGTH_MS = 5_000
# Of the calls that two logs with no dates have at the same times. An end of either may cut one short.
LEAST_SHARE_ALIKE = 0.75
# Resolutions within this factor are those of one logger, which writes a call the same each time.
ONE_LOGGER = 1.5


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
    together = list(_overlapping(entries, walls))
    pairs = [pair for pair in together if _share_a_wall_clock(*(entries[place] for place in pair))]
    pairs += _alike(entries, [pair for pair in together if not any(entries[place].is_dated for place in pair)])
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


def _share_a_wall_clock(one: Entry, other: Entry) -> bool:
    # The hour that comes twice as summer time ends has other instants.
    return one.is_dated and other.is_dated and (one.utc_ms is None or other.utc_ms is None)


def _alike(entries: Sequence[Entry], pairs: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """With no date, the same time may be another day's, and trains that keep time make some calls agree by chance."""
    by_logs = defaultdict(list)
    for pair in pairs:
        first, second = sorted(pair, key=lambda place: entries[place].log)
        by_logs[entries[first].log, entries[second].log].append((first, second))
    for own in by_logs.values():
        fine_ms, coarse_ms = sorted(
            median_low(max(_figures(entries[place]).resolution_ms, 1) for place in side)
            for side in zip(*own, strict=True)
        )
        # A log with few edges only seems coarse. One that is would see the calls begin at other times too.
        begin_alike = 2 * sum(entries[one].at_ms == entries[other].at_ms for one, other in own) > len(own)
        slack_ms = 0 if begin_alike or coarse_ms < ONE_LOGGER * fine_ms else 2 * coarse_ms
        agreeing = [(one, other) for one, other in own if _agree(entries[one], entries[other], slack_ms)]
        if len(agreeing) >= LEAST_SHARE_ALIKE * len(own):
            yield from agreeing


def _agree(one: Entry, other: Entry, slack_ms: int) -> bool:
    times = [(one.at_ms, other.at_ms), (one.length_ms, other.length_ms)]
    ours, theirs = _figures(one).closing, _figures(other).closing
    if ours.start is theirs.start and len(ours.times_ms) == len(theirs.times_ms):
        both = zip(ours.times_ms, theirs.times_ms, strict=True)
        times += [(a_ms, b_ms) for a_ms, b_ms in both if a_ms is not None and b_ms is not None]
    return all(abs(a_ms - b_ms) <= slack_ms for a_ms, b_ms in times)


def _figures(entry: Entry) -> Figures:
    assert entry.figures is not None
    return entry.figures
