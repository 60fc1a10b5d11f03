"""Where a train can stand clear of every switching area, and prove it.

It stops short of the next area by ATP's margin, and its odometer must put even its safe rear past the last one. So the
room that it needs depends on the balises and the gradients there, as well as on its length.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from typing import NamedTuple

from stations.spec.braking import braking_terms
from stations.spec.car_type import CarTypeSpec
from stations.spec.line import LineSpec
from stations.spec.network import Heading, Network
from stations.spec.paths import Plan
from stations.spec.sections import Section

# A train does not start for less than 4 m, and the odometer counts in whole pulses.
SLACK_MM = 5_000
# So far back, a descent may bear on a stop, and a train's doubt may have begun to grow.
LOOK_BACK_MM = 1_500_000


@dataclass(frozen=True, slots=True)
class Room:
    """A section, for one car type in one direction."""

    section: int
    forward: bool
    two_way: bool
    length_mm: int
    # The authority into it with which the train stands clear.
    need_mm: float
    # Whether a route may end here.
    stands: bool
    # What a train takes up in a queue, and what is left for queues once none stands half in a platform.
    pitch_mm: float
    queue_mm: float
    # How far short of its authority the train stops, and how far short of the next train that ends.
    short_mm: float
    separation_mm: float

    def is_like(self, other: "Room") -> bool:
        return self.section == other.section and self.forward == other.forward


class Course(NamedTuple):
    """A plan as the sections that it runs through. A reversal names one twice."""

    plan: Plan
    rooms: tuple[Room, ...]
    # For each step, how many of them the steps before it have come to.
    before: tuple[int, ...]
    # What follows them, again and again.
    lap: tuple[Room, ...]


@dataclass(frozen=True, slots=True)
class Standing:
    line: LineSpec
    network: Network
    _rooms: dict[tuple[int, bool, str], Room] = field(default_factory=dict)
    _courses: dict[tuple[int, str], "Course"] = field(default_factory=dict)

    @staticmethod
    def of(network: Network) -> "Standing":
        """One for each network, so that a room is worked out once."""
        if not network.standing:
            assert network.line is not None
            network.standing.append(Standing(network.line, network))
        standing: Standing = network.standing[0]
        return standing

    def course(self, plan: Plan, car: CarTypeSpec) -> "Course":
        if (key := (id(plan), car.slug)) not in self._courses:
            rooms, firsts = list[Room](), []
            for index, step in enumerate(plan.steps):
                firsts.append(len(rooms))
                # A lap names its first section afresh, so that it can be run again.
                last = (
                    rooms[-1]
                    if rooms
                    and (plan.repeat_from is None or index < plan.repeat_from or len(rooms) > firsts[plan.repeat_from])
                    else None
                )
                rooms += [room for _, room in self.along(step.heading, car) if not (last and room.is_like(last))]
            lap = () if plan.repeat_from is None else tuple(rooms[firsts[plan.repeat_from] :])
            self._courses[key] = Course(plan, tuple(rooms), (*firsts, len(rooms)), lap)
        return self._courses[key]

    def along(self, heading: Heading, car: CarTypeSpec) -> Iterator[tuple[int, Room]]:
        """The sections of a track as a train meets them, each with where it begins: on this track, or before it."""
        for piece in self.network.pieces_along(heading):
            forward = piece.along == heading[1]
            key = piece.section, forward, car.slug
            if key not in self._rooms:
                self._rooms[key] = self._room(piece.section, forward, car)
            met_mm = piece.low_mm if heading[1] else piece.track.length_mm - piece.high_mm
            yield met_mm - self.network.sections[piece.section].before_mm(piece, forward), self._rooms[key]

    def _room(self, number: int, forward: bool, car: CarTypeSpec) -> Room:
        network, spec, section = self.network, self.line.signalling, self.network.sections[number]
        tracks = list(_tracks_of(section, forward))
        first, first_mm = tracks[0]
        balises_mm = [first_mm - self._since_balise_mm(first, 0)]
        platforms_mm = 0.0
        for heading, start_mm in tracks:
            balises_mm += [start_mm + at_mm for at_mm in self._balises_mm(heading)]
            for mark_mm, berth in network.berths_along(heading, car.cars):
                platforms_mm += berth.platform.length_m * 1000
                balises_mm += [start_mm + mark_mm - marker.before_mm for marker in berth.platform.markers]
        balises_mm = sorted(at_mm for at_mm in balises_mm if at_mm < section.length_mm)
        downhill = max(self._downhill_behind(first), *(self._downhill(heading) for heading, _ in tracks))
        short_mm = braking_terms(spec, car, downhill).short_m * 1000
        growth, accuracy_mm = spec.odometry_growth_percent / 100, spec.balise_accuracy_mm
        need_mm = _clear_at_mm(balises_mm, car, growth, accuracy_mm) + short_mm + SLACK_MM
        gap_mm = max(to_mm - from_mm for from_mm, to_mm in pairwise((*balises_mm, section.length_mm)))
        queued_mm = car.length_mm + 2 * (accuracy_mm + growth * gap_mm) + short_mm + SLACK_MM
        pitch_mm = max(need_mm, queued_mm) + spec.separation_m * 1000
        queue_mm = section.length_mm - platforms_mm

        stands = need_mm <= section.length_mm
        if section.two_way and queue_mm < 2 * pitch_mm and self._runs_on(*tracks[-1], section):
            # There is nothing to wait for at its end, and no room for a second train to follow.
            stands = False
        margins_mm = short_mm, spec.separation_m * 1000
        return Room(
            number, forward, section.two_way, section.length_mm, need_mm, stands, pitch_mm, queue_mm, *margins_mm
        )

    def _runs_on(self, last: Heading, start_mm: int, section: Section) -> bool:
        """Whether the section leads straight onto one-way track."""
        network = self.network
        is_whole = start_mm + network.tracks[last[0]].length_mm == section.length_mm
        return is_whole and network.end_node(last) not in network.junction_at and any(network.onward(last))

    def _balises_mm(self, heading: Heading) -> list[int]:
        length_mm = self.network.tracks[heading[0]].length_mm
        placed_mm = [round(balise.position_m * 1000) for balise in self.network.balises_on.get(heading[0], ())]
        return placed_mm if heading[1] else [length_mm - at_mm for at_mm in placed_mm]

    def _since_balise_mm(self, heading: Heading, run_mm: int) -> int:
        """The furthest that a train can have run since a balise, on coming to a track."""
        worst_mm = run_mm
        for before in self.network.coming_to(heading) if run_mm < LOOK_BACK_MM else ():
            since_mm = run_mm + self.network.tracks[before[0]].length_mm
            placed_mm = self._balises_mm(before)
            worst_mm = max(
                worst_mm, since_mm - max(placed_mm) if placed_mm else self._since_balise_mm(before, since_mm)
            )
        return worst_mm

    def _downhill(self, heading: Heading) -> float:
        gradient_permille = self.network.tracks[heading[0]].gradient_permille
        return max(0.0, -gradient_permille if heading[1] else gradient_permille)

    def _downhill_behind(self, heading: Heading) -> float:
        behind_mm, todo = {heading: 0}, [heading]
        for here in todo:
            for before in self.network.coming_to(here):
                if before not in behind_mm and behind_mm[here] < LOOK_BACK_MM:
                    behind_mm[before] = behind_mm[here] + self.network.tracks[before[0]].length_mm
                    todo.append(before)
        return max(map(self._downhill, todo))


def _tracks_of(section: Section, forward: bool) -> Iterator[tuple[Heading, int]]:
    """Each as a train runs it, with where it begins from the section's start."""
    for piece in section.pieces if forward else reversed(section.pieces):
        with_track = piece.along == forward
        met_mm = piece.low_mm if with_track else piece.track.length_mm - piece.high_mm
        yield (piece.track.slug, with_track), section.before_mm(piece, forward) - met_mm


def _clear_at_mm(balises_mm: list[int], car: CarTypeSpec, growth: float, accuracy_mm: int) -> float:
    """The furthest that the safe front gets before the safe rear has passed 0."""
    front_mm = -inf
    for from_mm, to_mm in pairwise((*balises_mm, inf)):
        clear_mm = max(from_mm, (accuracy_mm - car.tail_mm - growth * from_mm) / (1 - growth))
        door_mm = min(clear_mm, to_mm)
        front_mm = max(front_mm, door_mm + accuracy_mm + growth * (door_mm - from_mm) + car.nose_mm)
        if clear_mm <= to_mm:
            break
    return front_mm
