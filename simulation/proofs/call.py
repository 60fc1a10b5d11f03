"""One train on the mark of one platform, both wired as shipped, with the search in place of the physics and the link.

The train does not get anywhere: it stands, or it creeps on the spot, where every door may open. The clock stands still
at NOW_MS, and after each tick all that the controllers remember is made a tick older. The train and the platform are
stepped apart, so that each step is computed once.
"""

from dataclasses import replace
from functools import cache
from math import inf
from typing import Final, NamedTuple

from simulation.engine.actions import apply_action
from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.signals import Berthing, BoardFace, Desk, DoorCommand, DoorSignals, TrainMessage, Verdict
from simulation.engine.control import link_frames as frames
from simulation.engine.control.atc import Atc
from simulation.engine.control.ato import Ato
from simulation.engine.control.atp import Atp
from simulation.engine.control.cpcs import Cpcs
from simulation.engine.control.edge_tracker import Fix
from simulation.engine.control.lmcu import Lmcu
from simulation.engine.control.odometer import Odometer
from simulation.engine.control.speed_check import SpeedCheck
from simulation.engine.control.wpcs import Wpcs
from simulation.engine.plant.brakes import Brakes
from simulation.engine.plant.door_link import Channel
from simulation.engine.plant.doors import DoorSet
from simulation.engine.plant.driver import Driver
from simulation.engine.plant.motion import Motion
from simulation.engine.plant.train import Train
from simulation.engine.plant.wheels import STANDSTILL_MS, Tachometer, Wheels
from simulation.engine.snapshot import constants_of
from simulation.engine.wiring.driverless_cab import DriverlessCab
from simulation.engine.wiring.onboard import Onboard
from simulation.engine.wiring.visit import Visits
from simulation.engine.wiring.wayside import Wayside
from simulation.engine.world import World
from simulation.proofs.forgotten import ALWAYS, TRAIN_LINES
from simulation.proofs.rewinder import EVERY_FIELD, Forgotten, Rewinder
from simulation.proofs.scaled import TIMEOUT_MS
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup

NOW_MS: Final = 100_000
CREEP_MPS: Final = 0.3
CLEAR_AHEAD_MM: Final = 500_000
TIMELESS: Final = (DoorSignals, Desk, BoardFace, Fix)
FORGOTTEN: Final[Forgotten] = {
    **ALWAYS,
    # How far and how hard it moves.
    Motion: ("acceleration_mps2", "effort_mps2", "emergency_s", "rolled_mm", "has_traction", *TRAIN_LINES),
    Brakes: EVERY_FIELD,
    Driver: ("planned_brake_mps2", "planned_for", "braking_for_mm"),
    Wheels: ("sampled_mm",),
    Tachometer: ("turned_mm",),
    SpeedCheck: ("acceleration_mps2", "run_mm", "least_mm", "most_mm", "left_pulses", "right_pulses", "unmoved_s"),
    Odometer: ("estimate_mm", "low_mm", "high_mm", "accounted_mm", "due_version"),
    Atp: ("set_back_mm", "rolled_mm", "permitted_mps"),
    Ato: ("expected_mps2", "shortfall_mps2"),
    # ATP runs in every tick, and the door link sends in every tick.
    Onboard: ("cycled_ms", "cycle_due_ms"),
    Cpcs: ("sent_ms", "last_sent"),
    Channel: EVERY_FIELD,
    # Counts, and what only goes to the log or to a screen.
    frames.Receiver: ("last_data", "accepted", "dropped"),
    Wpcs: ("answered",),
    Lmcu: ("check_in_ms", "reported_open"),
    Wayside: ("told_opening", "in_reach", "received"),
    DriverlessCab: ("signals",),
    Atc: ("berthed_mm",),
    Visits: ("was_moving", "has_started"),
    # What the search sets for one tick.
    Train: ("doc_stuck_on", "radio_loss_rate"),
}

# A frame's age in ticks, and its flags.
Sent = tuple[int, int] | None


class Shown(NamedTuple):
    """What a platform gives a manual train: its radio's word, and its boards."""

    psds_closed: bool
    verdict: Verdict | None
    board: BoardFace


class Call:
    def __init__(self, setup: Setup) -> None:
        """`setup` is from `scaled`."""
        self.world = world = World.of(setup)
        self.around, self.log = world.around, world.around.log
        world.admit_trains()
        [self.onboard], [self.wayside] = world.trains.values(), self.around.waysides.values()
        self.train, self.cab, self.psds = self.onboard.train, self.onboard.cab, self.wayside.platform.psds
        self.log.now_ms, self.onboard.cycled_ms = NOW_MS, NOW_MS - TICK_MS
        # The track is clear both ways, so the EIS has nothing to do.
        eis, self.onboard.radio_due_ms = self.onboard.eis, 2 * NOW_MS
        eis.authority_mm, eis.rear_authority_mm = self.train.motion.nose_mm + CLEAR_AHEAD_MM, -inf
        self.onboard.visits.step(self.around)
        self.wayside.step(self.log)
        self.log.take()
        if isinstance(self.cab, DriverlessCab):
            self.cab.atc.cpcs.sent_ms = NOW_MS - TICK_MS
        onboard = self.onboard
        self._wheels, self._mark_mm = (onboard.wheels.left, onboard.wheels.right), self.train.motion.position_mm
        fixed = [*constants_of(setup), self.around.faults, onboard.atp.dynamics, onboard.atp.curves]
        # No step here uses these.
        fixed += [onboard.other_wheels, onboard.other_reader, onboard.aerial, eis.keys, eis.block]
        self.trains = Rewinder(
            [self.onboard, self.log, self.around.traffic],
            [*fixed, self.wayside, self.wayside.platform],
            FORGOTTEN,
            TIMELESS,
        )
        self.platforms = Rewinder([self.wayside, self.log], [*fixed, self.train], FORGOTTEN, TIMELESS)
        self.arrived = self.trains.save(), self.platforms.save()
        self.shown = cache(self._shown)

    @property
    def are_psds_open(self) -> bool:
        return is_open(self.psds)

    @property
    def are_train_doors_open(self) -> bool:
        return any(map(is_open, (self.train.left_doors, self.train.right_doors)))

    def give(self, order: Action) -> None:
        apply_action(self.world, order)

    def outcomes(self, unit: Rewinder, number: int, orders: list[Action]) -> list[tuple[int, Action]]:
        """The states that the orders lead to, each with the first that does."""
        found: dict[int, Action] = {}
        unit.restore(number)
        for order in orders:
            self.give(order)
            if (after := unit.save()) != number:
                found.setdefault(after, order)
                unit.restore(number)
        return list(found.items())

    def show(self, shown: Shown) -> None:
        platform = self.wayside.platform
        self.platforms.touch()
        self.psds.proved_closed, self.wayside.verdict = shown.psds_closed, shown.verdict
        platform.driver_board = platform.conductor_board = shown.board

    def step_train(self, halts: bool, heard: Sent) -> tuple[Sent, DoorCommand | None]:
        """Returns what it sent, by the door link and by the door radio."""
        cab, motion, uplink = self.cab, self.train.motion, self.wayside.platform.link.uplink
        if halts:
            motion.speed_mps, motion.is_held = 0.0, True
            motion.face(motion.reverser)
        if motion.speed_mps:
            wheels = self.onboard.wheels
            wheels.sampled_mm -= 2 * wheels.pulse_mm * motion.direction
        if heard and isinstance(cab, DriverlessCab):
            cab.downlink.in_the_air.append((NOW_MS, self._frame(heard, cab.atc.cpcs.train, 0)))
        uplink.in_the_air, self.wayside.in_reach, self.wayside.received = [], [], None
        self.onboard.step(self.around)
        self._age_train()
        return _last_frame(uplink, 0), self.wayside.received and self.wayside.received.command

    def step_platform(self, carried: Sent, command: DoorCommand | None, slow: bool) -> tuple[Sent, bool]:
        """Returns its answer on the door link, as it will be in the next tick; and whether a PSD was slow to close."""
        wayside, cab, downlink = self.wayside, self.cab, Channel()
        if carried and isinstance(cab, DriverlessCab):
            cpcs = cab.atc.cpcs
            wayside.platform.link.uplink.in_the_air.append(
                (NOW_MS, self._frame(carried, cpcs.train, cpcs.doors_per_side))
            )
        if command:
            wayside.answer(TrainMessage(self.train.working.car_type.slug, command))
        wayside.in_reach.append(downlink)
        psd = self.psds.doors[-1]
        stalls = psd.fails_to_close = slow and psd.opening > 0 and not psd.ordered_open
        wayside.step(self.log)
        if stalls:
            psd.fails_to_close = False
            self.psds.wake()
        _age(wayside.wpcs.receiver)
        return _last_frame(downlink, 1), stalls

    def _shown(self, platform: int) -> Shown:
        self.platforms.restore(platform)
        return Shown(self.psds.proved_closed, self.wayside.verdict, self.wayside.platform.driver_board)

    def _frame(self, sent: tuple[int, int], train: int, doors: int) -> bytes:
        return frames.encode(self.wayside.wpcs.number, train, NOW_MS - sent[0] * TICK_MS, sent[1], doors)

    def _age_train(self) -> None:
        cab, motion, speed = self.cab, self.train.motion, self.onboard.atp.odometer.speed
        motion.speed_mps, motion.demand_mps2 = CREEP_MPS * bool(motion.speed_mps), float(motion.demand_mps2 > 0)
        motion.position_mm = self._mark_mm
        speed.speed_mps = speed.rim_mps = CREEP_MPS * bool(speed.speed_mps)
        for wheel in self._wheels:
            # One tick without a pulse is a standstill.
            wheel.silent_ms = max(wheel.silent_ms, STANDSTILL_MS - TICK_MS)
            wheel.output.pulses, wheel.output.period_s = 0, None
        advice = self.onboard.atp.advice
        advice.acceleration_mps2 = _sign(advice.acceleration_mps2)
        if cab.controls:
            cab.controls.no_power = None
        if isinstance(cab, DriverlessCab):
            _age_atc(cab.atc)
            ato = cab.autopilot.ato
            ato.demand_mps2, ato.wanted_mps2 = _sign(ato.demand_mps2), _sign(ato.wanted_mps2)
            cab.attendant.reaction_left_ms = max(0, cab.attendant.reaction_left_ms)
        else:
            # Whoever hands the train back sets the crew's timer anew.
            cab.crew.timer_ms = 0 if cab.controls else max(0, cab.crew.timer_ms)
            cab.crew.door_cycles = min(1, cab.crew.door_cycles)


def is_open(doors: DoorSet) -> bool:
    """From when a door is told to open, until all are locked."""
    return any(door.opening or (door.ordered_open and not door.isolated) for door in doors.doors)


def _sign(rate_mps2: float) -> float:
    return 1.0 if rate_mps2 > 0 else -1.0


def _last_frame(channel: Channel, older_ticks: int) -> Sent:
    frame = frames.decode(channel.in_the_air[-1][1]) if channel.in_the_air else None
    if frame is None:
        return None
    return (NOW_MS - frame.time * frames.TIME_STEP_MS) // TICK_MS + older_ticks, frame.flags


def _age(receiver: frames.Receiver) -> None:
    """Also forgets a frame that is too old to matter."""
    receiver.sent_ms -= TICK_MS
    receiver.last = replace(receiver.last, time=0) if receiver.last else None
    if receiver.sent_ms <= NOW_MS - TIMEOUT_MS:
        receiver.last, receiver.sent_ms = None, 0


def _age_atc(atc: Atc) -> None:
    cpcs = atc.cpcs
    _age(cpcs.receiver)
    cpcs.open_since_ms = max(cpcs.open_since_ms - TICK_MS, NOW_MS - cpcs.lead_ms)
    # In the other stages, and past this, the timers only raise alarms. The dwell is one tick.
    is_timed = atc.stage in (Berthing.PROVING, Berthing.CLOSING)
    atc.stage_ms, atc.dwelt_ms = min(atc.stage_ms, TIMEOUT_MS) if is_timed else 0, 0
    atc.unauthorised_ms = min(atc.unauthorised_ms, atc.stage_ms) if atc.stage is Berthing.CLOSING else 0
