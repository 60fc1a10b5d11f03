"""Imports a demand from an upload, after a preview; and shows one at a glance."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from languages.phrasebook import say, say_later
from stations.admin.base import author_of, name_of
from stations.admin.part_import import PartForm, import_part_page
from stations.demanding import import_demand
from stations.importers.demands import MOST_BYTES, entering_by_hour, stations_of
from stations.importers.demands.options import DemandOptions
from stations.models import Line
from stations.sheets.archives import read_stream
from stations.spec import DemandSpec
from stations.spec.demand import HOURS, in_hour


class DemandForm(PartForm):
    options_class, kind = DemandOptions, "demands"
    usual = ("file", "transfers", "slug", "name", "days", "working_days")
    transfers = forms.FileField(
        label=say_later("File of transfers"),
        help_text=say_later("Optional: a day's people who change lines at each station."),
        required=False,
        allow_empty_file=True,
    )


def import_demand_page(request: HttpRequest) -> HttpResponse:
    def do(given: dict[str, Any], line: Line, options: DemandOptions, is_preview: bool) -> tuple[str, list[str]]:
        content = read_stream(given["file"], MOST_BYTES)
        transfers = read_stream(given["transfers"], MOST_BYTES) if given["transfers"] else None
        imported = import_demand(content, transfers, line, options, author_of(request), is_preview)
        return overview(imported.demand, line), imported.warnings

    return import_part_page(
        request,
        DemandForm,
        do,
        title=say("Import a demand"),
        lead=say("CSV or xlsx: people entering and leaving each station by hour, or flows between stations."),
        verb=say("Save the demand"),
        done=say("The demand has been imported."),
    )


def by_hour(figures: Sequence[float]) -> list[float]:
    return [in_hour(tuple(figures) or (0,), hour) for hour in range(HOURS)]


def bars(hourly: Sequence[float], most: float = 0) -> str:
    """A day's shape, small enough for a cell. `most` gives several the same scale."""
    most = most or max(hourly) or 1
    outline = "".join(f"V{100 - round(100 * people / most)}h1" for people in hourly)
    return render_to_string("admin/stations/bars.html", {"outline": outline, "hours": HOURS})


def overview(demand: DemandSpec, line: Line, addresses: dict[str, str] | None = None) -> str:
    """Its day by hour and by station, counts and flows together. `addresses` are the stations' links."""
    entering = {slug: [0.0] * HOURS for slug in stations_of(demand)}
    leaving: Counter[str] = Counter()
    for slug, figures in (
        *((count.station, count.entering) for count in demand.counts),
        *((flow.origin, flow.people) for flow in demand.flows),
    ):
        entering[slug] = [sum(pair) for pair in zip(entering[slug], by_hour(figures), strict=True)]
    for slug, figures in (
        *((count.station, count.leaving) for count in demand.counts),
        *((flow.destination, flow.people) for flow in demand.flows),
    ):
        leaving[slug] += round(sum(by_hour(figures)))
    transfers = {count.station: count.transfers for count in demand.counts}
    most, hourly = max(map(max, entering.values()), default=0), entering_by_hour(demand)
    rows = [
        {
            "name": name_of(station),
            "address": (addresses or {}).get(station.slug),
            "figures": [sum(entering.get(station.slug, ())), leaving[station.slug], transfers.get(station.slug, 0)],
            "bars": bars(entering[station.slug], most) if station.slug in entering else "",
        }
        for station in line.stations.all()
    ]
    context = {
        "stations": len(entering),
        "totals": [sum(hourly), leaving.total(), sum(transfers.values())],
        "flows": len(demand.flows),
        "hours": [(hour, people, round(100 * people / (max(hourly) or 1))) for hour, people in enumerate(hourly)],
        "rows": rows,
    }
    return render_to_string("admin/stations/demand_overview.html", context)
