"""The smallest layouts on which two trains follow, converge and face each other."""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from simulation.proofs.junction import Runner
from simulation.scenario.schema import Action
from stations import bundled
from stations.spec import LineSpec

APPROACH_M: Final = 700
TAG_M: Final = 25


class Layout(NamedTuple):
    line: LineSpec
    runners: tuple[Runner, ...]
    diversions: tuple[Action, ...]
    in_words: str


def following() -> Layout:
    runners = Runner("1", "east", 560, False), Runner("2", "east", 300, False)
    words = "Two trains follow each other onto a single track between 2 PMs. The first may be turned back on it."
    return Layout(_single_track(), runners, (Action(do="turn_back", target="1"),), words)


def facing() -> Layout:
    runners = Runner("1", "east", 560, False), Runner("2", "west", 560)
    words = "Two trains come from the two ends of a single track between 2 PMs. The first may be turned back on it."
    return Layout(_single_track(), runners, (Action(do="turn_back", target="1"),), words)


def converging() -> Layout:
    runners = Runner("1", "north", 560, False), Runner("2", "south", 560)
    words = "Two trains converge at one PM and part at the next. The second may be rerouted after the first."
    return Layout(_shared_link(), runners, (Action(do="reroute", target="2", service="north"),), words)


LAYOUTS: Final[dict[str, Callable[[], Layout]]] = {"following": following, "converging": converging, "facing": facing}


def _single_track() -> LineSpec:
    r"""
    west-in  ->--W----middle----E-->- east-out
    west-out -<-/                \-<- east-in
    """
    middle = {"length_m": 400, "two_way": True, "turn_back": True}
    ends = {"W": ("west-in", "west-out"), "E": ("east-out", "east-in")}
    return _line("single-track", middle, ends, {"east": ("west-in", "east-out"), "west": ("east-in", "west-out")})


def _shared_link() -> LineSpec:
    r"""
    north-in ->--W--middle--E-->- north-out
    south-in ->-/            \->- south-out
    """
    ends = {"W": ("north-in", "south-in"), "E": ("north-out", "south-out")}
    return _line(
        "shared-link", {"length_m": 100}, ends, {way: (f"{way}-in", f"{way}-out") for way in ("north", "south")}
    )


def _line(
    slug: str, middle: dict[str, Any], ends: dict[str, tuple[str, str]], services: dict[str, tuple[str, str]]
) -> LineSpec:
    """`ends` has the normal and the reverse track of the PM at each end. A far node has its track's name."""
    tracks, balises, points = [{"slug": "middle", "from_node": "W", "to_node": "E"} | middle], [], []
    for (end, (normal, reverse)), at_m in zip(ends.items(), (TAG_M, middle["length_m"] - TAG_M), strict=True):
        for track in (normal, reverse):
            from_node, to_node = (track, end) if track.endswith("-in") else (end, track)
            tracks.append({"slug": track, "from_node": from_node, "to_node": to_node, "length_m": APPROACH_M})
        balises.append({"slug": f"TG-{end}", "track": "middle", "position_m": at_m})
        joins = {"toe_track": "middle", "normal_track": normal, "reverse_track": reverse}
        points.append({"slug": end, "tag": f"TG-{end}", "area_start_m": 20, "area_end_m": 65} | joins)
    return LineSpec.parse(
        {
            "slug": slug,
            "name": slug,
            "tracks": tracks,
            "balises": balises,
            "points": points,
            "services": [{"slug": name, "origin": way[0], "destination": way[1]} for name, way in services.items()],
            "car_types": bundled.car_types()[:1],
        }
    )
