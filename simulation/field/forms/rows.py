"""Takes a table's rows as the changes that they give, with a column for each signal or a row for each tag."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import Any

from simulation.field.forms.hints import Hints
from simulation.field.forms.layout import Layout
from simulation.field.forms.log_table import LogTable
from simulation.field.forms.quality import qualities_of
from simulation.field.forms.samples import QUALITY, Changes
from simulation.field.forms.sources import Source
from simulation.field.forms.stamps import kind_of
from simulation.field.signals import SIMULATED, Value
from simulation.field.values import OPTIONAL, BadValueError, value_in
from stations.sheets.table import Row, key_of
from stations.spec.problems import refusal, unknown

BLANKS = ("", '"', "〃")
TOTALS = ("total", "totals", "sum", "합계", "계", "총계")

Cells = tuple[str, ...]


@dataclass(slots=True)
class Rows:
    """A log by column. Rows that differ only in their times share their cells, which are then read once."""

    numbers: list[int] = field(default_factory=list)
    times: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    milliseconds: list[str] = field(default_factory=list)
    cells: list[Cells] = field(default_factory=list)
    is_simulated: bool = False

    def keep(self, places: list[int]) -> None:
        columns: tuple[list[Any], ...] = (self.numbers, self.times, self.dates, self.milliseconds, self.cells)
        for column in filter(None, columns):
            column[:] = [column[at] for at in places]


def rows_of(table: LogTable, layout: Layout, columns: list[int], hints: Hints, warnings: list[str]) -> Rows:
    # With one column, `itemgetter` would give no tuple.
    rows, shared, pick = Rows(), dict[Cells, Cells](), itemgetter(*columns, columns[0])
    date, half, milliseconds, source = map(layout.roles.get, ("date", "half", "milliseconds", "source"))
    # A log with no time is refused later. Its preview still lists its tags.
    time = layout.roles.get("time", 0)
    for number, cells in _without_footer(_of_platform(table, layout, hints), time, table, warnings):
        rows.numbers.append(number)
        rows.times.append(cells[time] if half is None else f"{cells[time]} {cells[half]}".strip())
        picked = pick(cells)
        rows.cells.append(shared.setdefault(picked, picked))
        if date is not None:
            rows.dates.append(cells[date])
        if milliseconds is not None:
            rows.milliseconds.append(cells[milliseconds])
        if source is not None and cells[source].lower() == SIMULATED:
            rows.is_simulated = True
    return rows


def _of_platform(table: LogTable, layout: Layout, hints: Hints) -> Iterator[Row]:
    if (column := layout.roles.get("platform")) is None or not hints.platform:
        return table.rows
    rows = list(table.rows)
    names = {cells[column] for _, cells in rows} - {""}
    if len(names) <= 1:
        return iter(rows)
    if not (own := {name for name in names if key_of(name) == key_of(hints.platform)}):
        raise refusal(table.header[column], unknown("platform", hints.platform, sorted(names)))
    return (row for row in rows if row[1][column] in own)


def _without_footer(rows: Iterator[Row], time: int, table: LogTable, warnings: list[str]) -> Iterator[Row]:
    if (last := next(rows, None)) is None:
        return
    first = last
    for row in rows:
        yield last
        last = row
    number, cells = last
    is_note = sum(map(bool, cells)) == 1 or any(key_of(cell) in TOTALS for cell in cells)
    if last is not first and is_note and kind_of(cells[time]) is None and not table.is_json:
        warnings.append(f"Row {number} has no time, and is left out.")
    else:
        yield last


@dataclass(slots=True)
class Interpreter:
    """Turns the cells of rows into changes."""

    table: LogTable
    rows: Rows
    car_types: Collection[str]
    hints: Hints
    warnings: list[str]
    # Some row builds on those before it.
    is_partial: bool = False
    _pairs: dict[tuple[str, str], tuple[str, Value]] = field(default_factory=dict)

    def wide(self, sources: dict[str, Source], qualities: dict[str, int], heading: str) -> list[Changes]:
        """The sources and qualities are by their places in a row's cells."""
        counts = Counter(self.rows.cells)
        said = Counter[str]()
        for at in set(qualities.values()):
            for cells, count in counts.items():
                said[cells[at]] += count
        is_good = qualities_of(said, heading, self.hints.is_batch, self.warnings)
        needed = [(source.at, qualities.get(name)) for name, source in sources.items() if name not in OPTIONAL]

        def has_blank(cells: Cells) -> bool:
            return any(cells[at] in BLANKS and (q is None or is_good.get(cells[q], True)) for at, q in needed)

        sparse = {cells for cells in counts if has_blank(cells)}
        self.is_partial = self.is_partial or bool(sparse)
        blanks = {name: self._blanks(name, source.at, sparse) for name, source in sources.items()}
        # A column that never says "good" marks only the bad rows.
        blank_quality = None if self.is_partial and any(is_good.values()) else True
        changes = {}
        for cells in counts:
            own: list[tuple[str, Value]] = []
            for name, source in sources.items():
                quality = is_good.get(cells[qualities[name]], blank_quality) if name in qualities else None
                if quality is not None:
                    own.append((name + QUALITY, quality))
                if (cell := cells[source.at]) not in blanks[name]:
                    own.append(self._pairs.get((name, cell)) or self._pair(name, source, cell, cells, quality))
            changes[cells] = tuple(own)
        return [changes[cells] for cells in self.rows.cells]

    def tagged(self, sources: dict[str, list[tuple[str, Source]]], heading: str | None) -> list[Changes]:
        """A row's cells are its tag, its value, and with a `heading` its quality. The sources are by tag."""
        said = Counter(cells[2] for cells in self.rows.cells) if heading is not None else Counter[str]()
        is_good = qualities_of(said, heading or "", self.hints.is_batch, self.warnings)
        changes = {
            cells: tuple(
                self._pair(name, source, cells[1], cells, True) if is_good.get(cells[2], True) else (name, None)
                for name, source in sources[cells[0]]
            )
            for cells in dict.fromkeys(self.rows.cells)
        }
        self.is_partial = True
        return [changes[cells] for cells in self.rows.cells]

    def _blanks(self, name: str, at: int, sparse: set[Cells]) -> tuple[str, ...]:
        """The cells that mean "unchanged". In a column that is written even when unchanged, a blank is no reading."""
        if name not in OPTIONAL:
            return BLANKS
        repeats = self.is_partial and any(
            b[at] and a[at] == b[at] and b in sparse for a, b in pairwise(self.rows.cells)
        )
        return BLANKS if self.is_partial and not repeats else BLANKS[1:]

    def _pair(self, name: str, source: Source, cell: str, cells: Cells, is_good: bool | None) -> tuple[str, Value]:
        if is_good is False:
            with suppress(BadValueError):
                return name, value_in(name, cell, self.car_types, source.point)
            return name, None
        try:
            pair = self._pairs[name, cell] = name, value_in(name, cell, self.car_types, source.point)
        except BadValueError as error:
            place = self.table.place(self.rows.numbers[self.rows.cells.index(cells)])
            raise refusal(f"{place}, {source.point.name_in_file}", str(error)) from None
        return pair
