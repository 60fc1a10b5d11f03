"""The whole changing state of a run, and the order of one tick."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.messages import (
    ATS,
    RELAY,
    Bulletin,
    KeyAnswer,
    Message,
    PlatformQuery,
    PlatformState,
    PointsState,
    Released,
    Report,
)
from simulation.engine.control.admission import why_not_enter
from simulation.engine.control.dispatch import Dispatcher
from simulation.engine.control.moving_block import spans_of
from simulation.engine.monitors.crowds import watch_crowds
from simulation.engine.monitors.traffic import TrafficMonitor
from simulation.engine.plant.exchange import EXCHANGE_EVERY_MS
from simulation.engine.plant.passengers import GATHER_EVERY_MS, Passengers
from simulation.engine.plant.train import Train
from simulation.engine.wiring.annunciator import clear_alarms
from simulation.engine.wiring.onboard import Onboard, way_of
from simulation.engine.wiring.surroundings import Surroundings
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup
from simulation.scenario.working import Working

# How often trains are checked for contact, and waiting ones for room to enter.
SURVEY_EVERY_MS: Final = 250
DEADLOCK_EVERY_MS: Final = 2_000
TRAIN_NUMBERS: Final = 0xFFFF


@dataclass(slots=True, eq=False)
class World:
    setup: Setup
    around: Surroundings
    dispatcher: Dispatcher
    trains: dict[str, Onboard] = field(default_factory=dict)
    monitor: TrafficMonitor = field(default_factory=TrafficMonitor)
    trains_entered: int = 0
    scripted_actions_done: int = 0
    # Orders for trains that have yet to enter the line.
    deferred: list[Action] = field(default_factory=list)
    # The centre's orders that have yet to reach their train, with when each was given; and since when each train has
    # lacked the latest speed limits.
    undelivered: list[tuple[int, Action]] = field(default_factory=list)
    untold_ms: dict[str, int] = field(default_factory=dict)

    @staticmethod
    def of(setup: Setup) -> "World":
        return World(setup, Surroundings.of(setup), Dispatcher.of(setup.roster))

    def admit_trains(self) -> bool:
        """Returns whether any train entered."""
        now_ms, waiting = self.around.log.now_ms, self.dispatcher.waiting
        if not waiting or waiting[0][0] > now_ms or (waiting[0][0] < now_ms and now_ms % SURVEY_EVERY_MS):
            return False
        has_entered, log = self.dispatcher.send_due(now_ms, self._enter, self.trains), self.around.log
        for train, reason in self.dispatcher.overdue(now_ms):
            if not log.stands("train_not_entered", train):
                log.emit("train_not_entered", train, reason=reason)
        return has_entered

    def tick(self) -> None:
        around, log = self.around, self.around.log
        for to, message in around.radio.in_the_air.pop(log.now_ms, ()):
            self._deliver(to, message)
        for onboard in self.trains.values():
            onboard.step(around)
        for slug, wayside in list(around.awake.items()):
            wayside.step(log)
            if wayside.is_idle:
                del around.awake[slug]
        if around.busy:
            self._step_points()
        for onboard in self.trains.values():
            if onboard.visits.wayside:
                onboard.visits.watch(onboard.monitor, log)
        if log.now_ms % SURVEY_EVERY_MS == 0:
            self._survey()
            if around.passengers and log.now_ms % EXCHANGE_EVERY_MS == 0:
                self._move_people(around.passengers)
            if log.standing_alarms:
                clear_alarms(around, self.trains, self.monitor, self.dispatcher.ready_ms)

    def take_off(self, onboard: Onboard, kind: str) -> None:
        train, around = onboard.train, self.around
        wayside = onboard.visits.wayside
        if onboard.visits.boarding:
            onboard.visits.boarding.put_off(around.log)
        onboard.visits.leave_platform(around.log)
        if wayside:
            wayside.lose_train()
        around.traffic.remove(train)
        around.radio.forget(train.id)
        onboard.visits.pass_by(None, None)
        around.regulator.forget(train.id)
        if around.headways:
            around.headways.forget(train.id)
        # A train that comes back for another trip brings its faults with it, unless it was taken away.
        if kind != "train_finished" or not self.dispatcher.is_to_come(train.id):
            around.faults.forget(train.id)
        around.ats.note_clear(around.log.now_ms, train.id)
        del self.trains[train.id]
        del around.log.scenes[train.id]
        self.untold_ms.pop(train.id, None)
        around.log.emit(kind, train.id, speed_mps=round(train.motion.speed_mps, 3))

    def _enter(self, working: Working) -> bool:
        around, way = self.around, way_of(working, self.around)
        others = {name: onboard.schedule for name, onboard in self.trains.items()}
        now_ms, claimants_of = around.log.now_ms, around.radio.claimants
        if reason := why_not_enter(now_ms, working, way, around.regulator, others, claimants_of, self._is_reached):
            self.dispatcher.reasons[working.id] = reason
            return False
        self.trains_entered += 1
        onboard = self.trains[working.id] = Onboard.of(working, way, self.trains_entered % TRAIN_NUMBERS, around)
        around.log.scenes[working.id] = {"driving": working.driving}
        onboard.read_faults(around)
        around.traffic.place(onboard.train)
        around.regulator.sign_on(onboard.eis)
        # The ATS signs it on, so that it is an obstacle even if its own radio never works.
        around.radio.keep(
            Report(working.id, around.log.now_ms, tuple(spans_of(way, onboard.atp.rear_mm, onboard.atp.front_mm, True)))
        )
        stock = {"car_type": working.car_type.slug, "driving": working.driving}
        call = onboard.duty.call
        around.log.emit(
            "train_entered", working.id, service=call.service if call else working.plan.service.slug, **stock
        )
        if call and call.trip:
            around.log.emit("trip_began", working.id, trip=call.trip, service=call.service)
        return True

    def _is_reached(self, train: str) -> bool:
        return self.around.radio.reaches(self.trains[train].aerial)

    def _deliver(self, to: str, message: Message) -> None:
        around, now_ms = self.around, self.around.log.now_ms
        if isinstance(message, Report):
            if to != RELAY:
                if (onboard := self.trains.get(to)) and not onboard.aerial.loses():
                    onboard.eis.inbox.append(message)
            elif bulletin := around.radio.relay(message):
                around.send(self.trains[message.train].aerial, message.train, message.train, bulletin)
        elif isinstance(message, PlatformQuery):
            wayside, onboard = around.waysides[to], self.trains.get(message.train)
            if wayside.guard and onboard:
                state = wayside.guard.answer(message, wayside.platform.psds.reports)
                around.send(onboard.aerial, message.train, message.train, state)
        elif isinstance(message, PlatformState):
            if (onboard := self.trains.get(to)) and onboard.eis.platforms:
                onboard.eis.platforms.receive(message)
        elif isinstance(message, PointsState) and to == ATS:
            if order := around.ats.answer(message):
                around.radio.post(now_ms + TICK_MS, message.points, order)
        elif isinstance(message, (Bulletin, KeyAnswer, Released, PointsState)):
            if onboard := self.trains.get(to):
                onboard.eis.inbox.append(message)
        else:
            around.wake_points(to).oc.receive(now_ms, message)

    def _step_points(self) -> None:
        around = self.around
        for slug, lineside in list(around.busy.items()):
            for to, message in lineside.step(around.log):
                if to == ATS:
                    around.radio.post(around.log.now_ms + TICK_MS, to, message)
                elif onboard := self.trains.get(to):
                    around.send(onboard.aerial, to, to, message)
            if lineside.is_idle:
                del around.busy[slug]

    def _move_people(self, passengers: Passengers) -> None:
        log = self.around.log
        if log.now_ms % GATHER_EVERY_MS == 0:
            passengers.gather(log.now_ms)
            watch_crowds(passengers, log)
        for onboard in self.trains.values():
            if onboard.visits.boarding:
                onboard.visits.boarding.step(log)

    def _survey(self) -> None:
        log = self.around.log
        by_area: dict[str, list[Train]] = {}
        for onboard in list(self.trains.values()):
            train, motion = onboard.train, onboard.train.motion
            if motion.nose_mm >= motion.way.exit_mm or (not motion.speed_mps and onboard.schedule.is_over):
                self.take_off(onboard, "train_finished")
                continue
            for points in motion.way.points:
                if points.start_mm <= motion.nose_mm and motion.tail_mm <= points.end_mm:
                    by_area.setdefault(points.slug, []).append(train)
        touching = self.around.traffic.touching(by_area)
        self.monitor.watch_contact(touching, log)
        for pair in touching:
            for train in pair:
                train.motion.wreck()
        if log.now_ms % DEADLOCK_EVERY_MS == 0:
            trains, near_mm = (
                [each.train for each in self.trains.values()],
                self.setup.line.signalling.separation_m * 1000,
            )
            self.monitor.watch_standing(trains, self.around.traffic, self.around.machines, near_mm, log)
