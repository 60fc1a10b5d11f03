"""Gives each run its place along the line.

Places follow from the lengths. Where those do not add up round a mesh, its longest run is stretched. A run that comes
back facing the other way is folded in two, and one that comes back facing the same way closes a ring.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import combinations, count, pairwise

from stations.schematic.runs import Cut, Joint, Port, Run, crossings_of, middle_of, runs_of
from stations.spec.network import Network

# A line that meets its own station, or crosses itself, this much further on has turned round in between.
SAME_STATION_MM = 600_000
SAME_CROSSING_MM = 300_000
# A fold is drawn as a curve, which takes this much of the track on each side.
CURVE_MM = 30_000
MOST_SQUEEZE = 3
# A wye's folded leg stays this far from the points where the other two part, so that it fits between them.
WYE_ROOM_MM = 270_000


@dataclass(frozen=True, slots=True, eq=False)
class Placed:
    """A run that goes from left to right."""

    run: Run
    from_mm: int
    to_mm: int

    def place_mm(self, along_mm: float) -> float:
        return self.from_mm + (self.to_mm - self.from_mm) * along_mm / self.run.length_mm


@dataclass(frozen=True, slots=True)
class Places:
    runs: list[Placed]
    folds: set[Joint]
    loop_mm: int | None
    # Where a wye's folded leg meets another, which keeps the lane whichever is normal.
    wye_legs: dict[Joint, Run]


@dataclass(frozen=True, slots=True)
class _Edge:
    """A run, or with no length a tie: two cuts that lie at the same place."""

    first: Port
    last: Port
    length_mm: int = 0

    def both_ways(self) -> tuple["_Edge", "_Edge"]:
        return self, _Edge(self.last, self.first, self.length_mm)


@dataclass(slots=True)
class _Survey:
    """Goes out from one joint by the shortest ways, so that a turning loop is folded at its far end."""

    runs: list[Run]
    # 1 where a joint's side 1 is to the right.
    facing: dict[Joint, int] = field(default_factory=dict)
    at_mm: dict[Joint, int] = field(default_factory=dict)
    root_of: dict[Joint, Joint] = field(default_factory=dict)
    # Each from left to right.
    straight: list[Run] = field(default_factory=list)
    loop_mm: int | None = None

    @staticmethod
    def of(runs: list[Run], ties: Iterable[_Edge] = ()) -> "_Survey":
        survey, edges = _Survey(runs), defaultdict(list)
        for edge in (*(_Edge(run.first, run.last, run.length_mm) for run in runs), *ties):
            for each in edge.both_ways():
                edges[each.first[0]].append(each)
        for root in sorted(edges, key=lambda joint: len(edges[joint]) > 1):
            turn = count()
            todo = [(0, next(turn), root, edges[root][0].first[1], 0)]
            while todo:
                run_mm, _, joint, facing, at_mm = heappop(todo)
                if joint not in survey.facing:
                    survey.facing[joint], survey.at_mm[joint], survey.root_of[joint] = facing, at_mm, root
                    for edge in edges[joint]:
                        way, (other, side) = survey.way(edge.first), edge.last
                        found = (other, -way * side, at_mm + way * edge.length_mm)
                        heappush(todo, (run_mm + edge.length_mm, next(turn), *found))
        if survey.way(runs[0].first) < 0:
            survey.facing = {joint: -facing for joint, facing in survey.facing.items()}
            survey.at_mm = {joint: -at_mm for joint, at_mm in survey.at_mm.items()}
        survey.straight = [
            run if survey.way(run.first) > 0 else run.reversed() for run in runs if not survey.folds(run)
        ]
        survey.loop_mm = max((sum(run.length_mm for run in ring) for ring in _rings(survey.straight)), default=None)
        return survey

    def way(self, port: Port) -> int:
        """1 if what leaves there goes to the right."""
        return self.facing[port[0]] * port[1]

    def folds(self, run: Run) -> bool:
        return self.way(run.first) == self.way(run.last)

    def wyes(self) -> dict[Run, tuple[Joint, dict[Joint, Run]]]:
        """For each folded leg, the joint where the other two part, and the one that leads to each of its ends."""
        at_port: dict[Port, dict[Port, Run]] = defaultdict(dict)
        for run in self.straight:
            at_port[run.first][run.last] = at_port[run.last][run.first] = run
        found = {}
        for run in filter(self.folds, self.runs):
            ones, others = at_port[run.first], at_port[run.last]
            if run.first != run.last and (apex := next((port for port in ones if port in others), None)):
                found[run] = apex[0], {run.first[0]: ones[apex], run.last[0]: others[apex]}
        return found

    def laps_mm(self, apart_mm: int) -> int:
        return round(apart_mm / self.loop_mm) * self.loop_mm if self.loop_mm else 0

    def leads(self, start: Joint, goal: Joint) -> bool:
        """Whether the one lies further along the same rails as the other."""
        after = defaultdict(list)
        for run in self.straight:
            after[run.first[0]].append(run.last[0])
        seen, todo = {start}, [start]
        while todo:
            todo += (fresh := [joint for joint in after[todo.pop()] if joint not in seen])
            seen.update(fresh)
        return goal in seen


def places_of(network: Network) -> Places:
    crossings, ties = crossings_of(network), _ties(network)
    cuts = [cut for pair in crossings for cut in pair]
    cuts += [cut for tie in ties for cut, _ in (tie.first, tie.last) if isinstance(cut, tuple)]
    survey = _Survey.of(runs_of(network, cuts), ties)
    wyes = survey.wyes()
    legs = {joint: leg for _, own in wyes.values() for joint, leg in own.items()}
    at_mm, laps_mm = _settled(survey, [*crossings, *((tie.first[0], tie.last[0]) for tie in ties)], {*legs.values()})
    placed = [Placed(run, at_mm[run.first[0]], at_mm[run.last[0]] + laps_mm[run]) for run in survey.straight]
    folds: set[Joint] = set()
    for run in filter(survey.folds, survey.runs):
        way, from_mm = survey.way(run.first), at_mm[run.first[0]]
        to_mm = at_mm[run.last[0]] + survey.laps_mm(from_mm - at_mm[run.last[0]])
        fold_mm = _fold_mm(run, (run.length_mm + way * (to_mm - from_mm)) // 2, network)
        tip_mm = way * max(way * from_mm + fold_mm, way * to_mm + run.length_mm - fold_mm)
        if run in wyes:
            apex_mm = at_mm[wyes[run][0]] + survey.laps_mm(from_mm - at_mm[wyes[run][0]])
            least_mm = max(way * from_mm, way * to_mm) + CURVE_MM
            tip_mm = way * min(way * tip_mm, max(least_mm, way * apex_mm - WYE_ROOM_MM))
        folds.add(tip := ("", len(folds)))
        for half, end_mm in zip(run.split(fold_mm, (tip, 1)), (from_mm, to_mm), strict=True):
            placed.append(Placed(half, end_mm, tip_mm) if way > 0 else Placed(half.reversed(), tip_mm, end_mm))
    return Places(placed, folds, survey.loop_mm, legs)


def _ties(network: Network) -> list[_Edge]:
    middles: dict[str, list[Cut]] = defaultdict(list)
    for slug, platform in network.platforms.items():
        middles[network.station_of[slug].slug].append(middle_of(platform, network))
    crossings, stations = crossings_of(network), [pair for own in middles.values() for pair in combinations(own, 2)]
    survey = _Survey.of(runs_of(network, [cut for pair in (*crossings, *stations) for cut in pair]))
    passed_twice = [
        (one, other)
        for one, other in stations
        if survey.facing[one] == survey.facing[other] or any(network.tracks[cut[0]].two_way for cut in (one, other))
    ]
    folding = [*_folding(survey, crossings, SAME_CROSSING_MM), *_folding(survey, passed_twice, SAME_STATION_MM)]
    return [*folding, *_joining(survey, crossings, stations)]


def _folding(survey: _Survey, pairs: list[tuple[Cut, Cut]], least_mm: int) -> Iterator[_Edge]:
    """Where a line comes back to its own station or crossing."""
    for one, other in pairs:
        apart_mm = survey.at_mm[one] - survey.at_mm[other]
        is_far = survey.root_of[one] == survey.root_of[other] and abs(apart_mm - survey.laps_mm(apart_mm)) > least_mm
        if is_far and (survey.leads(one, other) or survey.leads(other, one)):
            yield _Edge((one, 1), (other, survey.facing[one] * survey.facing[other]))


def _joining(survey: _Survey, crossings: list[tuple[Cut, Cut]], stations: list[tuple[Cut, Cut]]) -> Iterator[_Edge]:
    """Parts that no track joins lie the way round in which their crossings and stations agree best.

    Where that leaves a choice, they run opposite ways, as at a station or a flat junction.
    """
    facing, at_mm, part_of = dict(survey.facing), dict(survey.at_mm), dict(survey.root_of)
    for one, other in (*stations, *crossings):
        if (own := part_of[one]) == (joined := part_of[other]):
            continue
        pairs = (way for pair in (*crossings, *stations) for way in (pair, pair[::-1]))
        shared = [(a, b) for a, b in pairs if (part_of[a], part_of[b]) == (own, joined)]
        usual = -facing[one] * facing[other]
        offsets_mm = {way: [at_mm[a] - way * at_mm[b] for a, b in shared] for way in (usual, -usual)}
        misfits_mm = {way: max(own_mm) - min(own_mm) for way, own_mm in offsets_mm.items()}
        is_turned = not survey.loop_mm and misfits_mm[-usual] + SAME_CROSSING_MM < misfits_mm[usual]
        mirror = -usual if is_turned else usual
        for joint in [joint for joint, part in part_of.items() if part == joined]:
            facing[joint], part_of[joint] = mirror * facing[joint], own
            at_mm[joint] = mirror * at_mm[joint] + offsets_mm[mirror][0]
        a, b = shared[0]
        yield _Edge((a, 1), (b, -facing[a] * facing[b]))


def _settled(
    survey: _Survey, tied: list[tuple[Joint, Joint]], wye_legs: set[Run]
) -> tuple[dict[Joint, int], dict[Run, int]]:
    """The place of each joint, and how many laps on each straight run ends. The shortest runs are kept to scale."""
    found_mm, laps_mm = survey.at_mm, {}
    for run in survey.straight:
        laps_mm[run] = survey.laps_mm(found_mm[run.first[0]] + run.length_mm - found_mm[run.last[0]])
    # A second ring that is much shorter than the first is stretched to it.
    for ring in _rings([run for run in survey.straight if not laps_mm[run]]):
        laps_mm[ring[0]] = survey.loop_mm or 0
    drawn_mm = {run: max(run.length_mm, (run in wye_legs) * (WYE_ROOM_MM + 2 * CURVE_MM)) for run in survey.straight}
    steps = [(run.length_mm, run.first[0], run.last[0], drawn_mm[run] - laps_mm[run]) for run in survey.straight]
    steps += [(0, one, other, survey.laps_mm(found_mm[other] - found_mm[one])) for one, other in tied]
    near = defaultdict(list)
    for length_mm, one, other, step_mm in steps:
        near[one].append((length_mm, other, step_mm))
        near[other].append((length_mm, one, -step_mm))
    at_mm: dict[Joint, int] = {}
    for root in dict.fromkeys(survey.root_of.values()):
        turn = count()
        todo = [(0, next(turn), root, 0)]
        while todo:
            _, _, joint, own_mm = heappop(todo)
            if joint not in at_mm:
                at_mm[joint] = own_mm
                for length_mm, other, step_mm in near[joint]:
                    heappush(todo, (length_mm, next(turn), other, own_mm + step_mm))
    before = _arriving(run for run in survey.straight if not laps_mm[run])
    for joint in TopologicalSorter(before).static_order():
        for start, run in before.get(joint, {}).items():
            at_mm[joint] = max(at_mm[joint], at_mm[start] + run.length_mm // MOST_SQUEEZE)
    return at_mm, laps_mm


def _arriving(runs: Iterable[Run]) -> dict[Joint, dict[Joint, Run]]:
    """The shortest run to each joint from each of its neighbours."""
    before: dict[Joint, dict[Joint, Run]] = defaultdict(dict)
    for run in sorted(runs, key=lambda run: -run.length_mm):
        before[run.last[0]][run.first[0]] = run
    return dict(before)


def _rings(runs: list[Run]) -> Iterator[list[Run]]:
    """Each has its longest run first, and without those there is no ring left."""
    while True:
        before = _arriving(runs)
        try:
            TopologicalSorter(before).prepare()
            return
        except CycleError as error:
            ring = sorted((before[end][start] for start, end in pairwise(error.args[1])), key=lambda r: -r.length_mm)
        yield ring
        runs = [run for run in runs if run is not ring[0]]


def _fold_mm(run: Run, wanted_mm: int, network: Network) -> int:
    """As near to that as it can be without bending a platform."""
    decks_mm = [(low_mm, high_mm) for _, low_mm, high_mm, _ in run.platforms(network)]
    for room_mm in (CURVE_MM, CURVE_MM // 3):
        least_mm = min(2 * room_mm, run.length_mm // 2)
        edges_mm = [mm for low_mm, high_mm in decks_mm for mm in (low_mm - room_mm, high_mm + room_mm)]
        choices_mm = [min(max(mm, least_mm), run.length_mm - least_mm) for mm in (wanted_mm, *edges_mm)]
        if clear_mm := [mm for mm in choices_mm if not any(a - room_mm < mm < b + room_mm for a, b in decks_mm)]:
            return min(clear_mm, key=lambda mm: abs(mm - wanted_mm))
    return choices_mm[0]
