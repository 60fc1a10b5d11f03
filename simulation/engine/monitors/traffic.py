"""Hazards between trains."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.plant.points import PointMachine
from simulation.engine.plant.traffic import Traffic
from simulation.engine.plant.train import Train
from stations.spec.paths import STANDING_ROOM_MM

DEADLOCK_AFTER_MS: Final = 30_000
# A train stops at most this far, and the separation, short of what is in its way.
HELD_UP_WITHIN_MM: Final = 100_000


@dataclass(slots=True, eq=False)
class TrafficMonitor:
    collided: list[tuple[str, str]] = field(default_factory=list)
    # Since when each circle of waiting trains has stood; None once it is reported.
    circles: dict[tuple[str, ...], int | None] = field(default_factory=dict)

    def watch_contact(self, touching: list[tuple[Train, Train]], log: EventLog) -> None:
        for pair in touching:
            slower, faster = sorted(pair, key=lambda train: train.motion.speed_mps)
            if (faster.id, slower.id) not in self.collided and (slower.id, faster.id) not in self.collided:
                self.collided.append((faster.id, slower.id))
                log.emit("collision", faster.id, other=slower.id)

    def watch_standing(
        self, trains: list[Train], traffic: Traffic, machines: dict[str, PointMachine], near_mm: float, log: EventLog
    ) -> None:
        """`near_mm` is the separation."""
        standing = [train for train in trains if not (train.motion.speed_mps or train.doors_unlocked)]
        if len(standing) > 1 or self.circles:
            waits = [(train, other) for train in standing for other in _in_the_way(train, traffic, machines, near_mm)]
            self.watch_waits(waits, log)

    def watch_waits(self, claims: list[tuple[Train, str]], log: EventLog) -> None:
        """Each is a train, and one that is in its way."""
        waits: dict[str, list[str]] = {}
        for train, other in claims:
            if train.motion.speed_mps == 0 and not train.motion.wrecked:
                waits.setdefault(train.id, []).append(other)
        found: dict[tuple[str, ...], int | None] = {}
        for first in sorted(waits):
            if not any(first in circle for circle in found) and (circle := _circle_from(first, waits)):
                found[circle] = self.circles.get(circle, log.now_ms)
        for circle, since_ms in found.items():
            if since_ms is not None and log.now_ms - since_ms >= DEADLOCK_AFTER_MS:
                found[circle] = None
                log.emit("deadlock", circle[0], trains=", ".join(circle))
        self.circles = found


def _in_the_way(train: Train, traffic: Traffic, machines: dict[str, PointMachine], near_mm: float) -> list[str]:
    """The trains that stand, or have points locked, between it and the next place where it could stand clear."""
    motion, way = train.motion, train.motion.way
    to_mm, room_mm = motion.nose_mm + HELD_UP_WITHIN_MM + near_mm, motion.nose_mm - motion.tail_mm + STANDING_ROOM_MM
    stretches = [(points.start_mm, points.end_mm + room_mm, points.end_mm) for points in way.points]
    stretches += [(leg.start_mm, leg.end_mm + room_mm, leg.end_mm) for leg in way.legs if leg.track.two_way]
    stretches += [(way.stop.start_mm, way.stop.end_mm + near_mm, way.stop.end_mm)] if way.stop else []
    for from_mm, clear_mm, end_mm in sorted(stretches):
        if from_mm < to_mm and end_mm > motion.nose_mm:
            to_mm = max(to_mm, clear_mm)
    place = next(
        (section for section in way.sections if section.room.stands and section.start_mm > motion.nose_mm), None
    )
    to_mm = min(to_mm, place.end_mm) if place else to_mm
    holders = [machines[points.slug].locked_for for points in way.points if motion.nose_mm < points.start_mm < to_mm]
    others = [other.id for _, other in traffic.ahead_of(train, to_mm)]
    return sorted({name for name in (*others, *holders) if name and name != train.id})


def _circle_from(first: str, waits: dict[str, list[str]]) -> tuple[str, ...] | None:
    """The shortest one."""
    chains, seen = [[first]], {first}
    for chain in chains:
        for other in waits.get(chain[-1], []):
            if other == first:
                return tuple(chain)
            if other not in seen:
                seen.add(other)
                chains.append([*chain, other])
    return None
