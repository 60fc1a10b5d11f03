"""Which of a feed's services run on the chosen day."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, pairwise

from stations.importers.gtfs.feed import Feed
from stations.spec.problems import quoted, refusal

DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
KOREAN_DAYS = "월화수목금토일"
MIDWEEK = (1, 2, 3)
WEEKDAYS = range(5)


@dataclass(frozen=True, slots=True)
class _Days:
    """Days a week apart, as ordinals, on which the same services run."""

    days: range
    services: frozenset[str]

    @property
    def weekday(self) -> int:
        return date.fromordinal(self.days[0]).weekday()


def services_on(
    feed: Feed, day: str | None, services: Collection[str], warnings: list[str] | None = None
) -> tuple[str, frozenset[str]]:
    """The day's name and its services, which may be given as a count of each one's trips.

    A day of the week means a typical one, so never a holiday.
    """
    name, weekdays, exact = _day_in(day)
    trips, calendar = Counter(services), [*_calendar(feed, services)]
    if not calendar and not any(any(feed.rows(file, [], may_lack=True)) for file in ("calendar", "calendar_dates")):
        if day is not None:
            raise refusal("--day", "cannot apply: the feed has no calendar.txt or calendar_dates.txt")
        return name, frozenset(services)
    if not calendar:
        raise refusal("calendar.txt", "the route runs on no day")
    fitting = [each for each in calendar if each.weekday in weekdays or (exact and exact.toordinal() in each.days)]
    if not fitting and weekdays == MIDWEEK:
        fitting = [each for each in calendar if each.weekday in WEEKDAYS]
    if not fitting:
        first = date.fromordinal(min(each.days[0] for each in calendar))
        last = date.fromordinal(max(each.days[-1] for each in calendar))
        days = ", ".join(DAYS[weekday] for weekday in sorted({each.weekday for each in calendar}))
        raise refusal("--day", f"the route does not run then; it runs from {first} to {last}, on {days}")
    typical = _typical(fitting, trips)
    is_plain = "calendar" in feed.readers and all(each.services == typical.services for each in fitting)
    if warnings is not None and not exact and not is_plain:
        when = date.fromordinal(typical.days[0])
        warnings.append(f"The timetable is that of {when}, a typical day of its kind. Choose another with --day.")
    return name, typical.services


def _typical(fitting: list[_Days], trips: Counter[str]) -> _Days:
    """Of the days with the median count of trips, the first with their most usual services."""

    def size(each: _Days) -> int:
        return sum(trips[service] for service in each.services)

    ordered = sorted(fitting, key=size)
    passed = [*accumulate(len(each.days) for each in ordered)]
    median = next(size(each) for each, days in zip(ordered, passed, strict=True) if 2 * days > passed[-1])
    days = Counter[frozenset[str]]()
    for each in fitting:
        days[each.services] += len(each.days) * (size(each) == median)
    return min(fitting, key=lambda each: (-days[each.services], each.days[0]))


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


def _calendar(feed: Feed, services: Collection[str]) -> Iterator[_Days]:
    """Every day on which something runs. The time is cut wherever a rule begins or ends, so a century costs no more."""
    weekly = []
    columns = ["service_id", "start_date", "end_date", *DAYS]
    for row, (service, start, end, *runs) in feed.rows("calendar", columns, may_lack=True):
        if service in services:
            first, last = (_date_in(text, f"calendar.txt, row {row}").toordinal() for text in (start, end))
            weekly.append((service, range(first, last + 1), runs))
    added, removed = defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
    rows = feed.rows("calendar_dates", ["service_id", "date", "exception_type"], may_lack=True)
    for row, (service, text, kind) in rows:
        if service in services:
            place = f"calendar_dates.txt, row {row}"
            if kind not in ("1", "2"):
                raise refusal(
                    place, f"{quoted(kind)} should be 1 for a day that is added, or 2 for one that is removed"
                )
            (added if kind == "1" else removed)[_date_in(text, place).toordinal()].add(service)
    cuts = {cut for _, span, _ in weekly for cut in (span.start, span.stop)}
    cuts |= {day + step for day in (*added, *removed) for step in (0, 1)}
    for first, end_day in pairwise(sorted(cuts)):
        for day in range(first, min(end_day, first + len(DAYS))):
            weekday = date.fromordinal(day).weekday()
            usual = {service for service, span, runs in weekly if day in span and runs[weekday] == "1"}
            if running := (usual - removed[day]) | added[day]:
                yield _Days(range(day, end_day, len(DAYS)), frozenset(running))


def _date_in(text: str, place: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise refusal(place, f"{quoted(text)} should be a date as YYYYMMDD") from None
