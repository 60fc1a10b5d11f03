"""The ATS's regulation: a train enters the line, or asks for a route, only if every train keeps a way out.

It holds no lock, and remembers no grant: each time it looks at the trains afresh. If some already have no way out, it
stops none on the line, and leaves that to the operator.
"""

from dataclasses import dataclass, field
from math import inf
from typing import Final, NamedTuple

from simulation.engine.common.on_way import Leg
from simulation.engine.common.way import Way
from simulation.engine.control.eis import Eis, Orders, Stage
from simulation.engine.control.outlook import Judgement, Place, bound_mm, journey_of, judge, place_in, places_of
from simulation.engine.control.routes import Route
from stations.spec.paths import Plan
from stations.spec.standing import Room

LOOK_AGAIN_MS: Final = 1_000
# No train gives way to one that has waited longer for more than this, since that one may have failed.
MOST_COURTESY_MS: Final = 900_000


class Wish(NamedTuple):
    """A train's next move: the sections that it would run through, and its place in the last of them."""

    train: str
    since_ms: int
    passage: tuple[Room, ...]
    place: Place
    # Of a train that is to enter: those that must move on first.
    waits_for: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Regulator(Orders):
    trains: dict[str, Eis] = field(default_factory=dict)
    # The trains that are due, and wait to enter two-way track.
    entering: dict[str, Wish] = field(default_factory=dict)
    # What each train was last told: of which route, until when, and why to wait.
    told: dict[str, tuple[Route, float, tuple[str, str] | None]] = field(default_factory=dict)
    # Each train's last move that kept no way out, with all that the search went by. It is slow, and trains ask often.
    refused: dict[str, tuple[list[tuple[str, list[int]]], Judgement]] = field(default_factory=dict)

    def sign_on(self, eis: Eis) -> None:
        self.trains[eis.train] = eis
        self.entering.pop(eis.train, None)

    def forget(self, train: str) -> None:
        self.trains.pop(train, None)
        self.told.pop(train, None)
        self.refused.pop(train, None)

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

    def note_due(self, now_ms: int, train: str, way: Way, nose_mm: float, waits_for: tuple[str, ...]) -> None:
        """Until it enters, others give way to it as to a train on the line."""
        section = way.section_at(nose_mm)
        if train in self.entering:
            self.entering[train] = self.entering[train]._replace(waits_for=waits_for)
        elif section and section.room.two_way:
            self.entering[train] = Wish(
                train, now_ms, (section.room,), place_in(train, way, section, nose_mm), waits_for
            )

    def why_not_enter(self, now_ms: int, train: str, way: Way, nose_mm: float) -> str | None:
        """For a train that has room to stand."""
        section = way.section_at(nose_mm)
        if section is None:
            return None
        places = places_of(self.trains.values())
        wish = self.entering.get(train) or Wish(train, now_ms, (section.room,), place_in(train, way, section, nose_mm))
        judgement = self._judge(places, wish.place)
        if not judgement.keeps_way_out:
            other = judgement.stuck
            return (
                f"with train {other} on the line, one of them would have no way out" if other else "it has no way out"
            )
        other = self._senior(now_ms, wish, places)
        return f"train {other} has waited longer to come the other way" if other else None

    def who_is_stranded(self, eis: Eis, kept_to_mm: float, last: Leg, plan: Plan) -> str | None:
        """A train that this one would meet with no way out, if it kept its routes so far and went on by another plan.

        The plan begins with that leg's step.
        """
        way = eis.atp.odometer.way
        first = way.section_at(min(bound_mm(eis), kept_to_mm))
        if first is None or first.start_mm >= last.end_mm or len(self.trains) < 2:
            return None
        rooms = [section.room for section in way.sections if first.start_mm <= section.start_mm < last.end_mm]
        wished = Place(first.end_mm - eis.atp.front_mm, journey_of(eis.train, way, rooms, plan, 1))
        judgement = judge(places_of(self.trains.values()), wished)
        return judgement.stuck if judgement.first else None

    def _to_go_first(self, now_ms: int, wish: Wish, gives_way: bool) -> str | None:
        places = places_of(self.trains.values())
        if blocker := _blocker(places, wish):
            return blocker
        judgement = self._judge(places, wish.place)
        if judgement.keeps_way_out:
            return self._senior(now_ms, wish, places) if gives_way else None
        return None if judgement.first == wish.train else judgement.first

    def _senior(self, now_ms: int, wish: Wish, places: dict[str, Place]) -> str | None:
        """A stream of trains in one direction must not keep a single line from one that waits at its other end."""
        train, own = wish.train, {(room.section, room.forward) for room in wish.passage if room.two_way}
        if not own or now_ms - wish.since_ms > MOST_COURTESY_MS:
            return None
        wishes = [_wish_of(eis, eis.route) for eis in self.trains.values() if eis.route and _is_waiting(eis)]
        for other in (*wishes, *self.entering.values()):
            if other is None or (other.since_ms, other.train) >= (wish.since_ms, train) or train in other.waits_for:
                continue
            shared = {room.section for room in other.passage if (room.section, not room.forward) in own}
            blocker = _blocker(places, other) if shared else None
            if blocker and blocker != train and places[blocker].room.section in shared:
                return other.train
            if shared and not blocker and _is_free(places, other) and self._judge(places, other.place).keeps_way_out:
                return other.train
        return None

    def _judge(self, places: dict[str, Place], wished: Place) -> Judgement:
        train = wished.journey.train
        queued = sorted([*places.values(), wished], key=lambda place: (place.room.section, place.left_mm))
        seen = [(p.journey.train, [2 * room.section + room.forward for room in p.journey.rooms]) for p in queued]
        if train not in self.refused or self.refused[train][0] != seen:
            judgement = judge(places, wished)
            if judgement.keeps_way_out:
                self.refused.pop(train, None)
                return judgement
            self.refused[train] = seen, judgement
        return self.refused[train][1]


def _is_waiting(eis: Eis) -> bool:
    return eis.since_ms is not None and eis.stage is not Stage.SETTING and not (eis.is_silent or eis.cancelled)


def _wish_of(eis: Eis, route: Route) -> Wish | None:
    way = eis.atp.odometer.way
    here, there = way.section_at(bound_mm(eis)), way.section_at(min(route.contested_to_mm, way.barrier_mm))
    if here is None or there is None or there.start_mm <= here.start_mm:
        return None
    passage = [section.room for section in way.sections if here.start_mm < section.start_mm <= there.start_mm]
    since_ms = max(eis.since_ms or 0, route.queued_ms)
    return Wish(eis.train, since_ms, tuple(passage), place_in(eis.train, way, there, eis.atp.front_mm))


def _blocker(places: dict[str, Place], wish: Wish) -> str | None:
    """A train that is, or is bound, where the move passes through, or that faces it where it ends."""
    *through, target = wish.passage
    for name, place in places.items():
        theirs = place.room
        is_facing = theirs.section == target.section and theirs.forward != target.forward
        if name != wish.train and (is_facing or any(room.section == theirs.section for room in through)):
            return name
    return None


def _is_free(places: dict[str, Place], wish: Wish) -> bool:
    """Whether the train is first where it stands, and has room where it is going."""
    target, own = wish.place.room, places.get(wish.train)
    queue = [place.room.pitch_mm for place in places.values() if place.room.section == target.section]
    if queue and target.pitch_mm + sum(queue) > target.queue_mm:
        return False
    return own is None or not any(
        p.room.section == own.room.section and p.left_mm < own.left_mm for p in places.values()
    )
