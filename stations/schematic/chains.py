"""Joins runs into chains. A chain follows normal points and keeps to one lane, or is a diagonal between two lanes."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf

from stations.schematic.places import Placed, Places
from stations.schematic.runs import Joint, crossings_of
from stations.spec import PointsSpec
from stations.spec.network import Network

LONGEST_DIAGONAL_MM = 300_000

# A line through a joint: the run that arrives from the left, and the one that leaves to the right.
Through = tuple[Placed, Placed]


@dataclass(slots=True, eq=False)
class Chain:
    runs: list[Placed]
    # Its ends. A ring has none.
    joints: tuple[Joint, ...]
    length_mm: int
    is_diagonal: bool = False

    @property
    def from_mm(self) -> int:
        return self.runs[0].from_mm

    @property
    def sense(self) -> int:
        """1 if its trains mostly run to the right, and 0 if it is all two-way."""
        total_mm = sum(p.sense * p.length_mm for each in self.runs for p in each.run.pieces if not p.track.two_way)
        return (total_mm > 0) - (total_mm < 0)

    def offset_mm(self, placed: Placed) -> int:
        return sum(each.to_mm - each.from_mm for each in self.runs[: self.runs.index(placed)])


@dataclass(slots=True)
class Chains:
    network: Network
    places: Places
    # The two cuts of a crossing are one joint.
    merged: dict[Joint, Joint] = field(default_factory=dict)
    lines: dict[Joint, list[Through]] = field(default_factory=dict)
    # At a slip or a crossing, the line that leaves its lane to cross the other.
    crossers: dict[Joint, Through] = field(default_factory=dict)
    of_run: dict[Placed, Chain] = field(default_factory=dict)

    @staticmethod
    def of(network: Network, places: Places) -> "Chains":
        chains = Chains(network, places)
        chains._find_lines()
        chains._join()
        for joint, lines in chains.lines.items():
            # The diagonals of a scissors cross as they are.
            if len(lines) == 2 and not all(chains.of_run[left].is_diagonal for left, _ in lines):
                chains.crossers[joint] = min(lines[::-1], key=chains._firmness)
                lines.remove(chains.crossers[joint])
        chains._join()
        return chains

    @property
    def level(self) -> list[Chain]:
        return [chain for chain in dict.fromkeys(self.of_run.values()) if not chain.is_diagonal]

    def ends(self, placed: Placed) -> tuple[Joint, Joint]:
        left, right = placed.run.first[0], placed.run.last[0]
        return self.merged.get(left, left), self.merged.get(right, right)

    def host(self, joint: Joint) -> Chain | None:
        """The chain in whose lane a joint lies."""
        return next((c for left, _ in self.lines.get(joint, ()) if not (c := self.of_run[left]).is_diagonal), None)

    def _find_lines(self) -> None:
        arms: dict[Joint, tuple[dict[str, Placed], dict[str, Placed]]] = defaultdict(lambda: ({}, {}))
        for placed in self.places.runs:
            arms[placed.run.last[0]][0][placed.run.pieces[-1].track.slug] = placed
            arms[placed.run.first[0]][1][placed.run.pieces[0].track.slug] = placed
        self.merged = {other: one for one, other in crossings_of(self.network)}
        for joint, (arriving, leaving) in arms.items():
            junction = self.network.junction_at.get(joint) if isinstance(joint, str) else None
            pairs = [(one, other) for one in arriving for other in leaving]
            leg = self.places.wye_legs.get(joint) if junction and isinstance(junction.spec, PointsSpec) else None
            if leg:
                pairs = [(one, other) for one, other in pairs if leg in (arriving[one].run, leaving[other].run)]
            else:
                pairs = [pair for pair in pairs if junction.lie_between(*pair) == "normal"] if junction else pairs[:1]
            if junction and not isinstance(junction.spec, PointsSpec):
                first_track = junction.spec.first_track
                pairs.sort(key=lambda pair: first_track not in pair)
            own = self.lines.setdefault(self.merged.get(joint, joint), [])
            own += [(arriving[one], leaving[other]) for one, other in pairs]

    def _join(self) -> None:
        after = dict(line for lines in self.lines.values() for line in lines)
        followers, self.of_run = set(after.values()), {}
        for first in sorted(self.places.runs, key=followers.__contains__):
            if first not in self.of_run:
                runs = [first]
                while runs[-1] in after and after[runs[-1]] is not first:
                    runs.append(after[runs[-1]])
                joints = () if first in followers else (self.ends(first)[0], self.ends(runs[-1])[1])
                chain = Chain(runs, joints, sum(each.to_mm - each.from_mm for each in runs))
                self.of_run |= dict.fromkeys(runs, chain)
        for chain in sorted(dict.fromkeys(self.of_run.values()), key=lambda chain: chain.length_mm):
            chain.is_diagonal = self._is_crossover(chain)

    def _is_crossover(self, chain: Chain) -> bool:
        hosts = {self.host(joint) for joint in chain.joints}
        inner = [self.ends(placed)[0] for placed in chain.runs[1:]]
        return (
            len(hosts - {None, chain}) == 2
            and chain.length_mm <= LONGEST_DIAGONAL_MM
            and all(len(self.lines[joint]) == 2 for joint in inner)
            and not any(any(placed.run.platforms(self.network)) for placed in chain.runs)
        )

    def _firmness(self, line: Through) -> tuple[bool, float, int]:
        """Of two lines that cross, the one that has just branched off is still on its way to its lane."""
        chain = self.of_run[line[0]]
        before_mm = chain.offset_mm(line[1])
        ends = zip(chain.joints, (before_mm, chain.length_mm - before_mm), strict=False)
        nearest_mm = min((apart_mm for joint, apart_mm in ends if self.lines.get(joint)), default=inf)
        return not chain.is_diagonal, nearest_mm, chain.length_mm
