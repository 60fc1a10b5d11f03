"""Finds the table of passengers in a sheet: under any title, with one header row or two."""

import re
from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from stations.importers.demands.headings import Figures, Kind, Label, Span, figures_of, is_total, label_of
from stations.importers.demands.periods import date_in, dates_with_year_last, month_in
from stations.importers.timetables.names import Stations
from stations.sheets.grid import Grid
from stations.sheets.numbers import plain_number_in
from stations.sheets.table import MOST_TITLE_ROWS
from stations.spec.problems import quoted, refusal

MOST_COLUMNS = 2_000


@dataclass(slots=True)
class Header:
    sheet: str
    headings: list[str]
    labels: dict[Label, int] = field(default_factory=dict)
    figures: dict[int, Figures] = field(default_factory=dict)
    unknown: list[int] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Record:
    """A row of a table."""

    header: Header
    number: int
    cells: list[str]

    def __getitem__(self, label: Label) -> str:
        return self.cells[self.header.labels[label]] if label in self.header.labels else ""

    def place(self, column: int | None = None) -> str:
        sheet = f"sheet {self.header.sheet}, " if self.header.sheet else ""
        heading = "" if column is None else f", {quoted(self.header.headings[column])}"
        return f"{sheet}row {self.number}{heading}"

    def refused(self, label: Label, message: str) -> Exception:
        return refusal(self.place(self.header.labels.get(label)), f"{quoted(self[label])} {message}")


def records_in(grid: Grid, stations: Stations) -> list[Record]:
    """None, if the sheet has no such table."""
    top = [cells[:MOST_COLUMNS] for _, cells in grid.rows[: MOST_TITLE_ROWS + 1]]
    for at, upper in enumerate(top[:MOST_TITLE_ROWS]):
        both = _joined(upper, top[at + 1], stations) if at + 1 < len(top) else []
        headers = [_header(grid.name, headings, stations) for headings in (upper, both)]
        header = max(headers, key=_worth)
        if _worth(header):
            end = at + 1 + (header is headers[1])
            return list(_records(header, top[at:end], grid, end))
    return []


def _worth(header: Header) -> int:
    return len({*header.figures.values()}) if Label.STATION in header.labels else 0


def _joined(upper: list[str], lower: list[str], stations: Stations) -> list[str]:
    """A merged cell is saved in its first column only. pandas names the others "Unnamed"."""
    headings, over = [], ""
    for at in range(max(len(upper), len(lower))):
        high, low = ("" if at >= len(row) or row[at].startswith("Unnamed:") else row[at] for row in (upper, lower))
        if stations.named(low) or (label_of(high) not in (None, Label.IDLE) and low and not label_of(low)):
            return []
        over = high or over
        if label_of(low) or label_of(high) or not low:
            headings.append(low if label_of(low) else high)
        else:
            headings.append(f"{over} {low}")
    return headings


def _header(sheet: str, headings: list[str], stations: Stations) -> Header:
    header = Header(sheet, headings)
    for at, heading in enumerate(headings):
        if label := label_of(heading):
            header.labels.setdefault(label, at)
        elif figures := figures_of(heading):
            header.figures[at] = figures
        else:
            header.unknown.append(at)
    is_across = sum(bool(stations.named(headings[at])) for at in header.unknown if at) > 1
    has_hours = any(figures.hours for figures in header.figures.values())
    # Beside finer figures, a day's or a year's are only their total. Transfers are counted by the day.
    for at, figures in list(header.figures.items()):
        is_total_of_others = has_hours or is_across or (figures.span is Span.LONGER and Label.HOUR in header.labels)
        if figures.span and figures.kind is not Kind.TRANSFERS and is_total_of_others:
            del header.figures[at]
            insort(header.unknown, at)
    if is_across and not header.figures:
        _make_matrix(header)
    # A sheet's name may say what all its figures have in common.
    if not sheet.isdigit() and (common := figures_of(sheet)):
        hours = None if Label.HOUR in header.labels else common.hours
        header.figures = {
            at: replace(own, kind=own.kind or common.kind, hours=own.hours or hours, span=own.span or common.span)
            for at, own in header.figures.items()
        }
    return header


def _make_matrix(header: Header) -> None:
    """The corner may say anything, such as `from/to`."""
    if Label.STATION not in header.labels:
        corner = header.labels.pop(Label.DESTINATION, None)
        header.labels[Label.STATION] = header.unknown.pop(0) if corner is None else corner
    said = figures_of(header.headings[header.labels[Label.STATION]]) or Figures()
    named = (at for at in header.unknown if header.headings[at])
    header.figures = {at: Figures(destination=header.headings[at], span=said.span) for at in named}
    header.unknown = [at for at in header.unknown if at not in header.figures]


def _records(header: Header, heading_rows: list[list[str]], grid: Grid, start: int) -> Iterator[Record]:
    width = len(header.headings)
    needed = max(header.figures) + 1
    merged = [at for label, at in header.labels.items() if label in (Label.MONTH, Label.DATE, Label.ROUTE)]
    above: Record | None = None
    for number, cells in grid.rows[start:]:
        # Files that have been joined, or paged for printing, repeat their header.
        if cells in heading_rows or (cells[0].startswith(("#", "※", "*")) and not any(cells[2:])):
            continue
        record = Record(header, number, cells + [""] * (width - len(cells)))
        if any(cells[width:]) and not grid.name:
            raise refusal(record.place(), "has more cells than the header; put a value with a comma in quotes")
        if any(is_total(record[label]) for label in (Label.STATION, Label.DESTINATION, Label.HOUR, Label.KIND)):
            continue
        if not record[Label.STATION] and any(map(is_total, cells)):
            continue
        # A note under the table.
        if sum(map(bool, cells)) == 1 and cells[0] and not record[Label.STATION]:
            continue
        if len(cells) < needed and not grid.name:
            raise refusal(record.place(), "has fewer cells than the header; the file may be cut short")
        # A merged cell is saved in its first row only.
        is_grouped = any(record[label] for label in (Label.KIND, Label.HOUR, Label.DESTINATION))
        for at in (*merged, *([header.labels[Label.STATION]] if is_grouped else [])):
            record.cells[at] = record.cells[at] or (above.cells[at] if above else "")
        if not record[Label.STATION]:
            raise refusal(record.place(), "has figures, but no station")
        yield (above := record)


def settle_dates(records: list[Record]) -> None:
    """A column `date` may hold months, or dates in the order of the computer that saved it."""
    labels = records[0].header.labels
    if Label.DATE in labels and Label.MONTH not in labels and all(_is_month(r[Label.DATE]) for r in records):
        labels[Label.MONTH] = labels.pop(Label.DATE)
    elif Label.DATE in labels and (dates := dates_with_year_last({record[Label.DATE] for record in records})):
        for record in records:
            record.cells[labels[Label.DATE]] = dates[record[Label.DATE]].isoformat()


def _is_month(cell: str) -> bool:
    return bool(month_in(cell)) and not date_in(cell) and len(re.findall(r"\d+|[a-z]+", cell.lower())) <= 2


def unread_columns(records: list[Record]) -> list[str]:
    """Those with figures under a heading that means nothing here."""
    first = records[0]
    return [
        first.header.headings[at] or f"#{at + 1}"
        for at in first.header.unknown
        if plain_number_in(first.cells[at]) is not None
    ]
