"""The sheets of an xlsx workbook, as rows of text."""

import io
import warnings
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import openpyxl

from stations.sheets import archives
from stations.spec.problems import refusal

MOST_UNPACKED_BYTES = 100_000_000
# Empty ones count: a small file can put a cell in the last column of every row.
MOST_CELLS = 50_000_000


def is_workbook(content: bytes) -> bool:
    if not archives.is_zip(content):
        return False
    with archives.opened(content) as archive:
        return "[Content_Types].xml" in archive.namelist()


def sheets_of(content: bytes) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Each visible sheet's name and rows. A formula gives its last result."""
    with archives.opened(content, MOST_UNPACKED_BYTES), warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        except Exception as error:
            raise _damaged(error) from None
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _rows(sheet)


def _rows(sheet: Any) -> Iterator[list[str]]:
    widest = cells = 0
    for number, row in enumerate(_values(sheet), 1):
        if (cells := cells + max(widest, len(row))) > MOST_CELLS:
            raise refusal(f"sheet {sheet.title}, row {number}", f"has more than {MOST_CELLS:,} cells")
        # Formatting may reach far beyond the last value.
        width = next((at for at in range(len(row), 0, -1) if row[at - 1] is not None), 0)
        widest = max(widest, width)
        yield [_text(value) for value in row[:width]]


def _values(sheet: Any) -> Iterator[tuple[object, ...]]:
    # Many writers state the sheet's size wrongly.
    sheet.reset_dimensions()
    try:
        yield from sheet.iter_rows(values_only=True)
    except Exception as error:
        raise _damaged(error) from None


def _damaged(error: Exception) -> Exception:
    # openpyxl passes on whatever its parsers raise.
    return refusal("", f"is a damaged workbook: {type(error).__name__}")


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)
