"""All of a run's world that a train's wiring reaches."""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.events import EventLog
from simulation.engine.common.messages import RELAY, Bulletin, KeyAnswer, KeyRequest, Message, Release
from simulation.engine.control.ats import Ats
from simulation.engine.control.headways import Headways
from simulation.engine.control.regulator import Regulator
from simulation.engine.plant.faults import Faults
from simulation.engine.plant.passengers import Passengers
from simulation.engine.plant.points import PointMachine
from simulation.engine.plant.radio import Aerial, Radio
from simulation.engine.plant.traffic import Traffic
from simulation.engine.wiring.lineside import Lineside
from simulation.engine.wiring.wayside import Wayside
from simulation.scenario.setup import Setup
from simulation.scenario.targets import BASE_STATION

LOGGED_IF_LOST: Final[dict[type, str]] = {KeyRequest: "request", KeyAnswer: "answer", Release: "release"}


@dataclass(slots=True, eq=False)
class Surroundings:
    setup: Setup
    waysides: dict[str, Wayside]
    linesides: dict[str, Lineside]
    machines: dict[str, PointMachine]
    # Only these platforms and points cost anything in a tick.
    awake: dict[str, Wayside] = field(default_factory=dict)
    busy: dict[str, Lineside] = field(default_factory=dict)
    radio: Radio = field(default_factory=Radio)
    ats: Ats = field(default_factory=Ats)
    regulator: Regulator = field(default_factory=Regulator)
    traffic: Traffic = field(default_factory=Traffic)
    faults: Faults = field(default_factory=Faults)
    log: EventLog = field(default_factory=EventLog)
    passengers: Passengers | None = None
    headways: Headways | None = None

    @staticmethod
    def of(setup: Setup) -> "Surroundings":
        line, seed = setup.line, setup.scenario.seed
        waysides = {spec.slug: Wayside.of(spec, number, line, seed) for number, spec in enumerate(line.platforms, 1)}
        linesides = {spec.slug: Lineside.of(spec, line, seed) for spec in line.keyed}
        machines = {slug: each.machine for slug, each in linesides.items()}
        radio = Radio(base_chance=Stream.of(seed, BASE_STATION))
        around = Surroundings(setup, waysides, linesides, machines, radio=radio)
        around.headways = Headways() if line.even_headways else None
        if setup.journeys:
            around.passengers = Passengers.of(setup, setup.journeys)
            for wayside in waysides.values():
                wayside.lmcu.has_passengers = True
        return around

    def wake(self, wayside: Wayside) -> None:
        wayside.stirred = True
        self.awake[wayside.platform.spec.slug] = wayside

    def send(self, aerial: Aerial, train: str, to: str, message: Message) -> None:
        """A message from a train or to it. One that is lost from an exchange about a key is logged."""
        if (to == RELAY or isinstance(message, Bulletin)) and self.radio.base_loses(aerial):
            return
        if not self.radio.send(self.log.now_ms, aerial, to, message) and (name := LOGGED_IF_LOST.get(type(message))):
            points = getattr(message, "points", to)
            self.log.emit("message_lost", points, train=train, what=name, to="train" if to == train else "OC")

    def wake_points(self, slug: str) -> Lineside:
        lineside = self.busy[slug] = self.linesides[slug]
        return lineside
