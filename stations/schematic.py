"""Lays a line out from its track graph: each node gets a place along the line, and a lane across it.

Places follow from the lengths, since the tracks at a joint run on from each other, and those at points fork.
Tracks that follow each other through normal points form a chain, and a chain keeps to one lane.
"""

from collections import deque
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from stations.spec import TrackSpec
from stations.spec.network import Network

# A track that changes lane does so within this distance.
BEND_M = 70
# Chains in one lane are drawn at least this far apart.
GAP_M = 60
# Going round a loop brings a track back to a known node at least this far from where it was.
LEAST_LOOP_M = 1_000


@dataclass(slots=True)
class _Placed:
    track: TrackSpec
    start_m: float
    # 1 if it runs to the right.
    sense: int

    @property
    def end_m(self) -> float:
        return self.start_m + self.sense * self.track.length_m

    def at(self, node: str) -> float:
        return self.start_m if node == self.track.from_node else self.end_m


@dataclass(slots=True)
class _Layout:
    network: Network
    placed: dict[str, _Placed] = field(default_factory=dict)
    nodes_m: dict[str, float] = field(default_factory=dict)
    loop_m: float | None = None

    def place_all(self) -> None:
        for track in self.network.tracks.values():
            if track.slug not in self.placed:
                self._spread(self._seed(track))

    def _seed(self, track: TrackSpec) -> _Placed:
        """A part that no track joins to the rest lies opposite a platform of the same station, if it has one."""
        network, part, todo = self.network, {track.slug: track}, [track]
        while todo:
            here = todo.pop()
            near = [t for node in (here.from_node, here.to_node) for t in network.tracks_at[node] if t.slug not in part]
            part |= {t.slug: t for t in near}
            todo += near
        for platform in (p for slug in part for p in network.platforms_on.get(slug, ())):
            for other in network.station_of[platform.slug].platforms:
                if known := self.placed.get(other.track):
                    middle_m = known.start_m + known.sense * (
                        other.stop_mark_m + (other.start_mm + other.end_mm) / 2000
                    )
                    own_m = platform.stop_mark_m + (platform.start_mm + platform.end_mm) / 2000
                    return _Placed(part[platform.track], middle_m + known.sense * own_m, -known.sense)
        return _Placed(track, 0, 1)

    def _spread(self, seed: _Placed) -> None:
        self.placed[seed.track.slug] = seed
        todo = deque([seed])
        while todo:
            here = todo.popleft()
            for node in (here.track.from_node, here.track.to_node):
                at_m = here.at(node)
                if abs(apart_m := at_m - self.nodes_m.setdefault(node, at_m)) >= LEAST_LOOP_M:
                    self.loop_m = self.loop_m or abs(apart_m)
                onward = here.sense if node == here.track.to_node else -here.sense
                junction = self.network.junction_at.get(node)
                for track in self.network.tracks_at[node]:
                    if track.slug not in self.placed:
                        away = (
                            onward if junction is None or junction.lie_between(here.track.slug, track.slug) else -onward
                        )
                        leaves = track.from_node == node
                        start_m = at_m if leaves else at_m + away * track.length_m
                        self.placed[track.slug] = _Placed(track, start_m, away if leaves else -away)
                        todo.append(self.placed[track.slug])

    def carries_on(self, node: str) -> list[TrackSpec]:
        """The tracks that keep their lane at a node."""
        junction = self.network.junction_at.get(node)
        spec = junction and junction.spec
        off = [getattr(spec, name, None) for name in ("reverse_track", "second_track", "second_onward_track")]
        return [t for t in self.network.tracks_at[node] if t.slug not in off]

    def chains(self) -> list[list[_Placed]]:
        chains, seen = [], set()
        for slug, first in self.placed.items():
            if slug not in seen:
                seen.add(slug)
                chain = [first]
                for member in chain:
                    for node in (member.track.from_node, member.track.to_node):
                        through = self.carries_on(node)
                        fresh = [t.slug for t in through if t.slug not in seen] if member.track in through else []
                        seen.update(fresh)
                        chain += [self.placed[each] for each in fresh]
                chains.append(chain)
        return sorted(chains, key=lambda chain: -sum(member.track.length_m for member in chain))

    def lanes(self) -> dict[str, float]:
        """By track. Trains keep to the right, and a siding between two lines lies between them."""
        lanes: dict[str, float] = {}
        taken: list[tuple[float, float, float]] = []
        for chain in self.chains():
            ends_m = [at_m for member in chain for at_m in (member.start_m, member.end_m)]
            low_m, high_m = min(ends_m), max(ends_m)
            nodes = [node for member in chain for node in (member.track.from_node, member.track.to_node)]
            near = self._lanes_near(nodes, lanes)
            if len(chain) == 1 and len(near) > 1 and all(chain[0].track not in self.carries_on(node) for node in nodes):
                continue
            sense = 1 if sum(member.sense * member.track.length_m for member in chain) > 0 else -1
            wanted = sum(near) / len(near) if near and min(near) < 0 < max(near) else sense
            for lane in (wanted + 2 * sense * step for step in count()):
                if not any(
                    abs(lane - other) < 1 and low_m < to_m + GAP_M and high_m > from_m - GAP_M
                    for other, from_m, to_m in taken
                ):
                    break
            taken.append(
                (lane, *((-1e12, 1e12) if self.loop_m and high_m - low_m >= self.loop_m - 1 else (low_m, high_m)))
            )
            lanes |= dict.fromkeys((member.track.slug for member in chain), lane)
        return lanes

    def _lanes_near(self, nodes: list[str], lanes: dict[str, float]) -> set[float]:
        """Of the chains that these nodes touch, or are one track away from."""
        tracks_at = self.network.tracks_at
        beyond = {end for node in nodes for track in tracks_at[node] for end in (track.from_node, track.to_node)}
        return {lanes[track.slug] for node in beyond for track in self.carries_on(node) if track.slug in lanes}


def schematic_of(network: Network) -> dict[str, Any]:
    """Each track as corners of [metres along the track, metres along the line, lane]."""
    layout = _Layout(network)
    layout.place_all()
    lanes = layout.lanes()
    node_lanes = {
        n: next((lanes[t.slug] for t in layout.carries_on(n) if t.slug in lanes), 0) for n in network.tracks_at
    }
    shapes = {}
    for slug, placed in layout.placed.items():
        track = placed.track
        first, last = node_lanes[track.from_node], node_lanes[track.to_node]
        corners = [(0.0, first), (track.length_m, last)]
        if (lane := lanes.get(slug)) is not None:
            bend_m = min(BEND_M, track.length_m / 2)
            corners[1:1] = [(bend_m, lane)] * (lane != first) + [(track.length_m - bend_m, lane)] * (lane != last)
        # Lengths need not add up round a mesh, so the end is drawn where its node is.
        start_m, end_m = (
            _nearest(at_m, layout.nodes_m[node], layout.loop_m)
            for at_m, node in ((placed.start_m, track.from_node), (placed.end_m, track.to_node))
        )
        shapes[slug] = [(at_m, start_m + (end_m - start_m) * at_m / track.length_m, lane) for at_m, lane in corners]
    return {"loop_m": layout.loop_m, "tracks": shapes}


def _nearest(at_m: float, node_m: float, loop_m: float | None) -> float:
    return node_m + round((at_m - node_m) / loop_m) * loop_m if loop_m else node_m
