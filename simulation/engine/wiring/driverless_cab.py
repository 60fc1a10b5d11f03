"""The wiring of driverless stock: ATO to the brakes, and ATC through the CPCS to both kinds of door."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.doorways import door_code
from simulation.engine.common.events import EventLog
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import LEFT, RIGHT, Berthing, Desk, DoorCommand, DoorSignals
from simulation.engine.control.atc import Atc
from simulation.engine.control.ato import Ato
from simulation.engine.control.atp import Atp
from simulation.engine.control.autopilot import Autopilot
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.door_table import door_order
from simulation.engine.control.link_frames import Receiver
from simulation.engine.control.start_interlock import StartInterlock
from simulation.engine.control.zvr import through_zvr
from simulation.engine.plant.attendant import Attendant
from simulation.engine.plant.brakes import Brakes
from simulation.engine.plant.door_link import Channel
from simulation.engine.plant.driver import Driver
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.plant.train import Train
from simulation.engine.plant.wheels import Wheels
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside
from stations.spec import DoorLink, LineSpec, Side

SIGNALS: Final = ("PSC", "DMC", "DOA", "DOC", "DCC", "ZVR", "START_ENABLE")
DMC_BIT: Final = 2
DOC_BIT: Final = 8
ZVR_BIT: Final = 32
START_ENABLE_BIT: Final = 64
SIGNALS_AT_REST: Final = DMC_BIT | ZVR_BIT | START_ENABLE_BIT


@dataclass(slots=True, eq=False)
class DriverlessCab:
    train: Train
    wheels: Wheels
    atp: Atp
    autopilot: Autopilot
    atc: Atc
    interlock: StartInterlock
    brakes: Brakes
    attendant: Attendant
    # The mode switch.
    by_hand: bool = False
    downlink: Channel = field(default_factory=Channel)
    # A bit for each of SIGNALS, the first lowest: for the platform's side, as they are in the train's wiring.
    signals: int = SIGNALS_AT_REST
    obeyed: tuple[DoorSignals, DoorSignals, bool] | None = None
    # While a person at a screen drives.
    controls: HandControls | None = None

    @staticmethod
    def of(train: Train, wheels: Wheels, atp: Atp, number: int, line: LineSpec, seed: int) -> "DriverlessCab":
        spec, car, motion = line.signalling, train.working.car_type, train.motion
        timing = spec.link(line.door_link).cycle_ms, to_tick_ms(spec.door_lead_s), Receiver(spec.link_timeout_ms)
        cpcs = Cpcs(number, door_code(car, line.car_types), *timing, line.door_link is DoorLink.RADIO)
        driver, halts_mm = Driver(motion, line.crew.braking_share), list(train.working.halts_mm)
        attendant = Attendant(line.crew, driver, Stream.of(seed, f"{train.id}/crew"), halts_mm)
        brakes, ato = Brakes(motion, Stream.of(seed, f"{train.id}/load")), Ato(atp.dynamics, atp.odometer)
        train.dmc = True
        atc = Atc(spec, atp.odometer, cpcs, atp.advice)
        interlock = StartInterlock(atp, "there is no START ENABLE", doors_brake=True)
        return DriverlessCab(train, wheels, atp, Autopilot(atp, ato, atc, interlock), atc, interlock, brakes, attendant)

    @property
    def stage(self) -> str:
        return self.atc.stage

    @property
    def is_dwelling(self) -> bool:
        return self.atc.stage is Berthing.DWELL

    @property
    def is_free_to_go(self) -> bool:
        return self.atc.may_move

    @property
    def needs_emergency_brake(self) -> bool:
        return self.atc.stage is Berthing.NO_PSC

    @property
    def has_driver(self) -> bool:
        return self.by_hand or bool(self.attendant.scripted_halts_mm)

    @property
    def doors_proved(self) -> bool:
        return self.atc.may_move

    @property
    def is_bypassed(self) -> bool:
        return self.atc.bypassed

    def waits_for(self) -> str | None:
        return self.atc.waits_for()

    def bypass(self) -> str | None:
        return self.atc.bypass()

    def skip_stop(self) -> str | None:
        return self.atc.skip_stop()

    def try_again(self) -> None:
        self.atc.try_again()

    def hand_over(self, by_hand: bool) -> str | None:
        refusal = self.autopilot.why_not_switch(self.by_hand, by_hand, self.train.brake_switch)
        if refusal is None:
            self._switch(by_hand)
        return refusal

    def set_restricted(self, is_restricted: bool) -> None:
        self._switch(is_restricted or self.controls is not None)

    def take_over(self, controls: HandControls) -> None:
        self.controls, self.atc.has_moved = controls, True
        self._switch(True)

    def hand_back(self) -> None:
        self.controls = None
        self._switch(self.atp.is_restricted)

    def press(self, command: DoorCommand, selector: Side | None = None) -> str | None:
        """The buttons are DOC and DCC, which the ATC reads from the desk."""
        return None

    def drive(self, wayside: Wayside | None, held: bool, log: EventLog) -> None:
        train, motion, autopilot = self.train, self.train.motion, self.autopilot
        if self.controls:
            self.controls.drive(self.interlock.why_not(motion.reverser))
            self.atc.berth_by_hand(train.brake_switch and self.wheels.are_standing)
        elif autopilot.under_way:
            self.brakes.step(motion.dynamics.traction_mps2 if train.ato_runs_away else autopilot.ato.demand_mps2)
        elif self.has_driver:
            self._drive_by_hand()
        elif not motion.is_held:
            # The wheels say that the train stands, and it does not.
            motion.step(autopilot.ato.demand_mps2)

    def think(self, elapsed_s: float) -> None:
        """ATO's cycle."""
        motion = self.train.motion
        if not self.has_driver and self.autopilot.step(elapsed_s, motion.emergency_brake):
            motion.face(self.autopilot.reverser)
            self.brakes.hold()

    def work_doors(self, wayside: Wayside | None, held: bool, around: Surroundings) -> None:
        train, atc, log = self.train, self.atc, around.log
        zvr = self.wheels.are_standing
        if train.stuck_relays:
            zvr = train.stuck_relays.get("ZVR", zvr)
        closed = train.door_loop
        if (
            atc.stage is Berthing.RUNNING
            and not wayside
            and self.signals == DMC_BIT | train.doc_stuck_on * DOC_BIT | zvr * ZVR_BIT | closed * START_ENABLE_BIT
        ):
            return
        now_ms, cpcs = log.now_ms, atc.cpcs
        berth = atc.berth or atc.odometer.way.stop
        address = around.waysides[berth.slug].wpcs.number if berth else 0
        on_plate = wayside is not None and wayside.platform.link.is_on_plate(train.error_mm)
        cpcs.ask(atc.asks_for_psc and not train.cpcs_failed, on_plate)
        arrived = self.downlink.receive(now_ms)
        cpcs.listen(now_ms, [] if train.cpcs_failed else arrived, address)

        was = atc.stage
        atc.step(closed, held, self._desk(berth))
        if was is Berthing.DWELL and atc.stage is not was:
            self.brakes.take_on_passengers()
        left, right = through_zvr(atc.left, zvr, train.doc_stuck_on), through_zvr(atc.right, zvr, train.doc_stuck_on)
        self.work_train_doors(cpcs.for_train_doors(now_ms, left), cpcs.for_train_doors(now_ms, right))
        if wayside and not train.cpcs_failed and atc.calls(self.atp.front_mm):
            self._send(wayside, cpcs.frames_due(now_ms, address, left, right, self.by_hand, closed), around)
        self._log(left if atc.side is LEFT else right, zvr, log)

    def _switch(self, by_hand: bool) -> None:
        self.by_hand = by_hand
        self.autopilot.engage(not (self.has_driver or self.train.brake_switch))
        self.brakes.hold()

    def _desk(self, berth: PlatformOnWay | None) -> Desk | None:
        if self.controls:
            return self.controls.desk
        return self.attendant.work_desk(self.atc.stage, berth) if self.by_hand else None

    def _drive_by_hand(self) -> None:
        atc, attendant, stop = self.atc, self.attendant, self.atp.odometer.way.stop
        if not self.is_free_to_go:
            attendant.driver.brake(self.atp.advice)
        elif attendant.drive(self.atp.advice, stop, atc.stage is Berthing.CORRECTING) and self.wheels.are_standing:
            attendant.note_halt()
            atc.arrive()

    def work_train_doors(self, left: DoorSignals, right: DoorSignals) -> None:
        was, now = self.obeyed, (left, right, self.by_hand)
        if was is not None and was[0] is left and was[1] is right and was[2] == self.by_hand:
            return
        self.obeyed = now
        if was == now:
            return
        for side, signals in ((LEFT, left), (RIGHT, right)):
            order, doors = door_order(signals, self.by_hand), self.train.doors(side)
            if order is DoorCommand.OPEN:
                doors.open()
            elif order and side is self.atc.side:
                doors.close()
            if order and side is self.atc.side:
                self.train.door_command = order

    def _send(self, wayside: Wayside, frames: list[bytes], around: Surroundings) -> None:
        """To every platform in reach, which with radio can be the whole station."""
        error_mm = self.train.error_mm
        self._carry(wayside, error_mm, frames, around)
        if wayside.platform.link.kind is DoorLink.RADIO:
            # The other platforms are taken to lie opposite, with their marks at this one's rear end.
            spec = wayside.platform.spec
            for other in around.setup.network.station_of[spec.slug].platforms:
                if other.slug != spec.slug:
                    self._carry(around.waysides[other.slug], error_mm - spec.start_mm - other.end_mm, frames, around)

    def _carry(self, listener: Wayside, apart_mm: float, frames: list[bytes], around: Surroundings) -> None:
        link = listener.platform.link
        if link.reaches(apart_mm):
            listener.in_reach.append(self.downlink)
            around.awake[listener.slug] = listener
            for frame in frames:
                link.carry(around.log.now_ms, frame, link.uplink)

    def _log(self, near: DoorSignals, zvr: bool, log: EventLog) -> None:
        atc, train = self.atc, self.train
        train.dmc = near.dmc
        doors = near.dmc * DMC_BIT | near.doa << 2 | near.doc * DOC_BIT | near.dcc << 4
        signals = atc.cpcs.psc | doors | zvr * ZVR_BIT | atc.start_enable * START_ENABLE_BIT
        if signals != self.signals:
            for bit, name in enumerate(SIGNALS):
                if (signals ^ self.signals) >> bit & 1:
                    log.emit("signal", f"{train.id}/{name}", state="high" if signals >> bit & 1 else "low")
            self.signals = signals
        if atc.notices:
            log.pass_on(train.id, atc.notices)
