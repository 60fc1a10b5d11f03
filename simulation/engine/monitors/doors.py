"""Hazards of the doors at a platform."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.events import EventLog
from simulation.engine.plant.doors import Door
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train
from simulation.engine.signals import DoorCommand

GRACE_MM: Final = 10


def is_beside(train: Train, psd: Door) -> bool:
    motion = train.motion
    return motion.tail_offset_mm <= psd.position_mm - train.error_mm <= motion.nose_offset_mm


@dataclass(slots=True, eq=False)
class CallMonitor:
    """Watches one train's visit to one platform."""

    train: Train
    platform: Platform
    commanded: bool = False
    train_doors_opened: bool = False
    train_doors_open: bool = False
    # Of the latest opening of the train's doors, since that is when someone may have stepped out.
    unopened_psds: list[Door] = field(default_factory=list)
    reported_position: bool = False

    def step(self, log: EventLog) -> None:
        train, psds = self.train, self.platform.psds
        self.commanded = self.commanded or train.door_command is DoorCommand.OPEN
        if not self.commanded and not train.doors_unlocked:
            return
        if train.doors_unlocked and not self.train_doors_open:
            self.train_doors_opened = True
            self.unopened_psds = [psd for psd in psds.doors if is_beside(train, psd)]
        self.train_doors_open = train.doors_unlocked > 0
        if psds.unlocked and self.unopened_psds:
            self.unopened_psds = [psd for psd in self.unopened_psds if psd.opening == 0]

        if train.motion.speed_mps > 0:
            self._judge_departure(log)
        elif (train.doors_unlocked or psds.unlocked) and not self.reported_position:
            self._judge_position(log)

    def _judge_position(self, log: EventLog) -> None:
        spec, error_mm = self.platform.spec, round(self.train.error_mm)
        if abs(error_mm) > spec.tolerance_mm + GRACE_MM:
            self.reported_position = True
            details = {"error_mm": error_mm, "tolerance_mm": int(spec.tolerance_mm)}
            log.emit("doors_opened_out_of_position", self.train.id, platform=spec.slug, **details)

    def _judge_departure(self, log: EventLog) -> None:
        slug, total = self.platform.spec.slug, len(self.platform.psds.doors)
        # An isolated PSD is locked and signed out of use, which is no surprise to a passenger.
        if count := sum(not psd.isolated for psd in self.unopened_psds):
            log.emit("departed_psd_unopened", self.train.id, platform=slug, count=count, total=total)
        if self.commanded and not self.train_doors_opened:
            log.emit("departed_train_doors_unopened", self.train.id, platform=slug)
        self.commanded, self.unopened_psds = False, []


@dataclass(slots=True, eq=False)
class OpenTrackMonitor:
    """Watches for a PSD that stands open onto the track."""

    platform: Platform
    reported: bool = False

    def step(self, log: EventLog) -> None:
        platform = self.platform
        exposed = None
        if platform.psds.unlocked:
            doors = (psd for psd in platform.psds.doors if psd.opening)
            exposed = next((psd for psd in doors if not any(is_beside(t, psd) for t in platform.visitors)), None)
        if exposed and not self.reported:
            log.emit("psd_open_without_train", platform.spec.slug, psd=exposed.number)
        self.reported = exposed is not None
