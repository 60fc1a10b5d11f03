"""What is known of a log besides its own content."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from simulation.field.point_map import PointMap


@dataclass(frozen=True, slots=True)
class Hints:
    point_map: PointMap | None = None
    # The platform's remembered map. It gives way to the log's own names.
    remembered: PointMap | None = None
    date_order: str | None = None
    time_zone: str = ""
    platform: str = ""
    # The numbers of the platform's PSDs, where the platform is known; and the same by car and door, as `2-1`.
    psds: Collection[int] = ()
    psd_at: Mapping[str, int] = field(default_factory=dict)
    # For a batch of a live feed: the signals of the batches before it, and whether one of them left any out.
    is_batch: bool = False
    earlier_signals: Collection[str] = ()
    was_partial: bool = False

    @property
    def any_map(self) -> PointMap | None:
        return self.point_map or self.remembered
