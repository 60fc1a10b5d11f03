"""Hazards of the doors at a platform."""

from dataclasses import dataclass, field
from math import inf
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.doorways import facing_psds
from simulation.engine.common.events import EventLog
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import DoorCommand
from simulation.engine.plant.doors import Door
from simulation.engine.plant.exchange import Exchange
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train
from stations.spec import Driving

GRACE_MM: Final = 10
# Through a narrower opening nobody gets out.
BODY_MM: Final = 300
DRIVERLESS: Final = Driving.DRIVERLESS


def is_beside(train: Train, psd: Door, passed: PlatformOnWay | None = None) -> bool:
    """By default at the platform that serves it."""
    passed = passed or train.alongside
    assert passed is not None
    from_mm, to_mm = train.ends_on(passed)
    return from_mm <= psd.position_mm <= to_mm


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
    # Each train door with its PSD. They are of the latest opening, since that is when someone may have stepped out:
    # the train's door has yet to unlock; it has, and the PSD has not; both have been open.
    unused: list[tuple[Door, Door]] = field(default_factory=list)
    unopened: list[tuple[Door, Door]] = field(default_factory=list)
    served: list[tuple[Door, Door]] = field(default_factory=list)
    at_panels: list[Door] = field(default_factory=list)
    # Staff have signed these out of use in this call, so that one that stays shut surprises nobody.
    signed_out: list[Door] = field(default_factory=list)
    followed: tuple[int, int] = (0, 0)
    reported_position: bool = False
    reported_trap: bool = False
    judged_at_mm: float = inf
    # With a demand.
    exchange: Exchange | None = None

    def step(self, log: EventLog) -> None:
        train, psds = self.train, self.platform.psds
        self._judge_dmc(log)
        if self.platform.has_trapped and train.motion.speed_mps and not self.reported_trap:
            self.reported_trap = True
            log.emit("moved_with_person_trapped", train.id, platform=self.platform.spec.slug)
        self.commanded = self.commanded or train.door_command is DoorCommand.OPEN
        if not (
            self.commanded
            or train.doors_unlocked
            or (psds.unlocked and not train.dmc and train.working.driving is DRIVERLESS)
        ):
            return
        if train.doors_unlocked and not self.train_doors_open:
            self.train_doors_opened = True
            self._pair_doors()
        self.train_doors_open = train.doors_unlocked > 0
        if psds.isolated or train.left_doors.isolated or train.right_doors.isolated:
            self._note_isolated()
        if self.followed != self.unlocked or psds.moving:
            self._follow_doors(log)
        if self.train_doors_open and psds.unlocked < len(self.served):
            self._judge_entrapment(log)

        if train.motion.speed_mps > 0:
            self._judge_departure(log)
        elif (train.doors_unlocked or psds.unlocked) and not self.reported_position:
            self._judge_position(log)

    def _pair_doors(self) -> None:
        train, psds = self.train, self.platform.psds.doors
        assert train.alongside is not None
        spec = train.alongside.platform
        doors = train.doors_at(train.alongside)
        self.unused, self.unopened, self.served, self.at_panels, self.followed = [], [], [], [], (-1, -1)
        if abs(train.error_mm) > spec.tolerance_mm + GRACE_MM:
            # Out of position, any PSD beside the train may be the one that someone needs.
            self.unused = [(doors[0], psd) for psd in psds if is_beside(train, psd)]
            return
        by_number = {psd.number: psd for psd in psds}
        for door, number in zip(doors, facing_psds(spec, train.working.car_type), strict=True):
            if number:
                self.unused.append((door, by_number[number]))
            else:
                self.at_panels.append(door)

    def _note_isolated(self) -> None:
        train = self.train
        for doors in (self.platform.psds, train.left_doors, train.right_doors):
            if doors.isolated:
                self.signed_out += [door for door in doors.doors if door.isolated and door not in self.signed_out]

    def _follow_doors(self, log: EventLog) -> None:
        self.followed = self.unlocked
        if self.unused:
            self.unopened += [pair for pair in self.unused if pair[0].opening]
            self.unused = [pair for pair in self.unused if not pair[0].opening]
        if self.unopened:
            self.served += [pair for pair in self.unopened if pair[1].opening]
            self.unopened = [pair for pair in self.unopened if not pair[1].opening]
        if exposed := [door for door in self.at_panels if door.opening]:
            self.at_panels = []
            details = {"platform": self.platform.spec.slug, "door": exposed[0].name}
            log.emit("door_opened_onto_panel", self.train.id, count=len(exposed), **details)

    def _judge_entrapment(self, log: EventLog) -> None:
        passable = self.train.left_doors.stroke * BODY_MM // self.train.working.car_type.door_width_mm
        for door, psd in self.served:
            if not psd.opening and door.opening >= passable and not self._is_signed_out(door, psd):
                self.served = []
                details = {"platform": self.platform.spec.slug, "door": door.name}
                log.emit("psd_locked_at_open_door", self.train.id, psd=psd.number, **details)
                return

    def _is_signed_out(self, door: Door, psd: Door) -> bool:
        return door in self.signed_out or psd in self.signed_out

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
        if count := sum(not self._is_signed_out(door, psd) for door, psd in self.unopened):
            log.emit("departed_psd_unopened", self.train.id, platform=slug, count=count, total=total, **self._people())
        if self.commanded and not self.train_doors_opened:
            log.emit("departed_train_doors_unopened", self.train.id, platform=slug, **self._people())
        self.commanded, self.unopened = False, []

    def _people(self) -> dict[str, int]:
        return {"carried_on": self.exchange.carried_on()} if self.exchange else {}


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
        if not (platform.psds.moving or platform.passing) and self._is_as_it_was():
            return
        self.unlocked = platform.psds.unlocked
        self.trains_mm = [train.motion.position_mm for train in platform.visitors]
        exposed = None
        if platform.psds.unlocked:
            open_psds = [psd for psd in platform.psds.doors if psd.opening]
            for from_mm, to_mm in platform.covered_mm():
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
