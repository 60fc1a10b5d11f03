"""Numbers with a decimal point or a decimal comma, and with or without marks between the thousands."""

import re
import unicodedata

DECIMAL_MARKS = ".,"
_SHAPES = {
    mark: re.compile(rf"[+-]?(\d{{1,3}}([{other}' ]\d{{3}})+|\d+|(?=[{mark}]\d))([{mark}]\d*)?(e[+-]?\d{{1,2}})?")
    for mark, other in (".,", ",.")
}


def number_in(cell: str, decimal_mark: str) -> float | None:
    """None if it is no number when read with this mark."""
    text = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").replace("’", "'").strip(" '")
    if len(text) > 40 or not _SHAPES[decimal_mark].fullmatch(text):
        return None
    return float(re.sub(rf"[^\de+\-{decimal_mark}]", "", text).replace(",", "."))


def plain_number_in(cell: str) -> float | None:
    """Where no thousands are expected: a lone comma is a decimal comma."""
    marks = ",." if cell.count(",") == 1 and "." not in cell else ".,"
    return next((number for mark in marks if (number := number_in(cell, mark)) is not None), None)
