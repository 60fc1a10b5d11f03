"""Finds an order in which every train can reach its end, moving one at a time from standing place to standing place.

A train moves when it is first in its section, the track up to its next standing place is empty, and that place has
room and nobody facing it. The search errs only towards "none": it counts room meanly, and gives up after a while.
"""

from dataclasses import dataclass
from typing import Final, NamedTuple

from stations.spec.standing import Room

# Beyond the moves of an order that is found at the first try.
MOST_DETOURS: Final = 400
# In choosing which move to try first, it minds who wants a section within so many.
SOON: Final = 12


class Journey(NamedTuple):
    """The sections that a train has yet to run, from where its routes bring it. A reversal names one twice."""

    train: str
    rooms: tuple[Room, ...]
    # It goes round a ring that has no points, so it never leaves its one section.
    is_endless: bool = False


# Each train that is left, with how far through its journey it is. In one section, the first named is in front.
State = tuple[tuple[int, int], ...]


class Verdict(NamedTuple):
    has_way_out: bool
    # The first train to move. With no way out, one that is stuck.
    train: str | None = None


def way_out(journeys: list[Journey], detours: int = MOST_DETOURS) -> Verdict:
    """Trains that share a section come in the order in which they stand there.

    Moves are tried by the trains' names. So an order that is found is found again after its first move.
    """
    queued = _to_ample_room(journeys)
    journeys = sorted(queued, key=lambda journey: journey.train)
    if stuck := next((journey for journey in journeys if journey.is_endless), None):
        return Verdict(False, stuck.train)
    search = _Search([journey.rooms for journey in journeys])
    names = [journey.train for journey in journeys]
    first = search.run(tuple([(names.index(journey.train), 0) for journey in queued]), detours)
    return Verdict(search.is_solved, None if first < 0 else journeys[first].train)


def _to_ample_room(journeys: list[Journey]) -> list[Journey]:
    """A section that could hold all its trains, which all run one way, is as good as their end: they can wait there."""
    wanted_mm: dict[int, float] = {}
    headings = {(room.section, room.forward) for journey in journeys for room in journey.rooms}
    for journey in journeys:
        for room in {room.section: room for room in journey.rooms}.values():
            wanted_mm[room.section] = wanted_mm.get(room.section, 0.0) + room.pitch_mm
    shortened = []
    for journey in journeys:
        for index, room in enumerate(journey.rooms):
            is_alone = journey.is_endless and wanted_mm[room.section] == room.pitch_mm
            is_one_way = (room.section, not room.forward) not in headings
            if is_alone or (is_one_way and room.stands and wanted_mm[room.section] <= room.queue_mm):
                if index:
                    shortened.append(Journey(journey.train, journey.rooms[: index + 1]))
                break
        else:
            shortened.append(journey)
    return shortened


def next_stand(rooms: tuple[Room, ...], at: int) -> int:
    """A train can stand where it turns back, and where its journey ends."""
    for index in range(at + 1, len(rooms) - 1):
        room = rooms[index]
        if room.stands or room.section in (rooms[index - 1].section, rooms[index + 1].section):
            return index
    return len(rooms) - 1


@dataclass(slots=True, eq=False)
class _Search:
    journeys: list[tuple[Room, ...]]
    is_solved: bool = False

    def run(self, start: State, detours: int) -> int:
        """Returns the train that moves first, or one that is stuck; -1 if none need move."""
        stack: list[tuple[State, int]] = [(start, -1)]
        seen: set[State] = set()
        most, stuck = detours + sum([len(rooms) for rooms in self.journeys]), -1
        while stack and len(seen) < most:
            state, first = stack.pop()
            state, first = self._let_go(state, first)
            if not state:
                self.is_solved = True
                return first
            key = tuple(sorted(state))
            if key not in seen:
                seen.add(key)
                stuck = state[0][0] if stuck < 0 else stuck
                for train, to in reversed(self._moves(state)):
                    others = [place for place in state if place[0] != train]
                    stack.append(((*others, (train, to)), train if first < 0 else first))
        return stuck

    def _queues(self, state: State) -> dict[int, list[tuple[int, Room]]]:
        queues: dict[int, list[tuple[int, Room]]] = {}
        for train, at in state:
            room = self.journeys[train][at]
            queues.setdefault(room.section, []).append((train, room))
        return queues

    def _let_go(self, state: State, first: int) -> tuple[State, int]:
        """Takes off each train that has nothing in its way to its end, which can only help the others."""
        queues, gone, has_changed = self._queues(state), set[int](), True
        while has_changed:
            has_changed = False
            for train, at in state:
                rooms = self.journeys[train]
                if train not in gone and _in_the_way(train, rooms, at, len(rooms) - 1, queues, True) < 0:
                    queues[rooms[at].section].pop(0)
                    gone.add(train)
                    has_changed, first = True, train if first < 0 and at < len(rooms) - 1 else first
        return tuple([place for place in state if place[0] not in gone]), first

    def _moves(self, state: State) -> list[tuple[int, int]]:
        """The likelier first: out of the way of facing trains, and not into it. None if trains wait in a circle."""
        queues, waits_for, moves = self._queues(state), dict[int, int](), []
        wanted: dict[tuple[int, bool], set[int]] = {}
        for train, at in state:
            for room in self.journeys[train][at + 1 : at + SOON]:
                if room.two_way:
                    wanted.setdefault((room.section, room.forward), set()).add(train)
        for train, at in state:
            rooms = self.journeys[train]
            to = next_stand(rooms, at)
            if (other := _in_the_way(train, rooms, at, to, queues, False)) >= 0:
                waits_for[train] = other
                continue
            refuge = to
            while refuge < len(rooms) - 1 and _is_faced(train, rooms[refuge], wanted):
                refuge = next_stand(rooms, refuge)
            is_clear = _in_the_way(train, rooms, at, refuge, queues, False) < 0
            moves.append((not is_clear, not _is_faced(train, rooms[at], wanted), train, to))
        for train in waits_for:
            other = train
            for _ in waits_for:
                other = waits_for.get(other, -1)
                if other == train:
                    return []
        return [(train, to) for _, _, train, to in sorted(moves)]


def _is_faced(train: int, room: Room, wanted: dict[tuple[int, bool], set[int]]) -> bool:
    return any(other != train for other in wanted.get((room.section, not room.forward), set()))


def _in_the_way(
    train: int, rooms: tuple[Room, ...], at: int, to: int, queues: dict[int, list[tuple[int, Room]]], alone: bool
) -> int:
    """A train that keeps it from getting there, or -1. Unless `alone`, it may join a queue at the end."""
    own = queues[rooms[at].section]
    if own[0][0] != train:
        return own[0][0]
    for other, theirs in own:
        if theirs.forward != rooms[at].forward:
            return other
    for index in range(at + 1, to + 1):
        room = rooms[index]
        queue = [place for place in queues.get(room.section, []) if place[0] != train]
        if queue:
            queued_mm = room.pitch_mm + sum([theirs.pitch_mm for _, theirs in queue])
            if alone or index < to or queue[0][1].forward != room.forward or queued_mm > room.queue_mm:
                return queue[0][0]
    return -1
