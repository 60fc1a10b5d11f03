"""Reads a timetable with a column for each station; or with a row for each, as printed, by turning it over."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from stations.importers.timetables.clock import has_times, is_blank, is_pass, shape_of
from stations.importers.timetables.days import days_in_title
from stations.importers.timetables.entries import LABELS, Entry, Stop, cell_place, label_in, on_sheet
from stations.importers.timetables.headings import Role, event_of, is_heading_row, role_of, without_event
from stations.importers.timetables.leftovers import Leftovers, refuse_repeat
from stations.importers.timetables.names import Stations
from stations.sheets.grid import Grid
from stations.sheets.table import Row
from stations.spec.problems import refusal

MOST_BLOCK_CELLS = 5_000_000
NUMBERS = (Role.NUMBER, Role.TRAIN)
_NUMBER = re.compile(r"[A-Za-z-]*\d[\dA-Za-z.-]*")
_NOTE = re.compile(r"^\W*[#※*†]|=|\b(notes?|not|only|runs?)\b|운휴|제외", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Block:
    """A header of stations, and under it a row for each trip."""

    sheet: str
    header: list[str]
    rows: list[list[str]]
    # Where the file has a cell, by its row here (-1 is the header) and its column.
    place: Callable[[int, int], str]
    # The days that a title over it names.
    days: str


def entries_by_station(grid: Grid, stations: Stations, leftovers: Leftovers) -> list[Entry]:
    def named(cells: list[str]) -> set[str]:
        return {slug for cell in cells for slug in stations.named(_station_and_event(cell, stations)[0])}

    def is_aside(cells: list[str]) -> bool:
        """Such as each train's destination."""
        return any(role_of(cell) is Role.ASIDE and not stations.named(cell) for cell in cells[:1])

    rows = [cells for _, cells in grid.rows]
    across = [set() if has_times(cells) or is_aside(_filled(cells)) else named(cells) for cells in rows]
    columns: list[list[str]] = [[] for _ in range(max(map(len, rows)))]
    for cells in rows:
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
    down = [set() if _is_under_aside(cells, stations) or has_times(cells) else named(cells) for cells in columns]
    widest, longest = max(map(len, across)), max(map(len, down))
    if not widest and not longest:
        return []
    first_header = next(cells for cells, found in zip(rows, across, strict=True) if len(found) == widest)
    if widest > longest or (widest == longest and not _has_any_time(first_header)):
        blocks = _blocks_across(grid, [len(found) >= min(2, widest) for found in across], leftovers)
    else:
        blocks = _blocks_down(grid, [len(found) for found in down].index(longest), stations, leftovers)
    return [entry for block in blocks for entry in _entries(block, stations, leftovers)]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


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


def _is_lone(cells: list[str], stations: Stations | None = None) -> bool:
    """A title or a note, and not a train's number or a station that has no times."""
    text, *more = _filled(cells)
    return not (more or _NUMBER.fullmatch(text) or (stations and (stations.named(text) or role_of(text))))


def _titled(
    sheet: str, pages: list[list[Row]], is_lone: Callable[[list[str]], bool], leftovers: Leftovers
) -> Iterator[tuple[list[Row], str]]:
    """Each page without its titles and notes, and the days that the last title to name any is for."""
    days, has_begun = "", False
    titles: list[Row] = []
    for page in pages:
        rows: list[Row] = []
        for number, cells in page:
            if is_lone(cells):
                if has_begun:
                    refuse_repeat(on_sheet(sheet, f"row {number}"), "".join(cells))
                titles.append((number, cells))
                continue
            if rows:
                _leave(sheet, titles, leftovers)
            else:
                # A footnote of the page before may name days too, so the nearest title decides.
                named = (days_in_title("".join(title)) for _, title in reversed(titles) if not _is_note(title))
                days = next(filter(None, named), days)
                _leave(sheet, [title for title in titles if has_begun and _is_note(title[1])], leftovers)
            rows.append((number, cells))
            titles, has_begun = [], True
        if rows:
            yield rows, days
    _leave(sheet, titles, leftovers)


def _is_note(cells: list[str]) -> bool:
    return bool(_NOTE.search("".join(cells)))


def _leave(sheet: str, rows: list[Row], leftovers: Leftovers) -> None:
    for number, cells in rows:
        leftovers.add_row(on_sheet(sheet, f"row {number}"), cells)


def _blocks_across(grid: Grid, is_header: list[bool], leftovers: Leftovers) -> Iterator[Block]:
    """Each page or direction may have a header of its own. Of two together, the second is a translation."""
    starts = [at for at, is_one in enumerate(is_header) if is_one and not (at and is_header[at - 1])]
    above = grid.rows[: starts[0]]
    _leave(grid.name, [row for row in above if has_times(row[1])], leftovers)
    pages = [grid.rows[start:end] for start, end in pairwise([*starts, len(grid.rows)])]
    pages[0] = [row for row in above if _is_lone(row[1])] + pages[0]
    headers = [grid.rows[at][1] for at in starts]
    for part, days in _titled(grid.name, pages, lambda cells: _is_lone(cells) and cells not in headers, leftovers):
        header, *rows = _padded(part)

        def place(row: int, column: int, part: list[Row] = part) -> str:
            return cell_place(grid.name, part[row + 1][0], column)

        yield Block(grid.name, header, rows, place, days)


def _blocks_down(grid: Grid, label_at: int, stations: Stations, leftovers: Leftovers) -> Iterator[Block]:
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
    for page, days in _titled(grid.name, pages, lambda cells: _is_lone(cells, stations), leftovers):
        columns = list(map(list, zip(*_padded(page), strict=True)))

        def place(row: int, column: int, page: list[Row] = page) -> str:
            return cell_place(grid.name, page[column][0], label_at if row < 0 else row + (row >= label_at))

        # The stations may stand in the middle, with a direction on each side.
        if len(columns) > label_at:
            yield Block(grid.name, columns.pop(label_at), columns, place, days)
        else:
            _leave(grid.name, page, leftovers)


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


def _entries(block: Block, stations: Stations, leftovers: Leftovers) -> Iterator[Entry]:
    """A trip has one row, or one of arrivals and one of departures."""
    columns = _station_columns(block, stations)
    label_at = _label_columns(block, columns)
    spare = [at for at in range(len(block.header)) if at not in {column.at for column in columns}]
    is_by_clock = any(shape_of(cells[column.at]) == "clock" for cells in block.rows for column in columns)
    last: Entry | None = None
    awaited: Role | None = None
    unused: set[int] = set()
    for index, cells in enumerate(block.rows):
        # Distances and stations' numbers may stand among times of the clock with no heading.
        own = {shape_of(cells[column.at]) for column in columns} - {None}
        is_numbered = any(re.search(r"\d", cells[at]) for at in label_at.values())
        labels = {role: label_in(cells[at]) for role, at in label_at.items()}
        place = block.place(index, next(iter(label_at.values()), columns[0].at if columns else 0))
        entry = Entry(place, block.sheet, labels, titled_days=block.days)
        if "clock" not in own:
            refuse_repeat(place, " ".join(_filled(cells)))
        if columns and _is_aside_row(cells, spare, columns):
            leftovers.add_column(place, _filled(cells)[0])
            continue
        if not (own or _NUMBER.fullmatch(entry.number)) or (is_by_clock and "clock" not in own and not is_numbered):
            # The stations' names in another language say nothing new.
            if not is_heading_row([cell for cell in cells if not stations.named(without_event(cell)[0])]):
                leftovers.add_row(place, cells)
            continue
        # Such as `TBC` at every station. It is counted among the trips with no times.
        if not own and not all(is_blank(cells[column.at]) for column in columns):
            yield entry
            continue
        unused.update(at for at in spare if not is_blank(cells[at]) and not event_of(cells[at]))
        event = next(filter(None, (event_of(cells[at]) for at in spare if at not in label_at.values())), None)
        for column in columns:
            stop = Stop(column.station, block.place(index, column.at), block.place(-1, column.at))
            cell = cells[column.at]
            stop.arrival, stop.departure = (cell, "") if (column.event or event) is Role.ARRIVAL else ("", cell)
            # Among a trip's times, an empty cell says the same as a mark.
            stop.passes = is_blank(cell) or is_pass(cell)
            entry.stops.append(stop)
        if last and event and event is awaited and entry.number in ("", last.number):
            last.stops = list(map(_joined, last.stops, entry.stops))
            last.labels = {role: text or labels[role] for role, text in last.labels.items()}
            awaited = None
            continue
        if last:
            yield last
        last, awaited = entry, event and (Role.DEPARTURE if event is Role.ARRIVAL else Role.ARRIVAL)
    if last:
        yield last
    for at in sorted(unused - {*label_at.values()}):
        leftovers.add_column(block.place(-1, at), block.header[at])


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
