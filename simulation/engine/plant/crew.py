"""The driver and conductor of a manually driven train, and their routine at a stop.

    RUNNING -halt-> READING -good-> DWELL -> CLOSING -> WATCHING_LAMP -lit-> READY -> LEAVING -clear-> RUNNING
                     |   ^            ^                      |
       short or over v   | halt       +--- dark: cycle again-+
                    CORRECTING
    READING -no verdict to act on-> HELD -the board changes-> READING

The crew sees the track, the boards and the door lamp, and trusts them. It never looks at the PSDs.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final

from simulation.engine.chance import Stream
from simulation.engine.clock import TICK_MS, to_tick_ms
from simulation.engine.plant.driver import ARRIVED_MM, Driver
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.traffic import Traffic
from simulation.engine.plant.train import Train
from simulation.engine.signals import DARK_BOARD, BoardFace, DoorCommand, Notice, Verdict
from stations.spec import CrewSpec
from stations.spec.checks import KMH_PER_MPS
from stations.spec.paths import PlatformOnPath

# A train waits this far outside an occupied platform, and follows the train ahead only once there is this much room.
WAITING_ROOM_MM: Final = 10_000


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
    # The next or present stop, and where on the path the driver means to halt for it.
    stop: PlatformOnPath | None = None
    aim_mm: float | None = None
    corrections: int = 0
    door_cycles: int = 0
    held_on: BoardFace = DARK_BOARD
    notices: list[Notice] = field(default_factory=list)

    def choose_next_stop(self, from_index: int) -> None:
        platforms = self.train.working.path.platforms
        self.stop = next((passed for passed in platforms[from_index:] if passed.is_stop), None)
        self.corrections = self.door_cycles = 0
        self.aim_mm = None
        if self.stop:
            # Drawn even when scripted, so that a script leaves the later stops as they were.
            drawn_mm = self.chance.normal_mm(self.spec.stop_mean_mm, self.spec.stop_sd_mm)
            self.aim_mm = self.stop.mark_mm + (self.scripted_halts_mm[0] if self.scripted_halts_mm else drawn_mm)

    def platform_left(self, left: PlatformOnPath) -> None:
        self.stage = Stage.RUNNING
        if self.stop is left:
            self.choose_next_stop(self.train.platform_index)

    def skip_stop(self) -> str | None:
        """Returns why not, if the stop cannot be skipped."""
        if self.stop is None:
            return "the train has no stop left"
        if self.door_cycles:
            return "the doors have already been worked here"
        if self.train.alongside is self.stop and self.train.motion.speed_mps == 0:
            self._enter(Stage.READY, self.spec.reaction_s)
        elif self.stage is Stage.CORRECTING:
            return "the train is correcting its stop"
        else:
            platforms = self.train.working.path.platforms
            self.choose_next_stop(next(i for i, passed in enumerate(platforms) if passed is self.stop) + 1)
        return None

    def cycle_doors(self) -> str | None:
        if self.stage is not Stage.WATCHING_LAMP or not self.door_cycles:
            return "the crew is not waiting on a dark lamp after working the doors"
        self._open_doors(self.spec.retry_dwell_s)
        return None

    def step(self, platforms: dict[str, Platform], traffic: Traffic) -> None:
        train = self.train
        self.timer_ms -= TICK_MS
        if self.stage in (Stage.RUNNING, Stage.CORRECTING, Stage.LEAVING):
            self._drive(platforms, traffic)
        elif self.stage is Stage.WATCHING_LAMP:
            self._watch_lamp()
        elif self.timer_ms <= 0:
            assert train.alongside is not None
            self._act(platforms[train.alongside.platform.slug])

    def _enter(self, stage: Stage, wait_s: float = 0) -> None:
        self.stage, self.timer_ms = stage, to_tick_ms(wait_s)

    def _drive(self, platforms: dict[str, Platform], traffic: Traffic) -> None:
        motion = self.train.motion
        was_moving = motion.speed_mps > 0
        aim_mm = None if self.stage is Stage.LEAVING else self.aim_mm
        barrier_mm = self._barrier_mm(platforms, traffic) if motion.direction > 0 else None
        if self.stage is Stage.LEAVING and not self.train.lamp_lit:
            barrier_mm = motion.position_mm
        barred = barrier_mm is not None and (aim_mm is None or barrier_mm < aim_mm)
        stop_at_mm = barrier_mm if barred else aim_mm

        left_mm = None if stop_at_mm is None else (stop_at_mm - motion.position_mm) * motion.direction
        arrived = left_mm is not None and left_mm < (WAITING_ROOM_MM if barred else ARRIVED_MM)
        if was_moving or not (arrived or motion.emergency_brake):
            creep_mps = self.spec.creep_speed_kmh / KMH_PER_MPS if self.stage is Stage.CORRECTING else None
            motion.step(self.driver.demand_mps2(stop_at_mm, creep_mps))
            if was_moving and motion.speed_mps == 0:
                motion.face(motion.direction)
        elif arrived and not barred and self.train.alongside is self.stop:
            del self.scripted_halts_mm[:1]
            motion.face(1)
            self._enter(Stage.READING, self.spec.reaction_s)

    def _barrier_mm(self, platforms: dict[str, Platform], traffic: Traffic) -> float | None:
        """Driving on sight: where the train must stop for the one ahead, or outside an occupied platform."""
        train, motion = self.train, self.train.motion
        standoff_mm = self.spec.standoff_m * 1000
        ahead = traffic.ahead_of(train, self.driver.sight_mm + standoff_mm)
        barrier_mm = motion.position_mm + ahead[1] - standoff_mm if ahead else None
        for passed in train.working.path.platforms[train.platform_index : train.platform_index + 2]:
            if platforms[passed.platform.slug].train not in (None, train):
                outside_mm = passed.start_mm - WAITING_ROOM_MM - motion.nose_offset_mm
                return outside_mm if barrier_mm is None else min(barrier_mm, outside_mm)
        return barrier_mm

    def _act(self, platform: Platform) -> None:
        board = platform.conductor_board if platform.driver_board == DARK_BOARD else platform.driver_board
        match self.stage:
            case Stage.READING:
                self._read_board(board, platform)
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
                self._enter(Stage.LEAVING if self.train.lamp_lit else Stage.WATCHING_LAMP, self.spec.lamp_wait_s)

    def _read_board(self, board: BoardFace, platform: Platform) -> None:
        if board.verdict is Verdict.GOOD or self.train.crew_ignores_board:
            self._open_doors(platform.spec.dwell_s)
            return
        assert self.stop is not None
        error_mm = self.train.error_mm
        next_error_mm = self._next_halt_mm(board, error_mm, platform.spec.tolerance_mm)
        if next_error_mm is None:
            self.held_on = board
            self.notices.append(
                Notice("train_held", details={"platform": platform.spec.slug, "verdict": board.verdict})
            )
            self._enter(Stage.HELD)
            return
        forward = next_error_mm >= error_mm
        self.aim_mm = self.stop.mark_mm + next_error_mm
        self.train.motion.face(1 if forward else -1)
        self.notices.append(Notice("correcting", details={"direction": "moves up" if forward else "sets back"}))
        self._enter(Stage.CORRECTING)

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

    def _watch_lamp(self) -> None:
        if self.train.lamp_lit:
            self._enter(Stage.READY, self.spec.reaction_s)
        elif self.timer_ms <= 0:
            self.notices.append(Notice("door_lamp_dark"))
            if self.door_cycles:
                self._open_doors(self.spec.retry_dwell_s)
            else:
                self._enter(Stage.WATCHING_LAMP, self.spec.retry_wait_s)

    def _open_doors(self, dwell_s: float) -> None:
        self.door_cycles += 1
        self._press(DoorCommand.OPEN)
        self._enter(Stage.DWELL, dwell_s)

    def _press(self, command: DoorCommand) -> None:
        train = self.train
        assert train.alongside is not None
        train.door_command = command
        doors = train.doors(train.alongside.platform.side)
        if command is DoorCommand.OPEN:
            doors.open()
        else:
            doors.close()
        self.notices.append(Notice("door_command", details={"command": command}))
