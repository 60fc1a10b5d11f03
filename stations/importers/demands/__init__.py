"""Makes a line's demand from gate counts or a table of flows, as CSV or xlsx. Nothing here writes anything."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stations.importers.demands import choosing
from stations.importers.demands.headings import Kind, figures_of, label_of
from stations.importers.demands.matching import MOST_NAMED, matched, unmatched
from stations.importers.demands.options import DemandOptions
from stations.importers.demands.tables import Record, records_in, settle_dates, unread_columns
from stations.importers.demands.tally import Tally, names_in, tally_of
from stations.importers.demands.transfers import transfers_in
from stations.importers.demands.working_day import working_day
from stations.importers.itinerary import listed, names_of
from stations.importers.timetables.names import Stations
from stations.sheets.grid import chosen_grids, grids_in
from stations.spec import DemandSpec, InvalidInputError, LineSpec, Problem
from stations.spec.demand import HOURS, MOST_AN_HOUR, MOST_FLOWS, in_hour
from stations.spec.problems import refusal

MOST_BYTES = 50_000_000
MOST_CELLS = 8_000_000
# More than enter the world's busiest stations.
UNLIKELY_AN_HOUR = 100_000
WHOLE_FROM = 100


@dataclass(frozen=True, slots=True)
class ImportedDemand:
    line: str
    demand: DemandSpec
    # The file's total, before it is divided by the days.
    boardings: float
    days: float
    warnings: list[str]

    def summary(self) -> dict[str, Any]:
        hourly = entering_by_hour(self.demand)
        return {
            "line": self.line,
            "slug": self.demand.slug,
            "stations": len(stations_of(self.demand)),
            "boardings": round(self.boardings),
            "days": self.days,
            "boardings_a_day": round(sum(hourly)),
            "transfers_a_day": round(sum(count.transfers for count in self.demand.counts)),
            "flows": len(self.demand.flows),
            "busiest_hour": hourly.index(max(hourly)),
            "warnings": self.warnings,
        }


def entering_by_hour(demand: DemandSpec) -> list[float]:
    rows = [*(count.entering for count in demand.counts), *(flow.people for flow in demand.flows)]
    return [sum(in_hour(figures, hour) for figures in rows) for hour in range(HOURS)]


def stations_of(demand: DemandSpec) -> set[str]:
    ends = (slug for flow in demand.flows for slug in (flow.origin, flow.destination))
    return {*(count.station for count in demand.counts), *ends}


def read_demand(content: bytes, transfers: bytes | None, line: LineSpec, options: DemandOptions) -> ImportedDemand:
    """Raises InvalidInputError unless every figure at the line's stations can be read."""
    stations, warnings = Stations(line, options.aliases or ""), list[str]()
    records = _records(content, stations, options, warnings)
    records = choosing.of_day(choosing.of_month(records, options.month), options.day)
    records = choosing.of_routes(records, options.route, stations, warnings)
    names = list(dict.fromkeys(names_in(records)))
    slugs = matched(names, stations, warnings)
    if len({*slugs.values()}) < 2:
        strange = listed([name for name in names if name not in slugs] or names, 10)
        raise refusal("", f"names fewer than two of the line's stations; it has {strange}. Give --aliases OLD=NEW")
    tally = tally_of(records, slugs, warnings)
    days = choosing.days_of(records, options, warnings)
    changing = {slug: people / days for slug, people in tally.transfers_by_station().items()}
    if transfers is not None:
        if changing:
            warnings.append("Took the file of transfers in place of the transfers among the counts.")
        changing = _transfers(transfers, stations, slugs, warnings)
    demand = _demand(tally, changing, days, stations, options)
    if options.working_days:
        if options.working_days > days:
            raise refusal("--working-days", f"cannot be more than the {days:g} days that the figures add up")
        demand = working_day(demand, days, options.working_days)
    demand = demand if days == 1 else DemandSpec.parse(_rounded(demand.model_dump(mode="json")))
    warnings += [*unmatched(names, slugs, stations_of(demand), stations), *_doubts(demand, stations)]
    return ImportedDemand(line.slug, demand, tally.boardings, days, warnings)


def _records(content: bytes, stations: Stations, options: DemandOptions, warnings: list[str]) -> list[Record]:
    def is_known(cell: str) -> object:
        return label_of(cell) or (not cell.isdigit() and figures_of(cell)) or stations.named(cell)

    records, unread = [], []
    for grid in chosen_grids(
        grids_in(content, is_known, options.encoding, MOST_CELLS), options.encoding, options.sheet
    ):
        if own := records_in(grid, stations):
            settle_dates(own)
            records += own
            if columns := unread_columns(own):
                warnings.append(f"Left out these columns, whose headings are not known: {listed(columns, 10)}.")
        else:
            unread.append(grid.name)
    if not records:
        raise refusal(
            "",
            "has no passengers: it needs the columns `station`, `hour`, `entering` and `leaving`, or `origin`, "
            "`destination`, `hour` and `people`, with rows under them",
        )
    if unread:
        warnings.append(f"Left out these sheets, which hold no passengers: {listed(unread)}.")
    return records


def _transfers(content: bytes, stations: Stations, slugs: dict[str, str], warnings: list[str]) -> dict[str, float]:
    try:
        return transfers_in(content, stations, slugs, warnings)
    except InvalidInputError as error:
        raise InvalidInputError(Problem(f"--transfers {p.field}".strip(), p.message) for p in error.problems) from None


def _demand(
    tally: Tally, changing: dict[str, float], days: float, stations: Stations, options: DemandOptions
) -> DemandSpec:
    def hourly(totals: list[float], slug: str) -> list[float]:
        if max(totals) / days > MOST_AN_HOUR:
            raise refusal(
                stations.labels[slug], f"has over {MOST_AN_HOUR:,} people in an hour; if these are totals, give --days"
            )
        return [total / days for total in (totals if len({*totals}) > 1 else totals[:1])]

    if not tally.boardings:
        raise refusal("", "has nobody entering at the line's stations")
    if len(tally.flows) > MOST_FLOWS:
        raise refusal("", f"has more than {MOST_FLOWS:,} flows")
    counts = []
    for slug in stations.labels:
        kinds = [kind for kind in (Kind.ENTERING, Kind.LEAVING) if (slug, kind) in tally.counts]
        if kinds or changing.get(slug):
            gates = {kind.value: hourly(tally.counts[slug, kind], slug) for kind in kinds}
            counts.append({"station": slug, "transfers": changing.get(slug, 0), **gates})
    flows = [
        {"origin": origin, "destination": destination, "people": hourly(totals, origin)}
        for (origin, destination), totals in tally.flows.items()
    ]
    return DemandSpec.parse({"slug": options.slug, **names_of(options.name or ""), "counts": counts, "flows": flows})


def _rounded(part: Any) -> Any:
    """A division leaves more digits than anyone counted."""
    if isinstance(part, dict):
        return {key: _rounded(value) for key, value in part.items()}
    if isinstance(part, list):
        return [_rounded(entry) for entry in part]
    return round(part, 0 if part >= WHOLE_FROM else 2) if isinstance(part, float) else part


def _doubts(demand: DemandSpec, stations: Stations) -> Iterator[str]:
    if any(any(count.entering) for count in demand.counts) and not any(any(c.leaving) for c in demand.counts):
        yield "The file counts nobody leaving, so it does not show where people go."
    if crowded := [stations.labels[c.station] for c in demand.counts if max(c.entering) > UNLIKELY_AN_HOUR]:
        yield (
            f"Over {UNLIKELY_AN_HOUR:,} people enter in one hour at {listed(crowded, MOST_NAMED)}. "
            "If the figures add up several days, give --days."
        )
