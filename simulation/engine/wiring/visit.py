"""A train's visits to platforms: coming alongside, halting, departing and leaving."""

from dataclasses import dataclass
from math import inf

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import DARK_BOARD
from simulation.engine.common.way import PlatformOnWay, Way
from simulation.engine.control.atp import Atp
from simulation.engine.control.ats import Duty
from simulation.engine.control.run_time import nominal_s
from simulation.engine.monitors.doors import CallMonitor
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.train import Train
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside


@dataclass(slots=True, eq=False)
class Visits:
    train: Train
    duty: Duty
    atp: Atp
    stop: PlatformOnWay | None
    # The platform alongside.
    wayside: Wayside | None = None
    monitor: CallMonitor | None = None
    was_moving: bool = False
    # Its call here is over, so that the next start is its departure; and when that is due, by the timetable and by
    # the nominal times.
    is_leaving: bool = False
    due_s: float | None = None
    nominal_due_s: float | None = None
    # Nothing changes until the train is past this position, or its way does.
    next_change_mm: float = -inf
    way_version: int = -1
    has_turned: bool = False
    has_started: bool = False

    def step(self, around: Surroundings) -> None:
        train, motion = self.train, self.train.motion
        if motion.position_mm >= self.next_change_mm or self.way_version != motion.way.version:
            self._find_platform(around)
        if self.is_leaving and not self.was_moving and motion.speed_mps > 0 and train.alongside:
            self._depart(train.alongside.platform.slug, around)

    @property
    def planned_s(self) -> float | None:
        """When its next departure is due: by the timetable, or else by the nominal times."""
        stands_ready = self.is_leaving and not self.train.motion.speed_mps
        due_s, nominal_due_s = (
            (self.due_s, self.nominal_due_s) if stands_ready else (self.duty.due_s, self.duty.nominal_due_s)
        )
        return nominal_due_s if due_s is None else due_s

    def why_held(self, around: Surroundings) -> str | None:
        """Why the ATS keeps a standing train at this platform, if it does."""
        alongside, now_ms = self.train.alongside, around.log.now_ms
        if alongside and alongside is self.stop:
            motion = self.train.motion
            turn_s = motion.car_type.change_ends_s if motion.way.turn_mm == alongside.mark_mm else None
            return around.ats.why_held(now_ms, self.duty, alongside.slug, turn_s)
        if self.is_leaving and now_ms < self.duty.held_until_ms:
            return "the operator to release it"
        return "its departure time" if self.is_leaving and now_ms < (self.due_s or 0) * 1000 else None

    def watch(self, movement: MovementMonitor, log: EventLog) -> None:
        """The last part of a tick, once the platform has judged where the train now stands."""
        train, wayside = self.train, self.wayside
        if wayside is None or self.monitor is None:
            return
        if self.was_moving and train.motion.speed_mps == 0:
            # The sensors and the boards are about the first train in the platform, and no other.
            is_sensed = wayside.platform.train is train
            board = wayside.platform.driver_board if is_sensed else DARK_BOARD
            log.emit(
                "halted",
                train.id,
                platform=wayside.platform.spec.slug,
                error_mm=round(train.error_mm),
                verdict=wayside.verdict if is_sensed else None,
                board=board.text,
                colour=board.colour,
                sensor_code=wayside.tcu.tracker.code,
            )
        self.monitor.step(log)
        movement.watch_doors(wayside.platform, log)

    def leave_platform(self, log: EventLog) -> None:
        train, left = self.train, self.train.alongside
        if left and self.wayside:
            self.wayside.platform.release(train)
            self.wayside.stirred = True
            train.alongside = self.wayside = self.monitor = None
            left.left, self.is_leaving, self.has_started = True, False, False
            if left.is_stop:
                train.motion.way.pass_stop()
            log.emit("platform_left", train.id, platform=left.platform.slug)

    def turn_round(self, way: Way, end_mm: float, mirror_mm: float) -> None:
        """The platform goes on seeing the train as it came in, so to it the train now backs out."""
        if old := self.train.alongside:
            ends_mm = end_mm - old.end_mm, end_mm - old.start_mm
            self.train.alongside = PlatformOnWay(old.platform, mirror_mm - old.mark_mm, *ends_mm, False, -old.sense)
            way.platforms.insert(0, self.train.alongside)
        self.stop, self.has_turned = way.stop, True

    def _depart(self, platform: str, around: Surroundings) -> None:
        duty, now_ms = self.duty, around.log.now_ms
        planned_s = min(now_ms / 1000, self.nominal_due_s or inf) if self.due_s is None else self.due_s
        duty.late_s = round(now_ms / 1000 - planned_s, 2)
        # A train that stops and starts again on its way out does not follow itself.
        if not self.has_started:
            around.ats.note_departure(now_ms, duty, platform)
        self.has_started = True
        around.log.emit("departed", self.train.id, platform=platform, late_s=duty.late_s, headway_s=duty.headway_s)

    def _find_platform(self, around: Surroundings) -> None:
        train, motion, log = self.train, self.train.motion, around.log
        way = motion.way
        following = next(
            (passed for passed in way.platforms if not passed.left and passed is not train.alongside), None
        )
        reached = following if following and motion.nose_mm >= following.start_mm else None
        if train.alongside and (reached or motion.tail_mm > train.alongside.end_mm):
            self.leave_platform(log)
        if reached:
            train.alongside, self.wayside = reached, around.waysides[reached.platform.slug]
            self.wayside.platform.admit(train)
            around.wake(self.wayside)
            self.monitor = CallMonitor(train, self.wayside.platform, around.setup.line.signalling.link_timeout_ms)
            log.emit("platform_entered", train.id, platform=reached.platform.slug)
        if self.stop is not way.stop or self.has_turned or self.way_version < 0:
            self.nominal_due_s, self.has_turned = self.duty.plan_on(log.now_ms, nominal_s(self.atp)), False
            if self.stop and not self.stop.is_stop:
                self.is_leaving = self.stop is train.alongside and not self.was_moving
                self.due_s = self.duty.due_s
                around.ats.note_call(log.now_ms, self.duty, self.stop.platform.slug)
            self.stop = way.stop
        leaves_mm = train.alongside.end_mm - motion.tail_offset_mm if train.alongside else inf
        self.next_change_mm = (
            -inf if reached else min(leaves_mm, following.start_mm - motion.nose_offset_mm if following else inf)
        )
        self.way_version = way.version
