"""Writes a demand as a table that `import_demand` reads again."""

from collections import defaultdict
from collections.abc import Iterable

from stations.spec import DemandSpec
from stations.spec.demand import HOURS, in_hour


def demand_file(demand: DemandSpec) -> str:
    """CSV. Stations go by their slugs, so no cell needs quotes."""
    rows = [["station", "destination", "kind", "transfers", *(f"{hour:02}:00" for hour in range(HOURS))]]
    for count in demand.counts:
        rows.append([count.station, "", "entering", _text(count.transfers), *_hourly([count.entering])])
        rows.append([count.station, "", "leaving", "", *_hourly([count.leaving])])
    flows = defaultdict(list)
    for flow in demand.flows:
        flows[flow.origin, flow.destination].append(flow.people)
    rows += [[*ends, "flow", "", *_hourly(parts)] for ends, parts in flows.items()]
    return "".join(",".join(row) + "\r\n" for row in rows)


def _hourly(parts: list[tuple[float, ...]]) -> Iterable[str]:
    return (_text(sum(in_hour(figures, hour) for figures in parts)) for hour in range(HOURS))


def _text(people: float) -> str:
    """1.234 could be read as over a thousand, so it gets a fourth decimal."""
    text = f"{people:.6f}".rstrip("0").rstrip(".")
    return text + "0" * (len(text.partition(".")[2]) == 3)
