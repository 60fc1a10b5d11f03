"""Makes a line from a file: our own line file, a station list, or a GTFS feed. Nothing here writes anything."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stations.documents import read_document
from stations.importers.double_track import lay_line
from stations.importers.gtfs import read_gtfs
from stations.importers.gtfs.feed import Feed
from stations.importers.itinerary import Itinerary, names_of
from stations.importers.options import ImportOptions, refuse_unused
from stations.importers.station_list import read_station_list
from stations.sheets import archives, workbook
from stations.sheets.text import decode
from stations.spec import CarTypeSpec, LineSpec
from stations.spec.advice import line_warnings
from stations.spec.checks import line_problems
from stations.spec.problems import raise_any, refusal, unknown
from stations.spec.survey import station_span_m

LINE_FILE_ENDINGS = (".yaml", ".yml", ".json")
NOT_FOR_LINE_FILES = dict.fromkeys(
    ("route", "day", "distances", "loop", "last", "unit", "car_type"),
    "cannot apply to a line file, which says everything itself; edit the file",
)
ONLY_FOR_LINE_FILES = {"replace_car_types": "is for a line file; this file defines no car types"}
_LINE_FILE = re.compile(rb"^\W*(\{|tracks\W*:)", re.MULTILINE)


@dataclass(slots=True)
class Imported:
    line: LineSpec
    length_m: float = 0
    run_time_s: float | None = None
    warnings: list[str] = field(default_factory=list)

    def summary(self) -> dict[str, Any]:
        line = self.line
        return {
            "slug": line.slug,
            "name": line.name or line.name_ko,
            "stations": len(line.stations),
            "length_m": round(self.length_m),
            "loop": any(service.is_loop for service in line.services),
            "services": [service.slug for service in line.services],
            "timetables": [table.slug for table in line.timetables],
            "demands": [demand.slug for demand in line.demands],
            "trips": sum(len(table.trips) for table in line.timetables),
            "run_time_s": self.run_time_s,
            "warnings": self.warnings,
        }


@dataclass(frozen=True, slots=True)
class Stock:
    """The car types in the admin: all, and those that a line gets when it names none."""

    every: Sequence[CarTypeSpec]
    shared: Sequence[CarTypeSpec]


def read_line_at(path: Path, options: ImportOptions, stock: Stock) -> Imported:
    if path.is_dir():
        return _laid(read_gtfs(Feed.in_folder(path, options.encoding), options), options, stock)
    return read_line(archives.read_path(path), path.name, options, stock)


def read_line(content: bytes, file_name: str, options: ImportOptions, stock: Stock) -> Imported:
    """The content says what kind of file it is. Raises InvalidInputError unless the line can run."""
    if archives.is_zip(content) and not workbook.is_workbook(content):
        with archives.opened(content) as archive:
            return _laid(read_gtfs(Feed.in_zip(archive, options.encoding), options), options, stock)
    is_text = not archives.is_zip(content)
    if is_text and (
        file_name.lower().endswith(LINE_FILE_ENDINGS)
        or _LINE_FILE.search(content[:100_000].replace(b"\0", b"").replace(b"\r", b"\n"))
    ):
        refuse_unused(options, NOT_FOR_LINE_FILES)
        document = read_document(decode(content, options.encoding).encode() if options.encoding else content)
        if isinstance(document, dict):
            document |= ({"slug": options.slug} if options.slug else {}) | names_of(options.name or "")
        return checked(Imported(LineSpec.parse(document)), stock)
    return _laid(read_station_list(content, options), options, stock)


def checked(imported: Imported, stock: Stock) -> Imported:
    line = imported.line
    line = imported.line = line.with_stock(stock.shared)
    raise_any(line_problems(line))
    imported.length_m = imported.length_m or station_span_m(line)
    imported.warnings += line_warnings(line)
    return imported


def _laid(itinerary: Itinerary, options: ImportOptions, stock: Stock) -> Imported:
    if options.slug is None:
        raise refusal("--slug", "is required")
    refuse_unused(options, ONLY_FOR_LINE_FILES)
    car_types = {car_type.slug: car_type for car_type in stock.every}
    if options.car_type and options.car_type not in car_types:
        raise refusal("--car-type", unknown("car type", options.car_type, car_types))
    itinerary.name = options.name or itinerary.name
    line = lay_line(itinerary, options.slug, car_types.get(options.car_type or ""))
    if line.car_types and not options.car_type:
        # A faster train than the standard one works the timetable, and the shared stock still fits the platforms.
        line = _with_shared(line, stock)
    return checked(Imported(line, itinerary.length_m, itinerary.run_time_s, itinerary.warnings), stock)


def _with_shared(line: LineSpec, stock: Stock) -> LineSpec:
    """If the admin already has that car type, it is taken as it is there."""
    own = next((each for each in stock.every if each.slug == line.car_types[0].slug), line.car_types[0])
    tables = tuple(
        table.model_copy(
            update={"trips": tuple(trip.model_copy(update={"car_type": own.slug}) for trip in table.trips)}
        )
        for table in line.timetables
    )
    car_types = sorted({own, *stock.shared}, key=lambda each: each.slug)
    return line.model_copy(update={"car_types": tuple(car_types), "timetables": tables})
