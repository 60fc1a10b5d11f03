"""Logs given to the command: their calls on one calendar, each counted once."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from simulation.engine.common.reading import Reading
from simulation.engine.shadow.shadow import Shadow
from simulation.field.clock import DAY_MS, EPOCH, Clock
from simulation.field.log_reader import Log
from simulation.field.ordering import merged
from simulation.health.calls import Call, calls_in
from simulation.health.days import day_named_in, day_of_zero, entry_of, has_dates
from simulation.health.repeats import Entry, repeats_in
from simulation.health.sums import Sums, day_of
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal


class File(NamedTuple):
    name: str
    clock: Clock
    origin_ms: int
    is_simulated: bool
    calls: list[Call]
    # For a clock with no dates: the day on which it began, once that is known.
    first_day: date | None

    @property
    def lacks_a_day(self) -> bool:
        return self.first_day is None and not has_dates(self.clock, self.origin_ms)

    def entries(self, log: int) -> list[Entry]:
        return [entry_of(call, log, self.clock, self.origin_ms, self.first_day) for call in self.calls]


def file_of(name: str, log: Log, line: LineSpec, platform: PlatformSpec, silence_s: float) -> File:
    assert log.clock is not None
    ordered = merged([], log.readings).readings
    origin_ms = log.clock.origin_ms(ordered[0].at_ms)
    readings = [reading._replace(at_ms=reading.at_ms - origin_ms) for reading in ordered]
    times_ms = [reading.at_ms for reading in readings]

    def between(from_ms: int, to_ms: int | None) -> list[Reading]:
        stop = None if to_ms is None else bisect_right(times_ms, to_ms)
        return readings[max(0, bisect_right(times_ms, from_ms) - 1) : stop]

    calls = list(calls_in(Shadow.of(line, platform, silence_s).run(readings), between, platform, True))
    named = None if has_dates(log.clock, origin_ms) else day_named_in(name)
    return File(name, log.clock, origin_ms, log.is_simulated, calls, named and day_of_zero(named, origin_ms))


def on_days(files: Sequence[File], last_day: date | None) -> list[File]:
    """Gives a day to those that have none. They run up to `last_day`, or else from the epoch."""
    undated = [file for file in files if file.lacks_a_day]
    if not undated:
        return list(files)
    if dated := [file for file in files if not file.lacks_a_day]:
        raise refusal(
            undated[0].name,
            f"has no dates, but {dated[0].name} has; put its first day in its name, as in 2026-03-16.csv",
        )
    spans_ms = [[file.origin_ms + file.calls[at].at_ms for at in (0, -1)] for file in files]
    spans = [[at_ms // DAY_MS for at_ms in span] for span in spans_ms]
    # A clock that starts afresh in each log begins them all on its first day. Those can only follow one another.
    shifts, is_one_clock = [0] * len(files), any(first for first, _ in spans) and _are_apart(spans_ms)
    for place in range(1, 0 if is_one_clock else len(files)):
        shifts[place] = shifts[place - 1] + spans[place - 1][1] + 1 - spans[place][0]
    days = [day + shift for span, shift in zip(spans, shifts, strict=True) for day in span]
    zero = last_day - timedelta(max(days)) if last_day else EPOCH.date() - timedelta(min(days))
    return [file._replace(first_day=zero + timedelta(shift)) for file, shift in zip(files, shifts, strict=True)]


def days_of(files: Sequence[File]) -> tuple[list[tuple[date, Sums]], int]:
    """With the number of calls that were in more than one."""
    # Of two records that are as good, the earlier log's counts, and the order in which they were given has no say.
    ordered = sorted(files, key=lambda file: (file.first_day or date.min, file.name))
    entries = [entry for log, file in enumerate(ordered) for entry in file.entries(log)]
    repeats, by_day = repeats_in(entries), defaultdict(list)
    for place, entry in sorted(enumerate(entries), key=lambda each: each[1].at_ms):
        if place not in repeats and entry.figures:
            by_day[entry.day].append(entry.figures)
    return [(day, day_of(by_day[day], len(by_day))) for day in sorted(by_day)], len(repeats)


def _are_apart(spans: list[list[int]]) -> bool:
    """A log may be given twice."""
    ordered = sorted(set(map(tuple, spans)))
    return all(ordered[at][1] < ordered[at + 1][0] for at in range(len(ordered) - 1))
