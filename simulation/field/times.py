"""The three ways in which a log gives its times."""

import re
from datetime import UTC, datetime, timedelta, timezone
from enum import StrEnum
from typing import NamedTuple

from stations.sheets.numbers import plain_number_in

DAY_MS = 86_400_000
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
LAST_YEAR = 2200
MOST_SECONDS = 7e9
_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_DATE = re.compile(r"^(\d{4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,2})\.?[ Tt]+(\d{1,2}):")


class Kind(StrEnum):
    SECONDS = "seconds"
    CLOCK = "a time of day"
    LOCAL = "a timestamp with no zone"
    ZONED = "a timestamp with a zone"


class Clock(NamedTuple):
    kind: Kind
    # Of the first row, for showing times as the log does.
    offset_s: int = 0

    def origin_ms(self, first_ms: int) -> int:
        """What `t_s` counts from: zero for a log that counts its own seconds, and else the first row."""
        return 0 if self.kind is Kind.SECONDS and first_ms < DAY_MS else first_ms

    def text(self, at_ms: int) -> str:
        if self.kind is Kind.SECONDS:
            return f"{at_ms / 1000:.3f}"
        moment = (EPOCH + timedelta(milliseconds=at_ms)).astimezone(timezone(timedelta(seconds=self.offset_s)))
        shown = moment if self.kind is Kind.ZONED else moment.replace(tzinfo=None)
        return (shown.time() if self.kind is Kind.CLOCK else shown).isoformat(timespec="milliseconds")


def time_in(cell: str, near_ms: int | None) -> tuple[Clock, int] | None:
    """A time of day is put on the day that brings it nearest to `near_ms`."""
    if ":" not in cell:
        seconds = plain_number_in(cell)
        return (
            (Clock(Kind.SECONDS), round(seconds * 1000))
            if seconds is not None and 0 <= seconds < MOST_SECONDS
            else None
        )
    if parts := _CLOCK.fullmatch(cell):
        at_ms = round(((int(parts[1]) * 60 + int(parts[2])) * 60 + float(parts[3].replace(",", "."))) * 1000)
        return Clock(Kind.CLOCK), at_ms + (0 if near_ms is None else round((near_ms - at_ms) / DAY_MS) * DAY_MS)
    try:
        moment = datetime.fromisoformat(_DATE.sub(_padded, cell).upper())
    except ValueError:
        return None
    if not EPOCH.year <= moment.year < LAST_YEAR:
        return None
    offset = moment.utcoffset()
    clock = Clock(Kind.LOCAL) if offset is None else Clock(Kind.ZONED, round(offset.total_seconds()))
    return clock, round((moment.replace(tzinfo=moment.tzinfo or UTC) - EPOCH) / timedelta(milliseconds=1))


def _padded(parts: re.Match[str]) -> str:
    return "{}-{:0>2}-{:0>2}T{:0>2}:".format(*parts.groups())
