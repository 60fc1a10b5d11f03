"""Makes a line of an itinerary: double track through its stations, with its services and its timetable."""

from dataclasses import replace
from itertools import pairwise
from math import ceil
from typing import Any

from stations.importers.conflicts import conflicts_of
from stations.importers.itinerary import Itinerary, Side, counted, listed, names_of
from stations.importers.running_times import HIGHER_KMH, LATE_S, USUAL_KMH, lateness_s, speed_for_kmh
from stations.importers.services import NAMES, SLUGS, Service, services_of
from stations.importers.track_work import SPARE_M, TrackWork
from stations.importers.workings import Workings
from stations.slugs import free_slug
from stations.spec import CarTypeSpec, LineSpec, TrackSpec
from stations.spec.equipment import standard_platform
from stations.spec.problems import refusal
from stations.spec.timetable import LATEST_S
from stations.spec.track import standard_balises

STATION_SLUG_LENGTH = 28
MOST_STATIONS = 500
MOST_CALLS = 200_000
LONGEST_GAP_M = 100_000


def lay_line(itinerary: Itinerary, slug: str, car_type: CarTypeSpec | None) -> LineSpec:
    """With no car type, for the standard train, or a faster one if a feed's times ask for it."""
    stock = car_type or CarTypeSpec(slug="standard")
    platform, train_m = standard_platform(stock), ceil(stock.length_mm / 1000)
    laid = _checked(itinerary.spelt_out(), ceil(platform["length_m"]) + 10)
    dwells_s = [halt.dwell_s or float(platform["dwell_s"]) for halt in laid.halts]
    speed_kmh = _speed_kmh(laid, dwells_s, car_type)
    if car_type is None and speed_kmh > USUAL_KMH:
        car_type = _faster(speed_kmh)
    if close := conflicts_of(laid, dwells_s):
        laid.warnings.append(
            f"{counted(len(close), 'trip is', 'trips are')}"
            " timed too close behind another, or to overtake it on one track, and will be held "
            f"up: first {close[0][0].name} at {laid.halts[close[0][1]].name}."
        )
    stations = _stations(laid)
    sides = sorted({side for way in laid.ways_m for side in way}, key=lambda side: (not side.is_forward, side.halt))
    platforms = {side: f"{stations[side.halt]['slug']}-{SLUGS[side.is_forward]}" for side in sides}
    services = [each for each in services_of(laid) if _has_room(each, laid, platform["length_m"] + train_m + SPARE_M)]
    itinerary.length_m = max((service.is_loop, _length_m(service, laid)) for service in services)[1]
    workings = Workings(laid, dwells_s, services)
    workings.plan()
    work = TrackWork(laid.ways_m, laid.bypasses, platforms, platform["length_m"], train_m, speed_kmh)
    turns = (there for service in services for here, there in pairwise(service.sides) if there == here.opposite)
    work.lay(services, dict.fromkeys(turns))
    if names := [*dict.fromkeys(laid.halts[there.halt].name for _, there in work.stretched)]:
        laid.warnings.append(
            f"To make room for points, the track is longer than the file says before: {listed(names)}."
        )
    for side, own in platforms.items():
        mark_m = round(work.platform_ends_m[side] - platform["beyond_mark_m"], 3)
        stations[side.halt]["platforms"].append(
            platform
            | dict(zip(("name", "name_ko"), NAMES[side.is_forward], strict=True))
            | {"slug": own, "track": f"to-{own}", "stop_mark_m": mark_m, "dwell_s": dwells_s[side.halt]}
        )
    tracks = [TrackSpec.parse(track) for track in work.tracks.values()]
    devices = [*platforms.values(), *(part["slug"] for part in (*work.points, *work.crossings, *work.tags))]
    trips = workings.trips(platforms, devices)
    return LineSpec.parse(
        {
            "slug": slug,
            **names_of(laid.name or slug),
            "notes": f"From {laid.source[:200]}: the stations and their distances. Assumed: level, straight, "
            f"{speed_kmh:g} km/h double track, standard side platforms, the balises and any crossovers.",
            "tracks": tracks,
            "balises": [*work.tags, *(balise for track in tracks for balise in standard_balises(track))],
            "points": work.points,
            "crossings": work.crossings,
            "stations": stations,
            "services": [service.document(*_ends(service, work), platforms) for service in services],
            "timetables": [{"slug": laid.timetable, "trips": trips}] if trips else [],
            "car_types": [car_type] if car_type else [],
        }
    )


def _checked(itinerary: Itinerary, least_m: int) -> Itinerary:
    """Without the journeys that no timetable can hold."""
    halts = itinerary.halts
    if not 2 + itinerary.is_loop <= len(halts) <= MOST_STATIONS:
        raise refusal("", f"a line needs from 2 to {MOST_STATIONS} stations, and a loop 3, not {len(halts)}")
    for (here, there), gap_m in itinerary.ways_m.items():
        if not least_m <= gap_m <= LONGEST_GAP_M:
            raise refusal(
                halts[there.halt].place,
                f"{halts[there.halt].name} is {gap_m:g} m from {halts[here.halt].name}, and should be from {least_m} m "
                "to 100 km; check the unit with --unit, or choose a shorter train with --car-type",
            )
    if sum(len(journey.departures_s) for journey in itinerary.journeys) > MOST_CALLS:
        raise refusal("", f"the timetable has more than {MOST_CALLS:,} calls")
    kept = [journey for journey in itinerary.journeys if journey.times_s[-1] <= LATEST_S]
    if left := len(itinerary.journeys) - len(kept):
        itinerary.warnings.append(f"Left out {counted(left, 'trip that ends', 'trips that end')} after 47:59.")
    return replace(itinerary, journeys=kept)


def _speed_kmh(itinerary: Itinerary, dwells_s: list[float], car_type: CarTypeSpec | None) -> float:
    """A station list's run times are there to be compared with, so they raise no limit."""
    stock = car_type or CarTypeSpec(slug="standard")
    most_kmh = car_type.max_speed_kmh if car_type else max(HIGHER_KMH)
    speed_kmh = speed_for_kmh(itinerary, dwells_s, stock, most_kmh if itinerary.run_time_s is None else 0)
    if speed_kmh > USUAL_KMH:
        itinerary.warnings.append(
            f"The times are too quick for {USUAL_KMH} km/h, so the line and its trains are given {speed_kmh:g} km/h."
        )
    late_s = [each for each in lateness_s(itinerary, dwells_s, stock, min(speed_kmh, most_kmh)) if each > LATE_S]
    if late_s:
        itinerary.warnings.append(
            f"{counted(len(late_s), 'trip is', 'trips are')}"
            " timed quicker than the assumed trains can run and dwell, and will be up to about "
            f"{round(max(late_s), -1):.0f} s late. Shorten the dwells, or choose quicker stock with --car-type."
        )
    return speed_kmh


def _faster(speed_kmh: float) -> CarTypeSpec:
    names = {"name": f"Standard train, {speed_kmh:g} km/h", "name_ko": f"표준 열차, {speed_kmh:g} km/h"}
    return CarTypeSpec.parse({"slug": f"standard-{speed_kmh:g}", "max_speed_kmh": speed_kmh} | names)


def _stations(itinerary: Itinerary) -> list[dict[str, Any]]:
    stations: dict[str, dict[str, Any]] = {}
    for halt in itinerary.halts:
        latin = halt.other_name if halt.other_name.isascii() and halt.other_name else halt.name
        slug = free_slug(latin, stations, STATION_SLUG_LENGTH)
        stations[slug] = {"slug": slug, **names_of(halt.name, halt.other_name), "platforms": []}
    return [*stations.values()]


def _has_room(service: Service, itinerary: Itinerary, least_m: float) -> bool:
    """One that begins on the open line needs plain track for a train to stand on."""
    before: Side | None = service.begins_after
    gaps_m = [gap_m for (here, _), gap_m in itinerary.ways_m.items() if here == before]
    return before is None or (len(gaps_m) == 1 and gaps_m[0] >= least_m)


def _length_m(service: Service, itinerary: Itinerary) -> float:
    sides = (*service.sides, *service.sides[: service.is_loop])
    return sum(itinerary.ways_m.get(way, 0) for way in pairwise(sides))


def _ends(service: Service, work: TrackWork) -> tuple[str, str]:
    first, last = service.sides[0], service.sides[-1]
    if service.is_loop:
        return (f"{work.platforms[last]}-end",) * 2
    origin = f"{work.platforms[service.begins_after]}-end" if service.begins_after else work.entries[first]
    return origin, work.entries[last] if service.ends_by_turning else work.exits[last]
