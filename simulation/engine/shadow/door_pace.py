"""Notices doors that grow slower.

A log has no door command. But one command closes both kinds of door, so the time from the train's doors locking to the
PSDs locking is steady: it grows as the PSDs slow, and shrinks as the train's doors do.
"""

from dataclasses import dataclass, field
from statistics import median
from typing import Final

from simulation.engine.common.events import EventLog

FEWEST_FOR_BASELINE: Final = 3
MOST_FOR_BASELINE: Final = 5
# So many calls in a row, because an obstacle delays a single one.
IN_A_ROW: Final = 3
SLOWER_MS: Final = 750


@dataclass(slots=True, eq=False)
class DoorPace:
    first_lags_ms: list[int] = field(default_factory=list)
    last_lags_ms: list[int] = field(default_factory=list)
    first_blurs_ms: list[int] = field(default_factory=list)
    is_slow: bool = False

    def note(self, lag_ms: int, platform: str, log: EventLog, blur_ms: int = 0) -> None:
        """A log that sees only every `blur_ms` makes one lag look that much longer at one call than at another."""
        if len(self.first_lags_ms) < MOST_FOR_BASELINE:
            self.first_blurs_ms = [*self.first_blurs_ms, blur_ms][:MOST_FOR_BASELINE]
        self.last_lags_ms.append(lag_ms)
        if len(self.last_lags_ms) > IN_A_ROW:
            self.first_lags_ms = [*self.first_lags_ms, self.last_lags_ms.pop(0)][:MOST_FOR_BASELINE]
        if len(self.first_lags_ms) < FEWEST_FOR_BASELINE:
            return
        shifts_ms = [lag_ms - median(self.first_lags_ms) for lag_ms in self.last_lags_ms]
        least_ms = SLOWER_MS + max(blur_ms, median(self.first_blurs_ms))
        if not self.is_slow and (min(shifts_ms) > least_ms or max(shifts_ms) < -least_ms):
            self.is_slow, doors = True, "PSDs" if shifts_ms[0] > 0 else "train doors"
            log.emit("doors_slowing", platform, doors=doors, by_s=round(abs(median(shifts_ms)) / 1000, 2))
        elif self.is_slow and max(map(abs, shifts_ms)) <= SLOWER_MS:
            self.is_slow = False
            log.clear("doors_slowing", platform)
