"""Follows a train by `in_position` and `train_present`, for a log that lacks the sensors or has lost them."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.reading import Reading
from simulation.engine.shadow.doors_seen import NOT_SEEN, DoorsSeen

# One bit alone may flicker, so it must stay down for so long to show a train that moves with a door open.
SLIP_MS: Final = 2_000
# With nothing to show that a train is still there, one that is correcting its stop is waited for so long.
CORRECTION_MS: Final = 60_000
# And a PSD that opens off the mark waits so long for the train's doors to show that there is a train.
TRAIN_DOORS_MS: Final = 5_000


@dataclass(slots=True, eq=False)
class PositionBits:
    has_presence: bool = False
    # This train has been in position since its doors last opened.
    was_in_position: bool = False
    # When each of the three waits above ends.
    slip_ms: int | None = None
    gone_ms: int | None = None
    no_train_ms: int | None = None
    # As the first or the last of those waits began.
    slipped: DoorsSeen = NOT_SEEN

    def has_train(self, reading: Reading) -> bool | None:
        self.has_presence = self.has_presence or reading.train_present is not None
        return True if reading.in_position else reading.train_present

    def is_off_mark(self, reading: Reading) -> bool:
        """And that is all that the log can say."""
        return reading.in_position is False and not self.has_presence

    def forget(self) -> None:
        self.slip_ms = self.gone_ms = self.no_train_ms = None
