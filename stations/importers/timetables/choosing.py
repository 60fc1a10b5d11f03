"""Keeps one day and one route of a file that has several."""

import re

from stations.importers.itinerary import listed
from stations.importers.timetables.entries import Entry
from stations.importers.timetables.headings import Role
from stations.importers.timetables.options import TimetableOptions
from stations.sheets.table import key_of
from stations.spec.problems import quoted, refusal

_DAYS = re.compile(r"평일|주중|토요일|일요일|공?휴일|주말|weekday|saturday|sunday|holiday|weekend", re.IGNORECASE)


def chosen(entries: list[Entry], options: TimetableOptions) -> list[Entry]:
    routes = [entry.labels.get(Role.ROUTE, "") for entry in entries]
    entries = _kept(entries, routes, "--route", options.route)
    # A workbook often has a sheet for each kind of day.
    days = [entry.labels.get(Role.DAY) or "/".join(_DAYS.findall(entry.sheet)) for entry in entries]
    return _kept(entries, days, "--day", options.day)


def _kept(entries: list[Entry], values: list[str], flag: str, wanted: str | None) -> list[Entry]:
    """An entry with no value belongs to all."""
    choices = {_key(value): value for value in values if value}
    if wanted is None:
        if len(choices) > 1:
            raise refusal(flag, f"is needed to choose among: {listed([*choices.values()])}")
        return entries
    if not choices:
        raise refusal(flag, "does not apply: the file has no such column")
    if _key(wanted) not in choices:
        raise refusal(flag, f"the file has no {quoted(wanted)}, only: {listed([*choices.values()])}")
    return [entry for entry, value in zip(entries, values, strict=True) if not value or _key(value) == _key(wanted)]


def _key(value: str) -> str:
    return re.sub(r"^(line|route)(?=.)|(?<=.)(호선|line)$", "", key_of(value)).lstrip("0")
