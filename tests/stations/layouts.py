"""Lines with every kind of layout, written short. They have no services until they are `served`."""

from stations import bundled
from stations.spec import LineSpec
from stations.spec.track import standard_balises


def laid(tracks, points="", slips="", crossings="", platforms=""):
    """Entries are parted by commas.

    A track is `slug from to length`, with `=` after it if it is two-way and `|` if trains turn back on it. Points are
    `slug toe normal reverse`, a slip its slug and four tracks, a crossing `slug track position other position`, and a
    platform `station track stop_mark`, with `left` after it if it is on that side.
    """

    def entries(text):
        return [entry.split() for entry in text.split(",") if entry.strip()]

    own = {
        slug: {"slug": slug, "from_node": a, "to_node": b, "length_m": float(length)}
        | {"two_way": bool(way), "turn_back": way == ["|"]}
        for slug, a, b, length, *way in entries(tracks)
    }
    line = {"slug": "laid", "tracks": list(own.values()), "balises": [], "points": [], "services": []}
    for slug, toe, normal, reverse in entries(points):
        at_end = all(own[toe]["to_node"] in (own[leg]["from_node"], own[leg]["to_node"]) for leg in (normal, reverse))
        line["balises"].append(
            {"slug": f"t{slug}", "track": toe, "position_m": own[toe]["length_m"] - 10 if at_end else 10}
        )
        joins = {"toe_track": toe, "normal_track": normal, "reverse_track": reverse}
        line["points"].append({"slug": slug, **joins, "tag": f"t{slug}", "area_start_m": 5, "area_end_m": 40})
    keys = ("slug", "first_track", "first_onward_track", "second_track", "second_onward_track", "double")
    line["slips"] = [dict(zip(keys, [*each[:5], len(each) == 5], strict=True)) for each in entries(slips)]
    keys = ("slug", "track", "position_m", "other_track", "other_position_m")
    line["crossings"] = [dict(zip(keys, each, strict=True)) for each in entries(crossings)]
    stations = {}
    for number, (station, track, mark, *side) in enumerate(entries(platforms), 1):
        platform = {"slug": f"{station}-{number}", "track": track, "stop_mark_m": mark, "side": [*side, "right"][0]}
        stations.setdefault(station, []).append(platform)
    line["stations"] = [{"slug": slug, "platforms": own} for slug, own in stations.items()]
    return LineSpec.parse(line | {"car_types": bundled.car_types()})


def served(slug, *services, **fields):
    """A layout as plain data, with the standard balises and a service for each `origin destination stop…`."""
    line = LAYOUTS[slug].model_dump(mode="json")
    line["balises"] += [each.model_dump() for track in LAYOUTS[slug].tracks for each in standard_balises(track)]
    for number, (origin, destination, *stops) in enumerate(map(str.split, services), 1):
        line["services"].append({"slug": f"s{number}", "origin": origin, "destination": destination, "stops": stops})
    return line | fields


THREE_TRACKS = "a1 a A 500, a2 A b 700, m1 c S 600 =, m2 S d 600 =, z1 f Z 500, z2 Z e 700, x1 A S 100 =, x2 S Z 100 ="

LAYOUTS = {
    "flat-junction": laid(
        "d1 a J 800, d2 J b 1000, u1 c K 900, u2 K d 900, bd J e 1000, bu f K 900",
        "J d1 d2 bd, K u2 u1 bu",
        crossings="X d2 190 bu 810",
        platforms="fork d1 600, fork u2 495, main d2 800, main u1 395, branch bd 800, branch bu 395",
    ),
    "diamond": laid("one a b 1200, other c d 800", crossings="X one 600 other 400"),
    "two-lines-cross": laid(
        "e a b 1600, w c d 1600, n f g 1000, s h i 1000",
        crossings="X1 e 800 n 450, X2 w 700 n 550, X3 e 700 s 550, X4 w 800 s 450",
        platforms="west e 400, west w 1395, north n 950, north s 245",
    ),
    "double-slip": laid(THREE_TRACKS, "A a1 a2 x1, Z z1 z2 x2", "31 m1 m2 x1 x2"),
    "single-slip": laid("a a S 500, b S b 500, c c S 500, d S d 500", slips="31 a b c d single"),
    "two-way-loops": laid(
        "s0 a A 500 =, m1 A B 420 =, l1 A B 440 =, s1 B C 800 =, m2 C D 420 =, l2 D C 420 =, s2 D b 500 |",
        "A s0 m1 l1, B s1 m1 l1, C s1 l2 m2, D s2 m2 l2",
        platforms="one m1 310, one l1 320 left, two m2 310, two l2 310, end s2 460, end s2 460 left",
    ),
    "balloon": laid("stem a J 900 =, l1 J m 400, l2 m J 400", "J stem l1 l2", platforms="end l1 390"),
    "tight-balloon": laid("stem a J 900 =, l1 J m 260, l2 m J 40", "J stem l1 l2", platforms="end l1 247"),
    "lasso": laid(
        "t1 a b 900, t2 b c 900, t3 c d 900, t4 d e 900, t5 e f 900, t6 f g 900, t7 g h 900, t8 h i 700",
        platforms="a t1 800, b t2 800, c t3 800, d t4 800, e t5 800, b t6 800, a t7 800",
    ),
    "dog-bone": laid(
        "t1 a b 1000, t2 b c 1000, t3 c d 1000, t4 d a 1000",
        platforms="a t1 600, b t2 600, b t3 600, a t4 600",
    ),
    "double-track-lasso": laid(
        "o1 a b 1000, o2 b c 1000, o3 c d 1000, o4 d e 1000, i4 f g 1000, i3 g h 1000, i2 h i 1000, i1 i j 1000",
        platforms="a o1 600, a i1 600, a o4 600, a i4 600, b o2 500, b i2 700, c o3 700, c i3 500",
    ),
    "teardrop": laid("in a b 700, round b c 600, out c d 700", crossings="X in 600 out 100"),
    "wye": laid(
        "w a A 500 =, e B b 500 =, main A B 500 =, wn A C 400 =, en B C 400 =, n C c 400 |",
        "A w main wn, B e main en, C n wn en",
    ),
    "overtaking": laid(
        "d1 a A 600, d2 A B 450, dl A B 470, d3 B b 600, u1 c C 600, u2 C D 450, ul C D 470, u3 D d 600",
        "A d1 d2 dl, B d3 d2 dl, C u1 u2 ul, D u3 u2 ul",
        platforms="x dl 340 left, x d2 330, x u2 330, x ul 340 left",
    ),
    "depot": laid(
        "d1 a A 700, d2 A b 1300, u1 c B 1200, u2 B C 200 =, u3 C d 600, x A C 100 =, lead B P 200 =, "
        "l1 P Q 60 =, l2 Q R 60 =, l3 R S 60 =, s1 P e1 560 |, s2 Q e2 500 |, "
        "s3 R e3 440 |, s4 S e4 380 |, s5 S e5 380 |",
        "A d1 d2 x, C u2 u3 x, B u2 u1 lead, P lead l1 s1, Q l1 l2 s2, R l2 l3 s3, S l3 s5 s4",
        platforms="gate d1 400, gate u3 395",
    ),
    "ring-with-branch": laid(
        "r1 J a 1500, r2 a K 1500, r3 K J 600, branch J e 900 |, spur f K 800",
        "J r3 r1 branch, K r3 r2 spur",
        platforms="a r1 1200, b r2 500, end branch 800",
    ),
    "two-rings": laid("a1 a b 2000, a2 b a 2000, b1 c d 400, b2 d c 400"),
}
