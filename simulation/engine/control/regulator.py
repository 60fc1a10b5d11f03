"""The ATS's regulation: a train enters the line, or asks for a route, only if every train keeps a way out.

It holds no lock, and remembers no grant. Each time it looks at where the trains' own routes bring them, and at their
schedules from there. If some trains already have no way out, it stops none, and leaves that to the operator.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final, NamedTuple

from simulation.engine.common.way import Leg, SectionOnWay, Way
from simulation.engine.control.eis import Eis, Orders, Stage
from simulation.engine.control.routes import Route
from simulation.engine.control.way_out import Journey, Verdict, way_out
from stations.spec.paths import Plan
from stations.spec.standing import Room

LOOK_AGAIN_MS: Final = 1_000
# No train gives way to one that has waited longer for more than this, since that one may have failed.
MOST_COURTESY_MS: Final = 900_000


class Wish(NamedTuple):
    """A train's next move: the sections that it would run through, and its journey from the last of them."""

    since_ms: int
    passage: tuple[Room, ...]
    journey: Journey
    # From its nose to the end of that section.
    left_mm: float


@dataclass(slots=True, eq=False)
class Regulator(Orders):
    trains: dict[str, Eis] = field(default_factory=dict)
    # The trains that are due, and wait to enter.
    entering: dict[str, Wish] = field(default_factory=dict)
    # What each train was last told: of which route, until when, and why to wait.
    told: dict[str, tuple[Route, float, tuple[str, str] | None]] = field(default_factory=dict)

    def sign_on(self, eis: Eis) -> None:
        self.trains[eis.train] = eis
        self.entering.pop(eis.train, None)

    def forget(self, train: str) -> None:
        self.trains.pop(train, None)
        self.told.pop(train, None)

    def why_wait(self, now_ms: int, eis: Eis, is_last_word: bool) -> tuple[str, str] | None:
        route, told = eis.route, self.told.get(eis.train)
        if route is None or len(self.trains) + len(self.entering) < 2:
            return None
        if told and told[0] is route and now_ms < told[1] and not is_last_word:
            return told[2]
        wish = _wish_of(eis, route)
        # One that stands on points may be the very thing that the other waits for.
        gives_way = eis.atp.odometer.speed.speed_mps > 0 or not eis.is_on_points
        other = self._to_go_first(now_ms, wish, gives_way) if wish else None
        order = (f"train {other} to pass first", other) if other else None
        self.told[eis.train] = route, now_ms + LOOK_AGAIN_MS if order else inf, order
        return order

    def why_not_enter(self, now_ms: int, train: str, way: Way, nose_mm: float) -> str | None:
        """For a train that has room to stand. Until it enters, others give way to it as to one on the line."""
        section = way.section_at(nose_mm)
        if section is None:
            return None
        since_ms = self.entering[train].since_ms if train in self.entering else now_ms
        wish = Wish(since_ms, (section.room,), journey_of(train, way, section), section.end_mm - nose_mm)
        places = self._places()
        verdict = _way_out_after(places, wish)
        if other := self._senior(now_ms, wish, places) if verdict.has_way_out else None:
            return f"train {other} has waited longer to come the other way"
        if verdict.has_way_out:
            return None
        other = next((name for name in (verdict.train, *places) if name and name != train), None)
        return f"with train {other} on the line, one of them would have no way out" if other else "it has no way out"

    def note_due(self, now_ms: int, train: str, way: Way, nose_mm: float) -> None:
        section = way.section_at(nose_mm)
        if section and section.room.two_way and train not in self.entering:
            journey = journey_of(train, way, section)
            self.entering[train] = Wish(now_ms, (section.room,), journey, section.end_mm - nose_mm)

    def who_is_stranded(self, eis: Eis, kept_to_mm: float, last: Leg, plan: Plan) -> str | None:
        """A train that this one would meet with no way out, if it kept its routes so far and went on by another plan.

        The plan begins with that leg's step.
        """
        way, places = eis.atp.odometer.way, self._places()
        first = way.section_at(min(_bound_mm(eis), kept_to_mm))
        if first is None or first.start_mm >= last.end_mm or len(places) < 2:
            return None
        rooms = [section.room for section in way.sections if first.start_mm <= section.start_mm < last.end_mm]
        wish = Wish(0, (), _journey(eis.train, way, rooms, plan, 1), first.end_mm - eis.atp.front_mm)
        verdict = _way_out_after(places, wish)
        if verdict.has_way_out or not _way_out(places).has_way_out:
            return None
        return next(name for name in (verdict.train, *places) if name and name != eis.train)

    def _to_go_first(self, now_ms: int, wish: Wish, gives_way: bool) -> str | None:
        train, places = wish.journey.train, self._places()
        if blocker := _blocker(places, wish):
            return blocker
        if _way_out_after(places, wish).has_way_out:
            return self._senior(now_ms, wish, places) if gives_way else None
        before = _way_out(places)
        return before.train if before.has_way_out and before.train != train else None

    def _senior(self, now_ms: int, wish: Wish, places: dict[str, tuple[float, Journey]]) -> str | None:
        """A stream of trains in one direction must not keep a single line from one that waits at its other end."""
        train, own = wish.journey.train, {(room.section, room.forward) for room in wish.passage if room.two_way}
        if not own or now_ms - wish.since_ms > MOST_COURTESY_MS:
            return None
        wishes = [_wish_of(eis, eis.route) for eis in self.trains.values() if eis.route and _is_waiting(eis)]
        for other in (*wishes, *self.entering.values()):
            if other and (other.since_ms, other.journey.train) < (wish.since_ms, train):
                shared = {room.section for room in other.passage if (room.section, not room.forward) in own}
                blocker = _blocker(places, other) if shared else None
                if blocker and blocker != train and places[blocker][1].rooms[0].section in shared:
                    return other.journey.train
                if shared and not blocker and _is_free(places, other) and _way_out_after(places, other).has_way_out:
                    return other.journey.train
        return None

    def _places(self) -> dict[str, tuple[float, Journey]]:
        """Each train's journey, and how far it is from the end of its section."""
        places = {}
        for name, eis in self.trains.items():
            way = eis.atp.odometer.way
            if section := way.section_at(min(_bound_mm(eis), way.barrier_mm, way.exit_mm)):
                places[name] = section.end_mm - eis.atp.front_mm, journey_of(name, way, section)
        return places


def journey_of(train: str, way: Way, first: SectionOnWay) -> Journey:
    rooms = [section.room for section in way.sections if section.start_mm >= first.start_mm]
    is_laid = way.exit_mm < inf or way.stables
    return _journey(train, way, rooms, way.plan, len(way.plan.steps) if is_laid else way.next_step)


def _journey(train: str, way: Way, rooms: list[Room], plan: Plan, next_step: int) -> Journey:
    """On from those sections to its end, or until it is back at a standing place, facing the same way."""
    seen = {(room.section, room.forward) for room in rooms}
    is_back = len(seen) < len(rooms)
    for step in (*plan.steps[next_step:], *(() if plan.repeat_from is None else plan.steps[plan.repeat_from :])):
        if is_back:
            break
        for _, room in way.standing.along(step.heading, way.car_type):
            if room.section != rooms[-1].section or room.forward != rooms[-1].forward:
                is_back = is_back or ((room.section, room.forward) in seen and room.stands)
                seen.add((room.section, room.forward))
                rooms.append(room)
    is_ring = plan.repeat_from is not None and len(seen) == 1
    return Journey(train, tuple(rooms[:1] if is_ring else rooms), is_ring)


def _bound_mm(eis: Eis) -> float:
    """A place in the section to which its routes bring it, counting one that it has every key for."""
    if eis.route and eis.stage is Stage.SETTING:
        return eis.route.contested_to_mm
    return max(eis.cleared_to_mm, eis.atp.odometer.estimate_mm + eis.atp.nose_mm)


def _is_waiting(eis: Eis) -> bool:
    return eis.since_ms is not None and eis.stage is not Stage.SETTING and not (eis.is_silent or eis.cancelled)


def _wish_of(eis: Eis, route: Route) -> Wish | None:
    way = eis.atp.odometer.way
    here, there = (way.section_at(min(at_mm, way.barrier_mm)) for at_mm in (_bound_mm(eis), route.contested_to_mm))
    if here is None or there is None or here is there:
        return None
    passage = [section.room for section in way.sections if here.start_mm < section.start_mm <= there.start_mm]
    return Wish(
        max(eis.since_ms or 0, route.queued_ms),
        tuple(passage),
        journey_of(eis.train, way, there),
        there.end_mm - eis.atp.front_mm,
    )


def _blocker(places: dict[str, tuple[float, Journey]], wish: Wish) -> str | None:
    """A train that is, or is bound, where the move passes through, or that faces it where it ends."""
    for name, (_, journey) in places.items():
        theirs = journey.rooms[0]
        for room in wish.passage if name != wish.journey.train else ():
            if room.section == theirs.section and (room is not wish.passage[-1] or room.forward != theirs.forward):
                return name
    return None


def _is_free(places: dict[str, tuple[float, Journey]], wish: Wish) -> bool:
    """Whether the train is first where it stands, and has room where it is going."""
    train, target = wish.journey.train, wish.passage[-1]
    queue = [journey.rooms[0] for _, journey in places.values() if journey.rooms[0].section == target.section]
    if queue and target.pitch_mm + sum([room.pitch_mm for room in queue]) > target.queue_mm:
        return False
    left_mm, own = places.get(train, (-inf, wish.journey))
    return not any(mm < left_mm and journey.rooms[0].section == own.rooms[0].section for mm, journey in places.values())


def _way_out(places: dict[str, tuple[float, Journey]]) -> Verdict:
    return way_out([journey for _, journey in sorted(places.values(), key=lambda place: place[0])])


def _way_out_after(places: dict[str, tuple[float, Journey]], wish: Wish) -> Verdict:
    """Only of the trains whose journeys meet this one's, or meet those that do."""
    after = {**places, wish.journey.train: (wish.left_mm, wish.journey)}
    sections, linked = {room.section for room in wish.journey.rooms}, {}
    while near := [n for n, (_, j) in after.items() if n not in linked and any(r.section in sections for r in j.rooms)]:
        for name in near:
            linked[name] = after[name]
            sections.update([room.section for room in after[name][1].rooms])
    return _way_out(linked)
