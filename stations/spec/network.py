"""A line indexed for look-up: what lies on each track, and how the tracks join."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from stations.spec.berths import Berth, berth_of, stop_mark_for
from stations.spec.line import LineSpec, StationSpec
from stations.spec.platform import PlatformSpec
from stations.spec.problems import refusal
from stations.spec.sections import Piece, Section, cut_into_sections
from stations.spec.track import BaliseSpec, CrossingSpec, KeyedSpec, Lie, PointsSpec, SlipSpec, TrackSpec

# A track's slug, and whether it is run in its own direction.
Heading = tuple[str, bool]


@dataclass(frozen=True, slots=True)
class Junction:
    """Points or a slip at their node. The switching area covers so much of a toe track, and so much of the others."""

    spec: PointsSpec | SlipSpec
    node: str
    toe_mm: int
    leg_mm: int

    def lie_between(self, one: str, other: str) -> Lie | None:
        """None if no setting leads from the one track to the other."""
        spec, pair = self.spec, {one, other}
        if isinstance(spec, SlipSpec):
            first, first_onward, second, second_onward = spec.tracks
            if pair in ({first, first_onward}, {second, second_onward}):
                return Lie.NORMAL
            is_slip_road = pair == {first, second_onward} or (spec.double and pair == {second, first_onward})
            return Lie.REVERSE if is_slip_road else None
        if spec.toe_track not in pair:
            return None
        return Lie.NORMAL if spec.normal_track in pair else Lie.REVERSE

    def area_on_mm(self, track: str) -> int:
        return self.toe_mm if isinstance(self.spec, PointsSpec) and track == self.spec.toe_track else self.leg_mm


@dataclass(frozen=True, slots=True)
class Diamond:
    """A crossing as it lies on one of its tracks, in mm from that track's start."""

    spec: CrossingSpec
    at_mm: int
    area_mm: int


@dataclass(frozen=True, slots=True)
class Network:
    tracks: dict[str, TrackSpec]
    tracks_at: dict[str, list[TrackSpec]]
    junction_at: dict[str, Junction]
    platforms: dict[str, PlatformSpec]
    platforms_on: dict[str, list[PlatformSpec]]
    station_of: dict[str, StationSpec]
    balises_on: dict[str, list[BaliseSpec]]
    diamonds_on: dict[str, list[Diamond]] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)
    # In the order of the track's direction.
    pieces_on: dict[str, list[Piece]] = field(default_factory=dict)
    # By platform, direction, and the cars of its stop mark; 0 for the main one.
    berths: dict[tuple[str, bool, int], Berth] = field(default_factory=dict)
    # The longest train that may have to turn back.
    longest_mm: int = 0
    line: LineSpec | None = None
    # What `Standing.of` has made for it.
    standing: list[Any] = field(default_factory=list)

    @staticmethod
    def of(line: LineSpec) -> "Network":
        """The line's references must be sound. Raises InvalidInputError for points that do not fit their tracks."""
        longest_mm = max((car.length_mm for car in line.car_types), default=0)
        network = Network(
            {track.slug: track for track in line.tracks}, {}, {}, {}, {}, {}, {}, longest_mm=longest_mm, line=line
        )
        for track in line.tracks:
            for node in (track.from_node, track.to_node):
                network.tracks_at.setdefault(node, []).append(track)
        for station in line.stations:
            for platform in station.platforms:
                network.platforms[platform.slug], network.station_of[platform.slug] = platform, station
        for platform in sorted(line.platforms, key=lambda p: p.stop_mark_m):
            network.platforms_on.setdefault(platform.track, []).append(platform)
            for forward in (True, False)[: 1 + network.tracks[platform.track].two_way]:
                for cars in (0, *(mark.cars for mark in platform.stop_marks)):
                    network.berths[platform.slug, forward, cars] = berth_of(platform, forward, cars)
        for balise in line.balises:
            network.balises_on.setdefault(balise.track, []).append(balise)
        for junction in (*map(network._junction, line.points), *map(network._slip, line.slips)):
            if other := network.junction_at.get(junction.node):
                raise refusal(place_of(junction.spec), f"stands at the same node as {other.spec.slug!r}")
            network.junction_at[junction.node] = junction
        for crossing in line.crossings:
            network._lay_diamond(crossing, crossing.track, crossing.position_m, "position_m")
            network._lay_diamond(crossing, crossing.other_track, crossing.other_position_m, "other_position_m")
        network._cut()
        return network

    def berth(self, slug: str, forward: bool, cars: int | None = None) -> Berth:
        mark = stop_mark_for(self.platforms[slug], cars) if cars else None
        return self.berths[slug, forward, mark.cars if mark else 0]

    def berths_along(
        self, heading: Heading, cars: int | None = None, stops: Sequence[str] = ()
    ) -> list[tuple[int, Berth]]:
        """Those of a track in the order that a train meets them, each with how far along it the mark is.

        Two that share a mark, one on each side, come in the order of `stops`.
        """
        slug, forward = heading
        berths = [self.berth(platform.slug, forward, cars) for platform in self.platforms_on.get(slug, ())]
        berths.sort(key=lambda berth: stops.index(berth.platform.slug) if berth.platform.slug in stops else len(stops))
        length_mm = self.tracks[slug].length_mm
        return sorted(((b.mark_mm if forward else length_mm - b.mark_mm, b) for b in berths), key=lambda met: met[0])

    def pieces_along(self, heading: Heading) -> list[Piece]:
        pieces = self.pieces_on.get(heading[0], [])
        return pieces if heading[1] else pieces[::-1]

    def clear_end(self, heading: Heading) -> tuple[int, int]:
        """How far along a track its last plain piece ends, and how much of that piece's section lies behind there."""
        if not (pieces := self.pieces_along(heading)):
            return 0, 0
        piece, forward = pieces[-1], heading[1]
        behind_mm = self.sections[piece.section].before_mm(piece, piece.along == forward) + piece.length_mm
        return piece.high_mm if forward else piece.track.length_mm - piece.low_mm, behind_mm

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

    def coming_to(self, heading: Heading) -> Iterator[Heading]:
        """Where a train can have come from without reversing."""
        node = self.end_node((heading[0], not heading[1]))
        for track in self.tracks_at[node]:
            before = track.slug, track.to_node == node
            if (before[1] or track.two_way) and heading in self.onward(before):
                yield before

    def area_at_mm(self, node: str, track: str) -> int:
        """How much of a track, at one of its ends, is switching area."""
        junction = self.junction_at.get(node)
        return junction.area_on_mm(track) if junction else 0

    def _cut(self) -> None:
        areas_on = {
            slug: [(diamond.at_mm - diamond.area_mm, diamond.at_mm + diamond.area_mm) for diamond in diamonds]
            for slug, diamonds in self.diamonds_on.items()
        }
        for node, junction in self.junction_at.items():
            for track in self.tracks_at[node]:
                area_mm, end_mm = junction.area_on_mm(track.slug), track.length_mm
                area = (0, area_mm) if track.from_node == node else (end_mm - area_mm, end_mm)
                areas_on.setdefault(track.slug, []).append(area)
        self.sections.extend(cut_into_sections(list(self.tracks.values()), areas_on))
        for piece in sorted((piece for section in self.sections for piece in section.pieces), key=lambda p: p.low_mm):
            self.pieces_on.setdefault(piece.track.slug, []).append(piece)

    def _junction(self, points: PointsSpec) -> Junction:
        place = place_of(points)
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

    def _slip(self, slip: SlipSpec) -> Junction:
        tracks = [self.tracks[slug] for slug in slip.tracks]
        nodes = set.intersection(*({track.from_node, track.to_node} for track in tracks))
        if len(nodes) != 1 or len(self.tracks_at[node := nodes.pop()]) != len(tracks):
            raise refusal(place_of(slip), "its four tracks, and no other, must meet at one node")
        shortest = min(tracks, key=lambda track: track.length_m)
        if slip.area_m > shortest.length_m:
            raise refusal(f"{place_of(slip)}.area_m", f"is past the far end of track {shortest.slug!r}")
        return Junction(slip, node, round(slip.area_m * 1000), round(slip.area_m * 1000))

    def _lay_diamond(self, crossing: CrossingSpec, slug: str, position_m: float | None, key: str) -> None:
        length_mm, area_mm = self.tracks[slug].length_mm, round(crossing.area_m * 1000)
        at_mm = length_mm // 2 if position_m is None else round(position_m * 1000)
        if not area_mm <= at_mm <= length_mm - area_mm:
            raise refusal(
                f"{place_of(crossing)}.{key}",
                f"must be {crossing.area_m:g} m from both ends of track {slug!r}, so that its area lies on it",
            )
        self.diamonds_on.setdefault(slug, []).append(Diamond(crossing, at_mm, area_mm))


def place_of(spec: KeyedSpec) -> str:
    """In a line file."""
    key = "points" if isinstance(spec, PointsSpec) else "slips" if isinstance(spec, SlipSpec) else "crossings"
    return f"{key}[{spec.slug}]"
