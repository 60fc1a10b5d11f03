"""Reads one route of a GTFS feed: its stations, their distances and a day's trips."""

from collections import Counter
from statistics import median

from stations.importers.gtfs.calendar import services_on
from stations.importers.gtfs.distances import gaps_m_of
from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.journeys import journeys_of
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.trips import Trip, trips_of
from stations.importers.itinerary import Halt, Itinerary, listed
from stations.importers.options import ImportOptions
from stations.importers.routes import pick_route
from stations.spec.problems import refusal

DWELL_RANGE_S = (5, 3_600)


def read_gtfs(feed: Feed, options: ImportOptions) -> Itinerary:
    rows = feed.rows("routes", ["route_id"], ["route_short_name", "route_long_name"])
    routes = {route_id: [name for name in names if name] for _, (route_id, *names) in rows}
    if not routes:
        raise refusal("routes.txt", "has no routes")
    route = pick_route(options.route, routes)
    trips = trips_of(feed, route)
    day, services = services_on(feed, options.day, {trip.service for trip in trips})
    trips = [trip for trip in trips if trip.service in services]
    pattern = Pattern.main(trips)
    itinerary = Itinerary([route, *routes[route]][-1], f"a GTFS feed, route {route}", [], pattern.is_loop, day)
    on_it = [trip for trip in trips if pattern.place_of(trip)]
    gaps_m = gaps_m_of(feed, pattern, on_it, options.unit, itinerary.warnings)
    dwells_s = _dwells_s(on_it)
    for stop, gap_m in zip(pattern.stops, gaps_m, strict=True):
        itinerary.halts.append(Halt(stop.name, f"stops.txt, {stop.id}", gap_m, dwell_s=dwells_s.get(stop.id)))
    if not dwells_s:
        itinerary.warnings.append("Every dwell in the feed is 0, so the default dwell applies.")
    if others := [trip for trip in trips if not pattern.place_of(trip)]:
        ends = Counter(f"{trip.stops[0].name} – {trip.stops[-1].name}" for trip in others)
        branches = listed([f"{name} ({count})" for name, count in ends.most_common()], 8)
        itinerary.warnings.append(
            f"Left out {len(others)} trips that leave the main pattern or skip stops: {branches}."
        )
    itinerary.journeys = journeys_of(feed, pattern, on_it, itinerary.halts)
    return itinerary


def _dwells_s(trips: list[Trip]) -> dict[str, float]:
    """By station. A trip's ends are left aside, since a layover is no dwell; they take the line's usual one."""
    seen: dict[str, list[int]] = {stop.id: [] for trip in trips for stop in trip.stops}
    for call in (call for trip in trips for call in trip.calls[1:-1]):
        if call.arrives_s is not None and call.leaves_s is not None and call.leaves_s > call.arrives_s:
            seen[call.stop.id].append(min(max(call.leaves_s - call.arrives_s, DWELL_RANGE_S[0]), DWELL_RANGE_S[1]))
    every = [dwell_s for own in seen.values() for dwell_s in own]
    return {stop: median(own or every) for stop, own in seen.items()} if every else {}
