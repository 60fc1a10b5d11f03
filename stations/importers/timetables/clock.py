"""Times of day, and the marks that stand in their place."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from stations.sheets.table import is_nothing
from stations.spec.problems import quoted, refusal

DAY_S = 86_400
# Excel writes a time past 24:00 as a date at the start of its calendar.
EXCEL_DAYS = {"1899-12-30": 0, "1899-12-31": 0, "1900-01-01": 1, "1904-01-01": 0, "1904-01-02": 1}
EXCEL_EPOCH = date(1899, 12, 30).toordinal()
LEAST_DATE_SERIAL = 30_000

_PASSING = "통과|무정차|pass(?:es|ing)?|skip|non-?stop|through|thru"
_PASS = re.compile(rf"\(?(?:{_PASSING}|p|レ|ㄴ|v|[|│┃ㅣ∥‖↓↑→←⇓↳>✓/]+)\)?")
_TIMED_PASS = re.compile(rf"\(\d+:[\d:]+\)|\d+/\d\d|.*\d\W*(?:{_PASSING}|レ)\W*|\W*(?:{_PASSING}|レ)\W*\d.*")
_NOT_RUNNING = re.compile(r"[-–—―─ー.…‥·・=_~*x× :]+|미운행|운휴|종착|시발|없음")
_DATE = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?[ t]+(.+)")
_HALF_DAY = re.compile(r"오전|오후|[ap]\.?m\.?|(?<=\d)[ap]$")
_CLOCK = re.compile(r"(\d\d?) ?[:h시] ?(\d\d?)(?: ?[:m분] ?(?:(\d\d?(?:[.,]\d+)?) ?[s초]?)?)?")
_DOTTED = re.compile(r"(\d\d?)[.,](\d\d)(?:\.(\d\d))?")
_SERIAL = re.compile(r"(?:[01]|\d{5})[.,]\d+(?:e-\d+)?|\d[.,]\d+e-\d+")
_DIGITS = re.compile(r"\d{1,6}")


@lru_cache(maxsize=100_000)
def _plain(cell: str) -> str:
    return cell if cell in "ㅣㄴ…‥" else unicodedata.normalize("NFKC", cell[:60]).lower().strip("' ")


def is_pass(cell: str) -> bool:
    return bool(_PASS.fullmatch(_plain(cell)) or _TIMED_PASS.fullmatch(_plain(cell)))


def is_blank(cell: str) -> bool:
    return is_nothing(cell) or bool(_NOT_RUNNING.fullmatch(_plain(cell)))


def shape_of(cell: str) -> str | None:
    """How it is written, if it could be a time."""
    text = _plain(cell)
    if re.search(r"\d ?[:h시] ?\d", text) and len(re.findall(r"[^\W\d]", text)) <= len("오전시분초"):
        return "clock"
    if _DOTTED.fullmatch(text) or _SERIAL.fullmatch(text):
        return "decimal"
    return "digits" if _DIGITS.fullmatch(text) and len(text) > 2 else None


def has_times(cells: list[str]) -> bool:
    return any(shape_of(cell) == "clock" for cell in cells) and sum(map(bool, map(shape_of, cells))) > 1


@dataclass(frozen=True, slots=True)
class Clock:
    """Reads a file's times. `0.25` and `1000` can be read only in the light of the others."""

    is_dotted: bool = False
    has_serials: bool = False
    digits: int = 4
    # The earliest date, as an ordinal, if times have one.
    first_day: int | None = None

    @staticmethod
    def of(cells: Iterable[str]) -> "Clock":
        texts = {_plain(cell) for cell in cells}
        is_dotted = any(_DOTTED.fullmatch(text) and not _SERIAL.fullmatch(text) for text in texts)
        has_serials = not is_dotted and any(map(_SERIAL.fullmatch, texts))
        digits = 6 if any(_DIGITS.fullmatch(text) and len(text) > 4 for text in texts) else 4
        return Clock(is_dotted, has_serials, digits, min(filter(None, map(_day_of, texts)), default=None))

    def seconds(self, cell: str, place: str) -> int | None:
        """From the first midnight. None for a mark or an empty cell."""
        if is_blank(cell) or is_pass(cell):
            return None
        seconds = self._read(_plain(cell))
        if seconds is None:
            raise refusal(place, f"{quoted(cell)} should be a time, such as 05:30 or 24:10:30")
        return seconds

    def _read(self, text: str) -> int | None:
        if self.has_serials and (_SERIAL.fullmatch(text) or re.fullmatch(r"[01]|[3-9]\d{4}", text)):
            days = float(text.replace(",", "."))
            return round((days - ((self.first_day or 0) - EXCEL_EPOCH if days >= LEAST_DATE_SERIAL else 0)) * DAY_S)
        days = 0
        if dated := _DATE.fullmatch(text):
            day = _day_of(text)
            if day is None and text[:10] not in EXCEL_DAYS:
                return None
            days, text = day - (self.first_day or 0) if day else EXCEL_DAYS[text[:10]], dated[4]
        half = _HALF_DAY.search(text)
        text = _HALF_DAY.sub("", text).strip()
        if _DIGITS.fullmatch(text) and not self.has_serials:
            text = ":".join(re.findall("..", text.zfill(self.digits)))
        match = _CLOCK.fullmatch(text) or _DOTTED.fullmatch(text)
        if match is None:
            return None
        hours, minutes, seconds = int(match[1]), int(match[2]), float((match[3] or "0").replace(",", "."))
        if minutes >= 60 or seconds > 60 or (seconds == 60 and "." not in text) or hours > (12 if half else 47):
            return None
        if half:
            hours = hours % 12 + (12 if half[0].startswith(("오후", "p")) else 0)
        return round(days * DAY_S + hours * 3600 + minutes * 60 + seconds)


def _day_of(text: str) -> int | None:
    if _SERIAL.fullmatch(text) and (days := float(text.replace(",", "."))) >= LEAST_DATE_SERIAL:
        return EXCEL_EPOCH + int(days)
    if (dated := _DATE.fullmatch(text)) and text[:10] not in EXCEL_DAYS:
        try:
            return date(int(dated[1]), int(dated[2]), int(dated[3])).toordinal()
        except ValueError:
            return None
    return None
