"""Which of a feed's services run on the chosen day."""

from collections import Counter
from datetime import date, timedelta

from stations.importers.gtfs.feed import Feed
from stations.spec.problems import quoted, refusal

DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
KOREAN_DAYS = "월화수목금토일"
MIDWEEK = (1, 2, 3)
LONGEST_DAYS = 3_700


def services_on(feed: Feed, day: str | None, services: set[str]) -> tuple[str, frozenset[str]]:
    """The day's name and its services. A day of the week means its most usual ones, so never a holiday's."""
    name, weekdays, exact = _day_in(day)
    dates = _dates(feed, services)
    if not dates and not any(file in feed.readers for file in ("calendar", "calendar_dates")):
        return name, frozenset(services)
    fitting = [when for when in sorted(dates) if dates[when] and (when == exact or when.weekday() in weekdays)]
    if not fitting:
        served = [when for when in dates if dates[when]]
        if not served:
            raise refusal("calendar.txt", "the route runs on no day")
        days = ", ".join(DAYS[weekday] for weekday in sorted({when.weekday() for when in served}))
        raise refusal("--day", f"the route does not run then; it runs from {min(served)} to {max(served)}, on {days}")
    return name, Counter(frozenset(dates[when]) for when in fitting).most_common(1)[0][0]


def _day_in(day: str | None) -> tuple[str, tuple[int, ...], date | None]:
    text = (day or "weekday").lower()
    if text in ("weekday", "weekdays", "평일"):
        return "weekday", MIDWEEK, None
    for weekday, name in enumerate(DAYS):
        if text in (name, name[:3], KOREAN_DAYS[weekday], f"{KOREAN_DAYS[weekday]}요일"):
            return name, (weekday,), None
    try:
        exact = date.fromisoformat(text)
    except ValueError:
        raise refusal("--day", f"{quoted(day)} should be weekday, a day of the week, or a date as YYYY-MM-DD") from None
    return exact.isoformat(), (), exact


def _dates(feed: Feed, services: set[str]) -> dict[date, set[str]]:
    dates: dict[date, set[str]] = {}
    columns = ["service_id", "start_date", "end_date", *DAYS]
    for row, (service, start, end, *runs) in feed.rows("calendar", columns, may_lack=True):
        if service in services:
            first, last = (_date_in(text, f"calendar.txt, row {row}") for text in (start, end))
            for when in (first + timedelta(days) for days in range(min((last - first).days + 1, LONGEST_DAYS))):
                if runs[when.weekday()] == "1":
                    dates.setdefault(when, set()).add(service)
    for row, (service, text, kind) in feed.rows(
        "calendar_dates", ["service_id", "date", "exception_type"], may_lack=True
    ):
        if service in services:
            running = dates.setdefault(_date_in(text, f"calendar_dates.txt, row {row}"), set())
            (running.add if kind == "1" else running.discard)(service)
    return dates


def _date_in(text: str, place: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise refusal(place, f"{quoted(text)} should be a date as YYYYMMDD") from None
