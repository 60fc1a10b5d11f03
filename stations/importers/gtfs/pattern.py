"""The pattern of a route: its stations, the ways between them, and which of these each trip takes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

import networkx

from stations.importers.gtfs.directions import Facing, apart_m, facings_of
from stations.importers.gtfs.stops import Stop
from stations.importers.gtfs.trips import Trip
from stations.importers.gtfs.ways import Hop, ways_of
from stations.importers.itinerary import Side, Way
from stations.spec.problems import refusal

Run = tuple[Stop, ...]


@dataclass(slots=True)
class Pattern:
    stops: tuple[Stop, ...]
    is_loop: bool
    # For each run of stations, the ways from each call to the next.
    places: dict[Run, list[list[Way]]] = field(default_factory=dict)
    # Each is 0 until it is measured.
    ways_m: dict[Way, float] = field(default_factory=dict)
    bypasses: set[Way] = field(default_factory=set)

    @staticmethod
    def main(trips: list[Trip], loop: bool | None = None) -> "Pattern":
        """All that is joined to the busiest run. Forward is the feed's direction 0. `loop` is the flag."""
        facings = _facings(trips)
        graph = ways_of(_runs_s(trips, facings), _overtaking(trips, facings))
        paths = {
            run: [networkx.shortest_path(graph, here, there, "weight") for here, there in _hops(own)]
            for run, own in facings.items()
        }
        stops = _in_order([[facing for path in own for facing in path] for own in paths.values()])
        halts = {stop: halt for halt, stop in enumerate(stops)}
        sides = {facing: Side(halts[facing[0]], facing[1]) for facing in graph}
        ways = [(sides[here], sides[there]) for here, there in graph.edges]
        bypasses = {(sides[here], sides[there]) for here, there, is_so in graph.edges(data="bypass") if is_so}
        if len({side.is_forward for side in sides.values()}) == 1:
            ways += [(there.opposite, here.opposite) for here, there in ways if (here, there) not in bypasses]
        is_loop = not networkx.is_directed_acyclic_graph(graph)
        if loop is False and is_loop:
            raise refusal("--no-loop", "cannot apply: the route's trips go round a loop")
        if loop and not is_loop:
            ways += _closing([way for way in ways if way not in bypasses])
        places = {run: [[*pairwise(sides[each] for each in path)] for path in own] for run, own in paths.items()}
        return Pattern(stops, is_loop or bool(loop), places, dict.fromkeys(ways, 0), bypasses)

    def place_of(self, trip: Trip) -> tuple[bool, int] | None:
        """Whether it sets off forward, and its first station's index; or None if it is not on the pattern."""
        if trip.stops not in self.places:
            return None
        first = self.hops_of(trip)[0][0][0]
        return first.is_forward, first.halt

    def hops_of(self, trip: Trip) -> list[list[Way]]:
        return self.places[trip.stops]


def _facings(trips: list[Trip]) -> dict[Run, list[Facing]]:
    calls, directions = Counter[Run](), {}
    for trip in trips:
        calls[trip.stops] += trip.count * len(trip.stops)
        directions[trip.stops] = trip.direction
    joined = networkx.Graph([pair for run in calls for pair in pairwise(run)])
    part = max(networkx.connected_components(joined), key=lambda own: sum(n for r, n in calls.items() if r[0] in own))
    runs = sorted((r for r in calls if r[0] in part), key=lambda r: (-len(set(r)), -calls[r], directions[r] == "1"))
    comes_back = len(set(runs[0])) < len(runs[0]) and runs[0][1] == runs[0][-2]
    return facings_of(runs, comes_back or directions[runs[0]] != "1")


def _hops(facings: list[Facing]) -> list[Hop]:
    return [(here, there) for here, there in pairwise(facings) if here[0] != there[0]]


def _runs_s(trips: list[Trip], facings: dict[Run, list[Facing]]) -> dict[Hop, float]:
    """The least time of each hop. One that has no times at its ends gets a share of its trip's."""
    runs_s = {hop: inf for own in facings.values() for hop in _hops(own)}
    for trip in (trip for trip in trips if trip.stops in facings):
        mean_s = ((trip.calls[-1].leaves_s or 0) - (trip.calls[0].leaves_s or 0)) / (len(trip.calls) - 1)
        for hop, (here, there) in zip(_hops(facings[trip.stops]), pairwise(trip.calls), strict=True):
            run_s = mean_s if here.leaves_s is None or there.arrives_s is None else there.arrives_s - here.leaves_s
            runs_s[hop] = min(runs_s[hop], run_s)
    return runs_s


def _overtaking(trips: list[Trip], facings: dict[Run, list[Facing]]) -> set[Hop]:
    """The hops on which a trip gets ahead of one that makes more calls."""
    hops = {hop for own in facings.values() for hop in _hops(own)}
    spans: dict[Run, list[tuple[Hop, int, int]]] = {}
    for run, own in facings.items():
        legs = _hops(own)
        pairs = ((first, last) for first in range(len(legs)) for last in range(first, len(legs)))
        spans[run] = [
            (hop, first, last + 1) for first, last in pairs if (hop := (legs[first][0], legs[last][1])) in hops
        ]
    timed = defaultdict[Hop, list[tuple[int, int, bool]]](list)
    for trip in trips:
        shifts_s = [shift_s for span in trip.shifts_s or [range(1)] for shift_s in span]
        for hop, first, last in spans.get(trip.stops, ()):
            from_s, to_s = trip.calls[first].leaves_s, trip.calls[last].leaves_s
            if from_s is not None and to_s is not None and len(set(trip.stops[first:last])) == last - first:
                timed[hop] += [(from_s + shift_s, to_s + shift_s, last == first + 1) for shift_s in shifts_s]
    found = set()
    for hop, own_s in timed.items():
        slowest_s = 0
        for _, to_s, is_direct in sorted(own_s):
            found |= {hop} if is_direct and to_s < slowest_s else set()
            slowest_s = slowest_s if is_direct else max(slowest_s, to_s)
    return found


def _in_order(runs: list[list[Facing]]) -> tuple[Stop, ...]:
    """The forward order of the first run, with each other station between its neighbours, and the branches last."""
    order: list[Stop] = []
    for facings in runs:
        stops = [stop for stop, _ in (facings if facings[0][1] else reversed(facings))]
        for index, stop in enumerate(stops):
            if stop in order:
                continue
            after = next((order.index(later) for later in stops[index:] if later in order), None)
            before = order.index(stops[index - 1]) if index else None
            if before is not None and after is not None and before < after:
                own_m = apart_m(order[before], stop) or 0
                nearer = sum((apart_m(order[before], other) or 0) < own_m for other in order[before + 1 : after])
                order.insert(before + 1 + nearer, stop)
            else:
                order.insert(0 if before is None and after == 0 else len(order), stop)
    return tuple(order)


def _closing(ways: list[Way]) -> list[Way]:
    """From the last station back to the first, in each direction."""
    starts, ends = [here for here, _ in ways], [there for _, there in ways]
    firsts, lasts = sorted(set(starts) - set(ends)), sorted(set(ends) - set(starts))
    closing = [(last, first) for last in lasts for first in firsts if last.is_forward == first.is_forward]
    is_plain = len(set(starts)) == len(set(ends)) == len(ways) and len(firsts) == len(closing) == 2
    if not is_plain or any(here.is_forward != there.is_forward for here, there in ways):
        raise refusal("--loop", "cannot apply: the route has branches or a turning loop, so it has no two ends to join")
    return closing
