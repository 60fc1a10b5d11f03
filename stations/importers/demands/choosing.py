"""Picks one month, one kind of day and the line's routes from a file, and says how many days their figures add up."""

from calendar import SATURDAY
from collections import defaultdict
from datetime import date

from stations.importers.demands.headings import Label
from stations.importers.demands.matching import surely
from stations.importers.demands.options import DemandOptions
from stations.importers.demands.periods import date_in, month_in, weekday_equivalents
from stations.importers.demands.tables import Record
from stations.importers.itinerary import listed
from stations.importers.routes import name_tests, pick_route
from stations.importers.timetables.names import Stations
from stations.spec.problems import quoted, refusal, unknown

MOST_MONTHS_LISTED = 12


def month_of(record: Record) -> date | None:
    if Label.DATE in record.header.labels:
        if not (day := date_in(record[Label.DATE])):
            raise record.refused(Label.DATE, "is not a date; write it as YYYY-MM-DD")
        return day.replace(day=1)
    if Label.MONTH in record.header.labels and not month_in(record[Label.MONTH]):
        raise record.refused(Label.MONTH, "is not a month; write it as YYYY-MM")
    return month_in(record[Label.MONTH])


def of_month(records: list[Record], wanted: str | None) -> list[Record]:
    months = sorted({month for record in records if (month := month_of(record))})
    names = [f"{month:%Y-%m}" for month in months]
    menu = listed(names, MOST_MONTHS_LISTED) if len(names) <= MOST_MONTHS_LISTED else f"{names[0]} … {names[-1]}"
    if wanted is None:
        if len(months) > 1 and not any(record[Label.DATE] for record in records):
            raise refusal("", f"has {len(months)} months; choose one with --month: {menu}")
        return records
    if not (month := month_in(wanted)):
        raise refusal("--month", f"{quoted(wanted)} is not a month; write it as YYYY-MM")
    if not months:
        raise refusal("--month", "cannot apply: the file names no months; if it adds up several days, give --days")
    if month not in months:
        raise refusal("--month", f"the file has no month {quoted(wanted)}; choose from {menu}")
    return [record for record in records if month_of(record) in (month, None)]


def of_day(records: list[Record], wanted: str | None) -> list[Record]:
    days = list(dict.fromkeys(filter(None, (record[Label.DAY] for record in records))))
    if wanted is None:
        if len(days) > 1 and not any(record[Label.DATE] for record in records):
            raise refusal("", f"has {len(days)} kinds of day; choose one with --day: {listed(days, 10)}")
        return records
    found = next((fitting for test in name_tests(wanted) if (fitting := [*filter(test, days)])), [])
    if len(found) != 1:
        raise refusal("--day", unknown("day", wanted, days))
    return [record for record in records if record[Label.DAY] in (found[0], "")]


def of_routes(records: list[Record], wanted: str | None, stations: Stations, warnings: list[str]) -> list[Record]:
    names: dict[str, set[str]] = defaultdict(set)
    for record in records:
        names[record[Label.ROUTE]].add(record[Label.STATION])
    if len(names) > 1:
        names.pop("", None)
    if wanted is not None:
        parts = [wanted] if wanted in names else [part.strip() for part in wanted.split(",")]
        chosen = [pick_route(part, {route: [] for route in names}) for part in parts]
    elif len(names) == 1:
        return records
    else:
        chosen = _fitting(names, stations)
        warnings.append(f"Of the file's {len(names)} routes, took {listed(chosen, 10)}, by the line's stations.")
    return [record for record in records if record[Label.ROUTE] in (*chosen, "")]


def _fitting(names: dict[str, set[str]], stations: Stations) -> list[str]:
    """The route with most of the line's stations, and any that carry it on: two operators may share a line."""
    slugs = {route: {slug for name in own if (slug := surely(name, stations))} for route, own in names.items()}
    best, *others = sorted(slugs, key=lambda route: -len(slugs[route]))
    chosen, covered = [best], set(slugs[best])
    for route in others:
        if len(slugs[route] - covered) > max(1, len(names[route]) / 2):
            chosen.append(route)
            covered |= slugs[route]
    most, rival = len(slugs[best]), max((len(slugs[route]) for route in others if route not in chosen), default=0)
    # Any line shares a few stations with those that it crosses.
    is_clear = most * 2 > min(len(stations.labels), len(names[best])) or most > 3 * max(rival, 1)
    if most > 1 and (most == rival or not is_clear):
        menu = listed([f"{route} ({len(slugs[route])})" for route in (best, *others)], 50)
        raise refusal(
            "", f"has {len(names)} routes, and the line's stations point to none; choose one with --route: {menu}"
        )
    return chosen


def days_of(records: list[Record], options: DemandOptions, warnings: list[str]) -> float:
    if options.days:
        return options.days
    if dates := {day for record in records if (day := date_in(record[Label.DATE]))}:
        if len(dates) > 1:
            weekends = sum(day.weekday() >= SATURDAY for day in dates)
            warnings.append(f"Took the mean of the file's {len(dates)} dates, {weekends} of them at weekends.")
        return len(dates)
    if month := next(filter(None, map(month_of, records)), None):
        days = weekday_equivalents(month)
        warnings.append(
            f"Divided the totals of {month:%Y-%m} by {days} days, to make a weekday: a Saturday counts as 0.75 of one, "
            "a Sunday as 0.55, and holidays are not known. Give --days for another number."
        )
        return days
    return 1
