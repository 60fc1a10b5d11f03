"""Reads a log's column of times. The whole column settles what one cell leaves open."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from functools import cache
from itertools import groupby
from operator import itemgetter

from simulation.field.clock import DAY_MS as DAY_MS
from simulation.field.clock import EPOCH as EPOCH
from simulation.field.clock import HOUR_MS, zone_in
from simulation.field.clock import Clock as Clock
from simulation.field.clock import Kind as Kind
from simulation.field.forms import numeric_times
from simulation.field.forms.dates import PLAIN, Setting, likely_orders, possible_orders, setting_in
from simulation.field.forms.numeric_times import MOST_SECONDS, number_of
from simulation.field.forms.stamps import joined, kind_of, split
from stations.spec.problems import InvalidInputError, Problem, quoted, refusal

# Zones change their offsets on a quarter of an hour.
QUARTER_MS = HOUR_MS // 4
MOST_OFFSET_CHANGES = 100


class AmbiguousDateError(InvalidInputError):
    """Only the user can say which number is the day."""

    orders: Sequence[str] = ()


@dataclass(slots=True)
class TimeReader:
    # Names the row at an index.
    place: Callable[[int], str] = str
    # Of the rows that came before.
    clock: Clock | None = None
    near_ms: int | None = None
    date_order: str | None = None
    site_zone: str = ""
    # What the heading says of the column: `s`, `ms` or a zone.
    unit: str = ""
    warnings: list[str] = field(default_factory=list)

    def read(
        self, cells: Sequence[str], dates: Sequence[str] = (), milliseconds: Sequence[str] = ()
    ) -> tuple[Clock, list[int]]:
        """There is at least one cell. Raises InvalidInputError."""
        cells = joined(dates, cells) if dates else cells
        clock, times_ms = self._numbers(cells) if kind_of(cells[0]) is Kind.SECONDS else self._stamps(cells)
        if self.clock and self.clock.kind is not clock.kind:
            raise self._mixed(0, clock.kind, self.clock.kind)
        if milliseconds and not any(at_ms % 1000 for at_ms in times_ms):
            times_ms = [at_ms + self._milliseconds(at, milliseconds[at]) for at, at_ms in enumerate(times_ms)]
        return clock, times_ms

    def _numbers(self, cells: Sequence[str]) -> tuple[Clock, list[int]]:
        kind, unit_ms, zero_ms = numeric_times.scale_of(cells, self.unit, self.clock.kind if self.clock else None)
        times_ms = []
        for at, cell in enumerate(cells):
            if (number := number_of(cell)) is None or not 0 <= number * unit_ms + zero_ms < MOST_SECONDS * 1000:
                other = kind_of(cell) if number is None else None
                raise self._mixed(at, other, kind) if other else self._no_time(at, cell)
            times_ms.append(round(number * unit_ms) + zero_ms)
        if times_ms[0] > 1e11 and all(re.fullmatch(r"\d[.,]\d{1,7}[eE]\+?\d+", cell) for cell in cells):
            raise self._refusal(0, f"{quoted(cells[0])} has lost its last digits in a spreadsheet; export it again")
        if kind is Kind.CLOCK:
            return Clock(kind), self._on_nearest_days(times_ms)
        if kind is Kind.LOCAL and (zone := zone_in(self.unit) or zone_in(self.site_zone)):
            return self._zoned(times_ms, [zone] * len(times_ms))
        if kind is Kind.ZONED or (self.site_zone and times_ms[0] > 1e11):
            return self._clock(times_ms, [0]), times_ms
        return Clock(kind), times_ms

    def _stamps(self, cells: Sequence[str]) -> tuple[Clock, list[int]]:
        # Rows share a few settings, so each is read once.
        places: dict[tuple[str, str], int] = {}
        firsts, hours, past_ms = [], [], []
        for at, cell in enumerate(cells):
            if (parts := split(cell)) is None:
                is_number = at and kind_of(cell) is Kind.SECONDS
                raise self._mixed(at, Kind.SECONDS, kind_of(cells[0])) if is_number else self._no_time(at, cell)
            firsts.append(places.setdefault(parts[0], at))
            hours.append(parts[1])
            past_ms.append(parts[2])
        if not any(hours) and not any(past_ms) and len(cells) > 1 and ":" not in cells[0]:
            raise self._no_time(0, cells[0])
        settings = {at: self._setting(at, cells[at], around) for around, at in places.items()}
        zones = {at: self._zone(at, each) for at, each in settings.items()}
        kinds = {
            at: Kind.ZONED if zones[at] else Kind.LOCAL if each.days else Kind.CLOCK for at, each in settings.items()
        }
        if odd := [at for at, kind in kinds.items() if kind is not kinds[0]]:
            raise self._mixed(odd[0], kinds[odd[0]], kinds[0])
        days_ms = self._days_ms(settings, cells)
        times_ms = [
            days_ms[first] + settings[first].hour_of_day(hour) * HOUR_MS + rest_ms
            for first, hour, rest_ms in zip(firsts, hours, past_ms, strict=True)
        ]
        if kinds[0] is Kind.ZONED:
            return self._zoned(times_ms, [zones[first] for first in firsts])
        return Clock(kinds[0]), self._on_nearest_days(times_ms) if kinds[0] is Kind.CLOCK else times_ms

    def _setting(self, at: int, cell: str, around: tuple[str, str]) -> Setting:
        if (setting := setting_in(*around)) is None:
            raise self._no_time(at, cell)
        return setting

    def _zone(self, at: int, setting: Setting) -> tzinfo | None:
        if not setting.days:
            return None
        zone = zone_in(setting.zone or self.unit) or zone_in(self.site_zone)
        if setting.zone and not zone:
            raise self._refusal(at, f"the zone {quoted(setting.zone.upper())} is not clear; name it with --time-zone")
        return zone

    def _days_ms(self, settings: dict[int, Setting], cells: Sequence[str]) -> dict[int, int]:
        unsettled = {at: each for at, each in settings.items() if each.days and PLAIN not in each.days}
        order = self.date_order or (self._order(unsettled, cells) if unsettled else PLAIN)
        days_ms = {}
        for at, each in settings.items():
            day = each.days.get(PLAIN) or each.days.get(order)
            if each.days and not day:
                raise self._refusal(at, f"{quoted(cells[at])} is no date in the order {order}; see --date-order")
            days_ms[at] = (day - EPOCH.date()).days * DAY_MS if day else 0
        return days_ms

    def _order(self, settings: dict[int, Setting], cells: Sequence[str]) -> str:
        orders, first = possible_orders(settings.values()), min(settings)
        if len(orders) == 1:
            return orders[0]
        orders, text = likely_orders(settings.values(), orders, self.near_ms), quoted(cells[first])
        if len(orders) > 1:
            cause = f"{text} can be read in more than one way; give --date-order {' or '.join(orders)}"
            error = AmbiguousDateError([Problem(f"{self.place(first)}, time", cause)])
            error.orders = orders
            raise error
        if self.near_ms is None:
            day = settings[first].days[orders[0]]
            self.warnings.append(f"The date in {text} is taken for {day}. If it is not, give --date-order.")
        return orders[0]

    def _on_nearest_days(self, times_ms: list[int]) -> list[int]:
        near_ms = times_ms[0] if self.near_ms is None else self.near_ms
        return [near_ms := at_ms + round((near_ms - at_ms) / DAY_MS) * DAY_MS for at_ms in times_ms]

    def _zoned(self, walls_ms: list[int], zones: Sequence[tzinfo | None]) -> tuple[Clock, list[int]]:
        """An hour that daylight saving repeats is the one nearer to the row before."""
        offsets_at, near_ms, times_ms, offsets_ms = cache(_offsets_ms), self.near_ms, [], []
        for wall_ms, zone in zip(walls_ms, zones, strict=True):
            offset_ms, other_ms = offsets_at(zone, wall_ms // QUARTER_MS)
            if near_ms is not None and abs(wall_ms - other_ms - near_ms) < abs(wall_ms - offset_ms - near_ms):
                offset_ms = other_ms
            times_ms.append(near_ms := wall_ms - offset_ms)
            offsets_ms.append(offset_ms)
        return self._clock(times_ms, offsets_ms), times_ms

    def _clock(self, times_ms: list[int], offsets_ms: list[int]) -> Clock:
        if zone := zone_in(self.site_zone):
            offset = (EPOCH + timedelta(milliseconds=times_ms[0])).astimezone(zone).utcoffset() or timedelta()
            return Clock(Kind.ZONED, round(offset.total_seconds()), self.site_zone)
        clock = self.clock if self.clock and self.clock.kind is Kind.ZONED else Clock(Kind.ZONED, offsets_ms[0] // 1000)
        # Offsets that are further apart come from different writers, and not from daylight saving.
        if not 0 < max(offsets := {*offsets_ms, clock.offset_s * 1000}) - min(offsets) <= HOUR_MS and not clock.offsets:
            return clock
        timed = sorted(
            [(0, clock.offset_s), *clock.offsets, *zip(times_ms, (o // 1000 for o in offsets_ms), strict=False)]
        )
        changes = tuple(next(group) for _, group in groupby(timed, itemgetter(1)))[1:]
        return clock._replace(offsets=changes) if len(changes) <= MOST_OFFSET_CHANGES else clock

    def _milliseconds(self, at: int, cell: str) -> int:
        if (number := number_of(cell or "0")) is None or not 0 <= number < 1000:
            raise refusal(f"{self.place(at)}, milliseconds", f"should be from 0 to 999, not {quoted(cell)}")
        return round(number)

    def _no_time(self, at: int, cell: str) -> InvalidInputError:
        example = "seconds, 08:15:30.250 or 2026-03-02T08:15:30.250"
        return self._refusal(at, f"{quoted(cell)} is not a time; write {example}")

    def _mixed(self, at: int, kind: Kind, earlier: Kind | None) -> InvalidInputError:
        return self._refusal(at, f"is {kind}, but the earlier rows have {earlier}")

    def _refusal(self, at: int, cause: str) -> InvalidInputError:
        return refusal(f"{self.place(at)}, time", cause)


def time_in(cell: str, near_ms: int | None) -> tuple[Clock, int] | None:
    """One cell by itself. A time of day is put on the day that brings it nearest to `near_ms`."""
    try:
        clock, (at_ms,) = TimeReader(near_ms=near_ms).read([cell])
    except InvalidInputError:
        return None
    return clock, at_ms


def _offsets_ms(zone: tzinfo, quarter: int) -> tuple[int, int]:
    wall = datetime(1970, 1, 1) + timedelta(milliseconds=quarter * QUARTER_MS)
    first, second = (zone.utcoffset(wall.replace(fold=fold)) or timedelta() for fold in (0, 1))
    return round(first.total_seconds() * 1000), round(second.total_seconds() * 1000)
