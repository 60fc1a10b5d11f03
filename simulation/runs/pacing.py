"""Ties simulated time to the wall clock. Deadlines are absolute, so a late frame does not make the run drift."""

from dataclasses import dataclass
from math import inf

from simulation.engine.common.clock import TICK_MS


@dataclass(frozen=True, slots=True)
class Pace:
    # None is as fast as possible.
    speed: float | None
    from_ms: int
    from_wall_s: float

    def due_ms(self, wall_s: float) -> float:
        """The tick nearest to now. Rounding down would make frames that fall on a tick's edge jitter."""
        if self.speed is None:
            return inf
        return self.from_ms + round((wall_s - self.from_wall_s) * self.speed * 1000 / TICK_MS) * TICK_MS

    def behind_s(self, now_ms: int, wall_s: float) -> float:
        return max(0.0, (self.due_ms(wall_s) - now_ms) / 1000 / self.speed) if self.speed else 0.0
