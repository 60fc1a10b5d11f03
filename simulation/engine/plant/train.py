"""A train as it really is."""

from dataclasses import dataclass, field

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.signals import LEFT, RIGHT, DoorCommand
from simulation.engine.common.way import PlatformOnWay, Way
from simulation.engine.plant.doors import Door, DoorSet
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.motion import Motion
from simulation.scenario.catalogue import DRIVERLESS_RELAYS, RELAYS
from simulation.scenario.roster import Working
from simulation.scenario.targets import train_door_name
from stations.spec import CarTypeSpec, Side


@dataclass(slots=True, eq=False)
class Train:
    id: str
    working: Working
    motion: Motion
    # As seen from the cab that led when the train entered the line.
    left_doors: DoorSet
    right_doors: DoorSet
    has_changed_ends: bool = False
    door_command: DoorCommand = DoorCommand.CLOSE
    lamp_lit: bool = True
    # The train line of driverless stock that maintains the doors closed, on the platform's side.
    dmc: bool = False
    # The platform that any part of the train stands beside.
    alongside: PlatformOnWay | None = None

    stuck_relays: dict[str, bool] = field(default_factory=dict)
    lamp_blown: bool = False
    sends_car_type: bool = True
    radio_loss_rate: float = 0.0
    crew_ignores_board: bool = False
    cpcs_failed: bool = False
    doc_stuck_on: bool = False
    ato_runs_away: bool = False

    @staticmethod
    def of(working: Working, way: Way) -> "Train":
        car_type = working.car_type
        motion = Motion(car_type, Dynamics.of(car_type), way, working.start_mm - car_type.nose_mm)
        return Train(working.id, working, motion, _doors(car_type, LEFT), _doors(car_type, RIGHT))

    @property
    def error_mm(self) -> float:
        """The stop error at the platform alongside."""
        assert self.alongside is not None
        return self.alongside.sense * (self.motion.position_mm - self.alongside.mark_mm)

    @property
    def doors_unlocked(self) -> int:
        return self.left_doors.unlocked + self.right_doors.unlocked

    def doors(self, side: Side) -> DoorSet:
        """On that side of the cab that now leads."""
        return self.left_doors if (side is LEFT) != self.has_changed_ends else self.right_doors

    def read_faults(self, faults: Faults) -> None:
        for doors in (self.left_doors, self.right_doors):
            for door in doors.doors:
                target = f"{self.id}/{door.name}"
                door.read_faults(faults, target)
                door.fails_to_open = faults.has("train_doors_fail_to_open", self.id, target)
            doors.slower_percent = round(faults.value("doors_slow", self.id))
            doors.wake()
        stuck = {
            relay: faults.stuck("relay_stuck_up", "relay_stuck_down", f"{self.id}/{relay}")
            for relay in (*RELAYS, *DRIVERLESS_RELAYS)
        }
        self.stuck_relays = {relay: up for relay, up in stuck.items() if up is not None}
        self.lamp_blown = faults.has("door_lamp_failed", self.id)
        self.sends_car_type = not faults.has("car_type_radio_lost", self.id)
        self.radio_loss_rate = faults.value("radio_loss", self.id)
        self.crew_ignores_board = faults.has("crew_ignores_board", self.id)
        self.cpcs_failed = faults.has("cpcs_failed", self.id)
        self.doc_stuck_on = faults.has("doc_stuck_on", self.id)
        self.ato_runs_away = faults.has("ato_runaway", self.id)
        self.motion.brake_share = 1 - faults.value("brakes_weak", self.id) / 100
        self.motion.has_traction = not faults.has("traction_lost", self.id)


def _doors(car_type: CarTypeSpec, side: Side) -> DoorSet:
    return DoorSet(
        [Door(train_door_name(side, n), n, at_mm) for n, at_mm in enumerate(car_type.door_positions_mm, 1)],
        open_ms=to_tick_ms(car_type.door_open_s),
        close_ms=to_tick_ms(car_type.door_close_s),
        retries=car_type.door_retries,
        retry_pause_ms=to_tick_ms(car_type.door_retry_pause_s),
    )
