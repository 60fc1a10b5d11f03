"""Hours, months and dates, as people write them and as Excel rewrites them."""

import re
import unicodedata
from calendar import SATURDAY, SUNDAY, monthrange
from datetime import date, timedelta
from functools import lru_cache

from stations.spec.demand import HOURS

LATEST_HOUR = 30
# Of a weekday's travellers, in Seoul Metro's transfers of 2021.
WEEKEND_SHARES: dict[int, float] = {SATURDAY: 0.75, SUNDAY: 0.55}
EXCEL_DAY_0 = date(1899, 12, 30)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_TIME = r"(오전|오후)?(\d{1,2})(?:[:h시](\d\d)(?::\d\d(?:\.0+)?|분)?|(00|30|59)|\.0+)?(?:시간대|시대|시|h)?([ap]m)?"
_SPAN = re.compile(rf"(?:hour|hr|h)?(before|after|~)?{_TIME}(?:(?:[-~–—_]|to){_TIME})?(이전|이후|~)?")


@lru_cache(maxsize=4_096)
def hours_in(text: str) -> tuple[int, ...] | None:
    """The hours of the day that `7`, `07:30`, `07시-08시` or `07:00~08:59` lies in."""
    # Excel keeps 24:00 as the first day of its calendar.
    bare = re.sub(r"^1900-01-01 |\s", "", unicodedata.normalize("NFKC", text).lower()).strip("_-()[]/,.:")
    if not (found := _SPAN.fullmatch(re.sub(r"^(hour|hr|h)_", "", bare))):
        return None
    before, *times, after = found.groups()
    start, end = _minutes(*times[:5]), _minutes(*times[5:]) if times[6] else None
    if max(start, end or 0) > LATEST_HOUR * 60:
        return None
    if before in ("before", "~") or after == "이전":
        return ((start - 1) // 60 % HOURS,)
    length = 1 if end is None else (end - start - 1) % (HOURS * 60) + 1
    return tuple(hour % HOURS for hour in range(start // 60, (start + length - 1) // 60 + 1))


def _minutes(korean_half: str | None, hour: str, minute: str | None, joined: str | None, half: str | None) -> int:
    half = half or korean_half
    hours = int(hour) % 12 + (12 if half in ("pm", "오후") else 0) if half else int(hour)
    return hours * 60 + int(minute or joined or 0)


@lru_cache(maxsize=4_096)
def month_in(text: str) -> date | None:
    """Its first day. Excel turns 2026-02 into Feb-26, 2/1/2026 or 46054, and 202602 into 202,602."""
    bare = re.sub(r"^(\d{3})[,. ](\d{3})$", r"\1\2", _without_time(text))
    numbers = re.findall(r"\d+", bare)
    if named := next((n for n, name in enumerate(MONTHS, 1) if name in bare), None):
        return _date(max(map(int, numbers)), named, 1) if 0 < len(numbers) <= 2 else None
    match [len(number) for number in numbers]:
        case [6]:
            return _date(int(numbers[0][:4]), int(numbers[0][4:]), 1)
        case [4, 1 | 2]:
            return _date(int(numbers[0]), int(numbers[1]), 1)
        case [1 | 2, 4]:
            return _date(int(numbers[1]), int(numbers[0]), 1)
        case [2, 1 | 2] if "년" in bare:
            return _date(int(numbers[0]), int(numbers[1]), 1)
        case [1 | 2, 1 | 2, 2 | 4] if 1 in (both := [int(numbers[0]), int(numbers[1])]) and max(both) <= len(MONTHS):
            return _date(int(numbers[2]), max(both), 1)
    day = date_in(text)
    return day and day.replace(day=1)


@lru_cache(maxsize=4_096)
def date_in(text: str) -> date | None:
    """With the year first. Only a whole file tells 1/2/2026 from 2/1/2026."""
    bare = _without_time(text)
    if re.fullmatch(r"[3-6]\d{4}", bare):
        return EXCEL_DAY_0 + timedelta(int(bare))
    found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", bare) or re.fullmatch(r"(\d{4})\D+(\d\d?)\D+(\d\d?)\D*", bare)
    return _date(*map(int, found.groups())) if found else None


def dates_with_year_last(texts: set[str]) -> dict[str, date]:
    """Day first or month first: whichever fits them all, and leaves them closer together. Empty if neither does."""
    numbers = {}
    for text in texts:
        if not (
            found := re.fullmatch(
                r"(\d\d?)[./ -]+(\d\d?|[a-z]{3,9})[./ -]+(\d{4}|(?<=[a-z].)\d\d)", _without_time(text)
            )
        ):
            return {}
        month = MONTHS.index(found[2][:3]) + 1 if found[2][:3] in MONTHS else 0
        numbers[text] = int(found[1]), int(found[2]) if found[2].isdigit() else month, int(found[3])
    readings = [{text: day for text, (a, b, year) in numbers.items() if (day := _date(year, b, a))}]
    if not any(map(str.isalpha, "".join(map(_without_time, texts)))):
        readings.append({text: day for text, (a, b, year) in numbers.items() if (day := _date(year, a, b))})
    whole = (dates for dates in readings if len(dates) == len(texts))
    return min(whole, key=lambda dates: max(dates.values()) - min(dates.values()), default={})


def _without_time(text: str) -> str:
    bare = unicodedata.normalize("NFKC", text[:40]).lower().strip(" '")
    return re.sub(r"[ t](0?0:00(:00)?|12:00(:00)? am)$|(?<=\d{5})\.0+$", "", bare)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year + 2000 if year < 100 else year, month, day)
    except (ValueError, OverflowError):
        return None


def weekday_equivalents(month: date) -> int:
    """How many weekdays carry as many people as this month. It knows of no holidays."""
    first, days = monthrange(month.year, month.month)
    return round(sum(WEEKEND_SHARES.get((first + day) % 7, 1) for day in range(days)))
