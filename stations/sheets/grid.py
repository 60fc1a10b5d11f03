"""Every cell of a file, for tables that have no single header: such as one with a column for each train."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import openpyxl

from stations.sheets import archives, workbook
from stations.sheets.table import OLD_WORKBOOK, SAMPLE_CHARACTERS, Row, _text_rows, _trimmed
from stations.sheets.text import decode
from stations.spec.problems import InvalidInputError, refusal


@dataclass(frozen=True, slots=True)
class Grid:
    # A sheet's name, in a workbook.
    name: str
    # Trimmed and not empty. They may differ in length.
    rows: list[Row]


def grids_in(content: bytes, is_known: Callable[[str], object], encoding: str | None, most_cells: int) -> list[Grid]:
    """One of a text file, and one for each visible sheet. The known cells show the delimiter."""
    if content.startswith(OLD_WORKBOOK):
        raise refusal("", "is an old or a locked Excel file; save it as xlsx or CSV, with no password")
    is_workbook = workbook.is_workbook(content)
    sheets = _sheets(content) if is_workbook else [("", _text_rows(_text(content, encoding, is_known), is_known))]
    left = most_cells

    def counted(rows: Iterator[Row]) -> Iterator[Row]:
        nonlocal left
        for number, cells in rows:
            if (left := left - len(cells)) < 0:
                raise refusal("", f"has more than {most_cells:,} cells")
            yield number, cells

    grids = [Grid(name, list(_trimmed(counted(rows), most_cells))) for name, rows in sheets]
    if found := [grid for grid in grids if grid.rows]:
        return found
    raise refusal("", "is empty")


def _text(content: bytes, encoding: str | None, is_known: Callable[[str], object]) -> str:
    """Headings of one syllable, such as 착 and 발, make too few words for `decode` to tell Korean by."""
    try:
        return decode(content, encoding)
    except InvalidInputError:
        words = re.findall("[가-힣]{2,}", content[:SAMPLE_CHARACTERS].decode("cp949", "replace"))
        if encoding or not any(map(is_known, words)):
            raise
        return decode(content, "cp949")


def _sheets(content: bytes) -> list[tuple[str, Iterator[Row]]]:
    with archives.opened(content, workbook.MOST_UNPACKED_BYTES), warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        except Exception as error:
            raise workbook._damaged(error) from None
    return [(sheet.title, _whole_rows(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _whole_rows(sheet: Any) -> Iterator[Row]:
    """`workbook.sheets_of` cuts rows short, which here would lose trains."""
    sheet.reset_dimensions()
    try:
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, [workbook._text(value) for value in row]
    except Exception as error:
        raise workbook._damaged(error) from None
