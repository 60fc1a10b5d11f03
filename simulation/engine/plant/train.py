"""A train as it really is."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.dynamics import Dynamics
from simulation.engine.common.on_way import PlatformOnWay
from simulation.engine.common.signals import LEFT, RIGHT, DoorCommand
from simulation.engine.common.way import Way
from simulation.engine.plant.doors import Door, DoorSet
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.motion import Motion
from simulation.engine.plant.points import PointMachine
from simulation.scenario.catalogue import DRIVERLESS_RELAYS, RELAYS
from simulation.scenario.targets import train_door_name
from simulation.scenario.working import Working
from stations.spec import CarTypeSpec, Side

# A train that rolls back this far past the beginning of its way has left the modelled track.
RUN_OFF_MM: Final = 5_000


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
    # The temporary speed limits that have reached the train, by track.
    restrictions_kmh: dict[str, float] = field(default_factory=dict)

    stuck_relays: dict[str, bool] = field(default_factory=dict)
    lamp_blown: bool = False
    sends_car_type: bool = True
    radio_loss_rate: float = 0.0
    crew_ignores_board: bool = False
    cpcs_failed: bool = False
    doc_stuck_on: bool = False
    ato_runs_away: bool = False
    brake_switch_stuck: bool = False
    platform_sensor_stuck: bool | None = None

    @staticmethod
    def of(working: Working, way: Way) -> "Train":
        car_type = working.car_type
        motion = Motion(car_type, Dynamics.of(car_type), way, working.start_mm - car_type.nose_mm)
        motion.carry(car_type.people_at(working.load_percent))
        return Train(working.id, working, motion, _doors(car_type, LEFT), _doors(car_type, RIGHT))

    @property
    def error_mm(self) -> float:
        """The stop error at the platform alongside."""
        assert self.alongside is not None
        return self.alongside.sense * (self.motion.position_mm - self.alongside.mark_mm)

    @property
    def doors_unlocked(self) -> int:
        return self.left_doors.unlocked + self.right_doors.unlocked

    @property
    def door_loop(self) -> bool:
        """Every door's closed switch, in series."""
        return self.left_doors.proved_closed and self.right_doors.proved_closed

    @property
    def brake_switch(self) -> bool:
        """The pressure switch of the holding brake."""
        return self.motion.is_held or self.brake_switch_stuck

    @property
    def is_off_the_track(self) -> bool:
        """Through the end of the track where it should turn back, or back off the beginning of its way."""
        motion, way = self.motion, self.motion.way
        is_beyond = way.turn_mm is not None and motion.nose_mm > way.legs[-1].end_mm
        return is_beyond or motion.tail_mm < way.legs[0].start_mm - RUN_OFF_MM

    def ends_on(self, passed: PlatformOnWay) -> tuple[float, float]:
        """The lower and the higher, as that platform's PSDs are placed."""
        motion = self.motion
        error_mm = passed.sense * (motion.position_mm - passed.mark_mm)
        one_mm = passed.on_platform(error_mm + motion.tail_offset_mm)
        other_mm = passed.on_platform(error_mm + motion.nose_offset_mm)
        return min(one_mm, other_mm), max(one_mm, other_mm)

    def platform_sensor(self, is_served: bool) -> Side | None:
        """The side on which it senses a platform. A platform's beacon serves one train at a time."""
        side = self.alongside.side if self.alongside and is_served else None
        stuck = self.platform_sensor_stuck
        return side if stuck is None else (side or RIGHT) if stuck else None

    def doors_at(self, beside: PlatformOnWay) -> list[Door]:
        """Those on a platform's side, from its front to its rear."""
        doors = self.doors(beside.side).doors
        return doors[::-1] if self.has_changed_ends == (beside.sense > 0) else doors

    def press(self, command: DoorCommand, side: Side | None) -> None:
        """The buttons of manual stock work its doors directly, and the radio passes the command to the PSDs."""
        self.door_command = command
        if command is DoorCommand.OPEN and side:
            self.doors(side).open()
        else:
            self.left_doors.close()
            self.right_doors.close()

    def turn_round(self, way: Way, mirror_mm: float) -> None:
        motion, was = self.motion, self.alongside
        motion.turn_round(way, mirror_mm)
        self.has_changed_ends = not self.has_changed_ends
        now = way.platform_at(motion.nose_mm, motion.tail_mm)
        if was and now and was.slug == now.slug and now.berth is was.berth and now.sense == -was.sense:
            self.alongside = now

    def meet_track(self, was_nose_mm: float, machines: dict[str, PointMachine]) -> None:
        """Points that lie against it derail it, and so does the end of the track."""
        motion, way = self.motion, self.motion.way
        for points in way.points:
            if was_nose_mm < points.node_mm <= motion.nose_mm and machines[points.slug].lie is not points.lie:
                motion.wreck()
        if self.is_off_the_track:
            motion.wreck()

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
        self.brake_switch_stuck = faults.has("brake_switch_stuck", self.id)
        self.platform_sensor_stuck = faults.stuck("platform_sensor_stuck", "platform_sensor_dead", self.id)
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
