"""The wiring of driverless stock: ATO to the brakes, and ATC through the CPCS to both kinds of door."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import LEFT, RIGHT, Berthing, Desk, DoorCommand, DoorSignals, Notice
from simulation.engine.common.way import PlatformOnWay
from simulation.engine.control.atc import Atc
from simulation.engine.control.ato import Ato
from simulation.engine.control.atp import Atp
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.door_table import door_order
from simulation.engine.control.link_frames import Receiver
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
from stations.spec import DoorLink, LineSpec

SIGNALS: Final = ("PSC", "DMC", "DOA", "DOC", "DCC", "ZVR", "START_ENABLE")
DMC_BIT: Final = 2
DOC_BIT: Final = 8
ZVR_BIT: Final = 32
START_ENABLE_BIT: Final = 64
SIGNALS_AT_REST: Final = DMC_BIT | ZVR_BIT | START_ENABLE_BIT
# ATO takes a halt this near the mark for its arrival.
ARRIVED_MM: Final = 1_000
# A person who halts further from the mark than this has not finished stopping.
BERTHED_BY_HAND_MM: Final = 2_000
WAITS: Final = {
    Berthing.PROVING: "PSC",
    Berthing.NO_PSC: "the operator, having no PSC",
    Berthing.OPENING: "the doors to open",
    Berthing.CLOSING: "the doors to close",
}


@dataclass(slots=True, eq=False)
class DriverlessCab:
    train: Train
    wheels: Wheels
    atp: Atp
    ato: Ato
    atc: Atc
    brakes: Brakes
    attendant: Attendant
    needs_plate: bool
    by_hand: bool = False
    downlink: Channel = field(default_factory=Channel)
    # From when ATO sets off until it has brought the train to rest.
    under_way: bool = False
    # How long the brake has held a train whose wheels give no pulses.
    held_s: float | None = None
    # A bit for each of SIGNALS, the first lowest: for the platform's side, as they are in the train's wiring.
    signals: int = SIGNALS_AT_REST
    obeyed: tuple[DoorSignals, DoorSignals, bool] | None = None
    # While a person at a screen drives, and whether the train has moved since it last asked for PSC.
    controls: HandControls | None = None
    has_moved: bool = False

    @staticmethod
    def of(train: Train, wheels: Wheels, atp: Atp, number: int, line: LineSpec, seed: int) -> "DriverlessCab":
        spec, car, motion = line.signalling, train.working.car_type, train.motion
        cycle_ms, doors = spec.link(line.door_link).cycle_ms, car.cars * car.doors_per_side
        cpcs = Cpcs(number, doors, cycle_ms, to_tick_ms(spec.door_lead_s), Receiver(spec.link_timeout_ms))
        driver, halts_mm = Driver(motion, line.crew.braking_share), list(train.working.halts_mm)
        attendant = Attendant(line.crew, driver, Stream.of(seed, f"{train.id}/crew"), halts_mm)
        brakes, ato = Brakes(motion, Stream.of(seed, f"{train.id}/load")), Ato(atp.dynamics, atp.odometer)
        train.dmc = True
        atc = Atc(spec, atp.odometer, cpcs)
        return DriverlessCab(train, wheels, atp, ato, atc, brakes, attendant, line.door_link is DoorLink.RADIO)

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

    def waits_for(self) -> str | None:
        return WAITS.get(self.atc.stage) or (None if self.atc.start_enable or self.is_dwelling else "START ENABLE")

    def bypass(self) -> str | None:
        if self.atc.bypassed or self.atc.stage not in (Berthing.CLOSING, Berthing.LEAVING):
            return "the bypass is already on" if self.atc.bypassed else "the train is not waiting to leave a platform"
        self.atc.bypassed = True
        self.atc.notices.append(Notice("bypass_on"))
        return None

    def skip_stop(self) -> str | None:
        return self.atc.skip_stop()

    def hand_over(self, by_hand: bool) -> str | None:
        if self.by_hand == by_hand:
            return f"it is already driven {'by hand' if by_hand else 'automatically'}"
        if self.train.motion.speed_mps or self.under_way:
            return "the mode can change only at a standstill"
        self.by_hand = by_hand
        return None

    def take_over(self, controls: HandControls) -> None:
        self.controls, self.by_hand, self.under_way, self.held_s, self.has_moved = controls, True, False, None, True

    def hand_back(self) -> None:
        """To ATO, which can take a moving train."""
        self.controls, self.by_hand = None, False
        self.under_way = self.train.motion.speed_mps > 0 and not self.has_driver
        self.ato.rest()
        self.brakes.hold()

    def press(self, command: DoorCommand) -> None:
        """The buttons are DOC and DCC, which the ATC reads from the desk."""

    def drive(self, wayside: Wayside | None, held: bool, log: EventLog) -> None:
        if self.controls:
            self._obey_controls(self.controls)
        elif self.under_way:
            self.brakes.step(
                self.train.motion.dynamics.traction_mps2 if self.train.ato_runs_away else self.ato.demand_mps2
            )
        elif self.has_driver:
            self._drive_by_hand()
        elif self.train.motion.speed_mps:
            # The wheels say that the train stands, and it does not.
            self.train.motion.step(self.ato.demand_mps2)

    def think(self, elapsed_s: float) -> None:
        """ATO's cycle."""
        if self.has_driver:
            return
        atc, atp, ato, motion = self.atc, self.atp, self.ato, self.train.motion
        stop, correcting = atp.odometer.way.stop, atc.stage is Berthing.CORRECTING
        aim_mm = stop.mark_mm + atc.offset_mm if stop else None
        standing = not atp.odometer.speed.speed_mps
        # At a gentle start the pulses come so seldom that the train seems to stand between them.
        if standing and self.under_way and (ato.wanted_mps2 <= 0 or motion.emergency_brake):
            self._confirm_standstill(elapsed_s, correcting)
            return
        if standing and not self.under_way and self.is_free_to_go and not motion.emergency_brake:
            left_mm = None if aim_mm is None else aim_mm - atp.odometer.estimate_mm
            if left_mm is not None and left_mm < ARRIVED_MM and not correcting:
                atc.arrive()
            elif not atp.advice.stay or correcting:
                motion.face(-1 if correcting and left_mm is not None and left_mm < 0 else 1)
                ato.rest()
                self.brakes.hold()
                self.under_way = True
        if self.under_way and self.is_free_to_go and self.held_s is None:
            ato.step(elapsed_s, atp.advice, atp.curves.comfort_mps2, aim_mm, motion.direction, correcting)
        elif self.under_way:
            ato.brake()

    def work_doors(self, wayside: Wayside | None, held: bool, around: Surroundings) -> None:
        train, atc, log = self.train, self.atc, around.log
        zvr = self.wheels.are_standing
        if train.stuck_relays:
            zvr = train.stuck_relays.get("ZVR", zvr)
        closed = train.left_doors.proved_closed and train.right_doors.proved_closed
        if (
            atc.stage is Berthing.RUNNING
            and not wayside
            and self.signals == DMC_BIT | train.doc_stuck_on * DOC_BIT | zvr * ZVR_BIT | closed * START_ENABLE_BIT
        ):
            return
        now_ms, cpcs = log.now_ms, atc.cpcs
        berth = atc.berth or atc.odometer.way.stop
        address = around.waysides[berth.slug].wpcs.number if berth else 0
        on_plate = not self.needs_plate or (wayside is not None and wayside.platform.link.is_on_plate(train.error_mm))
        cpcs.asking = atc.asks_for_psc and on_plate and not train.cpcs_failed
        arrived = self.downlink.receive(now_ms)
        cpcs.listen(now_ms, [] if train.cpcs_failed else arrived, address)

        was = atc.stage
        atc.step(closed, held, self._desk(berth))
        if was is Berthing.DWELL and atc.stage is not was:
            self.brakes.take_on_passengers()
        left, right = through_zvr(atc.left, zvr, train.doc_stuck_on), through_zvr(atc.right, zvr, train.doc_stuck_on)
        self.work_train_doors(cpcs.for_train_doors(now_ms, left), cpcs.for_train_doors(now_ms, right))
        if wayside and not train.cpcs_failed and berth and (atc.berth or self.atp.front_mm >= berth.start_mm):
            self._send(wayside, cpcs.frames_due(now_ms, address, left, right, self.by_hand, closed), around)
        self._log(left if atc.side is LEFT else right, zvr, log)

    def _confirm_standstill(self, elapsed_s: float, correcting: bool) -> None:
        """A train can creep between two pulses, so it stands only once the full brake has had time to come on."""
        motion = self.train.motion
        self.held_s = 0.0 if self.held_s is None else self.held_s + elapsed_s
        self.ato.brake()
        if self.held_s >= motion.dynamics.late_s:
            self.under_way, self.held_s = False, None
            self.ato.rest()
            motion.face(1)
            if correcting and not motion.emergency_brake:
                self.atc.arrive()

    def _desk(self, berth: PlatformOnWay | None) -> Desk | None:
        if self.controls:
            return self.controls.desk
        return self.attendant.work_desk(self.atc.stage, berth) if self.by_hand else None

    def _obey_controls(self, controls: HandControls) -> None:
        atc, odometer, motion = self.atc, self.atp.odometer, self.train.motion
        controls.drive(None if self.is_free_to_go else "there is no START ENABLE", self.atp.permitted_mps)
        if motion.speed_mps:
            # The buttons are let go, so that none is still pressed at the next stop.
            self.has_moved, controls.desk = True, Desk(controls.desk.selector)
        elif self.has_moved and self.wheels.are_standing and atc.stage in (Berthing.RUNNING, Berthing.CORRECTING):
            stop = odometer.way.stop
            if stop and abs(odometer.estimate_mm - stop.mark_mm) < BERTHED_BY_HAND_MM:
                self.has_moved = False
                atc.arrive()
        if atc.berth and atc.berth.left and atc.stage is Berthing.CORRECTING:
            atc.abandon_call()

    def _drive_by_hand(self) -> None:
        atc, attendant, stop = self.atc, self.attendant, self.atp.odometer.way.stop
        if not self.is_free_to_go:
            attendant.driver.brake(self.atp.advice)
        elif attendant.drive(self.atp.advice, stop, atc.stage is Berthing.CORRECTING) and self.wheels.are_standing:
            attendant.note_halt()
            self.train.motion.face(1)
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
        if self.needs_plate:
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
