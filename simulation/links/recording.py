"""Reads a link into a log, as the command does, and tells of what happens on the way."""

import asyncio
import time
from collections.abc import Callable
from contextlib import aclosing, suppress
from dataclasses import dataclass, field

from simulation.engine.common.reading import Reading
from simulation.engine.shadow.shadow import Shadow
from simulation.field.findings import result_of
from simulation.field.log_reader import Log
from simulation.field.times import Clock, Kind
from simulation.links.listening import LinkState, client_for, readings
from simulation.links.spec import LinkSpec
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import refusal

# A source that has never answered is given up after this long.
PATIENCE_S = 15
# As for a file. They are all in memory.
MOST_ROWS = 1_000_000
MOST_PROBLEMS_NAMED = 10


@dataclass(slots=True, eq=False)
class Recording:
    spec: LinkSpec
    line: LineSpec
    platform: PlatformSpec
    silence_s: float
    tell: Callable[[str], None]
    _log: Log = field(default_factory=lambda: Log(Clock(Kind.ZONED, time.localtime().tm_gmtoff)))
    _state: LinkState = field(default_factory=lambda: LinkState(False))
    _problems: dict[str, str] = field(default_factory=dict)

    async def record(self, for_s: float | None) -> None:
        await client_for(self.spec)
        shadow, rows = Shadow.of(self.line, self.platform, self.silence_s), self._log.readings
        with suppress(TimeoutError):
            async with asyncio.timeout(for_s), asyncio.timeout(PATIENCE_S) as patience:

                def on_state(state: LinkState) -> None:
                    if state.is_reached and not patience.expired():
                        patience.reschedule(None)
                    self._note(state)

                async with aclosing(readings(self.spec, [car.slug for car in self.line.car_types], on_state)) as taken:
                    async for reading in taken:
                        rows.append(reading)
                        self._tell_findings(shadow, reading, rows[0].at_ms)
                        if len(rows) >= MOST_ROWS:
                            self._log.warnings.append(f"The reading ended at {MOST_ROWS:,} rows.")
                            return

    def log(self) -> Log:
        """Raises InvalidInputError if nothing was read."""
        if not self._log.readings:
            raise refusal("", self._state.cause or "gave no reading in that time")
        named = [f"{name} was unknown at times: {cause}" for name, cause in self._problems.items()]
        if len(named) > MOST_PROBLEMS_NAMED:
            named[MOST_PROBLEMS_NAMED:] = [f"{len(named) - MOST_PROBLEMS_NAMED} more signals were unknown at times."]
        self._log.warnings = [*self.spec.warnings, *named, *self._log.warnings]
        return self._log

    def _note(self, state: LinkState) -> None:
        before, self._state = self._state, state
        self._log.is_simulated |= state.is_simulated
        if state.is_connected:
            self._problems |= state.problems
            if not before.is_connected:
                self.tell(f"Reading {'SIMULATED signals at ' if state.is_simulated else ''}{self.spec.url}")
        elif state.cause != before.cause:
            self.tell(f"Not reading: {state.cause}")

    def _tell_findings(self, shadow: Shadow, reading: Reading, origin_ms: int) -> None:
        for _ in shadow.take(reading._replace(at_ms=reading.at_ms - origin_ms)):
            pass
        if events := shadow.log.take():
            for found in result_of(events, self._log.clock, origin_ms)["findings"]:
                self.tell(f"{found['time']} {found['level'].upper()} {found['kind']}: {found['message']}")
