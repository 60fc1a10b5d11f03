"""The wiring that every train has: its wheels and balises to the odometer, ATP and the EIS, and its monitors."""

from dataclasses import dataclass
from math import inf
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.way import Way
from simulation.engine.control.atp import Atp
from simulation.engine.control.ats import Duty
from simulation.engine.control.eis import Eis
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.moving_block import MovingBlock
from simulation.engine.control.odometer import Odometer
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.balise_reader import BaliseReader
from simulation.engine.plant.radio import Aerial
from simulation.engine.plant.train import Train
from simulation.engine.plant.wheels import Wheels
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.visit import Visits
from simulation.scenario.roster import Working
from stations.spec import Driving

# The odometer, ATP and ATO run at every tick below this speed, and otherwise at the slow cycle.
FAST_CYCLE_BELOW_MPS: Final = 5.0
SLOW_CYCLE_MS: Final = 250
# What the traction and brake relays take for "on".
EFFORT_ON_MPS2: Final = 0.05
# A train that stands this near the place to turn back has arrived there.
AT_THE_TURN_MM: Final = 25_000
# A shorter wait is no news, nor is a cause that gives way to another so soon.
TELL_WAIT_AFTER_MS: Final = 5_000


def way_of(working: Working, around: Surroundings) -> Way:
    way = Way(around.setup.network, working.plan, working.first_step, around.ats.limits_kmh)
    way.renew(working.start_mm, working.car_type.nose_mm)
    for passed in way.platforms:
        if passed.end_mm < working.start_mm:
            passed.left, passed.is_stop = True, False
    way.note_stops()
    return way


@dataclass(slots=True, eq=False)
class Onboard:
    train: Train
    duty: Duty
    wheels: Wheels
    reader: BaliseReader
    aerial: Aerial
    atp: Atp
    eis: Eis
    cab: ManualCab | DriverlessCab
    visits: Visits
    monitor: MovementMonitor
    cycled_ms: int
    radio_cycle_ms: int
    cycle_due_ms: int = 0
    radio_due_ms: int = 0
    # Why the emergency brake is on, until an operator releases it.
    braked_for: str | None = None
    held_for: str | None = None
    other_cab_at_ms: int | None = None
    wait: str | None = None
    wait_since_ms: int = 0
    told_wait: str | None = None

    @staticmethod
    def of(working: Working, way: Way, number: int, around: Surroundings) -> "Onboard":
        line, seed, now_ms = around.setup.line, around.setup.scenario.seed, around.log.now_ms
        spec, car, train = line.signalling, working.car_type, Train.of(working, way)
        motion = train.motion
        wheels = Wheels.of(motion, Stream.of(seed, f"{train.id}/wheels"), to_tick_ms(spec.slide_s))
        reader = BaliseReader(motion, Stream.of(seed, f"{train.id}/reader"), around.faults, motion.position_mm)
        # A train enters the line knowing where it stands.
        atp = Atp.of(spec, car, Odometer.of(spec, way, car.pulse_mm, motion.position_mm))
        eis = Eis(
            train.id, atp, KeyRing(train.id), MovingBlock(spec.separation_m * 1000), to_tick_ms(spec.silence_s), now_ms
        )
        cab = (
            ManualCab.of(train, atp, line, seed)
            if working.driving is Driving.MANUAL
            else DriverlessCab.of(train, wheels, atp, number, line, seed)
        )
        duty, aerial = Duty(working, working.departures_s), Aerial(spec, Stream.of(seed, f"{train.id}/radio"))
        visits, monitor = Visits(train, duty, atp, way.stop), MovementMonitor(train, motion.nose_mm)
        return Onboard(
            train,
            duty,
            wheels,
            reader,
            aerial,
            atp,
            eis,
            cab,
            visits,
            monitor,
            now_ms,
            line.radio_cycle_ms,
        )

    def read_faults(self, around: Surroundings) -> None:
        faults, name = around.faults, self.train.id
        self.train.read_faults(faults)
        self.wheels.read_faults(faults, name)
        self.aerial.read_faults(faults, name)
        self.reader.failed = faults.has("balise_reader_failed", name)

    def step(self, around: Surroundings) -> None:
        """The first part of a tick: the train moves, and its controllers act."""
        train, visits, log = self.train, self.visits, around.log
        visits.was_moving = train.motion.speed_mps > 0
        if self.other_cab_at_ms is None:
            self.cab.drive(visits.wayside, self.held_for is not None, log)
        if train.left_doors.moving or train.right_doors.moving:
            self._move_doors(around)
        visits.step(around)
        if log.now_ms >= self.cycle_due_ms:
            self._protect(around)
        self.cab.work_doors(visits.wayside, self.held_for is not None, around)

    def waits_for(self) -> tuple[str, str | None] | None:
        """What a standing train waits for, and the train to blame if there is one."""
        atp, way = self.atp, self.train.motion.way
        if self.train.motion.wrecked:
            return "recovery after its accident", None
        if self.train.motion.speed_mps:
            return None
        own = self.cab.waits_for() or (self.held_for if self.cab.is_dwelling or self.cab.is_free_to_go else None)
        if self.braked_for:
            return f"the operator to release the brake, after {self.braked_for}", None
        if own or not self.cab.is_free_to_go or not atp.advice.stay:
            return (own, None) if own else None
        if self._is_at_the_turn(way):
            locks = self.eis.keys.in_order()
            return (f"proof that it is clear of points {locks[0].points.slug}" if locks else "the change of ends"), None
        if not atp.odometer.valid and self.eis.cause[1] is None:
            return f"{self.eis.cause[0]}, or the operator to confirm its invalid position", None
        return self.eis.cause

    @property
    def is_stabled(self) -> bool:
        """At the buffer stop where its service ends, with its last call over."""
        motion = self.train.motion
        return motion.way.stables and not motion.speed_mps and self._is_at_the_turn(motion.way)

    def release_brake(self) -> None:
        self.braked_for = None
        speed = self.atp.odometer.speed
        speed.has_fault, speed.disagreed_s, speed.unmoved_s = False, 0.0, 0.0
        if isinstance(self.cab, DriverlessCab):
            self.cab.atc.try_again()

    def _move_doors(self, around: Surroundings) -> None:
        train, log = self.train, around.log
        was_unlocked = train.doors_unlocked > 0
        for doors in (train.left_doors, train.right_doors):
            if doors.moving:
                doors.step()
                log.pass_on(train.id, doors.notices)
        if was_unlocked != (train.doors_unlocked > 0):
            log.emit("train_doors_closed" if was_unlocked else "train_doors_opened", train.id)

    def _protect(self, around: Surroundings) -> None:
        log, motion, atp, wheels = around.log, self.train.motion, self.atp, self.wheels
        now_ms, odometer = log.now_ms, atp.odometer
        elapsed_ms, self.cycled_ms = now_ms - self.cycled_ms, now_ms
        if motion.position_mm >= motion.way.renew_at_mm:
            motion.way.renew(motion.position_mm, motion.nose_offset_mm)
        wheels.sample(elapsed_ms)
        effort = motion.effort_mps2 if odometer.speed.speed_mps else motion.demand_mps2
        was_valid, sign = odometer.valid, (effort > EFFORT_ON_MPS2) - (effort < -EFFORT_ON_MPS2)
        odometer.step(elapsed_ms / 1000, wheels.left.output, wheels.right.output, sign, self.reader.sample())
        if now_ms >= self.radio_due_ms:
            self._use_radio(around)
        atp.step(self.eis.authority_mm, motion.direction < 0)
        if self.held_for and self.cab.is_free_to_go and not odometer.speed.speed_mps:
            atp.advice.stay = True
        log.pass_on(self.train.id, odometer.notices)
        log.pass_on(self.train.id, self.eis.notices)
        log.pass_on(self.train.id, atp.notices)
        self._work_emergency_brake(was_valid, around)
        if self.other_cab_at_ms is None:
            self.cab.think(elapsed_ms / 1000)
        self._watch(around)
        speed = odometer.speed.speed_mps
        slow = speed >= FAST_CYCLE_BELOW_MPS or not (speed or motion.demand_mps2 > 0)
        self.cycle_due_ms = min(self.radio_due_ms, now_ms + SLOW_CYCLE_MS) if slow else now_ms + TICK_MS

    def _work_emergency_brake(self, was_valid: bool, around: Surroundings) -> None:
        odometer, motion = self.atp.odometer, self.train.motion
        if self.braked_for is None:
            if (was_valid and not odometer.valid) or odometer.speed.is_blind:
                self.braked_for = "an invalid position"
            elif odometer.speed.has_fault:
                self.braked_for = "a tachometer fault"
            elif self.cab.needs_emergency_brake:
                self.braked_for = "no PSC"
        applied = self.braked_for is not None or self.atp.tripped
        if applied and not motion.emergency_brake:
            around.log.emit("emergency_brake", self.train.id, cause=self.braked_for or "ATP's intervention")
        motion.emergency_brake = applied

    def _use_radio(self, around: Surroundings) -> None:
        now_ms, train = around.log.now_ms, self.train
        self.radio_due_ms = now_ms + self.radio_cycle_ms
        standing = not self.atp.odometer.speed.speed_mps
        self.held_for = self.visits.why_held(around) if standing else None
        if standing:
            self._turn_back_if_due(around)
        # A train that has closed its doors for its time sets its route meanwhile.
        may_ask = self.held_for is None or (self.visits.is_leaving and now_ms >= self.duty.held_until_ms)
        for to, message in self.eis.step(now_ms, may_ask):
            around.send(self.aerial, train.id, to, message)
        self._tell_wait(around)

    def _tell_wait(self, around: Surroundings) -> None:
        now_ms = around.log.now_ms
        wait = self.waits_for()
        if wait is None:
            self.wait = self.told_wait = None
        elif wait[0] != self.wait:
            self.wait, self.wait_since_ms = wait[0], now_ms
        elif wait[0] != self.told_wait and now_ms - self.wait_since_ms >= TELL_WAIT_AFTER_MS:
            self.told_wait = wait[0]
            # The doors have alarms of their own, and waiting for its time is what a train should do.
            if now_ms < self.duty.held_until_ms or (self.cab.is_free_to_go and self.held_for is None):
                around.log.emit("waiting", self.train.id, cause=wait[0], other=wait[1])

    def _is_at_the_turn(self, way: Way) -> bool:
        return (
            way.turn_mm is not None
            and way.stop is None
            and self.atp.odometer.estimate_mm > way.turn_mm - AT_THE_TURN_MM
        )

    def _may_turn(self, way: Way) -> bool:
        return self._is_at_the_turn(way) and not (self.eis.keys.locks or way.stables)

    def _turn_back_if_due(self, around: Surroundings) -> None:
        motion, now_ms = self.train.motion, around.log.now_ms
        if self.other_cab_at_ms is None:
            under_way = isinstance(self.cab, DriverlessCab) and self.cab.under_way
            at_rest = not (motion.speed_mps or under_way or motion.wrecked) and motion.demand_mps2 <= 0
            if at_rest and self.cab.is_free_to_go and self.atp.advice.stay and self._may_turn(motion.way):
                self.other_cab_at_ms = now_ms + to_tick_ms(motion.car_type.change_ends_s)
        elif now_ms >= self.other_cab_at_ms:
            self.other_cab_at_ms = None
            self._change_ends(around)

    def _change_ends(self, around: Surroundings) -> None:
        train, motion = self.train, self.train.motion
        old, end_mm = motion.way, motion.way.legs[-1].end_mm
        way = Way(old.network, old.plan, old.next_step, old.limits_kmh, version=old.version + 1)
        way.renew(0, motion.nose_offset_mm)
        mirror_mm = end_mm - motion.tail_offset_mm - motion.nose_offset_mm
        motion.way, motion.position_mm = way, mirror_mm - motion.position_mm
        motion.face(1)
        train.has_changed_ends = not train.has_changed_ends
        self.wheels.sampled_mm = self.reader.sampled_mm = motion.position_mm
        self.monitor.last_nose_mm = motion.nose_mm
        self.visits.turn_round(way, end_mm, mirror_mm)
        self.atp.odometer.turn_round(way, mirror_mm)
        self.atp.front_until_mm = -inf
        self.eis.turn_round()
        if controls := self.cab.controls:
            controls.furthest_mm = motion.position_mm
        around.log.emit("changed_ends", train.id, track=way.legs[0].track.slug)

    def _watch(self, around: Surroundings) -> None:
        train, monitor, odometer, log = self.train, self.monitor, self.atp.odometer, around.log
        motion, was_mm = train.motion, monitor.last_nose_mm
        around.traffic.place(train)
        monitor.watch_speed(log)
        monitor.watch_interval(odometer.valid, odometer.low_mm, odometer.high_mm, log)
        monitor.watch_track(self.eis.authority_mm, around.machines, log)
        if not self.visits.wayside:
            monitor.watch_doors(None, log)
        if monitor.onto_track or train.doors_unlocked:
            monitor.watch_door_side(log)
        derails = any(
            was_mm < p.node_mm <= motion.nose_mm and around.machines[p.slug].lie is not p.lie for p in motion.way.points
        )
        if derails or (motion.way.turn_mm is not None and motion.nose_mm > motion.way.legs[-1].end_mm):
            motion.wreck()
