"""Reads numbers of people, with whatever marks the file puts between the thousands."""

import re
from collections.abc import Iterable

from stations.sheets.numbers import number_in
from stations.sheets.table import is_nothing
from stations.spec.problems import quoted, refusal

_ONLY_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")


def decimal_mark_of(cells: Iterable[str], warnings: list[str]) -> str:
    """People come whole, so 1,234 is over a thousand, and so is 1.234 unless the file has other fractions."""
    marked = {cell for cell in cells if "," in cell or "." in cell}
    if marked and all(_ONLY_THOUSANDS.fullmatch(cell) for cell in marked):
        warnings.append(f"Took the point in figures such as {min(marked)} for a mark between thousands.")
        return ","
    return min(".,", key=lambda mark: sum(number_in(cell, mark) is None or _is_odd(cell, mark) for cell in marked))


def _is_odd(cell: str, decimal_mark: str) -> bool:
    return cell.startswith("0," if decimal_mark == "." else "0.")


def people_in(cell: str, decimal_mark: str, place: str) -> float:
    if is_nothing(cell):
        return 0
    people = number_in(cell.removesuffix("명"), decimal_mark)
    if people is None or people < 0:
        raise refusal(place, f"{quoted(cell)} is not a number of people")
    return people
