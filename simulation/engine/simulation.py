"""A run: a function of its setup and its actions. The command line and the workers differ only in who calls `step`."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, Final

from simulation.engine import snapshot as snapshots
from simulation.engine.actions import apply_action, apply_deferred, centre, expire
from simulation.engine.common.clock import TICK_MS, to_tick_ms
from simulation.engine.common.events import Event
from simulation.engine.readout.picture import picture
from simulation.engine.readout.result import summarise
from simulation.engine.world import World
from simulation.scenario.schema import Action
from simulation.scenario.setup import Setup

RUN_STRIDE_MS: Final = 1_000


class Simulation:
    def __init__(self, setup: Setup, snapshot: bytes | None = None) -> None:
        """Starts a run, or goes on from what `save` gave. Raises SnapshotError if that does not fit."""
        scenario = setup.scenario
        self.end_ms = None if scenario.duration_s is None else to_tick_ms(scenario.duration_s)
        self._script = sorted(((to_tick_ms(a.at_s), a) for a in scenario.actions), key=lambda timed: timed[0])
        self._constants = [] if snapshot is None else snapshots.constants_of(setup)
        self.world = World.of(setup) if snapshot is None else snapshots.restore(self._constants, snapshot, World)
        self._log = self.world.around.log
        # A branch restores its parent's state, and may have other actions from there on.
        to_come = self._script[self.world.scripted_actions_done :]
        self.world.dispatcher.promised = [action.target for _, action in to_come if action.do == "add_train"]
        if snapshot is None:
            self._begin_tick()

    @property
    def now_ms(self) -> int:
        return self._log.now_ms

    @property
    def digest(self) -> str:
        return self._log.digest.hex()

    @property
    def is_over(self) -> bool:
        return self.end_ms is not None and self.now_ms >= self.end_ms

    def step(self) -> None:
        self._log.now_ms += TICK_MS
        self.world.tick()
        self._begin_tick()

    def advance(self, to_ms: int) -> None:
        """Steps up to a time, or to the end."""
        last_ms = to_ms if self.end_ms is None else min(to_ms, self.end_ms)
        while self._log.now_ms < last_ms:
            self.step()

    def apply(self, action: Action) -> None:
        """Applies a checked action now, exactly as if the scenario had it last at this time."""
        apply_action(self.world, action)

    def run(self) -> Iterator[Event]:
        """Steps to the end, giving the events as it goes."""
        yield from self.take_events()
        while not self.is_over:
            self.advance(self._log.now_ms + RUN_STRIDE_MS)
            yield from self.take_events()

    def take_events(self) -> list[Event]:
        return self._log.take()

    def picture(self, only: Collection[str] | None = None) -> dict[str, Any]:
        return picture(self.world, only)

    def result(self, events: Iterable[Event]) -> dict[str, Any]:
        """`events` are all those of the run, in order."""
        return summarise(self.world, events)

    def save(self) -> bytes:
        self._constants = self._constants or snapshots.constants_of(self.world.setup)
        return snapshots.save(self._constants, self.world)

    def _begin_tick(self) -> None:
        world = self.world
        if world.admit_trains():
            apply_deferred(world)
        if world.around.faults.active or world.around.ats.limits_end_ms:
            expire(world)
        if world.undelivered or world.untold_ms:
            centre.try_again(world)
        while world.scripted_actions_done < len(self._script):
            due_ms, action = self._script[world.scripted_actions_done]
            if due_ms > self.now_ms:
                break
            world.scripted_actions_done += 1
            apply_action(world, action)
