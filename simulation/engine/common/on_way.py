"""What lies along a train's way, each at its place in the way's own millimetres."""

from dataclasses import dataclass

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.signals import LEFT, RIGHT
from stations.spec import Lie, PlatformSpec, Side, TrackSpec
from stations.spec.berths import Berth
from stations.spec.paths import Step
from stations.spec.standing import Room


@dataclass(slots=True, eq=False)
class Leg:
    step: Step
    start_mm: float
    end_mm: float
    gradient_permille: float
    limit_mps: float
    # The lower of the track's own limit and a temporary one that the train has been told.
    advised_mps: float
    # Of the step and its track, at hand. Straight track has a radius of 0.
    slug: str = ""
    forward: bool = True
    radius_m: float = 0.0

    def __post_init__(self) -> None:
        self.slug, self.forward, self.radius_m = self.track.slug, self.step.forward, self.track.curve_radius_m or 0.0

    @property
    def track(self) -> TrackSpec:
        return self.step.track

    def on_track(self, way_mm: float) -> float:
        """From the track's own start."""
        return way_mm - self.start_mm if self.forward else self.end_mm - way_mm

    def on_way(self, track_mm: float) -> float:
        return self.start_mm + track_mm if self.forward else self.end_mm - track_mm


@dataclass(slots=True, eq=False)
class PlatformOnWay:
    # Measured from the mark of this train's berth.
    platform: PlatformSpec
    mark_mm: float
    start_mm: float
    end_mm: float
    # Until the call is made or skipped.
    is_stop: bool
    # -1 for a train that has changed ends here, and backs out as the platform sees it.
    sense: int = 1
    berth: Berth | None = None
    # Where the leg that it belongs to begins.
    leg_mm: float = 0.0
    # Another platform, on the other side of the track, serves the train here.
    is_opposite: bool = False
    slug: str = ""
    dwell_ms: int = 0

    def __post_init__(self) -> None:
        self.slug, self.dwell_ms = self.platform.slug, to_tick_ms(self.platform.dwell_s)

    @property
    def side(self) -> Side:
        """Seen from the cab that leads."""
        return LEFT if (self.platform.side is LEFT) == (self.sense > 0) else RIGHT

    def overlaps(self, other: "PlatformOnWay") -> bool:
        return self.start_mm < other.end_mm and other.start_mm < self.end_mm

    def on_platform(self, past_mm: float) -> float:
        """A place so far past this mark, from the platform's main mark: as its PSDs are placed."""
        berth = self.berth
        return past_mm if berth is None else berth.shift_mm + (past_mm if berth.forward else -past_mm)


@dataclass(slots=True, eq=False)
class BaliseOnWay:
    id: str
    at_mm: float
    # -1 where the way runs against the balise's track.
    sense: int = 1


@dataclass(slots=True, eq=False)
class PointsOnWay:
    """Points, a slip or a crossing: whatever needs a key."""

    slug: str
    lie: Lie
    # The switching area, and the node within it.
    start_mm: float
    node_mm: float
    end_mm: float
    is_crossing: bool = False

    @property
    def name(self) -> str:
        return f"{'crossing' if self.is_crossing else 'points'} {self.slug}"


@dataclass(slots=True, eq=False)
class SectionOnWay:
    """The whole section, even where the way begins or ends within it."""

    room: Room
    start_mm: float
    end_mm: float
