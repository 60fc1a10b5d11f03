"""Finds the way of each service through the track graph."""

from dataclasses import dataclass
from itertools import pairwise

import networkx

from stations.spec.line import LineSpec, ServiceSpec, TrackSpec
from stations.spec.platform import PlatformSpec
from stations.spec.problems import refusal


@dataclass(frozen=True, slots=True)
class Leg:
    track: TrackSpec
    start_mm: int
    end_mm: int


@dataclass(frozen=True, slots=True)
class PlatformOnPath:
    platform: PlatformSpec
    mark_mm: int
    start_mm: int
    end_mm: int
    is_stop: bool


@dataclass(frozen=True, slots=True)
class ServicePath:
    """A service's tracks laid end to end. Positions run from its origin."""

    service: ServiceSpec
    legs: tuple[Leg, ...]
    platforms: tuple[PlatformOnPath, ...]
    length_mm: int


def find_path(line: LineSpec, service: ServiceSpec) -> ServicePath:
    """The shortest way from the origin, through the stops in order, to the destination."""
    legs = []
    length_mm = 0
    for track in _tracks_of(line, service):
        legs.append(Leg(track, length_mm, length_mm := length_mm + round(track.length_m * 1000)))

    on_track: dict[str, list[PlatformSpec]] = {}
    for platform in sorted(line.platforms, key=lambda p: p.stop_mark_m):
        on_track.setdefault(platform.track, []).append(platform)
    stops = list(service.stops)
    passed = []
    for leg in legs:
        for platform in on_track.get(leg.track.slug, []):
            if is_stop := stops[:1] == [platform.slug]:
                del stops[0]
            mark_mm = leg.start_mm + round(platform.stop_mark_m * 1000)
            passed.append(
                PlatformOnPath(platform, mark_mm, mark_mm + platform.start_mm, mark_mm + platform.end_mm, is_stop)
            )
    if stops:
        raise refusal("stops", f"{stops[0]!r} is out of order: the train has already passed it")
    return ServicePath(service, tuple(legs), tuple(passed), length_mm)


def _tracks_of(line: LineSpec, service: ServiceSpec) -> list[TrackSpec]:
    tracks = {track.slug: track for track in line.tracks}
    # Tracks are vertices too, so that a stop can name one of two tracks between the same nodes.
    graph = networkx.DiGraph()
    for track in line.tracks:
        graph.add_edge(("node", track.from_node), ("track", track.slug), weight=track.length_m)
        graph.add_edge(("track", track.slug), ("node", track.to_node), weight=0)
    track_of = {platform.slug: platform.track for platform in line.platforms}
    waypoints = [
        ("node", service.origin),
        *(("track", track_of[stop]) for stop in service.stops),
        ("node", service.destination),
    ]
    way = []
    for here, there in pairwise(waypoints):
        try:
            way += networkx.shortest_path(graph, here, there, weight="weight")[1:]
        except networkx.NetworkXNoPath:
            raise refusal("", f"no track leads from {here[0]} {here[1]!r} to {there[0]} {there[1]!r}") from None
    if not way:
        raise refusal("destination", "is the origin, and there is no stop between them")
    return [tracks[slug] for kind, slug in way if kind == "track"]
