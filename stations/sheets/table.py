"""Finds a table in a file: its delimiter, its header under any title, and its rows."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from stations.sheets import workbook
from stations.sheets.text import decode
from stations.spec.problems import refusal

DELIMITERS = ",;\t|"
MOST_TITLE_ROWS = 50
SAMPLE_CHARACTERS = 50_000
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
NOTHING = frozenset(("-", "–", "—", "n/a", "na", "#n/a", "null", "none", "nan", "nil", "\\n", "해당없음"))
INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\x1a"))

# A row's number as an editor shows it, and its cells.
Row = tuple[int, list[str]]


@dataclass(frozen=True, slots=True)
class Table:
    # A sheet's name, in a workbook.
    name: str
    header: list[str]
    # Trimmed, not empty, and at least as long as the header.
    rows: Iterator[Row]


def key_of(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def is_nothing(cell: str) -> bool:
    return not cell or cell.lower() in NOTHING


def tables_in(
    content: bytes,
    is_known: Callable[[str], object],
    encoding: str | None,
    most_rows: int,
    score: Callable[[list[str]], int] | None = None,
) -> list[Table]:
    """One of a text file, and one for each sheet.

    The header is the first row with the best `score`: by default, with the most known headings.
    """
    score = score or (lambda cells: _known(cells, is_known))
    tables = [_table(name, rows, score, most_rows) for name, rows in sheets_in(content, is_known, encoding)]
    if found := [table for table in tables if table]:
        return found
    raise refusal("", "is empty")


def sheets_in(
    content: bytes, is_known: Callable[[str], object], encoding: str | None
) -> list[tuple[str, Iterator[Row]]]:
    """Each visible sheet's name and rows. A text file is one sheet with no name."""
    if content.startswith(OLD_WORKBOOK):
        raise refusal("", "is an old or a locked Excel file; save it as xlsx or CSV, with no password")
    if workbook.is_workbook(content):
        return [(name, enumerate(rows, 1)) for name, rows in workbook.sheets_of(content)]
    return [("", _text_rows(decode(content, encoding, is_known), is_known))]


def _text_rows(text: str, is_known: Callable[[str], object]) -> Iterator[Row]:
    if "\0" in text[:SAMPLE_CHARACTERS]:
        raise refusal("", "is not a text file or an xlsx workbook")

    def fit(delimiter: str) -> tuple[int, int]:
        lines = text[:SAMPLE_CHARACTERS].splitlines()[:MOST_TITLE_ROWS]
        rows = [next(csv.reader([line], delimiter=delimiter), []) for line in lines]
        return max(((_known(row, is_known), len(row)) for row in rows), default=(0, 0))

    reader = csv.reader(io.StringIO(text, newline=None), delimiter=max(DELIMITERS, key=fit), skipinitialspace=True)
    try:
        yield from ((reader.line_num, cells) for cells in reader)
    except csv.Error as error:
        raise refusal(f"row {reader.line_num}", f"is not valid CSV: {error}") from None


def _known(cells: list[str], is_known: Callable[[str], object]) -> int:
    return sum(bool(is_known(cell)) for cell in cells)


def _table(name: str, raw: Iterator[Row], score: Callable[[list[str]], int], most_rows: int) -> Table | None:
    rows = trimmed_rows(raw, most_rows)
    if not (top := list(islice(rows, MOST_TITLE_ROWS))):
        return None
    at = max(range(len(top)), key=lambda index: score(top[index][1]))
    return Table(name, top[at][1], _body(top[at][1], chain(top[at + 1 :], rows), is_workbook=bool(name)))


def trimmed_rows(rows: Iterator[Row], most_rows: int) -> Iterator[Row]:
    for number, cells in rows:
        is_plain = (whole := "".join(cells)).isascii() and "\x1a" not in whole
        trimmed = list(map(str.strip, cells if is_plain else map(_plain, cells)))
        if any(trimmed):
            if number > most_rows:
                raise refusal("", f"has more than {most_rows:,} rows")
            yield number, trimmed


def _plain(cell: str) -> str:
    if cell.isascii() and "\x1a" not in cell:
        return cell
    return unicodedata.normalize("NFC", cell.translate(INVISIBLE).replace("\xa0", " "))


def _body(header: list[str], rows: Iterator[Row], is_workbook: bool) -> Iterator[Row]:
    width = len(header)
    for number, cells in rows:
        # Files that have been joined, or paged for printing, repeat their header.
        if cells == header or (cells[0].startswith(("#", "※")) and not any(cells[2:width])):
            continue
        if len(cells) > width and any(cells[width:]) and not is_workbook:
            raise refusal(f"row {number}", "has more cells than the header; put a value with a comma in quotes")
        yield number, cells if len(cells) >= width else cells + [""] * (width - len(cells))
