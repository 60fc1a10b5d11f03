from itertools import combinations, pairwise

import pytest

from stations import bundled
from stations.schematic import schematic_of
from stations.spec.network import Network
from tests.runs import line_of


def drawn(slug):
    network = Network.of(line_of(slug))
    return network, schematic_of(network)


@pytest.mark.parametrize("slug", bundled.line_slugs())
def test_tracks_are_to_scale_and_meet_at_their_nodes(slug):
    network, schematic = drawn(slug)
    ends = {}
    for track in network.tracks.values():
        first, *_, last = schematic["tracks"][track.slug]
        assert abs(last[1] - first[1]) == pytest.approx(track.length_m, abs=1)
        for node, (_, line_m, lane) in ((track.from_node, first), (track.to_node, last)):
            ends.setdefault(node, set()).add((round(line_m) % (schematic["loop_m"] or 10**9), lane))
    assert {len(places) for places in ends.values()} == {1}


@pytest.mark.parametrize("slug", bundled.line_slugs())
def test_no_track_is_drawn_over_another(slug):
    straights = [
        (a[2], *sorted((a[1], b[1])))
        for corners in drawn(slug)[1]["tracks"].values()
        for a, b in pairwise(corners)
        if a[2] == b[2]
    ]
    assert not [(a, b) for a, b in combinations(straights, 2) if a[0] == b[0] and min(a[2], b[2]) - max(a[1], b[1]) > 1]


def test_line_2_is_a_loop_of_two_lanes_with_the_siding_between_them():
    _, schematic = drawn("seoul-line-2")
    lanes = [schematic["tracks"][slug][-1][2] for slug in ("to-mullae-inner", "sindorim-siding", "to-mullae-outer")]
    assert (schematic["loop_m"], lanes) == (48_800, [1, 0, -1])


def test_platforms_that_no_track_joins_lie_opposite_each_other():
    tracks = drawn("hapjeong")[1]["tracks"]
    inner, outer = ([corner[1] for corner in tracks[f"{way}-platform"]] for way in ("inner", "outer"))
    assert inner == pytest.approx(outer[::-1], abs=1)
