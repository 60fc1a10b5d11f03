"""One row of a field log. Stored pages hold its fields in this order, so a new one goes last, with a default."""

from typing import Final, NamedTuple

from simulation.engine.common.signals import Verdict

# The bits of `Reading.unknown`. The lowest eight are the sensors, as in the code.
UNKNOWN_SENSORS: Final = 0xFF
UNKNOWN_PSDS: Final = 0x100
UNKNOWN_TRAIN_DOORS: Final = 0x200
# The logger's clock stepped, so the time since the last row is not known.
UNKNOWN_INTERVAL: Final = 0x400

# The letters of `Reading.psds`.
PSD_CLOSED: Final = "c"
PSD_UNLOCKED: Final = "u"
PSD_FULLY_OPEN: Final = "o"
PSD_UNKNOWN: Final = "?"
PSD_UNLOGGED: Final = "-"


class Reading(NamedTuple):
    at_ms: int
    sensor_code: int
    psd_closed: bool
    train_doors_closed: bool
    # The laser's range, or the stop error that the platform's DMU made of it.
    laser_mm: float | None = None
    car_type: str | None = None
    # What the real TCU showed.
    verdict: Verdict | None = None
    # No row, but the mark that a live feed stopped after the last one.
    is_silence: bool = False
    # Which of the first fields have no good sample, or are not logged. They hold their last good value meanwhile.
    unknown: int = 0
    # These three are None where they are not logged, or the sample is bad.
    in_position: bool | None = None
    train_present: bool | None = None
    psd_command: bool | None = None
    # A letter for each PSD, from number 1. Empty where the log tells only of all together.
    psds: str = ""
    # How long before `at_ms` its changes may have happened, where the source knows: the time since the last poll.
    within_ms: int = 0


EMPTY_PLATFORM: Final = Reading(0, 0, True, True)
