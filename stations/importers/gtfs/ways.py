"""Finds the track that a route's trips run on: a trip that skips stations uses the track of those that call there."""

from collections.abc import Container
from itertools import pairwise, permutations

import networkx

from stations.importers.gtfs.directions import Facing, apart_m

# From one call of a trip to its next.
Hop = tuple[Facing, Facing]

# Where there are no coordinates, a distance is told from the time at this speed.
USUAL_MPS = 12
# A run has a track of its own if the way through the stations is so much longer, and would be this fast.
SHORT_CUT = 1.4
TOO_FAST_MPS = 20
# A station lies between two others if the way through it is no longer than this, and it is not at either.
BETWEEN = 1.25
# The same, if the two hops never meet again, and so are more likely branches.
IN_LINE = 1.03
LEAST_APART_M = 250


def ways_of(runs_s: dict[Hop, float], overtaking: Container[Hop]) -> "networkx.DiGraph[Facing]":
    """From the least time of each hop. An edge's weight is about its length, and an overtaking one is a `bypass`."""
    graph: networkx.DiGraph[Facing] = networkx.DiGraph()
    for (here, there), run_s in runs_s.items():
        graph.add_edge(here, there, weight=apart_m(here[0], there[0]) or max(1, run_s * USUAL_MPS), run_s=run_s)
    _drop_skips(graph)
    for _ in range(graph.number_of_edges()):
        if not _thread_one(graph):
            break
        _drop_skips(graph)
    for hop in runs_s:
        if hop in overtaking and not graph.has_edge(*hop):
            round_m = networkx.shortest_path_length(graph, *hop, weight="weight")
            graph.add_edge(*hop, weight=round_m - 1, run_s=runs_s[hop], bypass=True)
    return graph


def _drop_skips(graph: "networkx.DiGraph[Facing]") -> None:
    for here, there, own in sorted(graph.edges(data=True), key=lambda edge: -edge[2]["weight"]):
        if graph.out_degree(here) > 1 and graph.in_degree(there) > 1:
            others = networkx.restricted_view(graph, [], [(here, there)])
            if not networkx.has_path(others, here, there):
                continue
            round_m, path = networkx.bidirectional_dijkstra(others, here, there)
            is_short_cut = round_m > SHORT_CUT * own["weight"] and round_m > TOO_FAST_MPS * own["run_s"]
            # On a loop, skips that overlap lead everywhere in the end.
            laps = networkx.has_path(graph, there, here) and any(
                graph.edges[way]["weight"] >= own["weight"] for way in pairwise(path)
            )
            if not is_short_cut and not laps:
                graph.remove_edge(here, there)


def _thread_one(graph: "networkx.DiGraph[Facing]") -> bool:
    """Where no trip shows the order of two stations, the map may: one hop then runs through the other's station."""
    for sense, view in ((1, graph), (-1, graph.reverse(copy=False))):
        for fork in view:
            for near, far in permutations(view.successors(fork), 2):
                if _is_between(view, fork, near, far):
                    run_s = view.edges[fork, far]["run_s"]
                    graph.remove_edge(*(fork, far)[::sense])
                    graph.add_edge(*(near, far)[::sense], weight=apart_m(near[0], far[0]), run_s=run_s)
                    return True
    return False


def _is_between(graph: "networkx.DiGraph[Facing]", fork: Facing, near: Facing, far: Facing) -> bool:
    near_m, far_m = (graph.edges[fork, each]["weight"] for each in (near, far))
    on_m = apart_m(near[0], far[0]) or 0
    if not (fork[1] == near[1] == far[1] and near_m < far_m and LEAST_APART_M <= on_m < far_m):
        return False
    beyond = _ahead(graph, far, fork)
    detour = BETWEEN if beyond & _ahead(graph, near, fork) else IN_LINE
    return near not in beyond and near_m + on_m <= detour * far_m


def _ahead(graph: "networkx.DiGraph[Facing]", start: Facing, fork: Facing) -> set[Facing]:
    """What a train reaches without turning round or coming back to the fork."""
    view = networkx.subgraph_view(graph, filter_node=lambda facing: facing[1] == start[1] and facing != fork)
    return {start, *networkx.descendants(view, start)}
