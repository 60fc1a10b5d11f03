"""Which days a label covers, such as `Mon-Fri`, `Daily` or `토·휴일`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from stations.importers.timetables.headings import MOST_CHARACTERS

# Monday is 0. A public holiday is a kind of day of its own.
Days = frozenset[int]
SATURDAY, SUNDAY, HOLIDAY = 5, 6, 7
EVERY_DAY = frozenset(range(8))
_WEEKDAYS = frozenset(range(5))
_DAYS_OFF = frozenset((SUNDAY, HOLIDAY))

_WEEK = ("mon(?:day)?", "tue(?:sday)?", "wed(?:nesday)?", "thu(?:rsday|r)?", "fri(?:day)?", "sat(?:urday)?")
_NAMES: dict[str, Days] = {
    "daily|every ?day|all days|매일": EVERY_DAY,
    "(?:week|work(?:ing)?) ?days?|평일|주중": _WEEKDAYS,
    "week-?ends?|주말": frozenset((SATURDAY, SUNDAY)),
    "(?:public |bank )?holidays?|공휴일": frozenset((HOLIDAY,)),
    "휴일": _DAYS_OFF,
} | {
    f"{english}s?|{korean}요일": frozenset((day,))
    for day, (english, korean) in enumerate(zip((*_WEEK, "sun(?:day)?"), "월화수목금토일", strict=True))
}
# Too short to be told for days in a title.
_SHORT: dict[str, Days] = {
    spelling: frozenset((day,))
    for day, spelling in enumerate(("mo?|월", "tu|화", "we?|수", "th|목", "fr?|금", "sa|토", "su|일"))
}
# The codes of Seoul's timetable service, and of British timetables.
_CODES = {"day": "평일", "end": "휴일", "all": "daily", "sx": "weekdays", "so": "sat", "suo": "sun"}
_MEANINGS = [*(_NAMES | _SHORT).values()]
_TO = r"[-–—~]|to|through|thru|부터"
_AND = r"[\s,/&+·ㆍᆞ.()_]|and|및|까지|only|운행"
_TOKEN = re.compile("|".join(f"({spelling})" for spelling in (*_NAMES, *_SHORT, _TO, _AND)))
_NAME = "|".join(_NAMES)
_IN_TITLE = re.compile(
    rf"(?<![a-z])(?:(?:{_NAME})(?:(?:{_TO}|{_AND}|except)+(?:{_NAME}))*(?![a-z])"
    rf"|(?<![가-힣\d])[월화수목금토일](?:[-~·,/](?:{_NAME}|[월화수목금토일]))+(?![가-힣]))"
)
_EXCEPT = re.compile(r"(.*?)\b(?:except|not)(?: on)?\b(.+)|(?:(.*)\()?(.+?)제외\)?")


def days_in_title(title: str) -> str:
    """Of a sheet, or over a table: `Mon-Fri` of `Down, Mon-Fri`."""
    text = title[:MOST_CHARACTERS]
    spans = [match.span() for match in _IN_TITLE.finditer(text.lower())]
    return "/".join(text[start:end] for start, end in spans)


def days_of(label: str, others: Iterable[str] = ()) -> Days | None:
    """None if it is not understood. 휴일 includes Saturday, unless another label of the file is for that."""
    days = _days(label)
    if days and "휴일" in label.replace("공휴일", "") and days >= _DAYS_OFF:
        named = (own for other in others if (own := _days(other)) and own != EVERY_DAY)
        if not any(SATURDAY in own for own in named):
            return days | {SATURDAY}
    return days


@lru_cache(maxsize=1_000)
def _days(label: str) -> Days | None:
    text = unicodedata.normalize("NFKC", label).lower().strip()
    if len(text) > MOST_CHARACTERS:
        return None
    if re.fullmatch("[01]{7}", text):
        return frozenset(day for day, mark in enumerate(text) if mark == "1") or None
    if match := _EXCEPT.fullmatch(text):
        whole, less = _listed((match[1] or match[3] or "").strip() or "daily"), _listed(match[2] or match[4])
        return whole - less or None if whole and less else None
    return _listed(_CODES.get(text, text))


def _listed(text: str) -> Days | None:
    days: set[int] = set()
    at, last, is_range = 0, None, False
    while at < len(text):
        if not (token := _TOKEN.match(text, at)):
            return None
        at, kind = token.end(), (token.lastindex or 0) - 1
        if kind >= len(_MEANINGS):
            is_range |= kind == len(_MEANINGS)
            continue
        own = _MEANINGS[kind]
        day = min(own) if len(own) == 1 and HOLIDAY not in own else None
        if is_range and last is not None and day is not None:
            days |= {(last + step) % 7 for step in range((day - last) % 7)}
        days |= own
        last, is_range = day, False
    return EVERY_DAY if days >= set(range(7)) else frozenset(days) or None
