"""Finds the time of day in a cell."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from simulation.field.clock import Kind
from simulation.field.forms import numeric_times
from simulation.field.forms.dates import setting_in

# A railway's day may run on past 24:00.
LAST_HOUR = 47
_TIME = re.compile(r"(?<![\d+])(\d\d?):([0-5]?\d)(?::([0-5]?\d|60)(?:(?:[.,]|:(?=\d{3}))(\d+))?)?(?!\d)")
_KOREAN_TIME = re.compile(r"(\d+) ?시 ?(\d+) ?분 ?([\d.]+) ?초")
_DOTTED_TIME = re.compile(r"(?<=\d[ T_-])(\d\d?)([.-])(\d\d)\2(\d\d)(?![-\d]|\.\d\d\.)")


def split(cell: str) -> tuple[tuple[str, str], int, int] | None:
    """What stands before and after the time of day; the hour; and the milliseconds past it."""
    if not (found := _TIME.search(cell)):
        cell = unicodedata.normalize("NFKC", cell)
        cell = numeric_times.spelled_out(cell) or _DOTTED_TIME.sub(r"\1:\3:\4", _KOREAN_TIME.sub(r"\1:\2:\3", cell))
        if not (found := _TIME.search(cell)):
            # Many programs write midnight as the bare date.
            return ((cell, ""), 0, 0) if is_date(cell) and not cell.isdigit() else None
    hour, minute, second, fraction = found.groups()
    before, after = cell[: found.start()], cell[found.end() :]
    # A spreadsheet cuts a time down to 03:11.5, which is minutes and seconds.
    if second is None and (not before or after[:1] in (".", ",")):
        return None
    if int(hour) > LAST_HOUR and (before or after):
        return None
    past_ms = int(minute) * 60_000 + int(second or 0) * 1000 + (round(float(f".{fraction}") * 1000) if fraction else 0)
    return (before, after), int(hour), past_ms


def kind_of(cell: str) -> Kind | None:
    """As far as one cell shows it. Any number is `SECONDS`."""
    if (parts := split(cell)) and (setting := setting_in(*parts[0])):
        return Kind.CLOCK if not setting.days else Kind.ZONED if setting.zone else Kind.LOCAL
    return None if numeric_times.number_of(cell) is None else Kind.SECONDS


def is_date(cell: str) -> bool:
    """With no time of day."""
    return (setting := setting_in(cell)) is not None and bool(setting.days) and ":" not in cell


def joined(dates: Sequence[str], times: Sequence[str]) -> list[str]:
    """Two columns as one. A blank date is the one above it."""
    if kind_of(times[0]) is Kind.SECONDS:
        times = numeric_times.times_of_day(times)
    date_text, last = cache(numeric_times.date_text), next(filter(None, dates), "")
    return [
        f"{date_text(last := date or last)} {time}" if time else "" for date, time in zip(dates, times, strict=True)
    ]
