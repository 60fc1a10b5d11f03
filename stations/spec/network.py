"""A line indexed for look-up: what lies on each track, and how the tracks join."""

from collections.abc import Iterator
from dataclasses import dataclass

from stations.spec.line import LineSpec, StationSpec
from stations.spec.platform import PlatformSpec
from stations.spec.problems import refusal
from stations.spec.track import BaliseSpec, Lie, PointsSpec, TrackSpec

# A track's slug, and whether it is run in its own direction.
Heading = tuple[str, bool]


@dataclass(frozen=True, slots=True)
class Junction:
    """Points at their node. The switching area covers so much of the toe track, and so much of both others."""

    spec: PointsSpec
    node: str
    toe_mm: int
    leg_mm: int

    def lie_between(self, one: str, other: str) -> Lie | None:
        """None if no setting leads from the one track to the other."""
        if self.spec.toe_track not in (one, other):
            return None
        return Lie.NORMAL if self.spec.normal_track in (one, other) else Lie.REVERSE

    def area_on_mm(self, track: str) -> int:
        return self.toe_mm if track == self.spec.toe_track else self.leg_mm


@dataclass(frozen=True, slots=True)
class Network:
    tracks: dict[str, TrackSpec]
    tracks_at: dict[str, list[TrackSpec]]
    junction_at: dict[str, Junction]
    platforms: dict[str, PlatformSpec]
    platforms_on: dict[str, list[PlatformSpec]]
    station_of: dict[str, StationSpec]
    balises_on: dict[str, list[BaliseSpec]]

    @staticmethod
    def of(line: LineSpec) -> "Network":
        """The line's references must be sound. Raises InvalidInputError for points that do not fit their tracks."""
        network = Network({track.slug: track for track in line.tracks}, {}, {}, {}, {}, {}, {})
        for track in line.tracks:
            for node in (track.from_node, track.to_node):
                network.tracks_at.setdefault(node, []).append(track)
        for station in line.stations:
            for platform in station.platforms:
                network.platforms[platform.slug], network.station_of[platform.slug] = platform, station
        for platform in sorted(line.platforms, key=lambda p: p.stop_mark_m):
            network.platforms_on.setdefault(platform.track, []).append(platform)
        for balise in line.balises:
            network.balises_on.setdefault(balise.track, []).append(balise)
        for points in line.points:
            junction = network._junction(points)
            if other := network.junction_at.get(junction.node):
                raise refusal(f"points[{points.slug}]", f"stands at the same node as {other.spec.slug!r}")
            network.junction_at[junction.node] = junction
        return network

    def end_node(self, heading: Heading) -> str:
        track = self.tracks[heading[0]]
        return track.to_node if heading[1] else track.from_node

    def leaving(self, node: str) -> Iterator[Heading]:
        for track in self.tracks_at[node]:
            if track.from_node == node or track.two_way:
                yield track.slug, track.from_node == node

    def onward(self, heading: Heading) -> Iterator[Heading]:
        """Where a train can go from the end of a track without reversing."""
        node = self.end_node(heading)
        junction = self.junction_at.get(node)
        for following in self.leaving(node):
            if following[0] != heading[0] and (junction is None or junction.lie_between(heading[0], following[0])):
                yield following

    def is_buffer_stop(self, heading: Heading) -> bool:
        """A siding or a terminus's platform track ends in one. Any other track's end leads off the line."""
        return self.tracks[heading[0]].turn_back and not any(self.onward(heading))

    def area_at_mm(self, node: str, track: str) -> int:
        """How much of a track, at one of its ends, is switching area."""
        junction = self.junction_at.get(node)
        return junction.area_on_mm(track) if junction else 0

    def _junction(self, points: PointsSpec) -> Junction:
        place = f"points[{points.slug}]"
        toe, *legs = (self.tracks[slug] for slug in (points.toe_track, points.normal_track, points.reverse_track))
        nodes = [n for n in (toe.from_node, toe.to_node) if all(n in (leg.from_node, leg.to_node) for leg in legs)]
        if len(nodes) != 1 or len(self.tracks_at[nodes[0]]) != 3:
            raise refusal(place, "its three tracks, and no other, must meet at one node")
        tag = next((balise for balise in self.balises_on.get(toe.slug, []) if balise.slug == points.tag), None)
        if tag is None:
            raise refusal(f"{place}.tag", f"must be a balise on the toe track, {toe.slug!r}")
        node_m = toe.length_m - tag.position_m if nodes[0] == toe.to_node else tag.position_m
        if not points.area_start_m <= node_m < points.area_end_m:
            raise refusal(place, f"the switching area must take in the node, which is {node_m:g} m from the tag")
        if points.area_end_m - node_m > min(leg.length_m for leg in legs):
            raise refusal(f"{place}.area_end_m", "is past the far end of the normal or the reverse track")
        toe_mm, leg_mm = round((node_m - points.area_start_m) * 1000), round((points.area_end_m - node_m) * 1000)
        return Junction(points, nodes[0], toe_mm, leg_mm)
