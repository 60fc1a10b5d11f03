"""Puts a call on the site's calendar."""

import re
from contextlib import suppress
from datetime import UTC, date, timedelta

from simulation.field.clock import DAY_MS, EPOCH, Clock, Kind
from simulation.health.calls import Call
from simulation.health.repeats import Entry

# Plain seconds that reach this day count from the epoch, and from no logger's start.
FIRST_DATE = date(1980, 1, 1)
_NAMED_DAY = re.compile(r"(?<!\d)((?:19|20|21)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)")


def day_text(day: date) -> str:
    """Logs that have no date, and are not kept, count their days from the epoch."""
    return f"day {(day - EPOCH.date()).days + 1}" if day < FIRST_DATE else day.isoformat()


def has_dates(clock: Clock, origin_ms: int) -> bool:
    return clock.moment(origin_ms).date() >= FIRST_DATE if clock.kind is Kind.SECONDS else clock.kind is not Kind.CLOCK


def day_named_in(name: str) -> date | None:
    for parts in _NAMED_DAY.findall(name):
        with suppress(ValueError):
            return date(*map(int, parts))
    return None


def day_of_zero(day: date, at_ms: int) -> date:
    """The day on which a clock with no dates began, if it showed `at_ms` on `day`."""
    return day - timedelta(days=at_ms // DAY_MS)


def entry_of(call: Call, log: int, clock: Clock, origin_ms: int, first_day: date | None) -> Entry:
    """`first_day` is for a clock with no dates."""
    at_ms, utc_ms = clock.logged_ms(origin_ms + call.at_ms), None
    if first_day is None:
        moment, utc_ms = clock.moment(origin_ms + call.at_ms), None if clock.kind is Kind.LOCAL else at_ms
        day, at_ms = moment.date(), (moment.replace(tzinfo=UTC) - EPOCH) // timedelta(milliseconds=1)
    else:
        day = first_day + timedelta(days=at_ms // DAY_MS)
    figures = call.figures
    return Entry(log, call.seq, day, first_day is None, at_ms, utc_ms, call.length_ms, figures.merit, figures)
