"""Hazards of a moving train."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.events import EventLog
from simulation.engine.monitors.doors import is_beside
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.traffic import Traffic
from simulation.engine.plant.train import Train
from stations.spec.checks import KMH_PER_MPS

OVERSPEED_GRACE_MPS: Final = 1 / KMH_PER_MPS


@dataclass(slots=True, eq=False)
class MovementMonitor:
    """Reports each hazard when it begins, and not again while it lasts."""

    train: Train
    doors_open: bool = False
    too_fast: bool = False
    struck: list[str] = field(default_factory=list)

    def step(self, platform: Platform | None, traffic: Traffic, log: EventLog) -> None:
        train, motion = self.train, self.train.motion
        doors = self._open_doors(platform) if motion.speed_mps > 0 else None
        if doors and not self.doors_open:
            log.emit("moved_with_doors_open", train.id, doors=doors)
        self.doors_open = doors is not None

        too_fast = motion.speed_mps > motion.limit_mps + OVERSPEED_GRACE_MPS
        if too_fast and not self.too_fast:
            speed_kmh, limit_kmh = round(motion.speed_mps * KMH_PER_MPS, 1), round(motion.limit_mps * KMH_PER_MPS, 1)
            log.emit("overspeed", train.id, speed_kmh=speed_kmh, limit_kmh=limit_kmh)
        self.too_fast = too_fast

        ahead = traffic.ahead_of(train, 0) if motion.speed_mps == 0 else None
        if ahead and ahead[1] <= 0 and ahead[0].id not in self.struck:
            self.struck.append(ahead[0].id)
            log.emit("collision", train.id, other=ahead[0].id)

    def _open_doors(self, platform: Platform | None) -> str | None:
        if self.train.doors_unlocked:
            return "a train door"
        if (
            platform
            and platform.psds.unlocked
            and any(p.opening and is_beside(self.train, p) for p in platform.psds.doors)
        ):
            return "a PSD"
        return None
