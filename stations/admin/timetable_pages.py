"""Imports a timetable from an upload, after a preview; and shows one at a glance."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from languages.phrasebook import say
from stations.admin.base import author_of
from stations.admin.part_import import PartForm, import_part_page
from stations.importers.timetables import MOST_BYTES
from stations.importers.timetables.options import TimetableOptions
from stations.models import CarType, Line
from stations.sheets.archives import read_stream
from stations.spec import Driving, TimetableSpec
from stations.spec.timetable import PASS, seconds_of, time_of
from stations.timetabling import import_timetable


class TimetableForm(PartForm):
    options_class, kind = TimetableOptions, "timetables"

    def choices(self, line: Line) -> dict[str, Iterable[str]]:
        return {
            "service": line.services.values_list("slug", flat=True),
            "car_type": (line.stock.all() or CarType.objects.filter(shared=True)).values_list("slug", flat=True),
            "driving": [*Driving],
        }


def import_timetable_page(request: HttpRequest) -> HttpResponse:
    def do(given: dict[str, Any], line: Line, options: TimetableOptions, is_preview: bool) -> tuple[str, list[str]]:
        content = read_stream(given["file"], MOST_BYTES)
        imported = import_timetable(content, line, options, author_of(request), is_preview)
        return overview(imported.timetable), imported.warnings

    return import_part_page(
        request,
        TimetableForm,
        do,
        title=say("Import a timetable"),
        lead=say("CSV or xlsx, with a row for each call, a column for each station, or a column for each train."),
        verb=say("Save the timetable"),
        done=say("The timetable has been imported."),
    )


def overview(timetable: TimetableSpec, trips_address: str = "") -> str:
    """Its size, and how many trips of each service begin in each hour."""
    begun: dict[str, Counter[int]] = defaultdict(Counter)
    firsts_s = []
    for trip in timetable.trips:
        firsts_s.append(seconds_of(next((time for time in trip.departures if time != PASS), trip.times[0])))
        begun[trip.service][firsts_s[-1] // 3600] += 1
    hours = range(min(firsts_s) // 3600, max(firsts_s) // 3600 + 1) if firsts_s else range(0)
    lasts_s = [seconds_of(trip.times[-1]) for trip in timetable.trips]
    context = {
        "trips": len(timetable.trips),
        "trains": len({trip.train for trip in timetable.trips}),
        "span": [time_of(min(firsts_s)), time_of(max(lasts_s))] if firsts_s else ["", ""],
        "hours": hours,
        "services": {slug: [counts[hour] for hour in hours] for slug, counts in sorted(begun.items())}.items(),
        "address": trips_address,
    }
    return render_to_string("admin/stations/timetable_overview.html", context)
