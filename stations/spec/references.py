"""Names that a line uses twice, or that name nothing."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations

from stations.spec.line import LineSpec
from stations.spec.network import place_of
from stations.spec.problems import Problem, unknown
from stations.spec.timetable import TimetableSpec


def reference_problems(line: LineSpec) -> list[Problem]:
    return [*_duplicates(line), *_broken_references(line), *_unknown_stations(line)]


def _duplicates(line: LineSpec) -> Iterator[Problem]:
    devices = ("balises", "points", "slips", "crossings", "platforms")
    fields = ("tracks", "stations", "services", "car_types", *devices, "routes", "timetables", "demands")
    slugs = {field: [part.slug for part in getattr(line, field)] for field in fields}
    for field, names in slugs.items():
        yield from (Problem(field, f"{slug!r} is used {n} times") for slug, n in Counter(names).items() if n > 1)
    yield from (Problem(f, "there must be at least one") for f in ("tracks", "services", "car_types") if not slugs[f])
    for one, other in combinations(devices, 2):
        for slug in sorted(set(slugs[one]) & set(slugs[other])):
            yield Problem(one, f"{slug!r} is also among the {other}, and an action could not tell them apart")


def _broken_references(line: LineSpec) -> Iterator[Problem]:
    def refers(place: str, what: str, name: str | None, names: Collection[str]) -> Iterator[Problem]:
        if name is not None and name not in names:
            yield Problem(place, unknown(what, name, names))

    tracks = {track.slug: track for track in line.tracks}
    nodes = dict.fromkeys(node for track in line.tracks for node in (track.from_node, track.to_node))
    platforms, services = [platform.slug for platform in line.platforms], {s.slug: s for s in line.services}
    placed = [(f"platforms[{p.slug}]", p.track, "stop_mark_m", p.stop_mark_m) for p in line.platforms]
    placed += [(f"balises[{b.slug}]", b.track, "position_m", b.position_m) for b in line.balises]
    for place, slug, field, at_m in placed:
        yield from refers(f"{place}.track", "track", slug, tracks)
        if slug in tracks and at_m > tracks[slug].length_m:
            yield Problem(f"{place}.{field}", f"is past the end of its track, at {tracks[slug].length_m:g} m")
    for keyed in line.keyed:
        for field, slug in keyed:
            yield from refers(f"{place_of(keyed)}.{field}", "track", slug if field.endswith("track") else None, tracks)
    machines = [points.slug for points in line.points] + [slip.slug for slip in line.slips]
    for route in line.routes:
        for setting in route.settings:
            yield from refers(f"routes[{route.slug}].settings", "PM", setting.points, machines)
    for service in line.services:
        place = f"services[{service.slug}]"
        yield from refers(f"{place}.origin", "node", service.origin, nodes)
        yield from refers(f"{place}.destination", "node", service.destination, nodes)
        yield from refers(f"{place}.route", "route", service.route, [route.slug for route in line.routes])
        for stop in service.stops:
            yield from refers(f"{place}.stops", "platform", stop, platforms)
    for timetable in line.timetables:
        for trip in timetable.trips:
            place = f"timetables[{timetable.slug}].trips[{trip.number or trip.train}]"
            yield from refers(f"{place}.service", "service", trip.service, services)
            yield from refers(f"{place}.car_type", "car type", trip.car_type, [car.slug for car in line.car_types])
            worked = services.get(trip.service)
            if worked is None:
                continue
            yield from refers(f"{place}.first_stop", "stop", trip.first_stop, worked.stops)
        for train, first, other in _changes_of_stock(timetable):
            yield Problem(
                f"timetables[{timetable.slug}].trips[{train}]",
                f"is {first} on one trip and {other} on another; one train keeps its stock all day",
            )


def _unknown_stations(line: LineSpec) -> Iterator[Problem]:
    stations = dict.fromkeys(station.slug for station in line.stations)
    for demand in line.demands:
        counted = Counter(count.station for count in demand.counts)
        named = dict.fromkeys(slug for flow in demand.flows for slug in (flow.origin, flow.destination))
        for key, slugs in (("counts", counted), ("flows", named)):
            place = f"demands[{demand.slug}].{key}"
            yield from (Problem(place, unknown("station", slug, stations)) for slug in slugs if slug not in stations)
        for slug, times in counted.items():
            if times > 1:
                yield Problem(f"demands[{demand.slug}].counts", f"{slug!r} is used {times} times")


def _changes_of_stock(timetable: TimetableSpec) -> Iterator[tuple[str, str, str]]:
    for field in ("car_type", "driving"):
        named: dict[str, list[str]] = {}
        for trip in timetable.trips:
            if (value := getattr(trip, field)) and value not in named.setdefault(trip.train, []):
                named[trip.train].append(value)
        yield from ((train, values[0], values[1]) for train, values in named.items() if len(values) > 1)
