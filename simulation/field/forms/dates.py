"""What stands around a time of day: the date, the half of the day and the zone."""

import re
import unicodedata
from collections.abc import Collection
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from simulation.field.clock import EPOCH, ZONE_HOURS

ORDERS = ("dmy", "mdy", "ymd")
# The order of a date that can be read in only one way.
PLAIN = ""
LAST_YEAR = 2200
# A log may skip a weekend.
MOST_DAYS_APART = 3
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = re.compile(rf"({'|'.join(MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?(?![a-z])")
_HALF = re.compile(r"(?<![a-z])([ap])\.? ?m\b\.?|오([전후])")
_ZONE = re.compile(
    rf"(?<![a-z])(?:utc|gmt) ?[+-]\d[\d:]*|(?<=[@ ])[+-]\d\d?(?::?\d\d)?(?::00)?(?![\d./-])"
    rf"|(?<![a-z])(?:{'|'.join(ZONE_HOURS)}|cst|ist)(?![a-z])"
)
_FILLING = re.compile(
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\([월화수목금토일]\)|[월화수목금토일]요일|(?<=\d)(?:st|nd|rd|th)\b|\bat\b"
    r"|\[[\w/+-]+\]|\([^()]*(?:time|표준시)\)|t(?= ?@)"
)
_MARKS = re.compile(r"[\s\d@/.,:_()'년월일-]*")


class Setting(NamedTuple):
    # The date by each order in which it can be read. Empty for a bare time of day.
    days: dict[str, date]
    is_pm: bool | None
    zone: str
    is_dotted: bool

    def hour_of_day(self, hour: int) -> int:
        return hour if self.is_pm is None or hour > 12 else hour % 12 + 12 * self.is_pm


def setting_in(before: str, after: str = "") -> Setting | None:
    """None if the text is anything else."""
    text = _FILLING.sub(" ", unicodedata.normalize("NFKC", f"{before}@{after}").lower().replace("−", "-"))
    half, text = _HALF.search(text), _HALF.sub(" ", text, count=1)
    zone, text = _ZONE.search(text), _ZONE.sub(" ", text)
    month, text = _MONTH.search(text), _MONTH.sub(" ", text, count=1)
    if len(text) > 60 or not _MARKS.fullmatch(text):
        return None
    numbers = re.findall(r"\d+", text)
    days = _days(numbers, MONTHS.index(month[1]) + 1 if month else None, "년" in text)
    if not days and (numbers or month):
        return None
    return Setting(days, (half[1] or half[2]) in "p후" if half else None, zone[0] if zone else "", "." in text)


def _days(numbers: list[str], month: int | None, is_year_first: bool) -> dict[str, date]:
    if month and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        ways = {PLAIN: (year, str(month), day)}
    elif not month and len(numbers) == 1 and len(whole := numbers[0]) in (6, 8):
        ways = {PLAIN: (whole[:-4], whole[-4:-2], whole[-2:])}
    elif month or len(numbers) != 3:
        return {}
    elif len(numbers[0]) == 4 or is_year_first:
        ways = {PLAIN: (numbers[0], numbers[1], numbers[2])}
    else:
        a, b, c = numbers
        ways = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
    return {order: found for order, parts in ways.items() if (found := _day(*parts))}


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or max(len(month), len(day)) > 2:
        return None
    whole_year = int(year) + (0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000)
    try:
        return date(whole_year, int(month), int(day)) if EPOCH.year <= whole_year < LAST_YEAR else None
    except ValueError:
        return None


def possible_orders(settings: Collection[Setting]) -> list[str]:
    """Those that fit all the dates, and give different ones. Where none does, the one that fits most."""
    fitting = {order: sum(order in each.days for each in settings) for order in ORDERS}
    if any(each.is_dotted for each in settings) and fitting["dmy"] == len(settings):
        # Nobody writes the month first between dots.
        del fitting["mdy"]
    best = [order for order, count in fitting.items() if count == max(fitting.values())]
    by_days = {tuple(each.days.get(order) for each in settings): order for order in reversed(best)}
    return sorted(by_days.values()) if fitting[best[0]] == len(settings) else best[:1]


def likely_orders(settings: Collection[Setting], orders: list[str], near_ms: int | None) -> list[str]:
    """Of several that are possible: the one that goes on from earlier rows, runs day by day, or has a recent year."""
    days = {order: sorted({each.days[order] for each in settings}) for order in orders}
    if near_ms is not None:
        near = (EPOCH + timedelta(milliseconds=near_ms)).date()
        return [min(orders, key=lambda order: abs(days[order][0] - near))]
    orders = [o for o in orders if all((b - a).days <= MOST_DAYS_APART for a, b in pairwise(days[o]))] or orders
    tomorrow = datetime.now(UTC).date() + timedelta(days=1)
    years = {days[order][0].year for order in orders}
    past = {days[order][0].year for order in orders if days[order][0] <= tomorrow}
    return [order for order in orders if days[order][0].year == max(past, default=min(years))]
