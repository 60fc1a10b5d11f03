"""Says which way each trip faces at each of its stations. A feed's direction_id is optional, and wrong on a loop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import networkx

from stations.importers.gtfs.stops import Stop, metres_between

# A station, and whether a train there runs forward.
Facing = tuple[Stop, bool]

# Where there are no coordinates.
USUAL_GAP_M = 1_000
# Any known way is likelier than a new one, and a new one is likelier to keep its direction than to turn.
NEW_WAY_M = 1e8
NEW_TURN_M = 1.5e8


def apart_m(here: Stop, there: Stop) -> float | None:
    return metres_between(here.at, there.at) if here.at and there.at else None


def facings_of(runs: Sequence[tuple[Stop, ...]], is_forward: bool) -> dict[tuple[Stop, ...], list[Facing]]:
    """Of the runs that are joined to the first, whose direction is given. A station where one reverses comes twice."""
    atlas, found = _Atlas(), dict[tuple[Stop, ...], list[Facing]]()
    left = list(runs)
    while left:
        # One that shares a single station can only be told by the map, so it waits for the others.
        run = next((run for least in (2, 1) for run in left if sum(map(atlas.knows, set(run))) >= least), None)
        if run is None and found:
            break
        left.remove(run := run or left[0])
        found[run] = atlas.follow(run, None if found else is_forward)
    return found


@dataclass(slots=True)
class _Atlas:
    # Each run so far, and its mirror image.
    graph: "networkx.DiGraph[Facing]" = field(default_factory=networkx.DiGraph)

    def knows(self, stop: Stop) -> bool:
        return (stop, True) in self.graph

    def follow(self, run: tuple[Stop, ...], is_forward: bool | None) -> list[Facing]:
        facings: list[Facing] = []
        for piece in _pieces(run):
            if facings:
                is_forward = facings[-1][1] != (piece[1] == facings[-2][0])
            own = self._likeliest(piece, is_forward)
            for (here, sense), (there, onward) in pairwise(own):
                gap_m = apart_m(here, there) or USUAL_GAP_M
                self.graph.add_edge((here, sense), (there, onward), weight=gap_m)
                self.graph.add_edge((there, not onward), (here, not sense), weight=gap_m)
            facings += own[1:] if facings[-1:] == own[:1] else own
        return facings

    def _likeliest(self, piece: tuple[Stop, ...], is_forward: bool | None) -> list[Facing]:
        """The shortest way through the stations that are known. A new one faces as the one before it."""
        if is_forward is None and not any(map(self.knows, piece)):
            is_forward = True
        known = [stop for index, stop in enumerate(piece) if self.knows(stop) or (not index and is_forward is not None)]
        if is_forward is None and len(known) == 1:
            is_forward = self._by_the_map(piece, known[0])
        best = [(0.0, [sense]) for sense in (True, False) if is_forward in (None, sense)]
        for here, there in pairwise(known):
            best = [
                min(
                    (
                        (so_far_m + self._way_m((here, own[-1]), (there, sense)), [*own, sense])
                        for so_far_m, own in best
                    ),
                    key=lambda each: each[0],
                )
                for sense in (True, False)
            ]
        senses = dict(zip(known, min(best, key=lambda each: each[0])[1], strict=True))
        sense = senses[known[0]]
        return [(stop, sense := senses.get(stop, sense)) for stop in piece]

    def _way_m(self, here: Facing, there: Facing) -> float:
        try:
            return float(networkx.bidirectional_dijkstra(self.graph, here, there)[0])
        except (networkx.NetworkXNoPath, networkx.NodeNotFound):
            return NEW_WAY_M if here[1] == there[1] else NEW_TURN_M

    def _by_the_map(self, piece: tuple[Stop, ...], junction: Stop) -> bool:
        """A branch carries on past the end of the line, or else leaves it at the smaller angle."""
        is_outward = junction != piece[-1]
        beyond = piece[piece.index(junction) + (1 if is_outward else -1)]

        def fit(sense: bool) -> tuple[bool, float]:
            behind = [stop for stop, _ in self.graph.predecessors((junction, sense))]
            further_m = [(apart_m(stop, beyond) or 0) - (apart_m(stop, junction) or 0) for stop in behind]
            return not self.graph.out_degree((junction, sense)), max(further_m, default=0)

        return max((True, False), key=fit) == is_outward


def _pieces(run: tuple[Stop, ...]) -> Iterator[tuple[Stop, ...]]:
    """With no station twice in one. Each begins where the last ended."""
    first = 0
    for index, stop in enumerate(run):
        if stop in run[first:index]:
            yield run[first:index]
            first = index - 1
    yield run[first:]
