"""Finds a train's next route: from the first points or two-way track to the next place where it can stand clear."""

from dataclasses import dataclass
from math import inf

from simulation.engine.common.way import PointsOnWay, Way
from stations.spec import CarTypeSpec
from stations.spec.survey import STANDING_ROOM_MM


@dataclass(slots=True, eq=False)
class Route:
    start_mm: float
    # The end of its last switching area or two-way track, and of the standing place beyond.
    contested_to_mm: float
    end_mm: float
    points: list[PointsOnWay]

    def is_like(self, other: "Route | None") -> bool:
        return other is not None and (self.start_mm, self.end_mm, self.points) == (
            other.start_mm,
            other.end_mm,
            other.points,
        )


def next_route(way: Way, car_type: CarTypeSpec, cleared_to_mm: float) -> Route | None:
    """The first beyond what is already cleared. It lays as much more of the way as it takes to find its end."""
    room_mm = car_type.length_mm + STANDING_ROOM_MM
    while True:
        stretches = sorted(
            [(points.start_mm, points.end_mm) for points in way.points]
            + [(leg.start_mm, leg.end_mm) for leg in way.legs if leg.track.two_way]
        )
        start_mm, to_mm = inf, -inf
        for from_mm, until_mm in stretches:
            if until_mm > cleared_to_mm and (start_mm == inf or from_mm < to_mm + room_mm):
                start_mm, to_mm = min(start_mm, max(from_mm, cleared_to_mm)), max(to_mm, until_mm)
        if start_mm == inf:
            return None
        # Twice the room, since the next switching area may reach back from the end of what is laid.
        if way.is_whole or way.legs[-1].end_mm > to_mm + 2 * room_mm:
            points = [points for points in way.points if points.start_mm >= start_mm and points.end_mm <= to_mm]
            return Route(start_mm, to_mm, min(to_mm + room_mm, way.barrier_mm, way.exit_mm), points)
        way.lay_to(to_mm + 3 * room_mm, car_type.nose_mm)
