"""Joins a train to the platform that it is really beside, and logs its coming, halting, departing and leaving."""

from dataclasses import dataclass
from math import inf

from simulation.engine.common.events import EventLog
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import DARK_BOARD
from simulation.engine.control.schedule import Schedule
from simulation.engine.monitors.doors import CallMonitor
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.train import Train
from simulation.engine.wiring.boarding import Boarding
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside


@dataclass(slots=True, eq=False)
class Visits:
    train: Train
    schedule: Schedule
    # The platform alongside.
    wayside: Wayside | None = None
    monitor: CallMonitor | None = None
    # On the other side of the track.
    opposite: Wayside | None = None
    was_moving: bool = False
    # Nothing changes while the train is between these, unless its way does.
    same_from_mm: float = inf
    same_to_mm: float = -inf
    way_version: int = -1
    has_started: bool = False
    # With a demand.
    boarding: Boarding | None = None

    def step(self, around: Surroundings) -> None:
        train, motion = self.train, self.train.motion
        if not self.same_from_mm <= motion.position_mm < self.same_to_mm or self.way_version != motion.way.version:
            self._find_platform(around)
        if not self.was_moving and motion.speed_mps > 0 and self.schedule.berth and train.alongside:
            self._depart(train.alongside.slug, around)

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
                **train.motion.meter_readings(),
            )
        self.monitor.step(log)
        movement.watch_doors(wayside.platform, log, self.opposite.platform if self.opposite else None)

    def leave_platform(self, log: EventLog) -> None:
        train, wayside = self.train, self.wayside
        if wayside:
            if self.boarding:
                self.boarding.leave(log)
            wayside.platform.release(train)
            wayside.stirred = True
            train.alongside = self.wayside = self.monitor = None
            self.has_started = False
            log.scenes[train.id].pop("at_platform", None)
            _set_scene(wayside, log)
            log.emit("platform_left", train.id, platform=wayside.slug)

    def pass_by(self, opposite: Wayside | None, passed: PlatformOnWay | None) -> None:
        if self.opposite:
            platform = self.opposite.platform
            platform.passing = [each for each in platform.passing if each[0] is not self.train]
        self.opposite = opposite
        if opposite and passed:
            opposite.platform.passing.append((self.train, passed))

    def _depart(self, platform: str, around: Surroundings) -> None:
        schedule, duty, now_ms = self.schedule, self.schedule.duty, around.log.now_ms
        duty.note_start(now_ms, schedule.due_s, schedule.nominal_due_s)
        # A train that stops and starts again on its way out does not follow itself.
        if not self.has_started:
            around.ats.note_departure(now_ms, duty, platform)
            if around.headways:
                around.headways.note_departure(now_ms, duty, platform, self.train.motion.way.next_call())
        self.has_started = True
        around.log.emit("departed", self.train.id, platform=platform, late_s=duty.late_s, headway_s=duty.headway_s)

    def _find_platform(self, around: Surroundings) -> None:
        train, motion, log = self.train, self.train.motion, around.log
        way, at_mm = motion.way, motion.position_mm
        found = way.platform_at(motion.nose_mm, motion.tail_mm)
        if found is not train.alongside:
            was = self.wayside
            self.leave_platform(log)
            if was and not motion.speed_mps:
                # It has gone over to the other side, or to the sensors of the other end.
                was.lose_train()
            if found:
                train.alongside, self.wayside = found, around.waysides[found.slug]
                self.wayside.platform.admit(train)
                around.wake(self.wayside)
                self.monitor = CallMonitor(train, self.wayside.platform, around.setup.line.signalling.link_timeout_ms)
                log.scenes[train.id]["at_platform"] = found.slug
                _set_scene(self.wayside, log)
                load: dict[str, int] = {}
                if boarding := self.boarding:
                    boarding.come_to(self.wayside.platform)
                    self.monitor.exchange, load["on_board"] = boarding.exchange, boarding.saloon.on_board
                log.emit("platform_entered", train.id, platform=found.slug, **load, **motion.meter_readings())
        facing = next(
            (p for p in way.platforms if p.is_opposite and p.start_mm <= motion.nose_mm and motion.tail_mm <= p.end_mm),
            None,
        )
        self.pass_by(around.waysides[facing.slug] if facing else None, facing)
        log.scenes[train.id].pop("opposite", None)
        if self.opposite:
            around.wake(self.opposite)
            log.scenes[train.id]["opposite"] = self.opposite.slug
        edges_mm = [passed.start_mm - motion.nose_offset_mm for passed in way.platforms]
        edges_mm += [passed.end_mm - motion.tail_offset_mm for passed in way.platforms]
        self.same_from_mm = max([edge_mm for edge_mm in edges_mm if edge_mm < at_mm], default=-inf)
        self.same_to_mm = min([edge_mm for edge_mm in edges_mm if edge_mm >= at_mm], default=inf)
        self.way_version = way.version


def _set_scene(wayside: Wayside, log: EventLog) -> None:
    if train := wayside.platform.train:
        wayside.expect(train.alongside.platform if train.alongside else wayside.platform.spec)
        log.scenes[wayside.slug] = {"for_train": train.id, "driving": train.working.driving}
    else:
        wayside.expect(wayside.platform.spec)
        log.scenes.pop(wayside.slug, None)
