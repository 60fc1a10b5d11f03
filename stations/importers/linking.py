"""Says which train works each trip: by its block, or because one trip ends where and when another begins."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

TRAIN_ID_LENGTH = 40


@dataclass(frozen=True, slots=True)
class Working:
    """What linking needs to know of a trip."""

    number: str
    first_station: str
    last_station: str
    # Any label that is the same for trips that run the same way, such as a service's slug.
    direction: str
    departs_s: int
    arrives_s: int
    block: str = ""
    # Only if it ends facing another way than it began, as after a turning loop.
    last_direction: str = ""
    # With no block, only trips that have the same one are linked.
    stock: str = ""

    @property
    def arrival_direction(self) -> str:
        return self.last_direction or self.direction


@dataclass(frozen=True, slots=True)
class Layovers:
    """From an arrival to the same train's next departure. A block is followed even where it allows less."""

    least_s: float = 120
    # After a longer one, a block's train leaves the line and enters again.
    most_s: float = 900
    # For a train that goes on the same way under another number, as on a loop.
    most_onward_s: float = 120
    # The stations where a train can turn back. None means all.
    turns_at: Container[str] | None = None
    # Trips that meet within this least and most are linked first.
    preferred_s: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Link:
    train: str
    # The index of the train's trip before this one.
    after: int | None = None
    # It stays on the line after that trip. Otherwise it enters.
    runs_on: bool = False


def link_trips(trips: Sequence[Working], layovers: Layovers, reserved: Iterable[str] = ()) -> list[Link]:
    """A link for each trip, in the same order. A train has its block's name, or its first trip's number."""
    order = sorted(range(len(trips)), key=lambda index: (trips[index].departs_s, trips[index].arrives_s))
    before = dict(_by_block(trips, order))
    loose = [index for index in order if not trips[index].block]
    before |= _by_meeting(trips, loose, before, layovers, None)
    for turn_s in filter(None, (layovers.preferred_s, (layovers.least_s, layovers.most_s))):
        before |= _by_meeting(trips, loose, before, layovers, turn_s)
    links: dict[int, Link] = {}
    taken = set(reserved)
    for index in order:
        trip, earlier = trips[index], before.get(index)
        if earlier is not None and earlier in links:
            links[index] = Link(links[earlier].train, earlier, _runs_on(trips[earlier], trip, layovers))
        else:
            links[index] = Link(_free_id(trip.block or trip.number, taken))
    return [links[index] for index in range(len(trips))]


def _by_block(trips: Sequence[Working], order: list[int]) -> Iterator[tuple[int, int]]:
    """Trips of one block that overlap in time go to different trains."""
    blocks: dict[str, list[list[int]]] = defaultdict(list)
    for index in order:
        if trips[index].block:
            chains = blocks[trips[index].block]
            chain = next((each for each in chains if trips[each[-1]].arrives_s <= trips[index].departs_s), None)
            if chain is None:
                chains.append([index])
            else:
                chain.append(index)
    return ((later, earlier) for chains in blocks.values() for chain in chains for earlier, later in pairwise(chain))


def _by_meeting(
    trips: Sequence[Working],
    loose: list[int],
    before: dict[int, int],
    layovers: Layovers,
    turn_s: tuple[float, float] | None,
) -> dict[int, int]:
    """Trips that turn back within these times; or, with none, trips that go on the same way."""
    is_onward, (least_s, most_s) = turn_s is None, turn_s or (0, layovers.most_onward_s)
    followed = set(before.values())
    arrivals, departures = defaultdict[tuple[str, str, str], list[int]](list), defaultdict[str, list[int]](list)
    for index in sorted(loose, key=lambda index: trips[index].arrives_s):
        if index not in followed and trips[index].arrives_s > trips[index].departs_s:
            arrivals[trips[index].last_station, trips[index].arrival_direction, trips[index].stock].append(index)
    for index in loose:
        if index not in before:
            departures[trips[index].first_station].append(index)
    found: dict[int, int] = {}
    for (station, direction, stock), arriving in arrivals.items():
        if is_onward or _turns_at(station, layovers):
            leaving = [
                index
                for index in departures[station]
                if index not in found
                and trips[index].stock == stock
                and (trips[index].direction == direction) == is_onward
            ]
            found |= _paired(trips, arriving, leaving, least_s, most_s)
    return found


def _paired(
    trips: Sequence[Working], arriving: list[int], leaving: list[int], least_s: float, most_s: float
) -> dict[int, int]:
    """The latest arrivals stay, so that spare trains do not queue. They leave in the order in which they came."""
    waiting: list[int] = []
    stayed, served, come = [], [], 0
    for index in leaving:
        departs_s = trips[index].departs_s
        while come < len(arriving) and trips[arriving[come]].arrives_s + least_s <= departs_s:
            waiting.append(come)
            come += 1
        if waiting and departs_s - trips[arriving[waiting[-1]]].arrives_s <= most_s:
            stayed.append(waiting.pop())
            served.append(index)
    return {index: arriving[place] for index, place in zip(served, sorted(stayed), strict=True)}


def _runs_on(earlier: Working, later: Working, layovers: Layovers) -> bool:
    if earlier.last_station != later.first_station:
        return False
    layover_s = later.departs_s - earlier.arrives_s
    if earlier.arrival_direction == later.direction:
        return layover_s <= layovers.most_onward_s
    return layover_s <= layovers.most_s and _turns_at(later.first_station, layovers)


def _turns_at(station: str, layovers: Layovers) -> bool:
    return layovers.turns_at is None or station in layovers.turns_at


def _free_id(name: str, taken: set[str]) -> str:
    plain = "".join(char for char in name if char.isprintable() and char != "/")[:TRAIN_ID_LENGTH].strip()
    numbered = (f"{plain[: TRAIN_ID_LENGTH - 7]}#{number}" for number in count(2 if plain else 1))
    free = plain if plain and plain not in taken else next(each for each in numbered if each not in taken)
    taken.add(free)
    return free
