"""The wiring of one train: crew, doors, radio and door lamp circuit, and the monitors that watch it."""

from dataclasses import dataclass, field

from simulation.engine.chance import Stream
from simulation.engine.clock import TICK_MS, to_tick_ms
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.control.train_radio import TrainRadio
from simulation.engine.events import EventLog
from simulation.engine.monitors.doors import CallMonitor
from simulation.engine.monitors.movement import MovementMonitor
from simulation.engine.plant.crew import Crew, Stage
from simulation.engine.plant.driver import Driver
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.traffic import Traffic
from simulation.engine.plant.train import Train
from simulation.engine.signals import TrainMessage
from simulation.engine.wayside import Wayside
from simulation.scenario.roster import Working
from stations.spec import LineSpec


@dataclass(slots=True, eq=False)
class Onboard:
    train: Train
    crew: Crew
    radio: TrainRadio
    lamp: DoorLamp
    monitor: MovementMonitor
    radio_chance: Stream
    radio_cycle_ms: int
    radio_due_ms: int = 0
    # The platform alongside.
    wayside: Wayside | None = None
    call_monitor: CallMonitor | None = None
    was_moving: bool = False
    logged_relays: dict[str, bool] = field(default_factory=dict)

    @staticmethod
    def of(working: Working, line: LineSpec, seed: int) -> "Onboard":
        train = Train.of(working)
        driver = Driver.of(train.motion, line.crew.braking_share)
        crew = Crew(line.crew, train, driver, Stream(seed, f"{train.id}/crew"), list(working.halts_mm))
        crew.choose_next_stop(train.platform_index)
        lamp = DoorLamp(line.door_lamp_circuit, to_tick_ms(working.car_type.k2t_delay_s))
        return Onboard(
            train,
            crew,
            TrainRadio(line.radio_timeout_ms),
            lamp,
            MovementMonitor(train),
            Stream(seed, f"{train.id}/radio"),
            line.radio_cycle_ms,
            logged_relays=lamp.relays(),
        )

    def move(self, platforms: dict[str, Platform], traffic: Traffic, log: EventLog) -> None:
        """The first half of a tick: the crew acts, and the train and its doors move."""
        train = self.train
        self.was_moving = train.motion.speed_mps > 0
        self.crew.step(platforms, traffic)
        traffic.place(train)
        traffic.stop_on_impact(train)
        log.pass_on(train.id, self.crew.notices)
        if train.alongside and self.crew.stage is Stage.LEAVING and not self.was_moving and train.motion.speed_mps > 0:
            log.emit("departed", train.id, platform=train.alongside.platform.slug)
        was_unlocked = train.doors_unlocked > 0
        for doors in (train.left_doors, train.right_doors):
            if doors.moving:
                doors.step()
                log.pass_on(train.id, doors.notices)
        if was_unlocked != (train.doors_unlocked > 0):
            log.emit("train_doors_closed" if was_unlocked else "train_doors_opened", train.id)

    def find_platform(self, waysides: dict[str, Wayside], log: EventLog) -> Wayside | None:
        """Notes the train coming alongside a platform or leaving it, and returns one that it has just reached."""
        train, motion = self.train, self.train.motion
        platforms = train.working.path.platforms
        following = platforms[train.platform_index + 1 : train.platform_index + 2]
        if train.alongside and (
            motion.tail_mm > train.alongside.end_mm or any(motion.nose_mm >= p.start_mm for p in following)
        ):
            self.leave_platform(log)
        if train.alongside or train.platform_index == len(platforms):
            return None
        passed = platforms[train.platform_index]
        if motion.nose_mm < passed.start_mm:
            return None
        train.alongside, self.wayside, self.radio_due_ms = passed, waysides[passed.platform.slug], 0
        self.wayside.platform.admit(train)
        self.call_monitor = CallMonitor(train, self.wayside.platform)
        log.emit("platform_entered", train.id, platform=passed.platform.slug)
        return self.wayside

    def leave_platform(self, log: EventLog) -> None:
        train, left = self.train, self.train.alongside
        if left and self.wayside:
            self.wayside.platform.release(train)
            train.alongside = self.wayside = self.call_monitor = None
            train.platform_index += 1
            self.crew.platform_left(left)
            log.emit("platform_left", train.id, platform=left.platform.slug)

    def work_door_lamp(self, log: EventLog) -> None:
        train, lamp = self.train, self.lamp
        alongside = self.wayside is not None
        self.radio.step(self._exchange(self.wayside) if self.wayside else None, alongside)
        left, right = train.left_doors.proved_closed, train.right_doors.proved_closed
        lamp.step(left, right, self.radio.psds_closed, alongside, train.stuck_relays)
        log.pass_on(train.id, self.radio.notices)
        log.pass_on(train.id, lamp.notices)

        relays = lamp.relays()
        if relays != self.logged_relays:
            for relay, up in relays.items():
                if up != self.logged_relays[relay]:
                    states = ("off", "on") if relay == "DIRM" else ("down", "up")
                    log.emit("relay", f"{train.id}/{relay}", state=states[up])
            self.logged_relays = relays
        if train.lamp_lit != (lit := lamp.lit and not train.lamp_blown):
            train.lamp_lit = lit
            log.emit("door_lamp", train.id, state="lit" if lit else "dark")

    def watch(self, traffic: Traffic, log: EventLog) -> None:
        """The last part of a tick, once the platform has judged where the train now stands."""
        train, wayside = self.train, self.wayside
        if wayside and self.was_moving and train.motion.speed_mps == 0:
            board = wayside.platform.driver_board
            log.emit(
                "halted",
                train.id,
                platform=wayside.platform.spec.slug,
                error_mm=round(train.error_mm),
                verdict=wayside.verdict,
                board=board.text,
                colour=board.colour,
                sensor_code=wayside.tcu.tracker.code,
            )
        if self.call_monitor:
            self.call_monitor.step(log)
        self.monitor.step(wayside.platform if wayside else None, traffic, log)

    def _exchange(self, wayside: Wayside) -> bool | None:
        """One cycle of the door radio, when it is due. The message and its answer can each be lost."""
        train = self.train
        due = self.radio_due_ms <= 0
        self.radio_due_ms += (self.radio_cycle_ms if due else 0) - TICK_MS
        if not due or wayside.platform.train is not train or self.radio_chance.happens(train.radio_loss_rate):
            return None
        car_type = train.working.car_type.slug if train.sends_car_type else None
        answer = wayside.answer(TrainMessage(car_type, train.door_command))
        return None if self.radio_chance.happens(train.radio_loss_rate) else answer
