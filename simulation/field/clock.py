"""A log's clock: what its times count, and how to show them as the log does."""

import re
from bisect import bisect_right
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from enum import StrEnum
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

HOUR_MS = 3_600_000
DAY_MS = 24 * HOUR_MS
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# CST and IST are left out: each names several zones.
ZONE_HOURS = (
    dict.fromkeys(("z", "utc", "gmt", "wet"), 0)
    | {"kst": 9, "jst": 9, "hkt": 8, "sgt": 8, "aest": 10, "aedt": 11, "bst": 1, "west": 1, "cet": 1, "cest": 2}
    | {"eet": 2, "eest": 3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
)
_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-])([01]?\d)(?::?([0-5]\d))?(?::00)?")

# Each is a time, and the value that holds from then on.
Changes = tuple[tuple[int, int], ...]


class Kind(StrEnum):
    SECONDS = "seconds"
    CLOCK = "a time of day"
    LOCAL = "a timestamp with no zone"
    ZONED = "a timestamp with a zone"


class Clock(NamedTuple):
    kind: Kind
    # Of the first row, for showing times as the log does.
    offset_s: int = 0
    # The site's zone, where the user named it. It overrules the offsets.
    zone: str = ""
    # Later offsets in seconds, where the log passes into or out of daylight saving.
    offsets: Changes = ()
    # The milliseconds that were added to the log's times to undo the steps of its clock.
    shifts: Changes = ()

    def origin_ms(self, first_ms: int) -> int:
        """What `t_s` counts from: zero for a log that counts its own seconds, and else the first row."""
        return 0 if self.kind is Kind.SECONDS and first_ms < DAY_MS else first_ms

    def logged_ms(self, at_ms: int) -> int:
        """What the logger's clock said at a reading's time."""
        return at_ms - _holding(self.shifts, at_ms, 0)

    def moment(self, at_ms: int) -> datetime:
        """With the date and the time of day that the site's clocks showed."""
        logged_ms = self.logged_ms(at_ms)
        zone = zone_in(self.zone) or timezone(timedelta(seconds=_holding(self.offsets, logged_ms, self.offset_s)))
        return (EPOCH + timedelta(milliseconds=logged_ms)).astimezone(zone)

    def text(self, at_ms: int) -> str:
        if self.kind is Kind.SECONDS:
            return f"{self.logged_ms(at_ms) / 1000:.3f}"
        moment = self.moment(at_ms)
        shown = moment if self.kind is Kind.ZONED else moment.replace(tzinfo=None)
        return (shown.time() if self.kind is Kind.CLOCK else shown).isoformat(timespec="milliseconds")


@lru_cache(maxsize=256)
def zone_in(text: str) -> tzinfo | None:
    """Such as `Asia/Seoul`, `KST` or `+09:00`."""
    if (name := text.strip().lower()) in ZONE_HOURS:
        return timezone(timedelta(hours=ZONE_HOURS[name]))
    if parts := _OFFSET.fullmatch(name):
        return timezone(timedelta(hours=int(parts[2]), minutes=int(parts[3] or 0)) * (-1 if parts[1] == "-" else 1))
    try:
        return ZoneInfo(text.strip()) if re.fullmatch(r"[a-z_]+(/[a-z\d_+-]+){1,2}", name) else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def _holding(changes: Changes, at_ms: int, first: int) -> int:
    place = bisect_right(changes, at_ms, key=itemgetter(0))
    return changes[place - 1][1] if place else first
