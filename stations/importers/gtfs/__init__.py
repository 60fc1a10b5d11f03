"""Reads one route of a GTFS feed: its stations, the ways between them, and a day's trips."""

from collections import Counter

from stations.importers.gtfs.calendar import services_on
from stations.importers.gtfs.distances import gaps_m_of
from stations.importers.gtfs.dwells import dwells_s_of
from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.journeys import journeys_of
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.routes import route_of
from stations.importers.gtfs.trips import Trip, all_trips_of
from stations.importers.itinerary import Halt, Itinerary, counted, listed
from stations.importers.options import ImportOptions, refuse_unused
from stations.spec.problems import quoted, refusal
from stations.spec.timetable import MOST_TRIPS

NOT_FOR_FEEDS = dict.fromkeys(("distances", "last"), "is for a station list, and this is a GTFS feed")


def read_gtfs(feed: Feed, options: ImportOptions) -> Itinerary:
    refuse_unused(options, NOT_FOR_FEEDS)
    warnings: list[str] = []
    route, name = route_of(feed, options.route, warnings)
    trips = all_trips_of(feed, route, warnings)
    counts = Counter[str]()
    for trip in trips:
        counts[trip.service] += trip.count if trip.is_public else 0
    if not +counts:
        raise refusal("stop_times.txt", f"route {quoted(route)} has no trip with two stops")
    day, services = services_on(feed, options.day, +counts, warnings)
    trips = [trip for trip in trips if trip.service in services and trip.count]
    if empty := sum(trip.count for trip in trips if not trip.is_public):
        warnings.append(
            f"Left out {counted(empty, 'trip', 'trips')} with fewer than two stops where anyone may board or alight."
        )
    trips = [trip for trip in trips if trip.is_public]
    if sum(trip.count for trip in trips) > MOST_TRIPS:
        raise refusal("trips.txt", f"the route has more than {MOST_TRIPS:,} trips on that day")
    pattern = Pattern.main(trips, options.loop)
    _warn_of([trip for trip in trips if not pattern.place_of(trip)], warnings)
    trips = [trip for trip in trips if pattern.place_of(trip)]
    gaps_m, dwells_s = gaps_m_of(feed, pattern, trips, options.unit, warnings), dwells_s_of(trips, warnings)
    halts = [
        Halt(stop.name, f"stops.txt, {stop.id}", gap_m, dwell_s=dwells_s.get(stop))
        for stop, gap_m in zip(pattern.stops, gaps_m, strict=True)
    ]
    journeys = journeys_of(feed, pattern, trips, halts)
    source = f"a GTFS feed, route {route}"
    return Itinerary(
        name, source, halts, pattern.is_loop, day, journeys, None, warnings, pattern.ways_m, pattern.bypasses
    )


def _warn_of(apart: list[Trip], warnings: list[str]) -> None:
    ends = Counter[str]()
    for trip in apart:
        ends[f"{trip.stops[0].name} – {trip.stops[-1].name}"] += trip.count
    if ends:
        named = listed([f"{name} ({count})" for name, count in ends.most_common()], 8)
        warnings.append(
            f"Left out {counted(ends.total(), 'trip that shares', 'trips that share')}"
            f" no station with the line: {named}."
        )
