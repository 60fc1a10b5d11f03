"""Keeps one day and one route of a file that has several."""

import re

from stations.importers.itinerary import counted, listed
from stations.importers.timetables.days import EVERY_DAY, HOLIDAY, SATURDAY, days_in_title, days_of
from stations.importers.timetables.entries import Entry
from stations.importers.timetables.headings import Role
from stations.importers.timetables.options import TimetableOptions
from stations.sheets.table import key_of
from stations.spec.problems import quoted, refusal


def chosen(entries: list[Entry], options: TimetableOptions, warnings: list[str]) -> list[Entry]:
    """An entry with no route, or no day, belongs to all."""
    routes = [entry.labels.get(Role.ROUTE, "") for entry in entries]
    choices = {_key(route): route for route in routes if route}
    kept = {_key(options.route)} & choices.keys() if options.route else set(choices)
    _check("--route", options.route, [*choices.values()], len(kept))
    entries = [entry for entry, route in zip(entries, routes, strict=True) if not route or _key(route) in kept]
    return _of_day(entries, options.day, warnings)


def _of_day(entries: list[Entry], wanted: str | None, warnings: list[str]) -> list[Entry]:
    # A workbook often has a sheet for each kind of day, and a printed timetable a page.
    labels = [
        entry.labels.get(Role.DAY)
        or days_in_title(entry.sheet)
        or ("" if Role.DAY in entry.labels else entry.titled_days)
        for entry in entries
    ]
    choices = [*dict.fromkeys(filter(None, labels))]
    telling = [label for label in choices if SATURDAY in (days_of(label) or ())]
    days = {label: days_of(label, telling) for label in choices}
    if wanted is None:
        _check("--day", None, choices, len({days[label] or _key(label) for label in choices}))
        return entries
    same = {label for label in choices if _key(label) == _key(wanted) and days[label] == days_of(wanted, telling)}
    asked = days_of(wanted, telling) or (EVERY_DAY if same else frozenset())
    needed = asked - {HOLIDAY} or asked
    kept = same | {label for label, own in days.items() if needed and own and own >= needed}
    _check("--day", wanted, choices, min(1, len(kept)))
    doubted = {label for label, own in days.items() if label not in kept and (own is None or own & asked)}
    if left := [f"{entry.named}: {label}" for entry, label in zip(entries, labels, strict=True) if label in doubted]:
        warnings.append(
            f"Left out {counted(len(left), 'trip', 'trips')}"
            f" that may run on some of the days chosen: {listed(left, 10)}."
        )
    return [entry for entry, label in zip(entries, labels, strict=True) if not label or label in kept]


def _check(flag: str, wanted: str | None, choices: list[str], found: int) -> None:
    if wanted is None:
        if found > 1:
            raise refusal(flag, f"is needed to choose among: {listed(choices)}")
    elif not choices:
        raise refusal(flag, "does not apply: the file has no such column")
    elif not found:
        raise refusal(flag, f"the file has no {quoted(wanted)}, only: {listed(choices)}")


def _key(value: str) -> str:
    return re.sub(r"^(line|route)(?=.)|(?<=.)(호선|line)$", "", key_of(value)).lstrip("0")
