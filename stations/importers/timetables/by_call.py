"""Reads a timetable with a row for each call."""

from collections import Counter, defaultdict

from stations.importers.timetables.clock import is_pass, shape_of
from stations.importers.timetables.entries import LABELS, Entry, Stop, label_in, on_sheet
from stations.importers.timetables.headings import Role, event_of, role_of
from stations.importers.timetables.names import Stations
from stations.sheets.grid import Grid
from stations.sheets.table import MOST_TITLE_ROWS, Row
from stations.spec.problems import refusal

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


def entries_by_call(grid: Grid, header_at: int, stations: Stations) -> list[Entry]:
    (number, header), body = grid.rows[header_at], grid.rows[header_at + 1 :]
    columns = _columns(header, body, stations)
    if not columns.keys() & {Role.NUMBER, Role.TRAIN, Role.BLOCK}:
        raise refusal(on_sheet(grid.name, f"row {number}"), "has no column of train numbers, such as `train_no`")
    entries: dict[tuple[str, ...], Entry] = {}
    orders: dict[tuple[str, ...], list[str]] = defaultdict(list)
    labels: dict[Role, str] = {}
    for number, cells in body:
        row = {role: cells[index] if index < len(cells) else "" for role, index in columns.items()}
        if not _is_call(row, stations) or cells[0].startswith(("#", "※")):
            continue
        place = on_sheet(grid.name, f"row {number}")
        if any(cells[len(header) :]) and not grid.name:
            raise refusal(place, "has more cells than the header; put a value with a comma in quotes")
        labels = _labels(row, labels)
        if not any(labels.get(role) for role in (Role.NUMBER, Role.TRAIN, Role.BLOCK)):
            raise refusal(place, "has no train number")
        if not row[Role.STATION]:
            raise refusal(place, "has a time, but no station")
        key = tuple(labels.values())
        entries.setdefault(key, Entry(place, grid.name, labels)).stops.append(_stop(row, place))
        orders[key].append(row.get(Role.SEQUENCE, ""))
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
