"""The driver and conductor of a manually driven train, and their routine at a stop.

    RUNNING -halt-> READING -good-> DWELL -> CLOSING -> WATCHING_LAMP -lit-> READY -> LEAVING -clear-> RUNNING
                     |   ^            ^                      |
       short or over v   | halt       +--- dark: cycle again-+
                    CORRECTING
    READING -no verdict to act on-> HELD -the board changes-> READING
    READING -too far over to set back-> RUNNING, with the stop missed

The crew sees the cab signal, the boards and the door lamp, and trusts them. It never looks at the PSDs.
"""

from dataclasses import dataclass, field
from enum import StrEnum

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import (
    DARK_BOARD,
    LEAST_SET_BACK_MM,
    Advice,
    BoardFace,
    DoorCommand,
    Notice,
    Verdict,
)
from simulation.engine.plant.driver import Driver
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.train import Train
from stations.spec import CrewSpec
from stations.spec.units import KMH_PER_MPS


class Stage(StrEnum):
    RUNNING = "running"
    READING = "reading_board"
    CORRECTING = "correcting"
    HELD = "held"
    DWELL = "dwell"
    CLOSING = "closing"
    WATCHING_LAMP = "watching_lamp"
    READY = "ready"
    LEAVING = "leaving"


@dataclass(slots=True, eq=False)
class Crew:
    spec: CrewSpec
    train: Train
    driver: Driver
    chance: Stream
    scripted_halts_mm: list[float]
    stage: Stage = Stage.RUNNING
    timer_ms: int = 0
    # The next or present stop, and where on the way the driver means to halt for it.
    stop: PlatformOnWay | None = None
    aim_mm: float | None = None
    corrections: int = 0
    door_cycles: int = 0
    held_on: BoardFace = DARK_BOARD
    lamp_wait_ms: int = 0
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.timer_ms = self.lamp_wait_ms = to_tick_ms(self.spec.lamp_wait_s)

    @property
    def is_done_here(self) -> bool:
        return self.stage in (Stage.RUNNING, Stage.LEAVING)

    def waits_for(self) -> str | None:
        if self.stage is Stage.HELD:
            return "the board to show good"
        is_ready = self.is_done_here or self.stage is Stage.CORRECTING
        return "the door lamp" if self.stage is Stage.WATCHING_LAMP or (is_ready and not self.train.lamp_lit) else None

    def skip_stop(self) -> str | None:
        """Returns why not, if the stop cannot be skipped."""
        way = self.train.motion.way
        if way.stop is None:
            return "the train has no stop left"
        if self.door_cycles:
            return "the doors have already been worked here"
        if self.train.alongside is way.stop and self.train.motion.speed_mps == 0:
            self._enter(Stage.READY, self.spec.reaction_s)
        elif self.stage is Stage.CORRECTING:
            return "the train is correcting its stop"
        else:
            way.pass_stop()
        return None

    def cycle_doors(self, platform: Platform | None = None) -> str | None:
        train = self.train
        is_waiting = self.stage in (Stage.WATCHING_LAMP, Stage.LEAVING) and not train.lamp_lit
        if not (is_waiting and self._may_cycle(platform)):
            return "the crew is not waiting on a dark lamp after working the doors"
        self._open_doors(self.spec.retry_dwell_s)
        return None

    def step(self, platform: Platform | None, advice: Advice, held: bool) -> None:
        """`held` is the ATS's word that the train is not to close its doors yet."""
        self.timer_ms -= TICK_MS
        if self.train.motion.way.stop is not self.stop:
            self._aim_for_next_stop()
        if self.stage in (Stage.RUNNING, Stage.CORRECTING, Stage.LEAVING):
            self._drive(platform, advice)
            return
        if self.train.motion.speed_mps:
            self.driver.brake(advice)
        if self.stage is Stage.WATCHING_LAMP:
            self._watch_lamp(platform)
        elif self.timer_ms <= 0 and not (held and self.stage is Stage.DWELL):
            self._act(platform, advice)

    def ride_along(self) -> None:
        """In place of `step` while someone else drives: keeps the stage true to what that person does."""
        train, way = self.train, self.train.motion.way
        if way.stop is not self.stop:
            self._aim_for_next_stop()
        at_the_stop = self.stop is not None and train.alongside is self.stop
        if train.doors_unlocked or train.door_command is DoorCommand.OPEN:
            self.door_cycles = int(at_the_stop)
            self.stage = Stage.DWELL if train.door_command is DoorCommand.OPEN else Stage.CLOSING
        elif not train.lamp_lit and not train.motion.speed_mps:
            self.stage = Stage.WATCHING_LAMP
        elif at_the_stop and (self.door_cycles or self.stage is Stage.READY):
            way.pass_stop()
            self.stage = Stage.LEAVING
        elif self.stage is not Stage.LEAVING or not train.alongside:
            self.stage = Stage.RUNNING

    def resume(self) -> None:
        """Takes the train back, with its doors shut."""
        if self.stage is Stage.WATCHING_LAMP and self.door_cycles:
            self._enter(Stage.WATCHING_LAMP, self.spec.lamp_wait_s)
        else:
            at_the_stop = self.stop is not None and self.train.alongside is self.stop
            self._enter(Stage.RUNNING if at_the_stop else Stage.LEAVING, self.spec.lamp_wait_s)

    def _enter(self, stage: Stage, wait_s: float = 0) -> None:
        self.stage, self.timer_ms = stage, to_tick_ms(wait_s)

    def _run_on(self) -> None:
        self.train.motion.face(1)
        self._enter(Stage.RUNNING, self.spec.lamp_wait_s)

    def _miss(self, stop: PlatformOnWay) -> None:
        self.notices.append(Notice("stop_missed", details={"platform": stop.slug}))
        self.train.motion.way.pass_stop()

    def _aim_for_next_stop(self) -> None:
        self.stop, self.aim_mm = self.train.motion.way.stop, None
        self.corrections = self.door_cycles = 0
        if self.stage in (Stage.READING, Stage.HELD, Stage.CORRECTING):
            self._run_on()
        if self.stop:
            # Drawn even when scripted, so that a script leaves the later stops as they were.
            drawn_mm = self.chance.normal_mm(self.spec.stop_mean_mm, self.spec.stop_sd_mm)
            self.aim_mm = self.stop.mark_mm + (self.scripted_halts_mm[0] if self.scripted_halts_mm else drawn_mm)

    def _drive(self, platform: Platform | None, advice: Advice) -> None:
        train = self.train
        is_short = not (train.motion.speed_mps or self.driver.has_arrived(advice, self.aim_mm))
        if not train.lamp_lit and (self.stage is Stage.LEAVING or is_short):
            self.driver.brake(advice)
            if self.timer_ms <= 0:
                self._report_dark_lamp(platform)
                self._enter(self.stage, self.spec.retry_wait_s)
            return
        self.timer_ms = self.lamp_wait_ms
        if self.stage is Stage.LEAVING and (not train.alongside or train.alongside is self.stop):
            self.stage = Stage.RUNNING
        creep_mps = self.spec.creep_speed_kmh / KMH_PER_MPS if self.stage is Stage.CORRECTING else None
        if self.driver.drive(advice, self.aim_mm, creep_mps) and self.stop:
            if train.alongside is self.stop:
                del self.scripted_halts_mm[:1]
                train.motion.face(1)
                self._enter(Stage.READING, self.spec.reaction_s)
            elif train.motion.position_mm > self.stop.mark_mm:
                del self.scripted_halts_mm[:1]
                self._miss(self.stop)

    def _act(self, platform: Platform | None, advice: Advice) -> None:
        board = _board_of(platform) if platform else DARK_BOARD
        match self.stage:
            case Stage.READING if platform and self.stop and self.train.alongside is self.stop:
                self._read_board(board, self.stop, advice)
            case Stage.READING:
                self._run_on()
            case Stage.HELD if board != self.held_on or self.train.crew_ignores_board:
                self._enter(Stage.READING, self.spec.reaction_s)
            case Stage.DWELL:
                self._press(DoorCommand.CLOSE)
                self._enter(Stage.CLOSING, self.train.working.car_type.door_close_s)
            case Stage.CLOSING:
                self._enter(
                    Stage.WATCHING_LAMP, self.spec.retry_wait_s if self.door_cycles > 1 else self.spec.lamp_wait_s
                )
            case Stage.READY:
                self.train.motion.face(1)
                if self.train.lamp_lit and self.train.alongside is self.stop:
                    self.train.motion.way.pass_stop()
                self._enter(Stage.LEAVING if self.train.lamp_lit else Stage.WATCHING_LAMP, self.spec.lamp_wait_s)

    def _read_board(self, board: BoardFace, stop: PlatformOnWay, advice: Advice) -> None:
        if board.verdict is Verdict.GOOD or self.train.crew_ignores_board:
            self._open_doors(stop.platform.dwell_s)
            return
        error_mm, tolerance_mm = self.train.error_mm, stop.platform.tolerance_mm
        if error_mm - tolerance_mm > max(0.0, advice.back_room_mm - LEAST_SET_BACK_MM):
            self._miss(stop)
            return
        next_error_mm = self._next_halt_mm(board, error_mm, tolerance_mm)
        if next_error_mm is None:
            self.held_on = board
            self.notices.append(Notice("train_held", details={"platform": stop.slug, "verdict": board.verdict}))
            self._enter(Stage.HELD)
            return
        forward = next_error_mm >= error_mm
        self.aim_mm = stop.mark_mm + next_error_mm
        self.train.motion.face(1 if forward else -1)
        self.notices.append(Notice("correcting", details={"direction": "moves up" if forward else "sets back"}))
        self._enter(Stage.CORRECTING, self.spec.lamp_wait_s)

    def _next_halt_mm(self, board: BoardFace, error_mm: float, tolerance_mm: int) -> float | None:
        """The stop error to try for next, or None when moving will not help."""
        if self.scripted_halts_mm:
            return self.scripted_halts_mm[0]
        no_verdict = board.verdict in (None, Verdict.UNKNOWN)
        if self.corrections >= self.spec.corrections or (no_verdict and abs(error_mm) <= tolerance_mm):
            return None
        self.corrections += 1
        if board.step_mm is None:
            return self.chance.normal_mm(0, self.spec.stop_sd_mm)
        # Within a metre the number is the distance to move. From further off, the driver follows the countdown in.
        expected_mm = error_mm - board.step_mm if abs(board.step_mm) < 1000 else 0
        return self.chance.normal_mm(expected_mm, self.spec.correction_sd_mm)

    def _watch_lamp(self, platform: Platform | None) -> None:
        if self.train.lamp_lit:
            self._enter(Stage.READY, self.spec.reaction_s)
        elif self.timer_ms <= 0:
            self._report_dark_lamp(platform)
            if self.door_cycles and self.train.alongside and not self.train.motion.speed_mps:
                self._open_doors(self.spec.retry_dwell_s)
            else:
                self._enter(Stage.WATCHING_LAMP, self.spec.retry_wait_s)

    def _may_cycle(self, platform: Platform | None) -> bool:
        train = self.train
        if platform is None or train.motion.speed_mps or self.stage not in (Stage.WATCHING_LAMP, Stage.LEAVING):
            return False
        return self.door_cycles > 0 or (platform.train is train and _board_of(platform).verdict is Verdict.GOOD)

    def _report_dark_lamp(self, platform: Platform | None) -> None:
        place = "between platforms"
        if platform:
            is_berthed = self._may_cycle(platform) and abs(self.train.error_mm) <= platform.spec.tolerance_mm
            place = "at the mark" if is_berthed else "off the mark"
        self.notices.append(Notice("door_lamp_dark", details={"place": place}))

    def _open_doors(self, dwell_s: float) -> None:
        self.door_cycles += 1
        self._press(DoorCommand.OPEN)
        self._enter(Stage.DWELL, dwell_s)

    def _press(self, command: DoorCommand) -> None:
        train = self.train
        train.press(command, train.alongside.side if train.alongside else None)
        self.notices.append(Notice("door_command", details={"command": command}))


def _board_of(platform: Platform) -> BoardFace:
    return platform.conductor_board if platform.driver_board == DARK_BOARD else platform.driver_board
