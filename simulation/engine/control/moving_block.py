"""Moving block: what a train tells the others, and what it makes of what they say.

Neighbours send each other their reports directly. To find its neighbours, a train also publishes how far it would like
to go in the centre's register, and counts on that only once the answer shows it published. That answer has all that
the others published before, so of two trains that want the same track at least one knows of the other. A silent
train's last report stands: it is an obstacle wherever that report would let it be.
"""

from dataclasses import dataclass, field
from math import inf

from simulation.engine.common.messages import Bulletin, Report, Span
from simulation.engine.common.way import Way


@dataclass(slots=True, eq=False, init=False)
class Neighbour:
    """Another train, in positions along this train's way."""

    report: Report
    # The pieces of the way where it is or may come: from, to, whether it is the body, whether it faces this train.
    pieces: list[tuple[float, float, bool, bool]]

    def __init__(self, report: Report, pieces: list[tuple[float, float, bool, bool]]) -> None:
        self.report, self.pieces = report, pieces

    def overlaps(self, from_mm: float, to_mm: float) -> bool:
        return any(low < to_mm and high > from_mm for low, high, _, _ in self.pieces)


def spans_of(way: Way, from_mm: float, to_mm: float, is_body: bool) -> list[Span]:
    spans = []
    for leg in way.legs:
        if leg.start_mm >= to_mm:
            break
        if leg.end_mm > from_mm and to_mm > from_mm:
            low, high = leg.on_track(max(from_mm, leg.start_mm)), leg.on_track(min(to_mm, leg.end_mm))
            forward = leg.forward
            spans.append(Span(leg.slug, low if forward else high, high if forward else low, forward, is_body))
    return spans


@dataclass(slots=True, eq=False)
class MovingBlock:
    separation_mm: float
    # The reach of each report that has no answer yet.
    unanswered: dict[int, float] = field(default_factory=dict)
    answered_seq: int = -1
    # The reach that is known to be published, and the first obstacle in the same answer.
    published_mm: float = -inf
    obstacle_mm: float = inf
    obstacle: str | None = None
    ahead: list[Neighbour] = field(default_factory=list)
    others: tuple[Report, ...] = ()

    @property
    def limit_mm(self) -> float:
        return min(self.published_mm, self.obstacle_mm - self.separation_mm)

    def retreat(self, to_mm: float) -> None:
        """What was published beyond here is given up, and counts no more."""
        self.published_mm = min(self.published_mm, to_mm)
        self.unanswered = {seq: min(reach_mm, to_mm) for seq, reach_mm in self.unanswered.items()}

    def receive(self, bulletin: Bulletin) -> bool:
        """Returns whether it was news."""
        reach_mm = self.unanswered.get(bulletin.seq)
        if reach_mm is None:
            return False
        del self.unanswered[bulletin.seq]
        if self.unanswered:
            self.unanswered = {seq: reach for seq, reach in self.unanswered.items() if seq > bulletin.seq}
        self.answered_seq, self.published_mm = bulletin.seq, reach_mm
        self.others = tuple([self._newer(report) for report in bulletin.reports])
        return True

    def hear(self, report: Report) -> None:
        """Straight from a neighbour."""
        newest = self._newer(report)
        self.others = tuple([newest if other.train == report.train else other for other in self.others])

    def place(self, way: Way, nose_mm: float, listening_to_mm: float) -> None:
        self.ahead, self.obstacle_mm, self.obstacle = [], inf, None
        for report in self.others:
            if neighbour := _placed(report, way, nose_mm, listening_to_mm):
                self.ahead.append(neighbour)
                for from_mm, _, _, _ in neighbour.pieces:
                    if from_mm < self.obstacle_mm:
                        self.obstacle_mm, self.obstacle = from_mm, report.train

    def _newer(self, report: Report) -> Report:
        for known in self.others:
            if known.train == report.train and known.seq > report.seq:
                return known
        return report


def _placed(report: Report, way: Way, nose_mm: float, to_mm: float) -> Neighbour | None:
    """None for a train that is not in the way ahead. One that follows may wish to pass this train, but cannot."""
    pieces, follows = [], False
    for leg in way.legs:
        if leg.end_mm > nose_mm - 1 and leg.start_mm < to_mm:
            slug, forward = leg.slug, leg.forward
            for span in report.spans:
                if span.track == slug:
                    low, high = (
                        leg.on_way(span.low_mm if forward else span.high_mm),
                        leg.on_way(span.high_mm if forward else span.low_mm),
                    )
                    if not span.is_body and span.forward == forward and low <= nose_mm <= high:
                        follows = True
                    if high > nose_mm:
                        pieces.append((low, high, span.is_body, span.forward != forward))
    if follows:
        pieces = [piece for piece in pieces if piece[3]]
    return Neighbour(report, pieces) if pieces else None
