from functools import cache
from itertools import combinations, pairwise, product
from random import Random

import pytest

from stations import bundled
from stations.admin.drawings import line_drawing
from stations.schematic import schematic_of, spot_on
from stations.spec.network import Network
from tests.runs import line_of
from tests.stations.layouts import LAYOUTS, laid

EVERY = [*bundled.line_slugs(), *LAYOUTS]


@cache
def drawn(slug):
    network = Network.of(LAYOUTS.get(slug) or line_of(slug))
    return network, schematic_of(network)


def lane(slug, track):
    """At the track's middle."""
    network, schematic = drawn(slug)
    return spot_on(schematic["tracks"][track], network.tracks[track].length_m / 2)[1]


def turns(corners):
    ways = [b[1] > a[1] for a, b in pairwise(corners)]
    return sum(a != b for a, b in pairwise(ways))


def node_places(network, schematic):
    places = {}
    for track in network.tracks.values():
        first, *_, last = schematic["tracks"][track.slug]
        assert (first[0], last[0]) == (0, track.length_m)
        for node, (_, line_m, across) in ((track.from_node, first), (track.to_node, last)):
            places.setdefault(node, set()).add((round(line_m % (schematic["loop_m"] or 10**9), 1), across))
    return places


def meetings(schematic):
    """Every place where two tracks touch, and None where they lie over each other."""
    sides = [(slug, a[1:], b[1:]) for slug, corners in schematic["tracks"].items() for a, b in pairwise(corners)]
    for (one, (ax, ay), (bx, by)), (other, (cx, cy), (dx, dy)) in combinations(sides, 2):
        across = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx)
        if one != other and across:
            own = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / across
            others = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / across
            if min(own, others) > -1e-6 and max(own, others) < 1 + 1e-6:
                yield ax + own * (bx - ax), ay + own * (by - ay)
        elif ay == by == cy == dy and min(max(ax, bx), max(cx, dx)) - max(min(ax, bx), min(cx, dx)) > 1:
            yield None


@pytest.mark.parametrize("slug", bundled.line_slugs())
def test_tracks_are_to_scale(slug):
    network, schematic = drawn(slug)
    for track in network.tracks.values():
        first, *_, last = schematic["tracks"][track.slug]
        assert abs(last[1] - first[1]) == pytest.approx(track.length_m, abs=1)


@pytest.mark.parametrize("slug", EVERY)
def test_tracks_meet_at_their_nodes_and_crossings_and_nowhere_else(slug):
    network, schematic = drawn(slug)
    places, loop_m = node_places(network, schematic), schematic["loop_m"] or 10**9
    assert {len(own) for own in places.values()} == {1}
    for track, diamonds in network.diamonds_on.items():
        for diamond in diamonds:
            line_m, across = spot_on(schematic["tracks"][track], diamond.at_mm / 1000)
            places.setdefault(diamond.spec, set()).add((round(line_m % loop_m, 1), round(across, 3)))
    assert {len(own) for own in places.values()} == {1}
    found = list(meetings(schematic))
    assert None not in found
    assert {(round(x % loop_m, 1), round(y, 3)) for x, y in found} <= set().union(*places.values())


@pytest.mark.parametrize("slug", ["scissors-terminus", "flat-junction", "diamond", "two-lines-cross", "teardrop"])
def test_the_tracks_of_a_crossing_pass_through_each_other(slug):
    network, schematic = drawn(slug)
    slopes = {}
    for track, diamonds in network.diamonds_on.items():
        for each in diamonds:
            before, at, after = (spot_on(schematic["tracks"][track], each.at_mm / 1000 + m) for m in (-5, 0, 5))
            own = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise((before, at, after))]
            slopes.setdefault(each.spec.slug, []).append(own)
    assert slopes
    for one, other in slopes.values():
        assert (one[0] - other[0]) * (one[1] - other[1]) > 0


def test_a_branch_leaves_a_flat_junction_as_a_pair_of_tracks_that_keep_right():
    lanes = [lane("flat-junction", track) for track in ("u1", "d2", "bu", "bd")]
    assert lanes == sorted(set(lanes))


def test_a_ladder_leads_over_a_slip_from_one_outer_track_to_the_other():
    assert [lane("double-slip", track) for track in ("z1", "x2", "m1", "x1", "a1")] == [-2, -1, 0, 1, 2]


def test_overtaking_loops_lie_outside_the_running_lines():
    lanes = [lane("overtaking", track) for track in ("ul", "u2", "d2", "dl")]
    assert lanes == sorted(set(lanes))


def test_each_siding_of_a_depot_has_a_lane_beside_the_running_lines():
    sidings = {lane("depot", f"s{number}") for number in range(1, 6)}
    assert len(sidings) == 5
    assert max(sidings) == lane("depot", "l1") < lane("depot", "u1") < lane("depot", "d2")


@pytest.mark.parametrize(
    ("slug", "folds"),
    [("balloon", 1), ("tight-balloon", 1), ("lasso", 1), ("teardrop", 1), ("dog-bone", 2), ("double-track-lasso", 2)],
)
def test_a_line_that_turns_round_is_folded_with_each_station_in_one_place(slug, folds):
    network, schematic = drawn(slug)
    assert (schematic["loop_m"], sum(map(turns, schematic["tracks"].values()))) == (None, folds)
    middles_m = {}
    for platform in network.platforms.values():
        ends = [spot_on(schematic["tracks"][platform.track], platform.stop_mark_m + m) for m in (-199, -97.23, 5)]
        assert len({across for _, across in ends}) == 1
        middles_m.setdefault(network.station_of[platform.slug].slug, []).append(ends[1][0])
    assert all(max(own) - min(own) < 250 for own in middles_m.values())


def test_a_long_way_round_that_joins_again_is_no_ring_and_a_short_ring_is_one():
    bypass = laid("a a J 500, near J K 500, far J K 3000, b K b 500", "J a near far, K b near far")
    assert schematic_of(Network.of(bypass))["loop_m"] is None
    assert schematic_of(Network.of(laid("a a b 300, b b a 300")))["loop_m"] == 600


@pytest.mark.parametrize(
    "legs_m", [(400, 200, 200), (200, 400, 200), (200, 200, 400), (100, 100, 100), (900, 700, 300), (500, 500, 500)]
)
def test_the_legs_of_a_wye_do_not_cross_whichever_are_normal(legs_m):
    tracks = "a a A 900 =, b b B 900 =, c c C 900 =, ab A B {} =, bc B C {} =, ca C A {} =".format(*legs_m)
    for lies in product(("ab ca", "ca ab"), ("ab bc", "bc ab"), ("bc ca", "ca bc")):
        network = Network.of(laid(tracks, "A a {}, B b {}, C c {}".format(*lies)))
        schematic = schematic_of(network)
        nodes = set().union(*node_places(network, schematic).values())
        assert {spot and (round(spot[0] % 10**9, 1), round(spot[1], 3)) for spot in meetings(schematic)} <= nodes, lies


def tangle(seed):
    """Points, slips and dead ends, joined anyhow."""
    chance = Random(seed)
    sizes = [chance.choice([1, 2, 3, 3, 3, 4]) for _ in range(chance.randint(2, 12))]
    ends = [(f"n{node}", arm) for node, size in enumerate(sizes) for arm in range(size)]
    chance.shuffle(ends)
    tracks, arms = [], {}
    for number, (one, other) in enumerate(zip(ends[::2], [*ends[1::2], ("last", 0)], strict=False)):
        # Two tracks, since points need three different ones and no track may join a node to itself.
        for half, (node, arm) in (("a", one), ("b", other)):
            way = chance.choice([f"{node} m{number}", f"m{number} {node}"])
            tracks.append(f"t{number}{half} {way} {chance.choice([50, 100, 400, 2000])} {chance.choice(['', '='])}")
            arms.setdefault(node, {})[arm] = f"t{number}{half}"
    names = [track.split()[0] for track in tracks]
    joins = {n: [f"{node} {' '.join(own.values())}" for node, own in arms.items() if len(own) == n] for n in (3, 4)}
    crossings = [f"X{n} {a} 25 {b} 30" for n in range(chance.randint(0, 3)) for a, b in [chance.sample(names, 2)]]
    platforms = [f"s{chance.randint(0, 2)} {chance.choice(names)} 45" for _ in range(chance.randint(0, 6))]
    return laid(*map(",".join, (tracks, joins[3], joins[4], crossings, platforms)))


def test_any_tangle_of_tracks_is_drawn_in_one_piece():
    for seed in range(150):
        network = Network.of(line := tangle(seed))
        assert {len(own) for own in node_places(network, schematic_of(network)).values()} == {1}, seed
        assert seed > 10 or line_drawing(line).count("<polyline") == len(line.tracks)


def test_line_2_is_a_loop_of_two_lanes_with_the_siding_between_them():
    _, schematic = drawn("seoul-line-2")
    lanes = [schematic["tracks"][slug][-1][2] for slug in ("to-mullae-inner", "sindorim-siding", "to-mullae-outer")]
    assert (schematic["loop_m"], lanes) == (48_800, [1, 0, -1])


def test_platforms_that_no_track_joins_lie_opposite_each_other():
    tracks = drawn("hapjeong")[1]["tracks"]
    inner, outer = ([corner[1] for corner in tracks[f"{way}-platform"]] for way in ("inner", "outer"))
    assert inner == pytest.approx(outer[::-1], abs=1)
