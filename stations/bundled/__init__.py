"""The lines, timetables, demands and car types that ship with the product."""

from functools import cache
from pathlib import Path

from stations.bundled.pattern import Pattern, timetable_of
from stations.documents import read_file
from stations.spec import CarTypeSpec, DemandSpec, LineSpec, TimetableSpec, TrackSpec
from stations.spec.track import standard_balises

_FOLDER = Path(__file__).parent


def car_types() -> tuple[CarTypeSpec, ...]:
    return tuple(CarTypeSpec.parse(entry) for entry in read_file(_FOLDER / "car_types.yaml"))


def line_slugs() -> list[str]:
    return sorted(path.stem for path in (_FOLDER / "lines").glob("*.yaml"))


def line(slug: str) -> LineSpec:
    """A file lists only the tags of its points; the standard balises are laid here."""
    document = read_file(_FOLDER / "lines" / f"{slug}.yaml")
    laid = [balise for track in document["tracks"] for balise in standard_balises(TrackSpec.parse(track))]
    spec = LineSpec.parse({"car_types": car_types()} | document | {"balises": [*document.get("balises", ()), *laid]})
    built = (timetable(spec, own) for own in part_slugs("timetables", slug))
    counted = (demand(spec, own) for own in part_slugs("demands", slug))
    return spec.model_copy(update={"timetables": (*spec.timetables, *built), "demands": (*spec.demands, *counted)})


def station_names() -> list[tuple[str, str]]:
    """In English and in Korean."""
    stations = (each for slug in line_slugs() for each in read_file(_FOLDER / "lines" / f"{slug}.yaml")["stations"])
    return [(each["name"], each["name_ko"]) for each in stations if each.get("name") and each.get("name_ko")]


@cache
def own_car_types(line_slug: str) -> tuple[CarTypeSpec, ...]:
    """Those that come with a line, and run on no other."""
    return tuple(map(CarTypeSpec.parse, read_file(_FOLDER / "lines" / f"{line_slug}.yaml").get("car_types", ())))


def part_slugs(kind: str, line_slug: str) -> list[str]:
    """A part with a file of its own, `KIND/LINE/SLUG.yaml`, also reaches a line that was installed without it."""
    return sorted(path.stem for path in (_FOLDER / kind / line_slug).glob("*.yaml"))


def timetable(line: LineSpec, slug: str) -> TimetableSpec:
    """Fitted to the bundled line as its users have edited it."""
    return timetable_of(Pattern.parse(read_file(_FOLDER / "timetables" / line.slug / f"{slug}.yaml")), slug, line)


def demand(line: LineSpec, slug: str) -> DemandSpec:
    """At the stations that the bundled line still has. One with a new slug is known by its platforms' slugs."""
    whole = DemandSpec.parse(read_file(_FOLDER / "demands" / line.slug / f"{slug}.yaml") | {"slug": slug})
    present = {station.slug for station in line.stations}
    now = {own.slug.rpartition("-")[0]: station.slug for station in line.stations for own in station.platforms}
    now = {old: new for old, new in now.items() if new not in {count.station for count in whole.counts}}
    now |= {own: own for own in present}
    counts = {now[count.station]: count for count in whole.counts if count.station in now}
    fitted = (count.model_copy(update={"station": station}) for station, count in counts.items())
    return whole.model_copy(update={"counts": tuple(fitted)})
