"""Finds a train's next route: from the first points or two-way track to the next place where it can stand clear."""

from dataclasses import dataclass
from math import inf

from simulation.engine.common.on_way import PointsOnWay, SectionOnWay
from simulation.engine.common.way import Way
from stations.spec import CarTypeSpec
from stations.spec.paths import STANDING_ROOM_MM


@dataclass(slots=True, eq=False)
class Route:
    start_mm: float
    # The end of its last switching area or two-way track: always a point within the standing place's section.
    contested_to_mm: float
    # The end of the standing place. On two-way track that comes first, and other trains may be going on beyond it.
    end_mm: float
    points: list[PointsOnWay]
    # When the train last had another before it, short of the route.
    queued_ms: int = 0

    @property
    def claim_to_mm(self) -> float:
        """No train may face it before here."""
        return max(self.contested_to_mm, self.end_mm)

    def is_like(self, other: "Route | None") -> bool:
        return other is not None and (self.start_mm, self.contested_to_mm, self.points) == (
            other.start_mm,
            other.contested_to_mm,
            other.points,
        )


def next_route(way: Way, car_type: CarTypeSpec, cleared_to_mm: float) -> Route | None:
    """The first beyond what is already cleared. It lays as much more of the way as it takes to find its end."""
    room_mm = car_type.length_mm + STANDING_ROOM_MM
    while True:
        laid_mm = way.legs[-1].end_mm
        stretches = [(points.start_mm, points.end_mm) for points in way.points]
        stretches += [(leg.start_mm, leg.end_mm) for leg in way.legs if leg.track.two_way]
        # A train leaves a standing place on two-way track by a route, even where no points follow.
        stretches += [
            (section.end_mm, section.end_mm + 1)
            for section in way.sections
            if section.room.two_way and section.room.stands and section.end_mm < min(laid_mm, way.barrier_mm)
        ]
        ahead = [(from_mm, to_mm) for from_mm, to_mm in stretches if to_mm > cleared_to_mm and from_mm < way.barrier_mm]
        if not ahead:
            return None
        start_mm = max(min(ahead)[0], cleared_to_mm)
        place = next((section for section in way.sections if _can_end_in(section, start_mm, room_mm)), None)
        if way.is_whole or (place and laid_mm > (place.end_mm if place.room.two_way else place.start_mm + 4 * room_mm)):
            break
        way.lay_to(laid_mm + 4 * room_mm, car_type.nose_mm)
    last_mm = min(way.barrier_mm, way.exit_mm)
    if place is None or place.start_mm >= last_mm:
        to_mm = max([to_mm for _, to_mm in ahead])
        end_mm = to_mm + room_mm
    elif place.room.two_way:
        to_mm, end_mm = place.end_mm, _stands_by_mm(way, place, start_mm, room_mm)
        if way.barrier_mm <= to_mm:
            to_mm, end_mm = laid_mm, end_mm if way.stables else inf
    else:
        to_mm, end_mm = max(place.start_mm, start_mm) + 1, _stands_by_mm(way, place, start_mm, room_mm)
    points = [points for points in way.points if points.start_mm >= start_mm and points.end_mm <= to_mm]
    return Route(start_mm, min(to_mm, way.exit_mm), min(end_mm, last_mm), points)


def _can_end_in(section: SectionOnWay, start_mm: float, room_mm: float) -> bool:
    """A train that stands on two-way track does not take a route only to move up to its end."""
    is_ahead = section.start_mm >= start_mm or (section.room.two_way and section.end_mm >= start_mm + 2 * room_mm)
    return section.room.stands and is_ahead


def _stands_by_mm(way: Way, place: SectionOnWay, start_mm: float, room_mm: float) -> float:
    """A platform holds one train, so one that has no room to wait before a platform needs all of it."""
    room, from_mm = place.room, max(place.start_mm, start_mm)
    by_mm = from_mm + max(room_mm, room.need_mm + room.separation_mm)
    for passed in way.platforms:
        if passed.start_mm < by_mm and passed.end_mm > from_mm and not way.has_room_before(passed):
            berthed_mm = passed.mark_mm + room.need_mm + way.car_type.tail_mm + room.separation_mm
            by_mm = max(by_mm, passed.end_mm, berthed_mm if passed.is_stop else by_mm)
    return min(by_mm, place.end_mm)
