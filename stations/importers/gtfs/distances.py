"""The distances between a pattern's stations: as the feed states them, or along its shape, or in straight lines."""

from itertools import accumulate, pairwise
from math import cos, log, radians

from stations.importers.gtfs.feed import Feed
from stations.importers.gtfs.pattern import Pattern
from stations.importers.gtfs.stops import Point, metres_between, point_in
from stations.importers.gtfs.trips import Trip, number_in
from stations.importers.options import METRES, Unit
from stations.spec.problems import refusal

# Track is longer than the straight line between two stations: usually by a little, and seldom by this much.
USUAL_DETOUR = 1.08
DETOURS = (0.85, 1.45)
DETOURS_OF_ONE_GAP = (0.7, 4)
# A shape that comes this near a station has reached it, even if it comes nearer on a later pass.
AT_STATION_M = 150


def gaps_m_of(feed: Feed, pattern: Pattern, trips: list[Trip], unit: Unit | None, warnings: list[str]) -> list[float]:
    """From the station before, for each in turn. Where the two directions differ, the longer counts."""
    count = len(pattern.stops) + pattern.is_loop
    whole = [trip for trip in trips if len(trip.calls) == count]
    measured = [trip for trip in whole if _stated(trip)]
    if measured:
        trip = max(measured, key=lambda each: sum(_stated(each)))
        scale = METRES[unit or _unit_of(_stated(trip), _straight_m(trip))]
        gaps_m = [gap * scale for gap in _stated(trip)]
    else:
        trip = next((each for each in whole if each.shape), whole[0])
        if not (straight_m := _straight_m(trip)):
            raise refusal("stop_times.txt", "has no shape_dist_traveled, and stops.txt no coordinates: no distances")
        gaps_m = _along_shape_m(feed, trip, straight_m)
        if not gaps_m:
            gaps_m = straight_m
            warnings.append(
                "The feed has no usable distances, so they are straight lines between the stations: a little short."
            )
    is_forward, _ = pattern.place_of(trip) or (True, 0)
    later = trip.stops[1:] if is_forward else trip.stops[:-1]
    by_stop = dict(zip(later, gaps_m, strict=True))
    return [round(by_stop.get(stop, 0), 1) for stop in pattern.stops]


def _stated(trip: Trip) -> list[float]:
    """Empty unless every gap is given. The first call often leaves its 0 out."""
    marks = [trip.calls[0].travelled or 0, *(call.travelled or 0 for call in trip.calls[1:])]
    gaps = [there - here for here, there in pairwise(marks)]
    return gaps if min(gaps) > 0 else []


def _straight_m(trip: Trip) -> list[float]:
    points = [stop.at for stop in trip.stops if stop.at]
    return [metres_between(*pair) for pair in pairwise(points)] if len(points) == len(trip.stops) else []


def _unit_of(stated: list[float], straight_m: list[float]) -> Unit:
    if sum(straight_m):
        detours = {unit: sum(stated) * metres / sum(straight_m) for unit, metres in METRES.items()}
        unit = min(detours, key=lambda each: abs(log(detours[each] / USUAL_DETOUR)))
        if DETOURS[0] <= detours[unit] <= DETOURS[1]:
            return unit
    raise refusal(
        "stop_times.txt", "the coordinates do not show the unit of shape_dist_traveled; name it with --unit m, km or mi"
    )


def _along_shape_m(feed: Feed, trip: Trip, straight_m: list[float]) -> list[float]:
    """Empty if there is no shape, or it does not follow the stations."""
    rows = feed.rows("shapes", ["shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"], may_lack=True)
    corners = []
    for row, (shape, sequence, latitude, longitude) in rows if trip.shape else ():
        if shape == trip.shape and (point := point_in(latitude, longitude, place := f"shapes.txt, row {row}")):
            corners.append((number_in(sequence, place), point))
    path = [point for _, point in sorted(corners)]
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
