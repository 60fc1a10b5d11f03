"""Hazards of the doors at a platform."""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import DoorCommand
from simulation.engine.plant.doors import Door
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train
from stations.spec import Driving

GRACE_MM: Final = 10
DRIVERLESS: Final = Driving.DRIVERLESS


def is_beside(train: Train, psd: Door) -> bool:
    motion = train.motion
    return motion.tail_offset_mm <= psd.position_mm - train.error_mm <= motion.nose_offset_mm


@dataclass(slots=True, eq=False)
class CallMonitor:
    """Watches one train's visit to one platform."""

    train: Train
    platform: Platform
    # How long a frame sent before DMC rose may still be on its way.
    dmc_grace_ms: int
    dmc_high_ms: int = 0
    unlocked: tuple[int, int] = (0, 0)
    commanded: bool = False
    train_doors_opened: bool = False
    train_doors_open: bool = False
    # Of the latest opening of the train's doors, since that is when someone may have stepped out.
    unopened_psds: list[Door] = field(default_factory=list)
    reported_position: bool = False
    judged_at_mm: float = inf

    def step(self, log: EventLog) -> None:
        train, psds = self.train, self.platform.psds
        self._judge_dmc(log)
        self.commanded = self.commanded or train.door_command is DoorCommand.OPEN
        if not (
            self.commanded
            or train.doors_unlocked
            or (psds.unlocked and not train.dmc and train.working.driving is DRIVERLESS)
        ):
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

    def _judge_dmc(self, log: EventLog) -> None:
        train = self.train
        self.dmc_high_ms = self.dmc_high_ms + TICK_MS if train.dmc else 0
        before, self.unlocked = self.unlocked, (self.platform.psds.unlocked, train.doors_unlocked)
        if self.dmc_high_ms > self.dmc_grace_ms and self.unlocked != before and self.platform.train is train:
            for door, was, now in zip(("a PSD", "a train door"), before, self.unlocked, strict=True):
                if now and not was:
                    log.emit("door_opened_against_dmc", train.id, door=door, platform=self.platform.spec.slug)

    def _judge_position(self, log: EventLog) -> None:
        if self.train.error_mm == self.judged_at_mm:
            return
        self.judged_at_mm = self.train.error_mm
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
    # When it last looked.
    unlocked: int = -1
    trains_mm: list[float] = field(default_factory=list)

    def step(self, log: EventLog) -> None:
        platform = self.platform
        if not platform.psds.moving and self._is_as_it_was():
            return
        self.unlocked, self.trains_mm = (
            platform.psds.unlocked,
            [train.motion.position_mm for train in platform.visitors],
        )
        exposed = None
        if platform.psds.unlocked:
            open_psds = [psd for psd in platform.psds.doors if psd.opening]
            for train in platform.visitors:
                error_mm, motion = train.error_mm, train.motion
                from_mm, to_mm = error_mm + motion.tail_offset_mm, error_mm + motion.nose_offset_mm
                open_psds = [psd for psd in open_psds if not from_mm <= psd.position_mm <= to_mm]
            exposed = open_psds[0] if open_psds else None
        if exposed and not self.reported:
            log.emit("psd_open_without_train", platform.spec.slug, psd=exposed.number)
        self.reported = exposed is not None

    def _is_as_it_was(self) -> bool:
        trains = self.platform.visitors
        return (
            self.unlocked == self.platform.psds.unlocked
            and len(trains) == len(self.trains_mm)
            and all(train.motion.position_mm == self.trains_mm[place] for place, train in enumerate(trains))
        )
