"""Simulated logs of a platform's doors over days, made without the engine."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import pairwise

import numpy as np

from simulation.health.figures import End, Figures, Start, Stroke
from tests.field_logs import readings_of, simulated_log

MONDAY = date(2026, 3, 16)
FIRST_CALL_S, HEADWAY_S, DWELL_S = 6 * 3_600, 300, 30
STROKE_S, UNLOCK_S, CYCLE_S = 3.0, 0.2, 5.8


@dataclass
class Doors:
    """Doors are numbered from 1, and days from 0."""

    seed: int = 0
    count: int = 40
    calls: int = 60
    scatter_s: float = 0.05
    # How far each door always differs from the others; and each one, and all together, from one day to the next.
    build_s: float = 0.05
    wander_s: float = 0.0
    weather_s: float = 0.0
    # Shares of the closings: those held up for a moment, and those that reopen.
    held: float = 0.0
    reopened: float = 0.0
    # By door, or 0 for all: a function of the day that gives the added seconds, or the door's share of reopenings.
    slower: dict = field(default_factory=dict)
    reopens: dict = field(default_factory=dict)
    poll_s: float = 0.0

    def day(self, day):
        """Each call's start, and each door's opening time, closing time and whether it reopened."""
        rng, shape = np.random.default_rng([self.seed, 1, day]), (self.calls, self.count)
        own_s = np.random.default_rng([self.seed, 0]).normal(STROKE_S, self.build_s, self.count)
        own_s += rng.normal(0, self.wander_s, self.count) + rng.normal(0, self.weather_s)
        shares = np.full(self.count, self.reopened)
        for door, added_s in self.slower.items():
            own_s[door - 1 if door else slice(None)] += added_s(day)
        for door, share in self.reopens.items():
            shares[door - 1 if door else slice(None)] = share(day)
        opening_s, closing_s = own_s + rng.normal(0, self.scatter_s, (2, *shape))
        closing_s += (rng.random(shape) < self.held) * rng.uniform(0.2, 1.8, shape)
        starts_s = FIRST_CALL_S + HEADWAY_S * np.arange(self.calls) + rng.uniform(0, 60, self.calls)
        return starts_s, opening_s, closing_s, rng.random(shape) < shares

    def figures(self, day):
        """What the log of `text` gives, much faster."""
        starts_s, opening_s, closing_s, reopened = self.day(day)
        opened, closed = (
            np.rint(1000 * (self.seen(told_s + own_s) - self.seen(told_s))).astype(int).astype(object)
            for told_s, own_s in ((starts_s[:, None], opening_s), (1.001 * starts_s[:, None], closing_s))
        )
        closed[reopened] = None
        return [
            Figures(
                True,
                Stroke(Start.COMMAND, End.FULLY_OPEN, opened_ms),
                Stroke(Start.COMMAND, End.LOCKED, closed_ms),
                counts,
                round(self.poll_s * 1000),
            )
            for opened_ms, closed_ms, counts in zip(
                opened.tolist(), closed.tolist(), reopened.astype(int).tolist(), strict=True
            )
        ]

    def seen(self, at_s):
        return np.ceil(at_s / self.poll_s) * self.poll_s if self.poll_s else np.round(at_s, 3)

    def text(self, *days, signals=("command", "closed", "open"), stamp=None, more=None):
        """A row for each change. `more` are constant columns.

        `signals` may also have `all`, for `psd_closed`, and `in_position`, in place of the sensors.
        """
        numbers, more = range(1, self.count + 1), more or {}
        own = [f"psd_{number}_{switch}" for switch in ("closed", "open") if switch in signals for number in numbers]
        shared = [name for key, name in (("command", "psd_command"), ("all", "psd_closed")) if key in signals]
        names = ["in_position" if "in_position" in signals else "sensor_code", "train_doors_closed", *shared, *own]
        lines = [",".join(["time", *names, *more])]
        for day in days:
            state = {name: int("closed" in name) for name in names} | {f"psd_{n}_closed": 1 for n in numbers}
            rows = {FIRST_CALL_S - 60: dict(state)}
            for at_s, name, value in sorted(self._changes(day), key=lambda change: change[0]):
                state[name] = value
                state["psd_closed"] = int(all(state[f"psd_{number}_closed"] for number in numbers))
                rows[float(self.seen(at_s))] = dict(state)
            last = None
            for at_s, row in rows.items():
                if (cells := [str(row[name]) for name in names]) != last:
                    lines.append(",".join([(stamp or local)(day, at_s), *cells, *more.values()]))
                last = cells
        return "\n".join(lines) + "\n"

    def _changes(self, day):
        arrival, departure = _sensor_edges()
        for start_s, opening_s, closing_s, reopened in zip(*self.day(day), strict=True):
            told_s = start_s + DWELL_S + start_s * 7 % 5
            yield from ((start_s + at_s, "sensor_code", code) for at_s, code in arrival)
            yield from ((start_s - 2, "in_position", 1), (told_s + 15, "in_position", 0))
            yield from ((start_s, "psd_command", 1), (start_s + 0.4, "train_doors_closed", 0))
            yield from ((told_s, "psd_command", 0), (told_s + 2.5, "train_doors_closed", 1))
            for number, (open_s, close_s, again) in enumerate(zip(opening_s, closing_s, reopened, strict=True), 1):
                closed, wide = f"psd_{number}_closed", f"psd_{number}_open"
                yield from ((start_s + UNLOCK_S, closed, 0), (start_s + open_s, wide, 1), (told_s + UNLOCK_S, wide, 0))
                if again:
                    yield from ((told_s + 4.6, wide, 1), (told_s + CYCLE_S + UNLOCK_S, wide, 0))
                yield told_s + close_s + CYCLE_S * again, closed, 1
            yield from ((told_s + 15 + at_s, "sensor_code", code) for at_s, code in departure)


def local(day, at_s):
    moment = datetime.combine(MONDAY + timedelta(days=day), time()) + timedelta(seconds=at_s)
    return moment.isoformat(" ", "milliseconds")


def seconds(day, at_s):
    return f"{at_s:.3f}"


def by_day(seconds_a_day):
    return lambda day: seconds_a_day * day


def from_day(first, value, before=0.0):
    return lambda day: value if day >= first else before


@cache
def _sensor_edges():
    """The engine's, of one train: before its doors opened, and from when it left."""
    readings = readings_of(simulated_log(count=1)[0])
    edges = [now for before, now in pairwise(readings) if now.sensor_code != before.sensor_code]
    opened_ms = next(each.at_ms for each in readings if not each.psd_closed)
    left_ms = next(each.at_ms for each in edges if each.at_ms > opened_ms)
    return (
        [((each.at_ms - opened_ms) / 1000 - 2, each.sensor_code) for each in edges if each.at_ms < opened_ms],
        [((each.at_ms - left_ms) / 1000, each.sensor_code) for each in edges if each.at_ms >= left_ms],
    )
