"""Reads a timetable with a column for each station; or with a row for each, as printed, by turning it over."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from stations.importers.timetables.clock import is_blank, is_pass, shape_of
from stations.importers.timetables.entries import LABELS, Entry, Stop, label_in, on_sheet
from stations.importers.timetables.headings import Role, event_of, role_of, without_event
from stations.importers.timetables.names import Stations
from stations.sheets.grid import Grid
from stations.sheets.table import Row
from stations.spec.problems import refusal

MOST_BLOCK_CELLS = 5_000_000
NUMBERS = (Role.NUMBER, Role.TRAIN)


@dataclass(frozen=True, slots=True)
class Block:
    """A header of stations, and under it a row for each trip."""

    sheet: str
    header: list[str]
    rows: list[list[str]]
    # Where the file has a cell, by its row here (-1 is the header) and its column.
    place: Callable[[int, int], str]


def entries_by_station(grid: Grid, stations: Stations) -> list[Entry]:
    def named(cells: list[str]) -> set[str]:
        return {slug for cell in cells for slug in stations.named(_station_and_event(cell, stations)[0])}

    def is_aside(cells: list[str]) -> bool:
        """Such as each train's destination."""
        return any(role_of(cell) is Role.ASIDE and not stations.named(cell) for cell in cells[:1])

    rows = [cells for _, cells in grid.rows]
    across = [set() if _has_times(cells) or is_aside(_filled(cells)) else named(cells) for cells in rows]
    columns: list[list[str]] = [[] for _ in range(max(map(len, rows)))]
    for cells in rows:
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
    down = [set() if _is_under_aside(cells, stations) or _has_times(cells) else named(cells) for cells in columns]
    widest, longest = max(map(len, across)), max(map(len, down))
    if not widest and not longest:
        return []
    first_header = next(cells for cells, found in zip(rows, across, strict=True) if len(found) == widest)
    if widest > longest or (widest == longest and not _has_any_time(first_header)):
        blocks = _blocks_across(grid, [len(found) >= min(2, widest) for found in across])
    else:
        blocks = _blocks_down(grid, [len(found) for found in down].index(longest), stations)
    return [entry for block in blocks for entry in _entries(block, stations)]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _has_times(cells: list[str]) -> bool:
    return any(shape_of(cell) == "clock" for cell in cells) and sum(map(bool, map(shape_of, cells))) > 1


def _has_any_time(cells: list[str]) -> bool:
    return any(map(shape_of, cells))


def _is_under_aside(cells: list[str], stations: Stations) -> bool:
    first = next((index for index, cell in enumerate(cells) if stations.named(cell)), 0)
    return {role_of(cell) for cell in cells[:first]} - {None} == {Role.ASIDE} and role_of(
        cells[first - 1]
    ) is Role.ASIDE


def _station_and_event(cell: str, stations: Stations) -> tuple[str, Role | None]:
    name, event = without_event(cell)
    return (name, event) if event and (stations.named(name) or not stations.named(cell)) else (cell, None)


def _padded(rows: list[Row]) -> list[list[str]]:
    width = max(len(cells) for _, cells in rows)
    if width * len(rows) > MOST_BLOCK_CELLS:
        raise refusal("", f"has more than {MOST_BLOCK_CELLS:,} cells")
    return [cells + [""] * (width - len(cells)) for _, cells in rows]


def _place(sheet: str, row: int, column: int) -> str:
    return on_sheet(sheet, f"row {row}, column {get_column_letter(column + 1) if column < 18_278 else column + 1}")


def _blocks_across(grid: Grid, is_header: list[bool]) -> Iterator[Block]:
    """Each page or direction may have a header of its own. Of two together, the second is a translation."""
    starts = [at for at, is_one in enumerate(is_header) if is_one and not (at and is_header[at - 1])]
    for start, end in zip(starts, [*starts[1:], len(grid.rows)], strict=True):
        header, *rows = _padded(part := grid.rows[start:end])

        def place(row: int, column: int, part: list[Row] = part) -> str:
            return _place(grid.name, part[row + 1][0], column)

        yield Block(grid.name, header, rows, place)


def _blocks_down(grid: Grid, label_at: int, stations: Stations) -> Iterator[Block]:
    pages: list[list[Row]] = [[]]
    has_stations = False
    for number, cells in grid.rows:
        label = cells[label_at] if label_at < len(cells) else ""
        is_station = bool(stations.named(_station_and_event(label, stations)[0]))
        heading = next((cell for cell in reversed(cells[max(0, label_at - 2) : label_at + 2]) if role_of(cell)), "")
        if has_stations and not is_station and role_of(heading) in (*NUMBERS, Role.STATION):
            pages[-1:] = _parted(pages[-1], label_at)
            has_stations = False
        has_stations |= is_station
        if not is_station and role_of(heading) in LABELS:
            cells = [*cells[:label_at], heading, *cells[label_at + 1 :]]
        pages[-1].append((number, cells))
    for page in pages:
        columns = list(map(list, zip(*_padded(page), strict=True)))

        def place(row: int, column: int, page: list[Row] = page) -> str:
            return _place(grid.name, page[column][0], label_at if row < 0 else row + (row >= label_at))

        # The stations may stand in the middle, with a direction on each side.
        if len(columns) > label_at:
            yield Block(grid.name, columns.pop(label_at), columns, place)


def _parted(page: list[Row], label_at: int) -> list[list[Row]]:
    """Labels that follow a page's title belong to the next page."""
    at = len(page)
    while at and role_of("".join(page[at - 1][1][label_at : label_at + 1])) in (Role.DIRECTION, Role.DAY, Role.ROUTE):
        at -= 1
    return [page[:at], page[at:]]


@dataclass(frozen=True, slots=True)
class _Column:
    at: int
    station: str
    event: Role | None


def _entries(block: Block, stations: Stations) -> Iterator[Entry]:
    """A trip has one row, or one of arrivals and one of departures."""
    columns = _station_columns(block, stations)
    label_at = _label_columns(block, columns)
    spare = [at for at in range(len(block.header)) if at not in {column.at for column in columns}]
    is_by_clock = any(shape_of(cells[column.at]) == "clock" for cells in block.rows for column in columns)
    last: Entry | None = None
    awaited: Role | None = None
    for index, cells in enumerate(block.rows):
        # Distances and stations' numbers may stand among times of the clock with no heading.
        own = {shape_of(cells[column.at]) for column in columns} - {None}
        is_numbered = any(re.search(r"\d", cells[at]) for at in label_at.values())
        if not own or (is_by_clock and "clock" not in own and not is_numbered) or _is_aside_row(cells, spare, columns):
            continue
        labels = {role: label_in(cells[at]) for role, at in label_at.items()}
        event = next(filter(None, (event_of(cells[at]) for at in spare if at not in label_at.values())), None)
        entry = Entry(block.place(index, next(iter(label_at.values()), columns[0].at)), block.sheet, labels)
        for column in columns:
            stop = Stop(column.station, block.place(index, column.at), block.place(-1, column.at))
            cell = cells[column.at]
            stop.arrival, stop.departure = (cell, "") if (column.event or event) is Role.ARRIVAL else ("", cell)
            # Among a trip's times, an empty cell says the same as a mark.
            stop.passes = is_blank(cell) or is_pass(cell)
            entry.stops.append(stop)
        if last and event and event is awaited and entry.number in ("", last.number):
            last.stops = list(map(_joined, last.stops, entry.stops))
            awaited = None
            continue
        if last:
            yield last
        last, awaited = entry, event and (Role.DEPARTURE if event is Role.ARRIVAL else Role.ARRIVAL)
    if last:
        yield last


def _is_aside_row(cells: list[str], spare: list[int], columns: list[_Column]) -> bool:
    """Such as the distances, or the stations' numbers."""
    before = [cells[at] for at in spare if at < columns[0].at and cells[at]]
    return any(role_of(cell) in (Role.ASIDE, Role.STATION_CODE, Role.SEQUENCE) for cell in before[-1:]) and (
        len(before) == 1 or not any(shape_of(cells[column.at]) == "clock" for column in columns)
    )


def _joined(one: Stop, other: Stop) -> Stop:
    arrival, departure = one.arrival or other.arrival, one.departure or other.departure
    return Stop(one.station, one.place, one.named_at, arrival, departure, passes=one.passes and other.passes)


def _station_columns(block: Block, stations: Stations) -> list[_Column]:
    """A column of times is a station's even if the line has none of that name: that is an error, for later."""
    heads = [_station_and_event(cell, stations) for cell in block.header]
    known = [at for at, (name, _) in enumerate(heads) if stations.named(name)]
    events = next((row for row in block.rows[:3] if any(event_of(row[at]) for at in known)), None)
    shapes = Counter(shape_of(row[at]) for row in block.rows for at in known)
    shape = next((shape for shape, _ in shapes.most_common() if shape), None)
    has_numbers = any(role_of(cell) in (*NUMBERS, Role.STATION) for cell in block.header)
    columns: list[_Column] = []
    for at, (name, event) in enumerate(heads):
        event = event or (event_of(events[at]) if events else None)
        is_timed = shape and any(shape_of(row[at]) == shape for row in block.rows)
        follows = bool(columns) and columns[-1].at == at - 1
        if at in known:
            columns.append(_Column(at, name, event))
        elif follows and (event_of(block.header[at]) or (not name and (event or is_timed))):
            # The second half of a merged heading.
            columns.append(_Column(at, columns[-1].station, event_of(block.header[at]) or event))
        elif is_timed and not role_of(block.header[at]) and (columns or (name and (shape == "clock" or has_numbers))):
            columns.append(_Column(at, name, event))
    return columns


def _label_columns(block: Block, columns: list[_Column]) -> dict[Role, int]:
    taken = {column.at for column in columns}
    # Under stations that are merged over two columns, the other headings may stand a row lower.
    roles = [
        None if at in taken else role_of(cell or (block.rows[0][at] if block.rows else ""))
        for at, cell in enumerate(block.header)
    ]
    found = {role: roles.index(role) for role in LABELS if role in roles}
    if columns and not found.keys() & NUMBERS:
        # The corner of the table, which heads the stations or nothing, also heads the numbers.
        def filled(at: int) -> int:
            return len({row[at] for row in block.rows})

        free = [at for at in range(columns[0].at) if at not in found.values() and filled(at) > (len(block.rows) > 1)]
        if free := [at for at in free if roles[at] in (None, Role.STATION) or at == 0]:
            found = {Role.NUMBER: max(free, key=filled)} | found
    return found
