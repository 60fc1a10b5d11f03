"""Turns places and lanes into the corners of each track."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import cos, pi, sin
from statistics import fmean

from stations.schematic.chains import Chain, Chains
from stations.schematic.places import CURVE_MM, Placed
from stations.schematic.runs import Joint

# A track changes lane within this distance for each lane, unless a platform or a joint comes first.
BEND_MM = 45_000
LEAST_BEND_MM = 10_000
CURVE_CORNERS = 6

# How far along its track or run, how far along the line, and the lane.
Corner = tuple[float, float, float]


def spot_on(corners: Sequence[Corner], along: float) -> tuple[float, float]:
    """The place along the line, and the lane. Beyond its ends, a track runs on level."""
    pairs = list(pairwise(corners))
    here, there = next((pair for pair in pairs if along <= pair[1][0]), pairs[-1])
    share = (along - here[0]) / (there[0] - here[0] or 1)
    return here[1] + share * (there[1] - here[1]), here[2] + min(1, max(0, share)) * (there[2] - here[2])


@dataclass(slots=True)
class _Shaper:
    chains: Chains
    lanes: dict[Chain, float]
    ending_at: dict[Joint, list[Chain]] = field(default_factory=lambda: defaultdict(list))

    def lane_at(self, joint: Joint) -> float:
        chains = self.chains
        if host := chains.host(joint):
            return self.lanes[host]
        if lines := chains.lines.get(joint):
            return fmean(self._on_diagonal(right) for _, right in lines)
        return fmean(self.lanes[chain] for chain in self.ending_at[joint])

    def corners(self, placed: Placed) -> list[Corner]:
        length_mm, joints = placed.run.length_mm, self.chains.ends(placed)
        chain, lanes = self.chains.of_run[placed], [self.lane_at(joint) for joint in joints]
        if chain.is_diagonal:
            return [(0, placed.from_mm, lanes[0]), (length_mm, placed.to_mm, lanes[1])]
        own = self.lanes[chain]
        decks_mm = [(low, length_mm - high) for _, low, high, _ in placed.run.platforms(self.chains.network)]
        most_mm = length_mm / (1 + (own not in lanes))
        corners: list[Corner] = []
        for end, (joint, lane) in enumerate(zip(joints, lanes, strict=True)):
            room_mm = min(most_mm, max(LEAST_BEND_MM, min((ends[end] for ends in decks_mm), default=most_mm)))
            inward = [(0.0, placed.place_mm(end * length_mm), lane)]
            if joint in self.chains.places.folds:
                inward = self._curve(placed, end, min(room_mm, CURVE_MM), own, lane)
            elif lane != own:
                squeeze = length_mm / (placed.to_mm - placed.from_mm or 1)
                bend_mm = min(room_mm, abs(own - lane) * self._slope_mm(joint) * abs(squeeze))
                inward.append((bend_mm, placed.place_mm(abs(end * length_mm - bend_mm)), own))
            corners += [(length_mm - mm, at_mm, across) for mm, at_mm, across in inward[::-1]] if end else inward
        return corners

    def _curve(self, placed: Placed, end: int, length_mm: float, own: float, tip: float) -> list[Corner]:
        """A quarter of an ellipse, from its tip. A wider one reaches further, so that it clears those within it."""
        from_mm = placed.place_mm(abs(end * placed.run.length_mm - length_mm))
        reach_mm = (1 if end else -1) * (CURVE_MM + BEND_MM * abs(own - tip))
        shares = [step / CURVE_CORNERS for step in range(CURVE_CORNERS + 1)]
        tip_mm = placed.place_mm(end * placed.run.length_mm) + reach_mm
        return [
            (s * length_mm, from_mm + (tip_mm - from_mm) * cos(s * pi / 2), tip + (own - tip) * sin(s * pi / 2))
            for s in shares
        ]

    def _slope_mm(self, joint: Joint) -> float:
        """A line that crosses another goes on as it came, but no steeper than its neighbours."""
        for placed in self.chains.crossers.get(joint, ()):
            left, right = map(self.lane_at, self.chains.ends(placed))
            if self.chains.of_run[placed].is_diagonal and left != right:
                return max(BEND_MM, abs((placed.to_mm - placed.from_mm) / (left - right)))
        return BEND_MM

    def _on_diagonal(self, placed: Placed) -> float:
        """The lane where that run begins."""
        chain = self.chains.of_run[placed]
        left, right = map(self.lane_at, chain.joints)
        return left + (right - left) * chain.offset_mm(placed) / (chain.length_mm or 1)


def shapes_of(chains: Chains, lanes: dict[Chain, float]) -> dict[str, list[Corner]]:
    """In metres, with the first track beginning at 0."""
    shaper, loop_mm = _Shaper(chains, lanes), chains.places.loop_mm
    for chain in lanes:
        for joint in chain.joints:
            shaper.ending_at[joint].append(chain)
    parts: dict[str, list[list[Corner]]] = {slug: [] for slug in chains.network.tracks}
    for placed in chains.places.runs:
        corners = shaper.corners(placed)
        for from_mm, piece in placed.run.laid_out():
            to_mm = from_mm + piece.length_mm
            stops_mm = [from_mm, *(mm for mm, _, _ in corners if from_mm < mm < to_mm), to_mm]
            part = [(piece.from_mm + piece.sense * (mm - from_mm), *spot_on(corners, mm)) for mm in stops_mm]
            parts[piece.track.slug].append(part[:: piece.sense])
    shapes = {slug: _joined(sorted(own), loop_mm) for slug, own in parts.items()}
    zero_mm = next(iter(shapes.values()))[0][1]
    return {
        slug: [(round(mm) / 1000, round(at_mm - zero_mm) / 1000, round(lane, 3)) for mm, at_mm, lane in shape]
        for slug, shape in shapes.items()
    }


def _joined(parts: list[list[Corner]], loop_mm: int | None) -> list[Corner]:
    """In one piece even across the seam of a ring, and with no corner where it runs straight on."""
    shape = parts[0][:1]
    for part in parts:
        laps_mm = round((shape[-1][1] - part[0][1]) / loop_mm) * loop_mm if loop_mm else 0
        for along_mm, at_mm, lane in part[1:]:
            corner = (along_mm, at_mm + laps_mm, lane)
            if len(shape) > 1:
                straight_mm, straight_lane = spot_on([shape[-2], corner], shape[-1][0])
                if abs(straight_mm - shape[-1][1]) < 1 and abs(straight_lane - shape[-1][2]) < 0.001:
                    shape.pop()
            shape.append(corner)
    return shape
