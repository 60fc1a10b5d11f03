"""Times that are plain numbers: seconds, epochs, and Excel's days."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from simulation.field.clock import DAY_MS, Kind
from stations.sheets.numbers import plain_number_in

MOST_SECONDS = 7e9
EXCEL_EPOCH = date(1899, 12, 30)
EXCEL_DAYS_TO_1970 = 25_569
# The years 1982 to 2118.
EXCEL_DAYS = (30_000, 80_000)
# As seconds, no logger is so quick. As days, it is three minutes.
MOST_DAYS_BETWEEN_ROWS = 0.002
SAMPLE_ROWS = 2_000
_COMPACT = re.compile(
    r"((?:19|20)?\d\d[01]\d[0-3]\d)[ T_-]?([0-2]\d)([0-5]\d)([0-5]\d)(?:[.,]?(\d{3})|[.,](\d+))?(\D.*)?"
)
_COMPACT_TIME = re.compile(r"([012]?\d)([0-5]\d)([0-5]\d)(?:[.,](\d+)|(\d{3}))?")


def number_of(cell: str) -> float | None:
    try:
        return float(cell) if cell[:1].isdigit() and "_" not in cell else plain_number_in(cell)
    except ValueError:
        return plain_number_in(cell.removesuffix("s"))


def spelled_out(cell: str) -> str | None:
    """A compact timestamp such as 20260316140311, with its colons. An epoch is none."""
    parts = _COMPACT.fullmatch(cell)
    if not parts or (cell.isdigit() and len(cell) not in (12, 14, 17)) or re.fullmatch(r"\d{13}[.,]\d+", cell):
        return None
    return f"{parts[1]} {parts[2]}:{parts[3]}:{parts[4]}.{parts[5] or parts[6] or 0}{parts[7] or ''}"


def scale_of(cells: Sequence[str], unit: str, earlier: Kind | None) -> tuple[Kind, float, int]:
    """What the numbers count: the kind of clock, the milliseconds in one, and the time at zero."""
    numbers = [number for cell in cells[:SAMPLE_ROWS] if (number := number_of(cell)) is not None]
    for per_ms in (1, 1e3, 1e6):
        if 1e11 <= numbers[0] / per_ms < MOST_SECONDS * 1000:
            return Kind.ZONED, 1 / per_ms, 0
    if unit == "ms":
        return Kind.SECONDS, 1, 0
    gaps = [abs(b - a) for a, b in pairwise(numbers) if a != b]
    is_fine = any(re.search(r"[.,]\d{5}", cell) for cell in cells[:SAMPLE_ROWS])
    are_days = unit != "s" and is_fine and (not gaps or median(gaps) < MOST_DAYS_BETWEEN_ROWS)
    if EXCEL_DAYS[0] <= numbers[0] < EXCEL_DAYS[1] and (earlier is not Kind.SECONDS if earlier else are_days):
        return Kind.LOCAL, DAY_MS, -EXCEL_DAYS_TO_1970 * DAY_MS
    if max(numbers) < 1 and (earlier is Kind.CLOCK if earlier else are_days and bool(gaps)):
        return Kind.CLOCK, DAY_MS, 0
    return Kind.SECONDS, 1000, 0


def date_text(cell: str) -> str:
    """The cell of a date column, without the midnight that a workbook adds."""
    if (days := number_of(cell)) is not None and EXCEL_DAYS[0] <= days < EXCEL_DAYS[1]:
        return (EXCEL_EPOCH + timedelta(days=int(days))).isoformat()
    return re.sub(r"[ T]+(오[전후] ?)?\d\d?:\d\d.*", "", cell)


def times_of_day(cells: Sequence[str]) -> list[str]:
    """The numbers beside a date column, with colons: 140311, a part of a day, or seconds from midnight."""
    compact = [_COMPACT_TIME.fullmatch(cell.zfill(6) if cell.isdigit() else cell) for cell in cells]
    if all(compact):
        return [f"{parts[1]}:{parts[2]}:{parts[3]}.{parts[4] or parts[5] or 0}" for parts in compact if parts]
    numbers = [number_of(cell) for cell in cells]
    unit_ms = DAY_MS if all(number is None or number < 1 for number in numbers) else 1000
    return [
        _with_colons(round(number * unit_ms)) if number is not None and 0 <= number * unit_ms < 2 * DAY_MS else cell
        for number, cell in zip(numbers, cells, strict=True)
    ]


def _with_colons(at_ms: int) -> str:
    minutes, rest_ms = divmod(at_ms, 60_000)
    return f"{minutes // 60}:{minutes % 60:02}:{rest_ms / 1000:06.3f}"
