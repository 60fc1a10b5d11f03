"""Reads a file of those who change lines: a day's figure for each station."""

from collections import defaultdict

from stations.importers.demands.figures import decimal_mark_of, people_in
from stations.importers.demands.headings import Figures, Kind, Label, figures_of, is_total, label_of
from stations.importers.demands.matching import FEW_NAMED, second_names, surely
from stations.importers.itinerary import counted, listed
from stations.importers.timetables.names import Stations
from stations.sheets.table import Table, key_of, tables_in
from stations.spec.problems import quoted, refusal

MOST_ROWS = 20_000


def transfers_in(content: bytes, stations: Stations, slugs: dict[str, str], warnings: list[str]) -> dict[str, float]:
    """`slugs` has the names of the file of counts, which may hold the only link between a station's two names."""
    tables = tables_in(content, lambda cell: label_of(cell) or _rank(cell), None, MOST_ROWS)
    table, named_at, at = next(filter(None, map(_columns, tables)), (None, 0, 0))
    if table is None:
        raise refusal("", "needs a column `station`, and a column `transfers` with a day's people")
    also = {other: slug for name, slug in slugs.items() for other in (*second_names(name), name)}
    rows = [(number, cells) for number, cells in table.rows if cells[named_at] and not is_total(cells[named_at])]
    mark = decimal_mark_of((cells[at] for _, cells in rows), warnings)
    found: dict[str, set[float]] = defaultdict(set)
    strange = []
    for number, cells in rows:
        name, place = cells[named_at], f"row {number}, {quoted(table.header[at])}"
        if slug := surely(name, stations) or also.get(name):
            found[slug].add(people_in(cells[at], mark, place))
            if len(found[slug]) > 1:
                raise refusal(place, f"is a second figure for {quoted(name)}; keep one row for each station")
        else:
            strange.append(name)
    if not found:
        warnings.append("The file of transfers names no station of the line.")
    if strange := [*dict.fromkeys(strange)]:
        names = listed(strange, FEW_NAMED)
        warnings.append(
            f"Left out the transfers at {counted(len(strange), 'station that is', 'stations that are')}"
            f" not on the line: {names}."
        )
    return {slug: max(figures) for slug, figures in found.items()}


def _columns(table: Table) -> tuple[Table, int, int] | None:
    labels, ranks = [label_of(heading) for heading in table.header], [_rank(heading) for heading in table.header]
    if Label.STATION not in labels or not any(ranks):
        return None
    return table, labels.index(Label.STATION), ranks.index(max(ranks))


def _rank(heading: str) -> int:
    """Seoul's file has a weekday, a Saturday and a Sunday."""
    is_weekday = any(word in key_of(heading) for word in ("weekday", "평일"))
    return (
        3 if is_weekday else {Figures(Kind.TRANSFERS): 2, Figures(): 1}.get(figures_of(heading) or Figures(hours=()), 0)
    )
