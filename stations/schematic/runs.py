"""The track graph as a drawing needs it: runs of plain track, between the joints where something happens."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from stations.spec import PlatformSpec, PointsSpec, TrackSpec
from stations.spec.network import Network

# A track, and a place on it in mm.
Cut = tuple[str, int]
# A node, or a cut.
Joint = str | Cut
# A joint has the sides 1 and -1, and a train runs through from the one to the other. Side 1 of a cut is onward.
Port = tuple[Joint, int]


@dataclass(frozen=True, slots=True)
class Piece:
    track: TrackSpec
    from_mm: int
    to_mm: int

    @property
    def length_mm(self) -> int:
        return abs(self.to_mm - self.from_mm)

    @property
    def sense(self) -> int:
        return 1 if self.to_mm > self.from_mm else -1

    def reversed(self) -> "Piece":
        return Piece(self.track, self.to_mm, self.from_mm)


@dataclass(frozen=True, slots=True, eq=False)
class Run:
    first: Port
    last: Port
    pieces: tuple[Piece, ...]

    @property
    def length_mm(self) -> int:
        return sum(piece.length_mm for piece in self.pieces)

    def reversed(self) -> "Run":
        return Run(self.last, self.first, tuple(piece.reversed() for piece in self.pieces[::-1]))

    def laid_out(self) -> Iterator[tuple[int, Piece]]:
        """Each piece, after how far along the run it begins."""
        along_mm = 0
        for piece in self.pieces:
            yield along_mm, piece
            along_mm += piece.length_mm

    def platforms(self, network: Network) -> Iterator[tuple[PlatformSpec, int, int, int]]:
        """Those beside it, each with its two ends along the run, and 1 if it is on the run's right."""
        for along_mm, piece in self.laid_out():
            for platform in network.platforms_on.get(piece.track.slug, ()):
                mark_mm = round(platform.stop_mark_m * 1000) - piece.from_mm
                low_mm, high_mm = sorted(piece.sense * (mark_mm + mm) for mm in (platform.start_mm, platform.end_mm))
                if low_mm < piece.length_mm and high_mm > 0:
                    side = piece.sense if platform.side == "right" else -piece.sense
                    yield platform, along_mm + low_mm, along_mm + high_mm, side

    def split(self, at_mm: int, port: Port) -> tuple["Run", "Run"]:
        """Both halves run towards the new port."""

        def half(run: Run, length_mm: int) -> Run:
            pieces = (
                Piece(piece.track, piece.from_mm, piece.from_mm + piece.sense * min(piece.length_mm, length_mm - mm))
                for mm, piece in run.laid_out()
                if mm < length_mm
            )
            return Run(run.first, port, tuple(pieces))

        return half(self, at_mm), half(self.reversed(), self.length_mm - at_mm)


def cut_at(track: TrackSpec, at_mm: int) -> Cut:
    return track.slug, min(max(at_mm, 1), track.length_mm - 1)


def middle_of(platform: PlatformSpec, network: Network) -> Cut:
    middle_mm = round(platform.stop_mark_m * 1000) + (platform.start_mm + platform.end_mm) // 2
    return cut_at(network.tracks[platform.track], middle_mm)


def crossings_of(network: Network) -> list[tuple[Cut, Cut]]:
    cuts: dict[str, list[Cut]] = {}
    for slug, diamonds in network.diamonds_on.items():
        for diamond in diamonds:
            cuts.setdefault(diamond.spec.slug, []).append((slug, diamond.at_mm))
    return [(both[0], both[1]) for both in cuts.values()]


def runs_of(network: Network, cuts: Iterable[Cut]) -> list[Run]:
    """In the order of their tracks."""
    places_mm = {slug: {0, track.length_mm} for slug, track in network.tracks.items()}
    for slug, at_mm in cuts:
        places_mm[slug].add(at_mm)
    pieces = {
        slug: [Piece(network.tracks[slug], *ends_mm) for ends_mm in pairwise(sorted(own_mm))]
        for slug, own_mm in places_mm.items()
    }

    def onward(start: Piece) -> tuple[list[Piece], Port | None]:
        """The pieces after this one, and the port where they end. A plain ring has none."""
        found: list[Piece] = []
        piece = start
        while True:
            track = piece.track
            if 0 < piece.to_mm < track.length_mm:
                return found, ((track.slug, piece.to_mm), -piece.sense)
            node = track.to_node if piece.to_mm else track.from_node
            if len(network.tracks_at[node]) != 2:
                return found, (node, _side_of(track, node, network))
            [other] = (each for each in network.tracks_at[node] if each is not track)
            piece = pieces[other.slug][0] if other.from_node == node else pieces[other.slug][-1].reversed()
            if piece == start:
                return found, None
            found.append(piece)

    runs, seen = [], set()
    for piece in (piece for own in pieces.values() for piece in own):
        if (piece.track.slug, piece.from_mm) not in seen:
            after, last = onward(piece)
            before, first = onward(piece.reversed()) if last else ([], None)
            node = piece.track.from_node
            in_order = (*(each.reversed() for each in before[::-1]), piece, *after)
            runs.append(Run(first or (node, 1), last or (node, -1), in_order))
            seen |= {(each.track.slug, min(each.from_mm, each.to_mm)) for each in in_order}
    return runs


def _side_of(track: TrackSpec, node: str, network: Network) -> int:
    if (junction := network.junction_at.get(node)) is None:
        return 1 if track.from_node == node else -1
    spec = junction.spec
    near = (spec.toe_track,) if isinstance(spec, PointsSpec) else (spec.first_track, spec.second_track)
    return -1 if track.slug in near else 1
