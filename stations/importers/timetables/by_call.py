"""Reads a timetable with a row for each call."""

from collections import Counter, defaultdict

from stations.importers.timetables.clock import has_times, is_blank, is_pass, shape_of
from stations.importers.timetables.entries import LABELS, STOCK, Entry, Stop, cell_place, label_in, on_sheet
from stations.importers.timetables.headings import Role, event_of, is_heading_row, role_of
from stations.importers.timetables.leftovers import Leftovers
from stations.importers.timetables.names import Stations
from stations.sheets.grid import Grid
from stations.sheets.table import MOST_TITLE_ROWS, Row, key_of
from stations.spec.problems import quoted, refusal

TIMES = (Role.ARRIVAL, Role.DEPARTURE, Role.TIME)
NAMES = (Role.STATION, Role.STATION_CODE)


def header_of_calls(grid: Grid) -> int | None:
    """Its index. A printed timetable's header has these words too, but once for each train."""
    for index, (_, cells) in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        roles = Counter(map(role_of, cells))
        most = 2 if roles[Role.NUMBER] or roles[Role.TRAIN] or roles[Role.BLOCK] else 1
        if any(roles[role] for role in NAMES) and 0 < max(roles[role] for role in TIMES) <= most:
            return index
    return None


def entries_by_call(grid: Grid, header_at: int, stations: Stations, leftovers: Leftovers) -> list[Entry]:
    (number, header), body = grid.rows[header_at], grid.rows[header_at + 1 :]
    columns = _columns(header, body, stations)
    if not columns.keys() & {Role.NUMBER, Role.TRAIN, Role.BLOCK}:
        raise refusal(on_sheet(grid.name, f"row {number}"), "has no column of train numbers, such as `train_no`")
    entries: dict[tuple[str, ...], Entry] = {}
    orders: dict[tuple[str, ...], list[str]] = defaultdict(list)
    labels: dict[Role, str] = {}
    for above, cells in grid.rows[:header_at]:
        if has_times(cells):
            leftovers.add_row(on_sheet(grid.name, f"row {above}"), cells)
    header_row, unused = number, set[int]()
    used = _used(columns, header)
    for number, cells in body:
        row = {role: cells[index] if index < len(cells) else "" for role, index in columns.items()}
        place = on_sheet(grid.name, f"row {number}")
        if not _is_call(row, stations) or cells[0].startswith(("#", "※")):
            if not is_heading_row(cells):
                leftovers.add_row(place, cells)
            continue
        unused.update(at for at, cell in enumerate(cells) if at not in used and not is_blank(cell))
        if any(cells[len(header) :]) and not grid.name:
            raise refusal(place, "has more cells than the header; put a value with a comma in quotes")
        labels = _labels(row, labels)
        if not any(labels.get(role) for role in (Role.NUMBER, Role.TRAIN, Role.BLOCK)):
            raise refusal(place, "has no train number")
        if not row[Role.STATION]:
            raise refusal(place, "has a time, but no station")
        key = tuple(text for role, text in labels.items() if role not in STOCK)
        entry = entries.setdefault(key, Entry(place, grid.name, labels))
        entry.stops.append(_stop(row, place))
        _add_stock(entry, row, place)
        orders[key].append(row.get(Role.SEQUENCE, ""))
    for at in sorted(unused):
        leftovers.add_column(cell_place(grid.name, header_row, at), "".join(header[at : at + 1]))
    for key, order in orders.items():
        if all(text.isdecimal() and len(text) < 10 for text in order) and len({*order}) == len(order):
            entries[key].stops = [stop for _, stop in sorted(zip(map(int, order), entries[key].stops, strict=True))]
    return list(entries.values())


def _columns(header: list[str], body: list[Row], stations: Stations) -> dict[Role, int]:
    def known(index: int) -> int:
        return sum(bool(stations.named(cells[index])) for _, cells in body if index < len(cells))

    roles = list(map(role_of, header))
    columns = {role: roles.index(role) for role in roles if role}
    # Of a code and a name, or names in two languages, the one that the line knows best.
    naming = [index for wanted in NAMES for index, role in enumerate(roles) if role is wanted]
    return columns | {Role.STATION: max(naming, key=known)}


def _used(columns: dict[Role, int], header: list[str]) -> set[int]:
    """A station's code or other name says the same again. A column of times counts only where it adds an event."""
    has_both = Role.ARRIVAL in columns and Role.DEPARTURE in columns
    is_spare = has_both or (Role.DEPARTURE in columns and Role.EVENT not in columns)
    read = {at for role, at in columns.items() if role is not Role.ASIDE and not (role is Role.TIME and is_spare)}
    return read | {at for at, cell in enumerate(header) if role_of(cell) in NAMES}


def _add_stock(entry: Entry, row: dict[Role, str], place: str) -> None:
    """Any of a trip's rows may give it."""
    for role in STOCK:
        if text := label_in(row.get(role, "")):
            if key_of(earlier := entry.labels[role] or text) != key_of(text):
                raise refusal(place, f"has {quoted(text)}, but an earlier row of its trip has {quoted(earlier)}")
            entry.labels[role] = text


def _is_call(row: dict[Role, str], stations: Stations) -> bool:
    """Not so a row of units, a repeated header or a footnote."""
    times = [row.get(role, "") for role in TIMES]
    return bool(stations.named(row[Role.STATION])) or any(shape_of(cell) or is_pass(cell) for cell in times)


def _labels(row: dict[Role, str], above: dict[Role, str]) -> dict[Role, str]:
    """Merged cells give a trip's labels only on its first row."""
    own = {role: label_in(row[role]) for role in LABELS if role in row}
    name = next(role for role in LABELS if role in own)
    if above and own[name] in ("", above[name]):
        return {role: text or above[role] for role, text in own.items()}
    return own


def _stop(row: dict[Role, str], place: str) -> Stop:
    event, time = row.get(Role.EVENT, ""), row.get(Role.TIME, "")
    is_arrival = event_of(event) is Role.ARRIVAL
    arrival = row.get(Role.ARRIVAL, time if is_arrival else "")
    departure = row.get(Role.DEPARTURE, "" if is_arrival else time)
    return Stop(row[Role.STATION], place, place, arrival, departure, row.get(Role.PLATFORM, ""), is_pass(event))
