"""All that trains, object controllers and the ATS know of each other. Any message can be late, lost or repeated."""

from dataclasses import dataclass
from typing import Final, NamedTuple, TypeAlias

from stations.spec import Lie

# No train or PM can have a slash in its name.
RELAY: Final = "/relay"
ATS: Final = "/ats"


# Compiled, a constructor that is written out costs a tenth of a generated one. These three are made in every cycle.
@dataclass(slots=True, init=False)
class Span:
    """A piece of one track, in mm from the track's own start."""

    track: str
    low_mm: float
    high_mm: float
    forward: bool
    # Between the train's safe ends; otherwise ahead of it, as far as its authority may reach.
    is_body: bool

    def __init__(self, track: str, low_mm: float, high_mm: float, forward: bool, is_body: bool) -> None:
        self.track, self.low_mm, self.high_mm, self.forward, self.is_body = track, low_mm, high_mm, forward, is_body


class Claim(NamedTuple):
    """A route that the train has published, and that does not count yet."""

    seq: int
    since_ms: int


@dataclass(slots=True, init=False)
class Report:
    """A train's position and authority. Until its next report it is nowhere else."""

    train: str
    seq: int
    spans: tuple[Span, ...]
    # The tracks whose trains it needs to hear.
    listens: tuple[str, ...]
    claim: Claim | None
    # Stands before a route that it cannot have yet.
    is_waiting: bool
    acknowledges: tuple[tuple[str, int], ...]

    def __init__(
        self,
        train: str,
        seq: int,
        spans: tuple[Span, ...],
        listens: tuple[str, ...] = (),
        claim: Claim | None = None,
        is_waiting: bool = False,
        acknowledges: tuple[tuple[str, int], ...] = (),
    ) -> None:
        self.train, self.seq, self.spans, self.listens = train, seq, spans, listens
        self.claim, self.is_waiting, self.acknowledges = claim, is_waiting, acknowledges


@dataclass(slots=True, init=False)
class Bulletin:
    """The relay's answer to a report: the last report of each other train on the tracks that it listens to."""

    seq: int
    reports: tuple[Report, ...]

    def __init__(self, seq: int, reports: tuple[Report, ...]) -> None:
        self.seq, self.reports = seq, reports


@dataclass(frozen=True, slots=True)
class Waiting:
    """Takes or keeps a place in an OC's queue."""

    train: str
    since_ms: int


@dataclass(frozen=True, slots=True)
class KeyRequest:
    train: str
    number: int
    since_ms: int


@dataclass(frozen=True, slots=True)
class Throw:
    train: str
    key: bytes
    lie: Lie


@dataclass(frozen=True, slots=True)
class Release:
    """Gives a key back. Without one, it cancels a request whose answer never came."""

    train: str
    number: int
    key: bytes | None
    # The forced release that this grants.
    forced: int | None = None


@dataclass(frozen=True, slots=True)
class ForceRefused:
    train: str
    forced: int
    reason: str


@dataclass(frozen=True, slots=True)
class StandsClear:
    """From the ATS: the operator's word that frees a key asked for up to then."""

    train: str
    up_to_ms: int


@dataclass(frozen=True, slots=True)
class KeyAnswer:
    points: str
    number: int
    # None is a refusal.
    key: bytes | None


@dataclass(frozen=True, slots=True)
class Released:
    points: str
    number: int


@dataclass(frozen=True, slots=True)
class PointsState:
    """An OC's periodic broadcast."""

    points: str
    sent_ms: int
    holder: str | None
    number: int
    # The position that the holder has ordered, once it is also detected.
    proved: Lie | None
    first_in_queue: str | None
    forced: int | None


@dataclass(frozen=True, slots=True)
class PlatformQuery:
    """From a train to a platform on its way, with platform protection on."""

    train: str
    sent_ms: int
    # From the train that calls there: the PSDs that face its isolated doors.
    keep_shut: tuple[int, ...] | None


@dataclass(frozen=True, slots=True)
class PlatformState:
    platform: str
    asked_ms: int
    # Why no train may move there.
    danger: str | None
    gap_occupied: bool
    isolated: tuple[int, ...]


ToOc: TypeAlias = Waiting | KeyRequest | Throw | Release | ForceRefused | StandsClear
FromOc: TypeAlias = KeyAnswer | Released | PointsState
Message: TypeAlias = Report | Bulletin | ToOc | FromOc | PlatformQuery | PlatformState
# Each message with whom it is for.
Outbox: TypeAlias = list[tuple[str, Message]]
