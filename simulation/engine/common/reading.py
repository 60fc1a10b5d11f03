"""One row of a field log."""

from typing import Final, NamedTuple

from simulation.engine.common.signals import Verdict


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


EMPTY_PLATFORM: Final = Reading(0, 0, True, True)
