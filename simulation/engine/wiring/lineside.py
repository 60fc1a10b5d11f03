"""The wiring of one point machine or crossing to its object controller."""

from dataclasses import dataclass

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import EventLog
from simulation.engine.common.messages import Outbox
from simulation.engine.control.oc import Oc
from simulation.engine.plant.points import PointMachine
from stations.spec import LineSpec
from stations.spec.track import KeyedSpec


@dataclass(slots=True, eq=False)
class Lineside:
    machine: PointMachine
    oc: Oc
    cycle_ms: int
    broadcast_due_ms: int = 0

    @staticmethod
    def of(spec: KeyedSpec, line: LineSpec, seed: int) -> "Lineside":
        return Lineside(
            PointMachine.of(spec), Oc(spec, seed, to_tick_ms(line.signalling.silence_s)), line.radio_cycle_ms
        )

    @property
    def is_idle(self) -> bool:
        return self.oc.is_idle and not self.machine.is_moving

    def step(self, log: EventLog) -> Outbox:
        machine, oc = self.machine, self.oc
        # The motor's contactor is latched, so a throw that has begun goes on through a restart.
        machine.commanded = oc.commanded
        machine.step()
        broadcast = log.now_ms >= self.broadcast_due_ms
        if broadcast:
            self.broadcast_due_ms = log.now_ms + self.cycle_ms
        oc.step(log.now_ms, machine.detected, broadcast)
        machine.locked_for = oc.grant.train if oc.grant else None
        if oc.notices:
            log.pass_on(oc.spec.slug, oc.notices)
        outbox, oc.outbox = oc.outbox, []
        return outbox
