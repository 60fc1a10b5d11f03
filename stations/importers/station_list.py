"""Reads a list of stations and distances, from CSV or xlsx."""

from dataclasses import dataclass, replace
from itertools import accumulate

from stations.importers.itinerary import Halt, Itinerary, Journey, counted, listed
from stations.importers.list_columns import Column, column_of, seconds_in, unit_in
from stations.importers.list_gaps import Gaps, gaps_of, onward
from stations.importers.options import ImportOptions, refuse_unused
from stations.importers.routes import pick_route
from stations.sheets.table import Row, Table, is_nothing, key_of, tables_in
from stations.sheets.workbook import is_workbook
from stations.spec import PlatformSpec
from stations.spec.problems import refusal, unknown

MOST_ROWS = 50_000
DISTANCES = ("previous", "next", "gap", "cumulative")
TRACK_ENDS = ("기점", "종점", "시점")
TOTALS = ("total", "totals", "sum", "grandtotal", "subtotal", "합계", "소계", "총계", "계")
FIRST_DEPARTURE_S = 6 * 3600
NOT_FOR_LISTS = {"day": "is for a GTFS feed, and this is a station list"}
NOT_FOR_WORKBOOKS = {"encoding": "is for a text file, and this is a workbook"}


@dataclass(frozen=True, slots=True)
class _Route:
    columns: list[Column]
    rows: list[Row]

    def column(self, *roles: str) -> Column | None:
        found = (column for column in self.columns if column.role in roles)
        return min(found, key=lambda column: (roles.index(column.role), column.rank), default=None)

    def texts(self, *roles: str) -> list[str]:
        column = self.column(*roles)
        return [cells[column.index] if column else "" for _, cells in self.rows]

    @property
    def names(self) -> list[str]:
        return self.texts("station", "korean", "english")


def read_station_list(content: bytes, options: ImportOptions) -> Itinerary:
    refuse_unused(options, NOT_FOR_LISTS | (NOT_FOR_WORKBOOKS if is_workbook(content) else {}))
    routes = _routes(tables_in(content, column_of, options.encoding, MOST_ROWS), options.route)
    name = pick_route(options.route, {name: [] for name in routes})
    route = routes[name]
    if not route.column("previous", "next", "gap", "run_time"):
        refuse_unused(options, {"distances": "cannot apply: the list's distances are counted from its start"})
    gaps = gaps_of([column for column in route.columns if column.role in DISTANCES], route.rows, options)
    itinerary = Itinerary(f"Line {name}" if name.isdigit() else name, "a station list", [])
    kept = _main_line(route, gaps, options, itinerary)
    names = route.names
    other_names = next(
        (texts for role in ("korean", "english") if any(texts := route.texts(role)) and texts != names), []
    )
    for index in kept:
        other_name = other_names[index] if other_names and not is_nothing(other_names[index]) else ""
        itinerary.halts.append(Halt(names[index], f"row {route.rows[index][0]}", other_name=other_name))
    legs = kept if itinerary.is_loop else kept[:-1]
    for place, index in enumerate(legs):
        here, there = itinerary.halts[place], itinerary.halts[(place + 1) % len(kept)]
        if not (gap_m := gaps.onward_m[index]):
            raise refusal(
                there.place,
                f"there is no distance from {here.name} to {there.name}; add it, or end the line there with --last",
            )
        there.gap_m = gap_m
        if other_m := gaps.doubts_m.get(index):
            itinerary.warnings.append(
                f"From {here.name} to {there.name} the columns disagree: {gap_m:g} m is taken, not {other_m:g} m."
            )
    if column := route.column("run_time"):
        _add_times(itinerary, seconds_in(column, route.rows), gaps, legs)
    return itinerary


def _routes(tables: list[Table], wanted: str | None) -> dict[str, _Route]:
    wholes = [_whole(table, wanted) for table in tables]
    usable = [(table, whole) for table, whole in zip(tables, wholes, strict=True) if _lack(table, whole) is None]
    if not usable:
        table, whole = max(zip(tables, wholes, strict=True), key=lambda pair: len(pair[1].columns))
        raise refusal("", _lack(table, whole) or "")
    routes: dict[str, _Route] = {}
    for table, whole in usable:
        name = table.name if len(usable) > 1 or (wanted and not whole.column("line")) else ""
        for row, station, line in zip(whole.rows, whole.names, whole.texts("line"), strict=True):
            figures = [row[1][column.index] for column in whole.columns if column.role in DISTANCES]
            if {key_of(station), key_of(row[1][0])} & {*TOTALS} or (not station and not any(figures)):
                continue
            if not station:
                raise refusal(f"row {row[0]}", "has a distance, but no station")
            # Merged cells leave the line's name on its first row alone.
            name = next((known for known in routes if key_of(known) == key_of(line)), line) if line else name
            routes.setdefault(name, _Route(whole.columns, [])).rows.append(row)
    if not routes:
        raise refusal("", "has a header, but no stations")
    return routes


def _whole(table: Table, wanted: str | None) -> _Route:
    """With the units of a row under the header. A column that holds the wanted route is the routes' column."""
    whole = _Route([found for index, text in enumerate(table.header) if (found := column_of(text, index))], [])
    if any(column.role in DISTANCES and not column.is_guess for column in whole.columns):
        whole.columns[:] = [column for column in whole.columns if not (column.role in DISTANCES and column.is_guess)]
    if _lack(table, whole):
        return whole
    whole.rows.extend(table.rows)
    cells = whole.rows[0][1] if whole.rows else []
    if cells and any(
        unit_in(cells[column.index]) for column in whole.columns if column.role in (*DISTANCES, "run_time")
    ):
        whole.columns[:] = [
            replace(column, unit=unit_in(cells[column.index]) or column.unit) for column in whole.columns
        ]
        del whole.rows[0]
    if wanted and not whole.column("line"):
        for index in sorted({*range(len(table.header))} - {column.index for column in whole.columns}):
            if sum(key_of(row[index]) == key_of(wanted) for _, row in whole.rows) > 1:
                return _Route([*whole.columns, Column(index, table.header[index], "line", 0, None)], whole.rows)
    return whole


def _lack(table: Table, whole: _Route) -> str | None:
    header = listed([text[:40] for text in table.header if text])
    if whole.column("transfer") and not whole.column(*DISTANCES):
        return "lists the walks between platforms at interchanges, not the distances between stations"
    if not whole.column("station", "korean", "english"):
        return f"has no column of stations, such as station or 역명; its header is: {header}"
    if not whole.column(*DISTANCES):
        return f"has no column of distances, such as distance_km, cumulative_km or 역간거리; its header is: {header}"
    return None


def _main_line(route: _Route, gaps: Gaps, options: ImportOptions, itinerary: Itinerary) -> list[int]:
    """The places of the rows that make one line. Says whether it is a loop, and warns of the rest."""
    names, keys = route.names, [key_of(name) for name in route.names]
    every = [index for index, key in enumerate(keys) if key not in TRACK_ENDS]
    kept = every
    if options.last:
        ends = [index for index in every[1:] if keys[index] == key_of(options.last)]
        if not ends:
            raise refusal("--last", unknown("station", options.last, names))
        kept = [index for index in every if index <= ends[0]]
    firsts = {keys[index]: index for index in reversed(kept)}
    again = next((index for index in kept if firsts[keys[index]] != index), None)
    itinerary.is_loop, closing = bool(options.loop), None
    if again is not None:
        before, after = [index for index in kept if index < again], [index for index in kept if index >= again]
        closes = firsts[keys[again]] == kept[0]
        is_plain_branch = not gaps.onward_m[again - 1]
        if options.loop is None and not is_plain_branch and not (closes and len(after) <= len(before)):
            raise refusal(
                f"row {route.rows[again][0]}",
                f"{names[again]} comes a second time, so the rows before it may be a loop or a line with a branch; "
                "say which with --loop or --no-loop",
            )
        itinerary.is_loop = closes and not is_plain_branch if options.loop is None else options.loop
        kept = after if closes and options.loop is False and len(after) > len(before) else before
        closing = again if closes and kept is before and itinerary.is_loop else None
    elif kept == every == [*range(len(keys))] and gaps.onward_m[-1] and options.loop is None:
        itinerary.warnings.append(
            f"A distance of {gaps.onward_m[-1]:g} m leads off the end of the list. If it closes a loop, give --loop."
        )
    if left := [names[index] for index in every if index not in kept and index != closing]:
        itinerary.warnings.append(f"Left out as branches, {counted(len(left), 'row', 'rows')}: {listed(left)}.")
    return kept


def _add_times(itinerary: Itinerary, times_s: list[float | None], gaps: Gaps, legs: list[int]) -> None:
    """One trip each way, so that a run's lateness shows how the twin compares with the published times."""
    runs_s = [onward(times_s, gaps.towards)[index] or 0 for index in legs]
    if not all(runs_s):
        itinerary.warnings += ["Some run times are missing, so there is no timetable."] if any(runs_s) else []
        return
    itinerary.run_time_s, itinerary.timetable = sum(runs_s), "run-times"
    dwell_s = PlatformSpec.model_fields["dwell_s"].default
    for is_forward, name in ((True, "forward"), (False, "reverse")):
        steps_s = [round(run_s + dwell_s) for run_s in (runs_s if is_forward else reversed(runs_s))]
        first = 0 if is_forward or itinerary.is_loop else len(legs)
        itinerary.journeys.append(Journey(name, is_forward, first, (*accumulate(steps_s, initial=FIRST_DEPARTURE_S),)))
