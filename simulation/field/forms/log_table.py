"""A log's header and rows, from CSV, xlsx or a JSON list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import msgspec

from simulation.field.clock import Kind
from simulation.field.forms.headings import meaning_of, role_of
from simulation.field.forms.hints import Hints
from simulation.field.forms.stamps import kind_of
from simulation.field.values import whole_number_in
from stations.sheets.table import Row, Table, key_of, tables_in
from stations.spec.problems import quoted, refusal

MOST_ROWS = 1_000_000
MOST_COLUMNS = 5_000
MOST_JSON_CELLS = 50_000_000
MOST_UNIT_ROWS = 3
SAMPLE_ROWS = 500
_JSON = re.compile(rb"(\xef\xbb\xbf)?\s*(\{|\[\s*([\[\]{\"\d]|$))")


@dataclass(slots=True)
class LogTable:
    header: list[str]
    # The row under the header, if it holds no values.
    units: list[str]
    # The first rows' cells, and then all the rows from the first.
    top: list[list[str]]
    rows: Iterator[Row]
    is_json: bool = False

    def place(self, number: int) -> str:
        return f"rows[{number}]" if self.is_json else f"row {number}"

    def samples(self, column: int) -> list[str]:
        """The different values at the top of a column."""
        return list(dict.fromkeys(cells[column] for cells in self.top if cells[column]))


def table_in(content: bytes, encoding: str | None, hints: Hints) -> LogTable:
    is_json = _JSON.match(content) is not None
    table = _json_table(content) if is_json else _sheet_table(content, encoding, hints)
    if len(table.header) > MOST_COLUMNS:
        raise refusal("header", f"has more than {MOST_COLUMNS:,} columns")
    top, units = list(islice(table.rows, SAMPLE_ROWS)), list[list[str]]()
    while top and not is_json and len(units) < MOST_UNIT_ROWS and not any(map(_is_value, top[0][1])):
        units.append(top.pop(0)[1])
    blank = [""] * len(table.header)
    return LogTable(table.header, [*units, blank][0], [cells for _, cells in top], chain(top, table.rows), is_json)


def _sheet_table(content: bytes, encoding: str | None, hints: Hints) -> Table:
    mapped: list[str | None] = []
    if point_map := hints.any_map:
        mapped = [point.name_in_file for point in point_map.signals.values()]
        mapped += point_map.columns.model_dump().values() if point_map.columns else ()
    keys = {key_of(name) for name in mapped if name}

    def is_known(cell: str) -> bool:
        return key_of(cell) in keys or role_of(cell) not in (None, "platform") or meaning_of(cell, hints) is not None

    def score(cells: list[str]) -> int:
        """A site's header may have no heading that we know. It is still wide, and holds no values."""
        cells = cells[:MOST_COLUMNS]
        known, kinds = sum(map(is_known, cells)), [kind for cell in cells if (kind := kind_of(cell))]
        is_data = kinds and (len(kinds) >= known or set(kinds) != {Kind.SECONDS})
        return 0 if is_data else 3 * known + len(set(cells) - {""})

    return max(tables_in(content, is_known, encoding, MOST_ROWS + 100, score), key=lambda table: score(table.header))


def _is_value(cell: str) -> bool:
    return kind_of(cell) is not None or whole_number_in(cell) is not None


def _json_table(content: bytes) -> Table:
    try:
        given = msgspec.json.decode(content.removeprefix(b"\xef\xbb\xbf"))
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise refusal("", f"is not valid JSON: {error}") from None
    rows: Any = given.get("rows") if isinstance(given, dict) else given
    if not isinstance(rows, list) or len(rows) > MOST_ROWS:
        raise refusal("rows", f"should be a list of at most {MOST_ROWS:,} rows")
    for index, row in enumerate(rows):
        if not isinstance(row, dict):
            raise refusal(f"rows[{index}]", f"should be a mapping of names to values, not {quoted(row)}")
    header = list(dict.fromkeys(chain.from_iterable(rows)))
    if len(header) * len(rows) > MOST_JSON_CELLS:
        raise refusal("", f"has more than {MOST_JSON_CELLS:,} cells")
    # A key that is left out is a blank. `null` becomes `None`, which is no sample.
    return Table("", header, enumerate([str(row.get(key, "")).strip() for key in header] for row in rows))
