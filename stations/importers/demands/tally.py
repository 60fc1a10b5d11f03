"""Adds up a file's rows: by station, or by pair of stations, and by hour."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from stations.importers.demands.figures import decimal_mark_of, people_in
from stations.importers.demands.headings import Figures, Kind, Label, figures_of
from stations.importers.demands.periods import date_in, hours_in
from stations.importers.demands.tables import Record
from stations.importers.itinerary import counted, listed
from stations.sheets.table import is_nothing
from stations.spec import InvalidInputError, Problem
from stations.spec.demand import HOURS
from stations.spec.problems import raise_any, refusal

MOST_PROBLEMS = 100
ALL_DAY = tuple(range(HOURS))


def _day() -> list[float]:
    return [0.0] * HOURS


@dataclass(slots=True)
class Tally:
    counts: dict[tuple[str, Kind], list[float]] = field(default_factory=lambda: defaultdict(_day))
    flows: dict[tuple[str, str], list[float]] = field(default_factory=lambda: defaultdict(_day))
    # By station, date and route; then by hour.
    transfers: dict[tuple[str, str, str], dict[str, float]] = field(default_factory=lambda: defaultdict(dict))
    boardings: float = 0
    # Those who left by the station where they entered.
    stayed: float = 0
    has_no_hours: bool = False

    def transfers_by_station(self) -> dict[str, float]:
        """A day's figure may be repeated in each of a station's rows. Figures that differ are those of their hours."""
        totals: dict[str, float] = defaultdict(float)
        for (slug, *_), figures in self.transfers.items():
            totals[slug] += sum(figures.values()) if len({*figures.values()}) > 1 else max(figures.values())
        for (slug, kind), hourly in self.counts.items():
            if kind is Kind.TRANSFERS:
                totals[slug] += sum(hourly)
        return totals


def names_in(records: list[Record]) -> Iterator[str]:
    header = None
    for record in records:
        yield from filter(None, (record[Label.STATION], record[Label.DESTINATION]))
        if record.header is not header:
            header = record.header
            yield from filter(None, (figures.destination for figures in header.figures.values()))


def tally_of(records: list[Record], slugs: dict[str, str], warnings: list[str]) -> Tally:
    ours = [record for record in records if record[Label.STATION] in slugs]
    mark = decimal_mark_of((record.cells[at] for record in ours for at in record.header.figures), warnings)
    tally, problems = Tally(), list[Problem]()
    for record in _once_each(ours, slugs, warnings):
        try:
            _add(tally, record, slugs, mark)
        except InvalidInputError as error:
            problems += error.problems
        if len(problems) >= MOST_PROBLEMS:
            break
    raise_any(dict.fromkeys(problems))
    if tally.has_no_hours:
        warnings.append("Figures with no hour are taken as people an hour, all day long.")
    if tally.stayed:
        warnings.append(
            f"Left out {counted(round(tally.stayed), 'person', 'people')} whose destination is their origin."
        )
    return tally


def _once_each(records: list[Record], slugs: dict[str, str], warnings: list[str]) -> Iterator[Record]:
    """Seoul's file repeats some months whole. Rows that differ are parts, such as a station's gates or its old name."""
    seen: dict[object, tuple[Record, set[object]]] = {}
    repeated, added = [], []
    for record in records:
        header = record.header
        labels = (record[label] for label in (Label.ROUTE, Label.DESTINATION, Label.HOUR, Label.KIND))
        key = (slugs[record[Label.STATION]], date_in(record[Label.DATE]), *labels, next(iter(header.figures.values())))
        first, contents = seen.setdefault(key, (record, set()))
        # Many figures are never equal by chance, whatever else the rows say.
        others = header.unknown if len(header.figures) < HOURS / 2 else []
        content = tuple(record.cells[at].replace(",", "") for at in (*header.figures, *others))
        if content in contents:
            repeated.append(record)
            continue
        if first.header is not header:
            sheets = listed([first.header.sheet, header.sheet], 2)
            raise refusal("", f"has sheets that count the same stations; choose one with --sheet: {sheets}")
        if contents:
            added.append(record[Label.STATION])
        contents.add(content)
        yield record
    if repeated:
        warnings.append(
            f"Left out {counted(len(repeated), 'row that repeats', 'rows that repeat')}"
            f" another, first row {repeated[0].number}."
        )
    if added:
        warnings.append(f"Added up rows that differ, for the same hours at: {listed([*dict.fromkeys(added)], 10)}.")


def _add(tally: Tally, record: Record, slugs: dict[str, str], mark: str) -> None:
    station = slugs[record[Label.STATION]]
    for at, column in record.header.figures.items():
        if column.destination and column.destination not in slugs:
            continue
        cell = record.cells[at]
        people = int(cell) if cell.isdecimal() and len(cell) < 10 else people_in(cell, mark, record.place(at))
        if column == Figures(Kind.TRANSFERS):
            if people:
                tally.transfers[station, record[Label.DATE], record[Label.ROUTE]][record[Label.HOUR]] = people
            continue
        if not column.hours and Label.HOUR not in record.header.labels and _is_of_days(record, column):
            raise refusal("", "has totals for whole days, but no hours; a demand needs people by the hour")
        if destination := column.destination or record[Label.DESTINATION]:
            if slugs.get(destination) == station:
                tally.stayed += people
            if not people or slugs.get(destination) in (None, station):
                continue
            hourly, kind = tally.flows[station, slugs[destination]], Kind.ENTERING
        elif is_nothing(cell):
            continue
        else:
            kind = column.kind or _kind_of(record)
            hourly = tally.counts[station, kind]
        tally.boardings += people if kind is Kind.ENTERING else 0
        hours = column.hours or _hours_of(record)
        tally.has_no_hours |= not hours
        for hour in hours or ALL_DAY:
            hourly[hour] += people / len(hours) if hours else people


def _is_of_days(record: Record, column: Figures) -> bool:
    said = figures_of(record[Label.KIND]) or Figures()
    is_said = column.span or (said.span and said.kind is not Kind.TRANSFERS)
    return bool(is_said or record[Label.DATE] or record[Label.MONTH])


def _kind_of(record: Record) -> Kind:
    if Label.KIND not in record.header.labels:
        if Label.DESTINATION in record.header.labels:
            raise refusal(record.place(), "has figures, but no destination")
        raise refusal("", "does not say whether its people are entering or leaving; add a column `kind`")
    figures = figures_of(record[Label.KIND])
    if not figures or not figures.kind:
        raise record.refused(Label.KIND, "should be entering, leaving or transfers")
    return figures.kind


def _hours_of(record: Record) -> tuple[int, ...]:
    if Label.HOUR not in record.header.labels:
        return ()
    if not (hours := hours_in(record[Label.HOUR])):
        raise record.refused(Label.HOUR, "is not an hour; write it as 7, 07:00 or 07:00-08:00")
    return hours
