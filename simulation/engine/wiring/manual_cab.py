"""The wiring of manually driven stock: its crew, its door radio and its door lamp circuit."""

from dataclasses import dataclass, field

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import DoorCommand, TrainMessage
from simulation.engine.control.atp import Atp
from simulation.engine.control.door_enable import DoorEnable
from simulation.engine.control.door_lamp import DoorLamp
from simulation.engine.control.start_interlock import StartInterlock
from simulation.engine.control.train_radio import TrainRadio
from simulation.engine.plant.crew import Crew, Stage
from simulation.engine.plant.driver import Driver
from simulation.engine.plant.hand_controls import HandControls
from simulation.engine.plant.train import Train
from simulation.engine.wiring.surroundings import Surroundings
from simulation.engine.wiring.wayside import Wayside
from stations.spec import LineSpec, Side


@dataclass(slots=True, eq=False)
class ManualCab:
    train: Train
    atp: Atp
    crew: Crew
    radio: TrainRadio
    lamp: DoorLamp
    enable: DoorEnable
    interlock: StartInterlock
    radio_chance: Stream
    radio_cycle_ms: int
    radio_due_ms: int = 0
    logged_relays: dict[str, bool] = field(default_factory=dict)
    logged_contacts: int = -1
    # While a person at a screen drives, in the crew's place.
    controls: HandControls | None = None

    @staticmethod
    def of(train: Train, atp: Atp, line: LineSpec, seed: int) -> "ManualCab":
        driver = Driver(train.motion, line.crew.braking_share)
        crew = Crew(line.crew, train, driver, Stream.of(seed, f"{train.id}/crew"), list(train.working.halts_mm))
        lamp = DoorLamp(line.door_lamp_circuit, to_tick_ms(train.working.car_type.k2t_delay_s))
        radio, chance = TrainRadio(line.radio_timeout_ms), Stream.of(seed, f"{train.id}/door radio")
        units = radio, lamp, DoorEnable(atp), StartInterlock(atp, "the door lamp is dark", doors_brake=False)
        return ManualCab(train, atp, crew, *units, chance, line.radio_cycle_ms, logged_relays=lamp.relays())

    @property
    def stage(self) -> str:
        return self.crew.stage

    @property
    def is_dwelling(self) -> bool:
        return self.crew.stage is Stage.DWELL

    @property
    def is_free_to_go(self) -> bool:
        return self.crew.is_done_here and self.train.lamp_lit

    @property
    def doors_proved(self) -> bool:
        """The lamp's circuit, in series with a contact of the open button, and one of the radio that DIRM bridges."""
        is_closed = self.train.lamp_lit and self.train.door_command is DoorCommand.CLOSE
        return is_closed and (self.radio.is_up_to_date or self.lamp.dirm)

    @property
    def is_bypassed(self) -> bool:
        return self.lamp.dirm

    @property
    def needs_emergency_brake(self) -> bool:
        return False

    def waits_for(self) -> str | None:
        return self.crew.waits_for()

    def bypass(self) -> str | None:
        return self.lamp.bypass()

    def skip_stop(self) -> str | None:
        return self.crew.skip_stop()

    def take_over(self, controls: HandControls) -> None:
        self.controls = controls

    def hand_back(self) -> None:
        self.controls = None
        self.crew.resume()

    def set_restricted(self, is_restricted: bool) -> None:
        """Its crew drives in either case."""

    def try_again(self) -> None:
        """Only the ATC gives up."""

    def press(self, command: DoorCommand, selector: Side | None = None) -> str | None:
        """Returns why not, if the door enable refuses."""
        if command is DoorCommand.OPEN and selector and (refusal := self.enable.why_not_open(selector, self.lamp.dirm)):
            return refusal
        self.train.press(command, selector)
        return None

    def drive(self, wayside: Wayside | None, held: bool, log: EventLog) -> None:
        if self.controls:
            self.crew.ride_along()
            self.controls.drive(self.interlock.why_not(self.train.motion.reverser))
            return
        self.crew.step(wayside.platform if wayside else None, self.atp.advice, held)
        if self.crew.notices:
            log.pass_on(self.train.id, self.crew.notices)

    def think(self, elapsed_s: float) -> None:
        self.enable.read_map()

    def work_doors(self, wayside: Wayside | None, held: bool, around: Surroundings) -> None:
        train, lamp, log = self.train, self.lamp, around.log
        # A platform talks to one train at a time.
        heard = wayside if wayside and wayside.platform.train is train else None
        enable = self.enable
        if heard is None or enable.side is None:
            # So that it calls the next platform at once, and K2 is up as the bridge ends.
            self.radio_due_ms = 0
        answer = self._exchange(heard) if heard else None
        verdict = heard.verdict if heard and answer is not None else None
        enable.step(train.platform_sensor(heard is not None), train.brake_switch, verdict, not self.radio.is_lost)
        alongside = enable.side is not None
        self.radio.step(answer, alongside, train.door_command)
        left, right = train.left_doors.proved_closed, train.right_doors.proved_closed
        lamp.step(left, right, self.radio.psds_closed, alongside, train.stuck_relays)
        log.pass_on(train.id, self.radio.notices)
        log.pass_on(train.id, lamp.notices)
        log.pass_on(train.id, enable.notices)

        if lamp.contacts != self.logged_contacts:
            relays, self.logged_contacts = lamp.relays(), lamp.contacts
            for relay, up in relays.items():
                if up != self.logged_relays[relay]:
                    states = ("off", "on") if relay == "DIRM" else ("down", "up")
                    log.emit("relay", f"{train.id}/{relay}", state=states[up])
            self.logged_relays = relays
        if train.lamp_lit != (lit := lamp.lit and not train.lamp_blown):
            train.lamp_lit = lit
            log.emit("door_lamp", train.id, state="lit" if lit else "dark")

    def _exchange(self, wayside: Wayside) -> bool | None:
        """One cycle of the door radio, when it is due. The message and its answer can each be lost."""
        train = self.train
        due = self.radio_due_ms <= 0
        self.radio_due_ms += (self.radio_cycle_ms if due else 0) - TICK_MS
        if not due or self.radio_chance.happens(train.radio_loss_rate):
            return None
        car_type = train.working.car_type.slug if train.sends_car_type else None
        answer = wayside.answer(TrainMessage(car_type, train.door_command))
        return None if self.radio_chance.happens(train.radio_loss_rate) else answer
