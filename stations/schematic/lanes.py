"""Gives each chain its lane, so that tracks cross only where the line says that they do.

Trains keep to the right, a loop lies outside the track that it leaves, and a siding for two lines lies between them.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from statistics import fmean

from stations.schematic.chains import Chain, Chains
from stations.schematic.places import Placed
from stations.schematic.runs import Joint

# Chains in one lane are drawn at least this far apart.
GAP_MM = 60_000
# Tracks that run side by side for longer than this have a lane between them, for the trains' names.
LONG_MM = 600_000
# What each blemish costs.
CROSSING_MISSED, TRACKS_CROSSED, STATION_PARTED, KEEPS_LEFT, PLATFORM_INSIDE, LOOP_INSIDE = 30, 10, 3, 2, 0.75, 0.5
FANS_INWARD = 1
SIFTINGS = 3
# A chain is tried in so many gaps, around the one that it has or that its first neighbour has.
MOST_TRIED = 16


@dataclass(frozen=True, slots=True)
class _Deck:
    station: str
    at_mm: float
    # 1 if it is below its track.
    side: int


@dataclass(slots=True)
class _Order:
    """Finds the order of the chains from top to bottom. A height means nothing but its place in that order."""

    chains: Chains
    decks: dict[Chain, list[_Deck]] = field(default_factory=lambda: defaultdict(list))
    beside: dict[Chain, list[Chain]] = field(default_factory=lambda: defaultdict(list))
    linked: dict[Chain, list[Chain]] = field(default_factory=lambda: defaultdict(list))
    # The cost of three chains lying with the second between the others, or of two with the first above.
    costs: dict[Chain, list[tuple[float, tuple[Chain, ...]]]] = field(default_factory=lambda: defaultdict(list))
    heights: dict[Chain, float] = field(default_factory=dict)

    def overlap_mm(self, one: Chain, other: Chain) -> float:
        """Negative for a gap."""
        loop_mm = self.chains.places.loop_mm or 0
        ahead_mm = (other.from_mm - one.from_mm) % loop_mm if loop_mm else other.from_mm - one.from_mm
        return max(min(one.length_mm, mm + other.length_mm) - max(0, mm) for mm in (ahead_mm, ahead_mm - loop_mm))

    def spans(self, chain: Chain, at_mm: float) -> bool:
        loop_mm, along_mm = self.chains.places.loop_mm, at_mm - chain.from_mm
        return not chain.joints or 0 < (along_mm % loop_mm if loop_mm else along_mm) < chain.length_mm

    def survey(self) -> None:
        chains, network = self.chains, self.chains.network
        for one, other in combinations(chains.level, 2):
            if self.overlap_mm(one, other) > -GAP_MM:
                self.beside[one].append(other)
                self.beside[other].append(one)
        at_station: dict[str, dict[Chain, float]] = defaultdict(dict)
        for placed, chain in chains.of_run.items():
            for platform, low_mm, high_mm, side in placed.run.platforms(network):
                deck = _Deck(network.station_of[platform.slug].slug, placed.place_mm((low_mm + high_mm) / 2), side)
                self.decks[chain].append(deck)
                at_station[deck.station][chain] = deck.at_mm
        for one, other, at_mm in self._links():
            self._link(one, other, at_mm, TRACKS_CROSSED)
        for chain in chains.level:
            # Sidings fan out from their lead, away from the line that it has left.
            for lead in filter(None, map(chains.host, chain.joints)):
                for line in set(filter(None, map(chains.host, lead.joints))) - {chain}:
                    self._cost(-FANS_INWARD, line, lead, chain)
        for own in at_station.values():
            for one, other in combinations(own, 2):
                if self.spans(other, own[one]):
                    self._link(one, other, own[one], STATION_PARTED / (len(own) - 1))
        for joint, (left, right) in chains.crossers.items():
            before, host, after = self._leads_to(left, 0), chains.host(joint), self._leads_to(right, 1)
            if before and host and after:
                self._cost(-CROSSING_MISSED, before, host, after)

    def sift(self) -> None:
        """Lays the chains one by one where each costs least, and then tries each again."""
        todo = sorted(self.chains.level, key=lambda chain: -chain.length_mm)
        ready = {chain for chain in todo if 2 * chain.length_mm > todo[0].length_mm}
        while todo:
            chain = next((chain for chain in todo if chain in ready), todo[0])
            todo.remove(chain)
            ready.update(self.linked[chain])
            self._lay(chain)
        for chain in [*self.heights][::-1] * SIFTINGS:
            self._lay(chain)

    def _links(self) -> Iterator[tuple[Chain, Chain, float]]:
        """Where a track leads from one lane to another."""
        chains = self.chains
        folded: dict[Joint, Chain] = {}
        for chain in dict.fromkeys(chains.of_run.values()):
            hosts = [chains.host(joint) for joint in chain.joints]
            if chain.is_diagonal and hosts[0] and hosts[1]:
                yield hosts[0], hosts[1], chain.from_mm + chain.length_mm / 2
                continue
            for joint, host, way in zip(chain.joints, hosts, (-1, 1), strict=False):
                end_mm = chain.from_mm + (way > 0) * chain.length_mm
                if host:
                    yield chain, host, end_mm - way
                elif joint in chains.places.folds:
                    yield chain, folded.setdefault(joint, chain), end_mm + way * GAP_MM

    def _leads_to(self, placed: Placed, end: int) -> Chain | None:
        chain = self.chains.of_run[placed]
        return self.chains.host(chain.joints[end]) if chain.is_diagonal else chain

    def _link(self, one: Chain, other: Chain, at_mm: float, cost: float) -> None:
        if one is other:
            return
        short, long = sorted((one, other), key=lambda chain: chain.length_mm)
        for third in self.beside[short]:
            if third is not long and self.spans(third, at_mm):
                self._cost(cost, one, third, other)
        if long in self.linked[short]:
            return
        self.linked[short].append(long)
        self.linked[long].append(short)
        own, hosts = short.sense, long.sense
        outside = own or hosts or 1
        self._cost(KEEPS_LEFT if own * hosts < 0 else LOOP_INSIDE, *(short, long)[::outside])
        for chain, facing in ((short, long), (long, short)) if not own else ():
            for side in {deck.side for deck in self.decks[chain] if self.spans(facing, deck.at_mm)}:
                self._cost(PLATFORM_INSIDE, *(chain, facing)[::side])

    def _cost(self, cost: float, *chains: Chain) -> None:
        for chain in set(chains):
            self.costs[chain].append((cost, chains))

    def _lay(self, chain: Chain) -> None:
        heights = self.heights
        near = [other for other in (*self.linked[chain], *self.beside[chain]) if other in heights]
        taken = sorted({heights[other] for other in near}) or [0]
        usual = heights.get(chain, heights[near[0]] if near else 0)
        gaps = [taken[-1] + 1, *(fmean(pair) for pair in pairwise(taken)), taken[0] - 1]
        tried = [usual] * (chain in heights) + sorted(gaps, key=lambda gap: abs(gap - usual))[:MOST_TRIED]
        costs = [each for each in self.costs[chain] if all(other is chain or other in heights for other in each[1])]

        def cost_at(height: float) -> float:
            heights[chain] = height
            return sum(
                cost
                for cost, (first, second, *third) in costs
                if (heights[first] < heights[second]) == (not third or heights[second] < heights[third[0]])
            )

        heights[chain] = min(tried, key=cost_at)

    def spacing(self, upper: Chain, lower: Chain) -> int:
        sides = [
            {deck.side * inward for deck in self.decks[chain] if self.spans(other, deck.at_mm)}
            for chain, other, inward in ((upper, lower, 1), (lower, upper, -1))
        ]
        is_folded = bool({*upper.joints} & {*lower.joints} & self.chains.places.folds)
        is_long = self.overlap_mm(upper, lower) > LONG_MM
        return 2 if 1 in sides[0] | sides[1] or all(sides) or is_folded or is_long else 1


def lanes_of(chains: Chains) -> dict[Chain, float]:
    """Counted downward, with 0 in the middle."""
    order = _Order(chains)
    order.survey()
    order.sift()
    downward = sorted(order.heights, key=order.heights.__getitem__)
    lanes: dict[Chain, int] = {}
    above: dict[Chain, dict[Chain, int]] = {}
    below: dict[Chain, dict[Chain, int]] = defaultdict(dict)
    for chain in downward:
        near = (other for other in (*order.beside[chain], *order.linked[chain]) if other in lanes)
        above[chain] = {other: order.spacing(other, chain) for other in near}
        for other, spacing in above[chain].items():
            below[other][chain] = spacing
        lanes[chain] = max((lanes[other] + spacing for other, spacing in above[chain].items()), default=0)
    # All are now as high as they can be. Each moves to what it is linked with.
    for chain in (downward[::-1] + downward) * 2:
        wanted = round(fmean(lanes[other] for other in order.linked[chain] or [chain]))
        wanted = min([wanted, *(lanes[other] - spacing for other, spacing in below[chain].items())])
        lanes[chain] = max([wanted, *(lanes[other] + spacing for other, spacing in above[chain].items())])
    middle = (min(lanes.values()) + max(lanes.values())) // 2
    return {chain: lane - middle for chain, lane in lanes.items()}
