"""Sums up a day's calls, so that a year of them opens quickly. Stored by name, so a new field needs a default.

A door's time is taken against the usual time of all the doors at the same call. That removes what they share: the
cold, the supply, the crew, and where the logger's poll fell.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec import Struct, structs

from simulation.health.figures import FEWEST_NEIGHBOURS, End, Figures, Start, Stroke
from simulation.health.robust import Array, median, sound, spread

# A closing so much later than the door's own quicker ones met an obstacle.
LATE_S = 2.0
QUICKER = 0.25
LONGEST_POLL_S = 1.5
# So few days show no trend, so each is also summed in parts.
FEW_DAYS = 2
MOST_PARTS, FEWEST_IN_A_PART = 6, 3
STORED = np.dtype("<f4")


class Moments(NamedTuple):
    calls: int
    mean: float
    variance: float


class StrokeSums(Struct, frozen=True, gc=False):
    start: Start
    end: End
    # False where too few doors are logged, and each has its own plain time.
    is_relative: bool
    # Three rows, with a column for each door: its calls, their mean and their variance, in seconds.
    doors: bytes
    # The platform's usual time, for each group of calls whose times can be compared.
    levels: dict[str, Moments]


class Sums(Struct, frozen=True, gc=False):
    calls: int
    each_door: bool
    resolution_s: float
    opening: StrokeSums
    closing: StrokeSums
    # Two rows: the calls at which the log could tell, and those at which the door reopened.
    reopenings: bytes
    stops_mm: dict[str, Moments]
    disagreements: list[tuple[str, str, int]]
    parts: "list[Sums]" = []


def day_of(calls: Sequence[Figures], days_in_all: int) -> Sums:
    """The calls are in the order of their times."""
    whole, count = sums_of(calls), min(MOST_PARTS, len(calls) // FEWEST_IN_A_PART)
    if days_in_all > FEW_DAYS or count < 2:
        return whole
    bounds = [len(calls) * part // count for part in range(count + 1)]
    return structs.replace(whole, parts=[sums_of(calls[first:stop]) for first, stop in pairwise(bounds)])


def sums_of(calls: Sequence[Figures]) -> Sums:
    """There is at least one call. Where some tell of each door, the rest give only their stops and sensors."""
    each_door = any(call.each_door for call in calls)
    timed = [call for call in calls if call.each_door == each_door]
    width = max(len(call.reopenings) for call in timed)
    resolution_s = float(np.mean([call.resolution_ms for call in timed])) / 1000
    opening, _ = _stroke_sums(timed, [call.opening for call in timed], width)
    closing, is_late = _stroke_sums(timed, [call.closing for call in timed], width)
    counts = _table([call.reopenings for call in timed], width)
    reopenings = np.array([np.isfinite(counts).sum(0), ((counts > 0) | is_late).sum(0)], STORED).tobytes()
    errors_mm = defaultdict(list)
    for call in calls:
        if call.error_mm is not None:
            errors_mm[call.car_type or ""].append(call.error_mm)
    stops_mm = {car: _moments(np.array(own, float)) for car, own in errors_mm.items()}
    found = Counter((kind, sensor) for call in calls for kind, sensor in call.disagreements)
    disagreements = [(kind, sensor, count) for (kind, sensor), count in found.items()]
    count = sum(call.is_call for call in calls)
    return Sums(count, each_door, resolution_s, opening, closing, reopenings, stops_mm, disagreements)


def _stroke_sums(calls: list[Figures], strokes: list[Stroke], width: int) -> tuple[StrokeSums, Array]:
    """With the times that were late by an obstacle. Only the day's commonest way of timing counts."""
    ways = Counter((each.start, each.end) for each in strokes if any(ms is not None for ms in each.times_ms))
    start, end = max(sorted(ways), key=ways.__getitem__) if ways else (strokes[0].start, strokes[0].end)
    times_s = (
        _table([each.times_ms if (each.start, each.end) == (start, end) else [] for each in strokes], width) / 1000
    )
    steps_s = np.maximum([[call.resolution_ms / 1000] for call in calls], _step_between(times_s))
    groups = np.array([_group(call, start, end) for call in calls])
    is_relative = int(np.isfinite(times_s).any(0).sum()) >= FEWEST_NEIGHBOURS
    if is_relative:
        times_s[np.isfinite(times_s).sum(1) < FEWEST_NEIGHBOURS] = np.nan
        usual_s = _usual(times_s, steps_s)
        own_s = times_s - usual_s[:, None]
        is_late = _late(own_s, steps_s)
        own_s = sound(np.where(is_late, np.nan, own_s), steps_s)
    else:
        own_s, is_late = times_s.copy(), np.zeros(times_s.shape, bool)
        for rows in (groups == group for group in set(groups)):
            is_late[rows] = _late(times_s[rows], steps_s[rows])
            own_s[rows] = sound(np.where(is_late[rows], np.nan, times_s[rows]), steps_s[rows])
        usual_s = _mean(own_s.T)
    levels = {}
    for group in sorted(set(groups)) if start is not Start.FIRST_DOOR else ():
        rows = groups == group
        if (level := _moments(sound(usual_s[rows, None], steps_s[rows]))).calls:
            levels[str(group)] = level
    count, mean_s = np.isfinite(own_s).sum(0), np.nan_to_num(_mean(own_s))
    variance = np.nansum((own_s - mean_s) ** 2, 0) / np.maximum(count - 1, 1)
    return StrokeSums(start, end, is_relative, np.array([count, mean_s, variance], STORED).tobytes(), levels), is_late


def _group(call: Figures, start: Start, end: End) -> str:
    """The lag behind the train's doors depends on the train."""
    train = (call.car_type or "", "psds_first" * call.psds_first) if start is Start.TRAIN_DOORS else ()
    return " ".join((start, end, "each" if call.each_door else "all", *train))


def _step_between(times_s: Array) -> float:
    """The poll that the doors' own times betray. The shadow may have had too few edges to see it by."""
    gaps_s = np.diff(np.sort(times_s, 1), axis=1)
    gaps_s = gaps_s[(gaps_s > 0) & (gaps_s <= LONGEST_POLL_S)]
    return float(np.median(gaps_s)) if len(gaps_s) else 0.0


def _usual(times_s: Array, steps_s: Array) -> Array:
    """Each call's mean, without the doors that are far off. A median would move only in whole polls."""
    off_s = np.abs(times_s - median(times_s, 1)[:, None])
    return _mean(np.where(off_s <= 4 * spread(off_s, 1)[:, None] + 1.1 * steps_s + 0.05, times_s, np.nan).T)


def _late(times_s: Array, steps_s: Array) -> Array:
    ordered, count = np.sort(times_s, 0), np.isfinite(times_s).sum(0)
    quick_s = ordered[(count * QUICKER).astype(int), np.arange(times_s.shape[1])]
    return np.asarray(times_s - quick_s > LATE_S + steps_s)


def _table(rows: list[list[int | None]], width: int) -> Array:
    return np.array([row + [None] * (width - len(row)) for row in rows], float)


def _mean(values: Array) -> Array:
    count = np.isfinite(values).sum(0)
    return np.where(count > 0, np.nansum(values, 0) / np.maximum(count, 1), np.nan)


def _moments(values: Array) -> Moments:
    known = values[np.isfinite(values)]
    count = len(known)
    return Moments(count, float(known.mean()) if count else 0.0, float(known.var(ddof=1)) if count > 1 else 0.0)
