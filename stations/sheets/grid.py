"""Every cell of a file, for tables that have no single header: such as one with a column for each train."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from stations.sheets.table import Row, sheets_in, trimmed_rows
from stations.spec.problems import refusal, unknown


@dataclass(frozen=True, slots=True)
class Grid:
    # A sheet's name, in a workbook.
    name: str
    # Trimmed and not empty. They may differ in length.
    rows: list[Row]


def grids_in(content: bytes, is_known: Callable[[str], object], encoding: str | None, most_cells: int) -> list[Grid]:
    """One of a text file, and one for each visible sheet. The known cells show the delimiter."""
    sheets = sheets_in(content, is_known, encoding)
    left = most_cells

    def counted(rows: Iterator[Row]) -> Iterator[Row]:
        nonlocal left
        for number, cells in rows:
            if (left := left - len(cells)) < 0:
                raise refusal("", f"has more than {most_cells:,} cells")
            yield number, cells

    grids = [Grid(name, list(trimmed_rows(counted(rows), most_cells))) for name, rows in sheets]
    if found := [grid for grid in grids if grid.rows]:
        return found
    raise refusal("", "is empty")


def chosen_grids(grids: list[Grid], encoding: str | None, sheet: str | None) -> list[Grid]:
    """Refuses a flag that does not fit the file."""
    if encoding and grids[0].name:
        raise refusal("--encoding", "does not apply to a workbook")
    if sheet and sheet not in (sheets := [grid.name for grid in grids if grid.name]):
        raise refusal("--sheet", unknown("sheet", sheet, sheets))
    return [grid for grid in grids if sheet in (None, grid.name)]
