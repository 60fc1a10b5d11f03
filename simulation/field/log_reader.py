"""Reads a field log: CSV or xlsx as people save them, or a JSON list of rows."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import msgspec

from simulation.engine.common.reading import Reading
from simulation.engine.common.signals import Verdict
from simulation.field.times import Clock, time_in
from stations.sheets.numbers import plain_number_in
from stations.sheets.table import is_nothing, key_of, tables_in
from stations.spec.problems import quoted, refusal, unknown

MOST_ROWS = 1_000_000
MOST_LASER_MM = 1e6
SIMULATED = "simulated"
REQUIRED = ("time", "sensor_code", "psd_closed", "train_doors_closed")
COLUMNS = (*REQUIRED, "laser_mm", "car_type", "verdict", "source")
HEADINGS = {key_of(name): name for name in COLUMNS} | {"timestamp": "time", "times": "time", "ts": "time"}
TRUTHS = dict.fromkeys(("1", "1.0", "1,0", "true", "yes", "closed"), True) | dict.fromkeys(
    ("0", "0.0", "0,0", "false", "no", "open"), False
)
VERDICTS: dict[str, Verdict] = {verdict.value: verdict for verdict in Verdict} | dict(
    zip(("진입", "미달", "양호", "초과", "불명"), Verdict, strict=True)
)
_CODE = re.compile(r"0x[0-9a-f]{1,4}|0b[01]{1,8}|[0-9]{1,3}([.,]0+)?")

Cells = tuple[str, dict[str, str]]


@dataclass(slots=True)
class Log:
    clock: Clock | None = None
    # In the file's order.
    readings: list[Reading] = field(default_factory=list)
    is_simulated: bool = False
    warnings: list[str] = field(default_factory=list)


def read_log(
    content: bytes,
    car_types: Collection[str],
    encoding: str | None = None,
    clock: Clock | None = None,
    near_ms: int | None = None,
) -> Log:
    """`clock` and `near_ms` are those of the rows that came before. Raises InvalidInputError."""
    log, slugs = Log(clock), {slug.lower(): slug for slug in car_types}
    is_json = content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"[", b"{"))
    for place, cells in _json_rows(content) if is_json else _table_rows(content, encoding):
        timed = time_in(cells["time"], near_ms)
        if timed is None:
            example = "seconds, 08:15:30.250 or 2026-03-02T08:15:30.250"
            raise refusal(f"{place}, time", f"{quoted(cells['time'])} is not a time; write {example}")
        log.clock, near_ms = log.clock or timed[0], timed[1]
        if timed[0].kind is not log.clock.kind:
            raise refusal(f"{place}, time", f"is {timed[0].kind}, but the earlier rows have {log.clock.kind}")
        log.readings.append(_reading(place, cells, timed[1], slugs))
        log.is_simulated = log.is_simulated or cells.get("source", "").lower() == SIMULATED
    return log


def _table_rows(content: bytes, encoding: str | None) -> Iterator[Cells]:
    tables = tables_in(content, lambda cell: HEADINGS.get(key_of(cell)), encoding, MOST_ROWS)
    table = max(tables, key=lambda each: sum(key_of(cell) in HEADINGS for cell in each.header))
    names = [HEADINGS.get(key_of(cell)) for cell in table.header]
    if missing := [name for name in REQUIRED if name not in names]:
        raise refusal("header", f"has no column {', '.join(missing)}; a field log needs {', '.join(REQUIRED)}")
    if twice := [name for name in COLUMNS if names.count(name) > 1]:
        raise refusal("header", f"has two columns for {twice[0]}; rename or remove one")
    for number, cells in table.rows:
        yield f"row {number}", {name: cell for name, cell in zip(names, cells, strict=False) if name}


def _json_rows(content: bytes) -> Iterator[Cells]:
    try:
        given = msgspec.json.decode(content.removeprefix(b"\xef\xbb\xbf"))
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise refusal("", f"is not valid JSON: {error}") from None
    rows: Any = given.get("rows") if isinstance(given, dict) else given
    if not isinstance(rows, list) or len(rows) > MOST_ROWS:
        raise refusal("rows", f"should be a list of at most {MOST_ROWS:,} rows")
    for index, row in enumerate(rows):
        place = f"rows[{index}]"
        if not isinstance(row, dict):
            raise refusal(place, f"should be a mapping of names to values, not {quoted(row)}")
        if odd := [key for key in row if key not in COLUMNS]:
            raise refusal(place, unknown("key", odd[0], COLUMNS))
        yield place, dict.fromkeys(REQUIRED, "") | {k: str(v).strip() for k, v in row.items() if v is not None}


def _reading(place: str, cells: dict[str, str], at_ms: int, slugs: dict[str, str]) -> Reading:
    def one_of(column: str, choices: dict[str, Any], what: str) -> Any:
        cell = cells.get(column, "")
        if is_nothing(cell) or (column == "verdict" and cell.lower() == "clear"):
            return None
        if cell.lower() not in choices:
            raise refusal(f"{place}, {column}", unknown(what, cell, dict.fromkeys(map(str, choices.values()))))
        return choices[cell.lower()]

    def truth(column: str) -> bool:
        if (value := TRUTHS.get(cells[column].lower())) is None:
            raise refusal(f"{place}, {column}", f"should be 1 or 0, not {quoted(cells[column])}")
        return value

    return Reading(
        at_ms,
        _code(place, cells["sensor_code"]),
        truth("psd_closed"),
        truth("train_doors_closed"),
        _laser_mm(place, cells.get("laser_mm", "")),
        one_of("car_type", slugs, "car type"),
        one_of("verdict", VERDICTS, "verdict"),
    )


def _code(place: str, cell: str) -> int:
    text = cell.lower().lstrip("'")
    if _CODE.fullmatch(text):
        code = int(text, 0) if text.startswith(("0x", "0b")) else int(re.split("[.,]", text)[0])
        if code <= 0xFF:
            return code
    raise refusal(f"{place}, sensor_code", f"should be a byte, such as 0x3F or 63, not {quoted(cell)}")


def _laser_mm(place: str, cell: str) -> float | None:
    if is_nothing(cell):
        return None
    # No laser reads to a thousandth of a millimetre, so this comma stands between the thousands.
    value_mm = plain_number_in(re.sub(r"(?<=\d),(?=\d{3}$)", "", cell.removesuffix("mm").strip()))
    if value_mm is None or abs(value_mm) > MOST_LASER_MM:
        raise refusal(f"{place}, laser_mm", f"should be a number of millimetres, not {quoted(cell)}")
    return value_mm
