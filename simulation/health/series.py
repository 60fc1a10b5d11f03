"""Days' sums as tables, with a row for each period and a column for each door."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from simulation.health.figures import Start
from simulation.health.robust import Array, median
from simulation.health.sums import FEW_DAYS, STORED, StrokeSums, Sums

# The baseline is the first calls since a repair: this share of them all, or a fortnight's if that is enough.
BASELINE_SHARE, BASELINE_PERIODS, ENOUGH_CALLS = 0.28, 14, 200
# How many of the newest periods are held against it: a step shows soonest in few, and a small change only in many.
WINDOWS = (1, 2, 3, 4, 6, 14)
ROUNDS_OF_FIT = 12


class Period(NamedTuple):
    day: date
    # From 1, where a day is taken in parts.
    part: int | None
    sums: Sums


class Series(NamedTuple):
    calls: Array
    mean_s: Array
    variance: Array


class Windows(NamedTuple):
    """Masks of a table. Each column has its own, by the periods in which it has calls."""

    baseline: Array
    # One for each of WINDOWS.
    recent: Array


def periods_of(days: Sequence[tuple[date, Sums]]) -> list[Period]:
    periods = []
    for day, sums in days:
        parts = sums.parts if len(days) <= FEW_DAYS else []
        periods += [Period(day, *each) for each in enumerate(parts, 1)] or [Period(day, None, sums)]
    return periods


def windows_of(calls: Array, share: float = BASELINE_SHARE) -> Windows:
    has_calls = calls > 0
    before, rank = calls.cumsum(0) - calls, has_calls.cumsum(0)
    from_last = has_calls.sum(0) - rank
    is_early = (before < share * calls.sum(0)) & ((rank <= BASELINE_PERIODS) | (before < ENOUGH_CALLS))
    baseline = has_calls & is_early & ((from_last > 0) | (rank == 1))
    return Windows(baseline, has_calls & ~baseline & (from_last < np.array(WINDOWS)[:, None, None]))


def tables_in(stored: Sequence[bytes], count: int, width: int) -> Array:
    """`count` tables. A period that stored fewer doors, or nothing, has noughts."""
    size = count * width * STORED.itemsize
    whole = b"".join(each if len(each) == size else _widened(each, count, width) for each in stored)
    return np.frombuffer(whole, STORED).reshape(len(stored), count, width).transpose(1, 0, 2).astype(float, order="C")


def newest_of(strokes: Sequence[StrokeSums]) -> StrokeSums:
    """The last that timed anything: the others count only if they can be compared with it."""
    return next((each for each in reversed(strokes) if any(each.doors)), strokes[-1])


def door_series(strokes: Sequence[StrokeSums | None], width: int) -> Series:
    """None is a period whose log told only of all doors together."""
    newest = newest_of([each for each in strokes if each])
    stored = [each.doors if each and _is_comparable(each, newest) else b"" for each in strokes]
    calls, mean_s, variance = tables_in(stored, 3, width)
    if newest.is_relative:
        # Slow doors drag the usual time along, the more so in a coarse log. The middle door's shift shows how far.
        known_s = np.where(calls > 0, mean_s, np.nan)
        mean_s -= np.nan_to_num(median(known_s - median(known_s, 0), 1))[:, None]
    return Series(calls, mean_s, variance)


def platform_series(strokes: Sequence[StrokeSums]) -> Series:
    """One column. Each group of calls has an offset of its own, so that a change in the mix of trains shows as none."""
    groups: dict[str, int] = {}
    cells = [
        (row, groups.setdefault(group, len(groups)), *level)
        for row, each in enumerate(strokes)
        for group, level in each.levels.items()
    ]
    table = np.zeros((3, len(strokes), max(1, len(groups))))
    if cells:
        rows, columns, *moments = np.array(cells).T
        table[:, rows.astype(int), columns.astype(int)] = moments
    calls, mean_s, variance = table
    level_s = np.zeros(len(strokes))
    for _ in range(ROUNDS_OF_FIT if len(groups) > 1 else 1):
        offset_s = weighted(mean_s - level_s[:, None], calls, 0)
        level_s = weighted(mean_s - offset_s, calls, 1)
    shown_s = offset_s[int(calls[calls.any(1)][-1].argmax())] if cells else 0
    pooled = weighted(variance, np.maximum(calls - 1, 0), 1)
    return Series(calls.sum(1)[:, None], (level_s + shown_s)[:, None], pooled[:, None])


def weighted(values: Array, weights: Array, axis: int) -> Array:
    """Nought where there is no weight."""
    return np.asarray((values * weights).sum(axis) / np.maximum(weights.sum(axis), 1))


def _is_comparable(one: StrokeSums, other: StrokeSums) -> bool:
    if one.end is not other.end or one.is_relative != other.is_relative:
        return False
    # What all doors count from falls out of their differences, but each one's own switch does not.
    return one.start is other.start or (one.is_relative and Start.OWN_SWITCH not in (one.start, other.start))


def _widened(stored: bytes, count: int, width: int) -> bytes:
    rows = np.frombuffer(stored, STORED).reshape(count, len(stored) // STORED.itemsize // count)
    return np.pad(rows, ((0, 0), (0, width - rows.shape[1]))).tobytes()
