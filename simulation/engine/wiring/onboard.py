"""The wiring that every train has: its wheels and balises to the odometer, ATP and the EIS, and its monitors."""

from dataclasses import dataclass
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.signals import DoorReport
from simulation.engine.common.way import Way
from simulation.engine.control.atp import Atp
from simulation.engine.control.ats import Duty
from simulation.engine.control.eis import Eis
from simulation.engine.control.emergency_brake import EmergencyBrake
from simulation.engine.control.key_ring import KeyRing
from simulation.engine.control.moving_block import MovingBlock
from simulation.engine.control.odometer import Odometer
from simulation.engine.control.pacer import Pacer
from simulation.engine.control.platform_watch import PlatformWatch
from simulation.engine.control.schedule import Schedule
from simulation.engine.control.waits import Waits
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.balise_reader import BaliseReader
from simulation.engine.plant.radio import Aerial
from simulation.engine.plant.train import Train
from simulation.engine.plant.wheels import Wheels
from simulation.engine.wiring.boarding import Boarding
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.manual_cab import ManualCab
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.visit import Visits
from simulation.scenario.working import Working
from stations.spec import Driving

# The odometer, ATP and ATO run at every tick below this speed, and otherwise at the slow cycle.
FAST_CYCLE_BELOW_MPS: Final = 5.0
SLOW_CYCLE_MS: Final = 250


def way_of(working: Working, around: Surroundings) -> Way:
    setup, limits_kmh = around.setup, dict(around.ats.limits_kmh)
    way = Way(setup.network, working.plan, working.first_step, limits_kmh, car_type=working.car_type)
    way.renew(working.start_mm, working.car_type.nose_mm)
    for passed in way.platforms:
        passed.is_stop = passed.is_stop and passed.end_mm >= working.start_mm
    way.note_stops()
    return way


@dataclass(slots=True, eq=False)
class Onboard:
    train: Train
    duty: Duty
    # Of the cab that leads, and of the other.
    wheels: Wheels
    reader: BaliseReader
    other_wheels: Wheels
    other_reader: BaliseReader
    aerial: Aerial
    atp: Atp
    eis: Eis
    brake: EmergencyBrake
    schedule: Schedule
    waits: Waits
    cab: ManualCab | DriverlessCab
    visits: Visits
    monitor: MovementMonitor
    cycled_ms: int
    radio_cycle_ms: int
    cycle_due_ms: int = 0
    radio_due_ms: int = 0
    way_version: int = -1

    @staticmethod
    def of(working: Working, way: Way, number: int, around: Surroundings) -> "Onboard":
        line, seed, now_ms = around.setup.line, around.setup.scenario.seed, around.log.now_ms
        spec, car, train = line.signalling, working.car_type, Train.of(working, way)
        motion, name, silence_ms = train.motion, train.id, to_tick_ms(spec.silence_s)
        train.restrictions_kmh = dict(way.limits_kmh)
        wheels, other_wheels = (
            Wheels.of(motion, Stream.of(seed, f"{name}/{cab}wheels"), to_tick_ms(spec.slide_s))
            for cab in ("", "other ")
        )
        reader, other_reader = (
            BaliseReader(motion, Stream.of(seed, f"{name}/{cab}reader"), around.faults, motion.position_mm)
            for cab in ("", "other ")
        )
        # A train enters the line knowing where it stands.
        atp = Atp.of(spec, car, Odometer.of(spec, way, car.pulse_mm, motion.position_mm))
        platforms = PlatformWatch(name, atp, silence_ms) if line.platform_protection else None
        eis = Eis(name, atp, KeyRing(name), MovingBlock(spec.separation_m * 1000), silence_ms, now_ms, platforms)
        cab = (
            ManualCab.of(train, atp, line, seed)
            if working.driving is Driving.MANUAL
            else DriverlessCab.of(train, wheels, atp, number, line, seed)
        )
        duty, brake = Duty(working, working.departures_s), EmergencyBrake(atp)
        schedule = Schedule(duty, eis, around.ats, way.stop, Pacer.of(atp, duty, line), headways=around.headways)
        is_under_way = around.setup.is_under_way(working)
        boarding = Boarding.of(around.passengers, train, duty, is_under_way) if around.passengers else None
        return Onboard(
            train,
            duty,
            wheels,
            reader,
            other_wheels,
            other_reader,
            Aerial(spec, Stream.of(seed, f"{name}/radio")),
            atp,
            eis,
            brake,
            schedule,
            Waits(schedule, brake, to_tick_ms(spec.standing_alarm_s)),
            cab,
            Visits(train, schedule, boarding=boarding),
            MovementMonitor(train, motion.nose_mm, spec.separation_m * 1000),
            now_ms,
            line.radio_cycle_ms,
        )

    def read_faults(self, around: Surroundings) -> None:
        faults, name, leading = around.faults, self.train.id, int(self.train.has_changed_ends)
        self.train.read_faults(faults)
        self.aerial.read_faults(faults, name)
        self.wheels.read_faults(faults, name, leading)
        self.other_wheels.read_faults(faults, name, 1 - leading)
        self.reader.failed = faults.in_cab("balise_reader_failed", name, leading) is not None
        self.other_reader.failed = faults.in_cab("balise_reader_failed", name, 1 - leading) is not None

    def step(self, around: Surroundings) -> None:
        """The first part of a tick: the train moves, and its controllers act."""
        train, motion, cab, visits, log = self.train, self.train.motion, self.cab, self.visits, around.log
        visits.was_moving = motion.speed_mps > 0
        self.work_start_interlock()
        cab.drive(visits.wayside, self.keeps_doors_open, log)
        if motion.is_held:
            motion.hold()
        if train.left_doors.moving or train.right_doors.moving:
            self._move_doors(around)
        visits.step(around)
        if log.now_ms >= self.cycle_due_ms or self.way_version != motion.way.version:
            self._protect(around)
        cab.work_doors(visits.wayside, self.keeps_doors_open, around)

    @property
    def keeps_doors_open(self) -> bool:
        """For the ATS, or for people who have yet to pass."""
        boarding = self.visits.boarding
        return self.schedule.held_for is not None or (boarding is not None and boarding.holds)

    def work_start_interlock(self) -> None:
        motion, interlock = self.train.motion, self.cab.interlock
        interlock.step(self.cab.doors_proved, self.train.brake_switch, self.schedule.why_barred())
        motion.may_go_forward, motion.may_go_back = interlock.forward, interlock.back

    def waits_for(self) -> tuple[str, str | None] | None:
        """What a standing train waits for, and the train to blame if there is one."""
        if self.train.motion.wrecked:
            return "recovery after its accident", None
        return self.waits.cause(self.cab.waits_for(), self.cab.is_dwelling, self.cab.is_free_to_go)

    def release_brake(self) -> str | None:
        refusal = self.brake.release()
        if refusal is None:
            self.cab.try_again()
        return refusal

    def _move_doors(self, around: Surroundings) -> None:
        train, log = self.train, around.log
        was_unlocked = train.doors_unlocked > 0
        for doors in (train.left_doors, train.right_doors):
            if doors.moving:
                doors.step()
                log.pass_on(train.id, doors.notices)
        if was_unlocked != (train.doors_unlocked > 0):
            log.emit("train_doors_closed" if was_unlocked else "train_doors_opened", train.id)
        scene = log.scenes[train.id]
        scene.pop("open_door", None)
        for doors in (train.left_doors, train.right_doors):
            if not doors.proved_closed:
                scene["open_door"] = doors.doors[doors.reports.index(DoorReport.OPEN)].name

    def _protect(self, around: Surroundings) -> None:
        log, train, motion, cab = around.log, self.train, self.train.motion, self.cab
        atp, eis, schedule, wheels, odometer = self.atp, self.eis, self.schedule, self.wheels, self.atp.odometer
        now_ms, is_held = log.now_ms, train.brake_switch
        elapsed_ms, self.cycled_ms = now_ms - self.cycled_ms, now_ms
        elapsed_s = elapsed_ms / 1000
        wheels.sample(elapsed_ms)
        odometer.step(elapsed_s, wheels.left.output, wheels.right.output, motion.effort_relays, self.reader.sample())
        atp.watch_motion(elapsed_s, is_held)
        if atp.dynamics.load_t != motion.dynamics.load_t:
            # The load weigher's signal.
            atp.dynamics.take_load(motion.dynamics.load_t)
        schedule.step(now_ms, is_held)
        if now_ms >= self.radio_due_ms:
            self._use_radio(around)
        atp.step(eis.authority_mm, motion.reverser < 0, eis.rear_authority_mm)
        self.brake.step(cab.needs_emergency_brake)
        motion.emergency_brake = self.brake.is_applied
        is_free_to_go, speed = cab.is_free_to_go, odometer.speed.speed_mps
        schedule.keep_time(now_ms, is_held)
        schedule.hold_back(is_free_to_go)
        if is_held:
            self.work_start_interlock()
        cab.think(elapsed_s)
        self.waits.step(now_ms, elapsed_ms, cab.waits_for(), cab.is_dwelling, is_free_to_go, cab.controls is not None)
        self._watch(around)
        self.way_version = motion.way.version
        if turned := schedule.change_ends(now_ms, is_held and is_free_to_go and motion.effort_relays <= 0):
            self._change_ends(turned[0], turned[1])
            self.visits.step(around)
        for unit in (
            odometer.notices,
            schedule.notices,
            eis.notices,
            atp.notices,
            self.brake.notices,
            self.waits.notices,
        ):
            if unit:
                log.pass_on(train.id, unit)
        slow = speed >= FAST_CYCLE_BELOW_MPS or (is_held and not (speed or motion.demand_mps2 > 0))
        self.cycle_due_ms = min(self.radio_due_ms, now_ms + SLOW_CYCLE_MS) if slow else now_ms + TICK_MS

    def _use_radio(self, around: Surroundings) -> None:
        now_ms, train, watch = around.log.now_ms, self.train, self.eis.platforms
        self.radio_due_ms = now_ms + self.radio_cycle_ms
        if watch:
            watch.look(now_ms, self.cab.is_bypassed)
        self.schedule.free_points(now_ms, self.cab.is_dwelling)
        outbox = self.eis.step(now_ms, self.schedule.may_ask(now_ms), around.regulator)
        if watch:
            beside = watch.beside
            doors = train.doors_at(beside) if beside else []
            outbox += watch.ask(now_ms, [door.isolated for door in doors])
            if beside:
                shut = [door.number for door, is_kept in zip(doors, watch.kept_shut(beside), strict=True) if is_kept]
                train.doors(beside.side).keep_shut(tuple(shut))
        for to, message in outbox:
            around.send(self.aerial, train.id, to, message)

    def _change_ends(self, way: Way, mirror_mm: float) -> None:
        motion = self.train.motion
        self.train.turn_round(way, mirror_mm)
        self.wheels, self.other_wheels = self.other_wheels, self.wheels
        self.reader, self.other_reader = self.other_reader, self.reader
        self.wheels.sampled_mm = self.reader.sampled_mm = motion.position_mm
        self.atp.odometer.change_cab(self.wheels.left.output, self.wheels.right.output)
        if isinstance(self.cab, DriverlessCab):
            self.cab.wheels = self.wheels
        self.monitor.last_nose_mm = motion.nose_mm

    def _watch(self, around: Surroundings) -> None:
        train, monitor, odometer, log = self.train, self.monitor, self.atp.odometer, around.log
        was_mm = monitor.last_nose_mm
        around.traffic.place(train)
        monitor.watch_speed(log)
        monitor.watch_interval(odometer.valid, odometer.low_mm, odometer.high_mm, log)
        monitor.watch_track(around.traffic, around.machines, log)
        if not self.visits.wayside:
            monitor.watch_doors(None, log)
        if monitor.onto_track or train.doors_unlocked:
            monitor.watch_door_side(log)
        train.meet_track(was_mm, around.machines)
