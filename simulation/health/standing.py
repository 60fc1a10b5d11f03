"""Judges a platform's days: the platform as a whole, and each of its doors."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from simulation.health.reopening import Reopenings, reopenings_of
from simulation.health.robust import Array
from simulation.health.series import Period, Series, door_series, newest_of, periods_of, platform_series, tables_in
from simulation.health.slowing import AGAINST_NEIGHBOURS, ALONE, Trend, trend_of
from simulation.health.sums import STORED, StrokeSums, Sums

STROKES = ("opening", "closing")
# So that the first days of a year ago are still its baseline.
MOST_DAYS = 400

# The door, or None for all, and the day.
Repairs = Sequence[tuple[int | None, date]]


class Stroke(NamedTuple):
    way: StrokeSums
    # With the periods before a repair, which the trend leaves out.
    series: Series
    trend: Trend


@dataclass(frozen=True, slots=True)
class Part:
    """The doors, with a column each; or the platform, with one."""

    strokes: dict[str, Stroke]
    closings: Array
    reopened: Array
    reopenings: Reopenings
    # The periods since each one's last repair.
    is_current: Array

    def finding(self, column: int) -> str | None:
        if any(stroke.trend.is_slowing[column] for stroke in self.strokes.values()):
            return "slowing"
        return "reopening" if self.reopenings.is_reopening[column] else None


@dataclass(frozen=True, slots=True)
class Standing:
    days: Sequence[tuple[date, Sums]]
    periods: list[Period]
    whole: Part
    # None where no log tells of each door.
    doors: Part | None


def standing_of(days: Sequence[tuple[date, Sums]], repairs: Repairs) -> Standing:
    """There is at least one day, and they are in order."""
    periods = periods_of(days := days[-MOST_DAYS:])
    each_door = any(period.sums.each_door for period in periods)
    return Standing(days, periods, _whole(periods, repairs), _doors(periods, repairs) if each_door else None)


def _whole(periods: list[Period], repairs: Repairs) -> Part:
    is_current, strokes = _since(periods, [each for each in repairs if each[0] is None], 1), {}
    for name in STROKES:
        own = [getattr(period.sums, name) for period in periods]
        strokes[name] = _stroke(periods, newest_of(own), platform_series(own), is_current, False)
    # Where the log tells of each door, a reopening is that door's.
    stored = [b"" if period.sums.each_door else period.sums.reopenings for period in periods]
    return _part(strokes, stored if any(stored) else [bytes(2 * STORED.itemsize)] * len(periods), is_current)


def _doors(periods: list[Period], repairs: Repairs) -> Part:
    stored = [period.sums.reopenings if period.sums.each_door else b"" for period in periods]
    width = max(map(len, stored)) // 2 // STORED.itemsize
    is_current, strokes = _since(periods, repairs, width), {}
    for name in STROKES:
        own = [getattr(period.sums, name) if period.sums.each_door else None for period in periods]
        way = newest_of([each for each in own if each])
        strokes[name] = _stroke(periods, way, door_series(own, width), is_current, way.is_relative)
    return _part(strokes, stored, is_current)


def _stroke(periods: list[Period], way: StrokeSums, series: Series, is_current: Array, is_relative: bool) -> Stroke:
    steps_s = np.array([period.sums.resolution_s for period in periods])
    current = series._replace(calls=series.calls * is_current)
    return Stroke(way, series, trend_of(current, steps_s, AGAINST_NEIGHBOURS if is_relative else ALONE))


def _part(strokes: dict[str, Stroke], stored: list[bytes], is_current: Array) -> Part:
    closings, reopened = tables_in(stored, 2, is_current.shape[1])
    return Part(strokes, closings, reopened, reopenings_of(closings * is_current, reopened * is_current), is_current)


def _since(periods: list[Period], repairs: Repairs, width: int) -> Array:
    """The day of a repair has calls from before it and after it, and so counts for neither."""
    repaired = np.zeros(width)
    for door, day in repairs:
        columns = slice(None) if door is None else slice(door - 1, door)
        repaired[columns] = np.maximum(repaired[columns], day.toordinal())
    return np.array([period.day.toordinal() for period in periods])[:, None] > repaired
