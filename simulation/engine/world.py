"""The whole changing state of a run, and the order of one tick."""

from dataclasses import dataclass, field

from simulation.engine.dispatch import Dispatcher
from simulation.engine.events import EventLog
from simulation.engine.onboard import Onboard
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.platform import Platform
from simulation.engine.plant.traffic import Traffic
from simulation.engine.wayside import Wayside
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup


@dataclass(slots=True, eq=False)
class World:
    setup: Setup
    dispatcher: Dispatcher
    waysides: dict[str, Wayside]
    platforms: dict[str, Platform]
    # Only these platforms cost anything in a tick.
    awake: dict[str, Wayside] = field(default_factory=dict)
    trains: dict[str, Onboard] = field(default_factory=dict)
    traffic: Traffic = field(default_factory=Traffic)
    faults: Faults = field(default_factory=Faults)
    log: EventLog = field(default_factory=EventLog)
    scripted_actions_done: int = 0
    # Orders for trains that have yet to enter the line.
    deferred: list[Action] = field(default_factory=list)

    @staticmethod
    def of(setup: Setup) -> "World":
        line = setup.line
        waysides = {spec.slug: Wayside.of(spec, line) for spec in line.platforms}
        platforms = {slug: wayside.platform for slug, wayside in waysides.items()}
        return World(setup, Dispatcher.of(setup.roster, line.crew.standoff_m), waysides, platforms)

    def wake(self, wayside: Wayside) -> None:
        wayside.stirred = True
        self.awake[wayside.platform.spec.slug] = wayside

    def admit_trains(self) -> bool:
        """Returns whether any train entered."""
        count = len(self.trains)
        while working := self.dispatcher.take_due(self.log.now_ms, self.traffic):
            onboard = self.trains[working.id] = Onboard.of(working, self.setup.line, self.setup.scenario.seed)
            onboard.train.read_faults(self.faults)
            self.traffic.place(onboard.train)
            self.log.emit(
                "train_entered", working.id, service=working.path.service.slug, car_type=working.car_type.slug
            )
        return len(self.trains) > count

    def tick(self) -> None:
        log = self.log
        for onboard in list(self.trains.values()):
            onboard.move(self.platforms, self.traffic, log)
            if reached := onboard.find_platform(self.waysides, log):
                self.wake(reached)
            if onboard.train.motion.nose_mm >= onboard.train.working.path.length_mm:
                self._finish(onboard)
            else:
                onboard.work_door_lamp(log)
        for slug, wayside in list(self.awake.items()):
            wayside.step(log)
            if wayside.is_idle:
                del self.awake[slug]
        for onboard in self.trains.values():
            onboard.watch(self.traffic, log)

    def _finish(self, onboard: Onboard) -> None:
        train = onboard.train
        onboard.leave_platform(self.log)
        self.traffic.remove(train)
        self.faults.forget(train.id)
        del self.trains[train.id]
        self.log.emit("train_finished", train.id, speed_mps=round(train.motion.speed_mps, 3))
