"""What one call tells of a platform's health. Stored by name, so a new field needs a default."""

from enum import StrEnum

from msgspec import Struct

# With fewer, a door has no neighbours to be held against.
FEWEST_NEIGHBOURS = 3
# The least merit.
NO_CALL = -(10**12)


class Start(StrEnum):
    """What a door's time counts from: the best that the log has."""

    COMMAND = "command"
    # Its own leaving the other end of its travel.
    OWN_SWITCH = "own_switch"
    TRAIN_DOORS = "train_doors"
    # Only the differences between the doors mean anything.
    FIRST_DOOR = "first_door"


class End(StrEnum):
    FULLY_OPEN = "fully_open"
    UNLOCKED = "unlocked"
    LOCKED = "locked"


class Stroke(Struct, frozen=True):
    start: Start
    end: End
    # For each PSD from number 1, or a single one for all together. None where it could not be measured.
    times_ms: list[int | None]


class Figures(Struct, frozen=True, omit_defaults=True):
    each_door: bool
    opening: Stroke
    closing: Stroke
    # None where the door did not open, or the log cannot tell.
    reopenings: list[int | None]
    resolution_ms: int = 0
    # Driverless stock opens the PSDs first, and so has another lag behind the train's doors.
    psds_first: bool = False
    car_type: str | None = None
    error_mm: int | None = None
    # Each a finding's kind and the sensor that it names, if any.
    disagreements: list[tuple[str, str]] = []
    # False where no door opened, and there are only those.
    is_call: bool = True

    @property
    def merit(self) -> int:
        """Of two records of one call, the better tells of more doors, then is finer, then tells more besides."""
        if not self.is_call:
            return NO_CALL
        extras = (self.closing.start is Start.COMMAND, self.opening.end is End.FULLY_OPEN, self.error_mm is not None)
        doors = sum(count is not None for count in self.reopenings) if self.each_door else 0
        return doors * 10**9 - self.resolution_ms * 10 + sum(extras)
