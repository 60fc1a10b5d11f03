"""The distances between a pattern's stations: as the feed states them, or along its shape, or in straight lines."""

from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import cos, log, radians

import networkx

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.stops import Point, metres_between, point_in
from stations.importers.gtfs.trips import Trip, number_in
from stations.importers.itinerary import Side, Way
from stations.importers.options import METRES, Unit
from stations.spec.problems import refusal

# Track is longer than the straight line between two stations: usually by a little, and seldom by this much.
USUAL_DETOUR = 1.08
DETOURS = (0.85, 1.45)
DETOURS_OF_ONE_GAP = (0.7, 4)
# A shape that comes this near a station has reached it, even if it comes nearer on a later pass.
AT_STATION_M = 150


def gaps_m_of(feed: Feed, pattern: Pattern, trips: list[Trip], unit: Unit | None, warnings: list[str]) -> list[float]:
    """Measures the pattern's ways, and gives each station's distance from the one before.

    Both directions get one length: that of the trip with the most calls, and then of the longer.
    """
    ordered = sorted(trips, key=lambda trip: (-len(trip.calls), -sum(_stated(trip)), not trip.shape))
    examples = [*{(trip.stops, bool(_stated(trip))): trip for trip in reversed(ordered)}.values()]
    examples.sort(key=lambda trip: (-len(trip.calls), -sum(_stated(trip))))
    measured = [trip for trip in examples if _stated(trip)]
    if unit and not measured:
        raise refusal("--unit", "is the unit of shape_dist_traveled, which this route's stop times do not have")
    gaps = _Gaps(pattern)
    if measured:
        scale = METRES[unit or _unit_of(_stated(measured[0]), _straight_m(measured[0]))]
        gaps.take([(trip, [gap * scale for gap in _stated(trip)]) for trip in measured])
    if shaped := [trip for trip in examples if trip.shape and _straight_m(trip) and gaps.lacks(trip)]:
        shapes = _shapes(feed, {trip.shape for trip in shaped})
        for trip in shaped:
            if gaps.lacks(trip) and (along_m := _along_shape_m(shapes[trip.shape], trip, _straight_m(trip))):
                gaps.take([(trip, along_m)])
    known, count = len(gaps.known_m), len({_pair(way) for way in pattern.ways_m})
    for trip in filter(_straight_m, examples):
        runs = zip(pattern.hops_of(trip), _straight_m(trip), strict=True)
        gaps.known_m = {_pair(ways[0]): run_m for ways, run_m in runs if len(ways) == 1} | gaps.known_m
    for way in pattern.ways_m:
        gap_m = gaps.known_m.get(_pair(way)) or gaps.straight_m(way)
        if gap_m is None:
            raise refusal("stop_times.txt", "has no shape_dist_traveled, and stops.txt no coordinates: no distances")
        pattern.ways_m[way] = round(gap_m, 1)
    _shorten_bypasses(pattern)
    if not known:
        warnings.append(
            "The feed has no usable distances, so they are straight lines between the stations: a little short."
        )
    elif known < count:
        warnings.append(f"The feed has no distance for {count - known} of {count} gaps, so these are straight lines.")
    before_m = {
        way[way[1].is_forward].halt: gap_m
        for way, gap_m in sorted(pattern.ways_m.items(), key=lambda each: each[0][1].is_forward)
        if way not in pattern.bypasses
    }
    return [before_m.get(halt, 0) for halt in range(len(pattern.stops))]


@dataclass(slots=True)
class _Gaps:
    pattern: Pattern
    known_m: dict[frozenset[int], float] = field(default_factory=dict)

    def lacks(self, trip: Trip) -> bool:
        return any(_pair(way) not in self.known_m for hop in self.pattern.hops_of(trip) for way in hop)

    def take(self, measured: list[tuple[Trip, list[float]]]) -> None:
        """A run that skips stations is shared out among the ways that no other has measured."""
        runs = [run for trip, gaps_m in measured for run in zip(self.pattern.hops_of(trip), gaps_m, strict=True)]
        for ways, run_m in sorted(runs, key=lambda run: len(run[0])):
            left_m = run_m - sum(self.known_m.get(_pair(way), 0) for way in ways)
            shares = {_pair(way): self.straight_m(way) or 1 for way in ways if _pair(way) not in self.known_m}
            if len(ways) == 1 or left_m >= DETOURS[0] * sum(shares.values()):
                self.known_m |= {pair: left_m * share / sum(shares.values()) for pair, share in shares.items()}

    def straight_m(self, way: Way) -> float | None:
        here, there = (self.pattern.stops[side.halt].at for side in way)
        return metres_between(here, there) if here and there else None


def _shorten_bypasses(pattern: Pattern) -> None:
    """Each is a metre shorter than the way through the stations, since a train takes the shortest."""
    graph: networkx.DiGraph[Side] = networkx.DiGraph()
    graph.add_weighted_edges_from((*way, gap_m) for way, gap_m in pattern.ways_m.items() if way not in pattern.bypasses)
    for way in pattern.bypasses:
        pattern.ways_m[way] = round(networkx.shortest_path_length(graph, *way, weight="weight") - 1, 1)


def _pair(way: Way) -> frozenset[int]:
    return frozenset(side.halt for side in way)


def _stated(trip: Trip) -> list[float]:
    """Empty unless every gap is given. The first call often leaves its 0 out."""
    marks = [trip.calls[0].travelled or 0, *(call.travelled or 0 for call in trip.calls[1:])]
    gaps = [there - here for here, there in pairwise(marks)]
    return gaps if min(gaps) > 0 else []


def _straight_m(trip: Trip) -> list[float]:
    """By way of the places that it passes. Empty unless every station has coordinates."""
    if not all(stop.at for stop in trip.stops):
        return []
    runs = ((here.stop, *there.passed, there.stop) for here, there in pairwise(trip.calls))
    return [sum(metres_between(*pair) for pair in pairwise(stop.at for stop in run if stop.at)) for run in runs]


def _unit_of(stated: list[float], straight_m: list[float]) -> Unit:
    if sum(straight_m):
        detours = {unit: sum(stated) * metres / sum(straight_m) for unit, metres in METRES.items()}
        unit = min(detours, key=lambda each: abs(log(detours[each] / USUAL_DETOUR)))
        if DETOURS[0] <= detours[unit] <= DETOURS[1]:
            return unit
    raise refusal(
        "stop_times.txt", "the coordinates do not show the unit of shape_dist_traveled; name it with --unit m, km or mi"
    )


def _shapes(feed: Feed, wanted: set[str]) -> dict[str, list[Point]]:
    rows = feed.rows("shapes", ["shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"], may_lack=True)
    corners: dict[str, list[tuple[float, Point]]] = {shape: [] for shape in wanted}
    for row, (shape, sequence, latitude, longitude) in rows:
        if shape in wanted and (point := point_in(latitude, longitude, place := f"shapes.txt, row {row}")):
            corners[shape].append((number_in(sequence, place), point))
    return {shape: [point for _, point in sorted(own)] for shape, own in corners.items()}


def _along_shape_m(path: list[Point], trip: Trip, straight_m: list[float]) -> list[float]:
    """Empty if there is no shape, or it does not follow the stations."""
    for points in (path, path[::-1]) if len(path) > 1 else ():
        marks_m = _marks_m(points, [stop.at for stop in trip.stops if stop.at])
        gaps_m = [there - here for here, there in pairwise(marks_m)]
        low, high = DETOURS_OF_ONE_GAP
        if all(low * least_m <= gap_m <= high * least_m for gap_m, least_m in zip(gaps_m, straight_m, strict=True)):
            return gaps_m
    return []


def _marks_m(path: list[Point], stations: list[Point]) -> list[float]:
    starts_m, marks_m, reached = [*accumulate((metres_between(*pair) for pair in pairwise(path)), initial=0.0)], [], 0
    for station in stations:
        best = (float("inf"), reached, 0.0)
        for index in range(reached, len(path) - 1):
            off_m, share = _nearest(station, path[index], path[index + 1])
            if best[0] < AT_STATION_M < off_m:
                break
            best = min(best, (off_m, index, share))
        _, reached, share = best
        marks_m.append(starts_m[reached] + share * (starts_m[reached + 1] - starts_m[reached]))
    return marks_m


def _nearest(point: Point, start: Point, end: Point) -> tuple[float, float]:
    """How far a point is from a short straight piece, and how far along that piece as a share of it."""
    squeeze = cos(radians(point[0])) ** 2
    north, east = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * north + (point[1] - start[1]) * east * squeeze
    share = min(1, max(0, along / (north * north + east * east * squeeze or 1)))
    return metres_between(point, (start[0] + share * north, start[1] + share * east)), share
