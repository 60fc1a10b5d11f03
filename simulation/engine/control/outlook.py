"""What the ATS sees ahead: the section to which each train's own routes bring it, and its schedule from there."""

from collections.abc import Iterable
from itertools import chain, cycle
from math import inf
from typing import Final, NamedTuple

from simulation.engine.common.on_way import SectionOnWay
from simulation.engine.common.way import Way
from simulation.engine.control.eis import Eis, Stage
from simulation.engine.control.way_out import MOST_DETOURS, Journey, Verdict, way_out
from stations.spec.paths import Plan
from stations.spec.standing import Room

# How many sections ahead it looks. Where it finds no way out as things stand, it makes do with less.
SIGHTS: Final = (64, 20, 8)
# Before it concludes that there is no way out as things stand.
THOROUGH_DETOURS: Final = 20_000


class Place(NamedTuple):
    # From the train's nose to the end of its journey's first section.
    left_mm: float
    journey: Journey

    @property
    def room(self) -> Room:
        return self.journey.rooms[0]


class Judgement(NamedTuple):
    """Of one train's move."""

    keeps_way_out: bool
    # If it does not: the train that would move first instead. None if there was no way out before either.
    first: str | None = None
    # A train that it would be stuck with.
    stuck: str | None = None


def bound_mm(eis: Eis) -> float:
    """A point in the section to which its routes bring it, counting one that it has every key for."""
    way, odometer = eis.atp.odometer.way, eis.atp.odometer
    at_mm = max(eis.cleared_to_mm, odometer.estimate_mm + eis.atp.nose_mm)
    if eis.route and eis.stage is Stage.SETTING:
        at_mm = eis.route.contested_to_mm
    return min(at_mm, way.barrier_mm, way.exit_mm)


def place_in(train: str, way: Way, first: SectionOnWay, nose_mm: float) -> Place:
    rooms = [section.room for section in way.sections if section.start_mm >= first.start_mm]
    next_step = len(way.plan.steps) if way.exit_mm < inf or way.stables else way.next_step
    return Place(first.end_mm - nose_mm, journey_of(train, way, rooms, way.plan, next_step))


def journey_of(train: str, way: Way, laid: list[Room], plan: Plan, next_step: int) -> Journey:
    """Over those sections, and on from a step of a plan."""
    course, rooms = way.standing.course(plan, way.car_type), laid[:1]
    rest = course.rooms[course.before[next_step] :][: SIGHTS[0]]
    is_ring = bool(course.lap) and all(room.is_like(course.lap[0]) for room in course.lap)
    for room in chain(laid, rest, course.lap if is_ring else cycle(course.lap)):
        if len(rooms) >= SIGHTS[0]:
            break
        if room.section != rooms[-1].section or room.forward != rooms[-1].forward:
            rooms.append(room)
    return Journey(train, tuple(rooms), is_ring and len(rooms) == 1)


def places_of(trains: Iterable[Eis]) -> dict[str, Place]:
    places = {}
    for eis in trains:
        way = eis.atp.odometer.way
        if section := way.section_at(bound_mm(eis)):
            places[eis.train] = place_in(eis.train, way, section, eis.atp.front_mm)
    return places


def judge(places: dict[str, Place], wished: Place) -> Judgement:
    """Counts only the trains whose journeys meet this one's, or meet those that do."""
    train, linked = wished.journey.train, dict[str, Place]()
    sections = {room.section for room in wished.journey.rooms}
    theirs = {name: {room.section for room in place.journey.rooms} for name, place in places.items()}
    while near := [name for name in places if name not in linked and (name == train or theirs[name] & sections)]:
        for name in near:
            linked[name] = places[name]
            sections |= theirs[name]
    stuck = None
    for sight in SIGHTS:
        after = _way_out({**linked, train: wished}, sight)
        if after.has_way_out:
            return Judgement(True)
        stuck = next((name for name in (after.train, *linked) if name and name != train), None)
        before = _way_out(linked, sight, THOROUGH_DETOURS)
        if before.has_way_out:
            return Judgement(False, before.train or stuck, stuck)
    return Judgement(False, None, stuck)


def _way_out(places: dict[str, Place], sight: int, detours: int = MOST_DETOURS) -> Verdict:
    journeys = [place.journey for place in sorted(places.values(), key=lambda place: place.left_mm)]
    return way_out([Journey(journey.train, journey.rooms[:sight], journey.is_endless) for journey in journeys], detours)
