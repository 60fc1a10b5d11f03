"""Runs a scenario in step with the wall clock, and hands each change of its platforms to the servers."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from simulation.engine.common.clock import TICK_MS
from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from simulation.field.signals import SENSORS, Value, values_of
from simulation.runs.pacing import Pace
from simulation.scenario.setup import Setup

BEAT_S = 0.5
# The servers answer between ticks, even when the engine cannot keep up.
LONGEST_TURN_S = 0.01
# The simulated platform has its sensor code instead.
NOT_SERVED = ("in_position", "train_present", *SENSORS)


class Change(NamedTuple):
    platform: str
    values: dict[str, Value]
    # Epoch seconds.
    at_s: float


Outlet = Callable[[Change], Awaitable[None]]


@dataclass(slots=True, eq=False)
class Player:
    setup: Setup
    platforms: Collection[str]
    speed: float
    outlets: Sequence[Outlet] = ()
    # The most that it has been behind the wall clock.
    behind_s: float = 0.0
    served: dict[str, dict[str, Value]] = field(default_factory=dict)
    _beats: int = 0
    _beat_due_s: float = 0.0
    _simulation: Simulation = field(init=False)
    _logger: SignalLogger = field(init=False)

    async def rewind(self) -> None:
        """Serves the state at 0 s."""
        self._simulation = await asyncio.to_thread(Simulation, self.setup)
        self._logger = SignalLogger(self._simulation.world.around, each_door=True)
        for slug in self.platforms:
            own: dict[str, Value] = {"simulated": True, "heartbeat": self._beats}
            await self._serve(slug, values_of(self._logger.last[slug]) | own, time.time())

    async def play(self) -> None:
        """To the scenario's end, if it has one."""
        simulation, pace = self._simulation, Pace(self.speed, 0, time.monotonic())
        rested_s = pace.from_wall_s
        while not simulation.is_over:
            wait_s = pace.from_wall_s + (simulation.now_ms + TICK_MS) / 1000 / self.speed - time.monotonic()
            if wait_s > 0 or time.monotonic() - rested_s > LONGEST_TURN_S:
                await asyncio.sleep(min(max(wait_s, 0), BEAT_S))
                await self._beat()
                rested_s = time.monotonic()
            if wait_s <= BEAT_S:
                await self._tick()
                self.behind_s = max(self.behind_s, pace.behind_s(simulation.now_ms, time.monotonic()))

    async def hold(self) -> None:
        """Goes on serving the last state."""
        while True:
            await asyncio.sleep(BEAT_S)
            await self._beat()

    async def _tick(self) -> None:
        simulation = self._simulation
        simulation.step()
        simulation.take_events()
        self._logger.note()
        now_s = time.time()
        for slug, readings in self._logger.take().items():
            if slug in self.platforms:
                for reading in readings:
                    early_s = (simulation.now_ms - reading.at_ms) / 1000 / self.speed
                    await self._serve(slug, values_of(reading), now_s - early_s)

    async def _beat(self) -> None:
        if time.monotonic() >= self._beat_due_s:
            self._beats, self._beat_due_s = (self._beats + 1) % 2**16, time.monotonic() + 0.9 * BEAT_S
            for slug in self.platforms:
                await self._serve(slug, {"heartbeat": self._beats}, time.time())

    async def _serve(self, slug: str, values: dict[str, Value], at_s: float) -> None:
        served = self.served.setdefault(slug, {})
        if news := {
            name: value
            for name, value in values.items()
            if name not in NOT_SERVED and (name not in served or served[name] != value)
        }:
            served |= news
            for outlet in self.outlets:
                await outlet(Change(slug, news, at_s))
