"""Hazards between trains."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.plant.train import Train

DEADLOCK_AFTER_MS: Final = 30_000


@dataclass(slots=True, eq=False)
class TrafficMonitor:
    collided: list[tuple[str, str]] = field(default_factory=list)
    # Since when each circle of waiting trains has stood; None once it is reported.
    circles: dict[tuple[str, ...], int | None] = field(default_factory=dict)

    def watch_contact(self, touching: list[tuple[Train, Train]], log: EventLog) -> None:
        for pair in touching:
            slower, faster = sorted(pair, key=lambda train: train.motion.speed_mps)
            if (faster.id, slower.id) not in self.collided and (slower.id, faster.id) not in self.collided:
                self.collided.append((faster.id, slower.id))
                log.emit("collision", faster.id, other=slower.id)

    def watch_waits(self, claims: list[tuple[Train, str]], log: EventLog) -> None:
        """Each claim is a train's own word on which train it waits for. It counts only if the train really stands."""
        waits = {train.id: other for train, other in claims if train.motion.speed_mps == 0}
        found: dict[tuple[str, ...], int | None] = {}
        for first in sorted(waits):
            chain = [first]
            while (following := waits.get(chain[-1])) and following > first and following not in chain:
                chain.append(following)
            if following == first:
                found[tuple(chain)] = self.circles.get(tuple(chain), log.now_ms)
        for circle, since_ms in found.items():
            if since_ms is not None and log.now_ms - since_ms >= DEADLOCK_AFTER_MS:
                found[circle] = None
                log.emit("deadlock", circle[0], trains=", ".join(circle))
        self.circles = found
