"""Cuts a line into sections: plain track between switching areas, all one-way or all two-way."""

from collections.abc import Iterator
from dataclasses import dataclass

from stations.spec.track import TrackSpec


@dataclass(frozen=True, slots=True)
class Piece:
    """The part of a section that lies on one track, in mm from that track's start."""

    track: TrackSpec
    low_mm: int
    high_mm: int
    section: int = 0
    # Whether the track runs in the section's direction, and how much of the section comes before it.
    along: bool = True
    offset_mm: int = 0

    @property
    def length_mm(self) -> int:
        return self.high_mm - self.low_mm


@dataclass(frozen=True, slots=True)
class Section:
    """One-way track runs in the section's direction."""

    pieces: tuple[Piece, ...]
    length_mm: int
    two_way: bool

    def before_mm(self, piece: Piece, forward: bool) -> int:
        """How much of it a train has run when it comes to a piece, in the section's direction or against it."""
        return piece.offset_mm if forward else self.length_mm - piece.offset_mm - piece.length_mm


def cut_into_sections(tracks: list[TrackSpec], areas_on: dict[str, list[tuple[int, int]]]) -> list[Section]:
    """`areas_on` has the switching areas on each track, even one that covers none of it."""
    pieces = [piece for track in tracks for piece in _pieces(track, areas_on.get(track.slug, []))]
    # The plain ends at each node: a piece, and whether that is its high end.
    ends_at: dict[str, list[tuple[int, bool]]] = {}
    for index, piece in enumerate(pieces):
        track = piece.track
        for node, at_mm, is_high in ((track.from_node, 0, False), (track.to_node, track.length_mm, True)):
            is_plain = not any(low <= at_mm <= high for low, high in areas_on.get(track.slug, []))
            if is_plain and at_mm == (piece.high_mm if is_high else piece.low_mm):
                ends_at.setdefault(node, []).append((index, is_high))
    joined: dict[tuple[int, bool], tuple[int, bool]] = {}
    for one, other in (ends for ends in ends_at.values() if len(ends) == 2):
        two_way = pieces[one[0]].track.two_way
        if two_way == pieces[other[0]].track.two_way and (two_way or one[1] != other[1]):
            joined[one], joined[other] = other, one

    def onward(index: int, along: bool) -> Iterator[tuple[int, bool]]:
        first = index
        yield index, along
        while (met := joined.get((index, along))) and met[0] != first:
            index, along = met[0], not met[1]
            yield index, along

    sections: list[Section] = []
    seen: set[int] = set()
    for index in range(len(pieces)):
        if index not in seen:
            *_, (last, along) = onward(index, False)
            chain, length_mm = [], 0
            for member, is_along in onward(last, not along):
                piece = pieces[member]
                chain.append(Piece(piece.track, piece.low_mm, piece.high_mm, len(sections), is_along, length_mm))
                length_mm += piece.length_mm
                seen.add(member)
            sections.append(Section(tuple(chain), length_mm, pieces[index].track.two_way))
    return sections


def _pieces(track: TrackSpec, areas: list[tuple[int, int]]) -> Iterator[Piece]:
    from_mm = 0
    for low_mm, high_mm in (*sorted(areas), (track.length_mm, track.length_mm)):
        if low_mm > from_mm:
            yield Piece(track, from_mm, low_mm)
        from_mm = max(from_mm, high_mm)
