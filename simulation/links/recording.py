"""Reads a link into a log, as the command does, and tells of what happens on the way."""

import asyncio
import time
from collections.abc import Callable
from contextlib import aclosing, suppress
from dataclasses import dataclass, field

from simulation.engine.common.reading import Reading
from simulation.engine.shadow.shadow import Shadow
from simulation.field.clock import Clock, Kind
from simulation.field.findings import result_of
from simulation.field.forms.log_table import MOST_ROWS
from simulation.field.log_reader import Log
from simulation.field.options import ShadowOptions
from simulation.field.signals import lacking
from simulation.links.listening import LinkState, client_for, readings
from simulation.links.points import points_of
from simulation.links.samples import NO_SUCH_ADDRESS, NO_SUCH_NODE, NO_SUCH_TABLE
from simulation.links.spec import LinkSpec
from stations.spec import LineSpec, PlatformSpec
from stations.spec.problems import InvalidInputError, Problem, refusal

# With no time given to read for, a source that has never answered is given up after this long.
PATIENCE_S = 15
MOST_PROBLEMS_NAMED = 10
ABSENCES = (NO_SUCH_TABLE, NO_SUCH_ADDRESS, NO_SUCH_NODE)


@dataclass(slots=True, eq=False)
class Recording:
    spec: LinkSpec
    line: LineSpec
    platform: PlatformSpec
    options: ShadowOptions
    tell: Callable[[str], None]
    _log: Log = field(default_factory=Log)
    _state: LinkState = field(default_factory=lambda: LinkState(False))
    _problems: dict[str, str] = field(default_factory=dict)
    # The points that have had a good value.
    _read: set[str] = field(default_factory=set)
    _began_s: float = 0

    def __post_init__(self) -> None:
        self._log.clock = Clock(Kind.ZONED, time.localtime().tm_gmtoff, self.options.time_zone or "")

    async def record(self, for_s: float | None) -> None:
        await client_for(self.spec)
        self._began_s = time.monotonic()
        shadow, rows = Shadow.of(self.line, self.platform, self.options.silence_s), self._log.readings
        with suppress(TimeoutError):
            async with asyncio.timeout(for_s), asyncio.timeout(None if for_s else PATIENCE_S) as patience:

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
        """Raises InvalidInputError if nothing was read, or the source lacks a signal that a shadow needs."""
        if not self._log.readings:
            raise refusal("", self._state.cause or "gave no reading in that time")
        names, problems = self.spec.point_map.signals.keys(), self._problems
        absent = [name for name in names if name not in self._read and problems[name] in ABSENCES]
        if lacking(names - absent):
            raise InvalidInputError(Problem(f"signals.{name}", problems[name]) for name in absent)
        named = [
            f"{name} was {'unknown at times' if name in self._read else 'never read'}: {cause}"
            for name, cause in problems.items()
        ]
        self._log.warnings = [*self.spec.warnings, *_first_few(named), *self._log.warnings]
        return self._log

    def _note(self, state: LinkState) -> None:
        before, self._state = self._state, state
        self._log.is_simulated |= state.is_simulated
        if state.is_connected:
            # A later gap is a finding, but this one comes before the first row.
            if before.cause and not self._log.readings:
                late_s = time.monotonic() - self._began_s
                self._log.warnings.append(f"Nothing was read for the first {late_s:.1f} s: {before.cause}")
            if not before.is_connected:
                self.tell(f"Reading {'SIMULATED signals at ' if state.is_simulated else ''}{self.spec.url}")
            new = [
                f"{name} is unknown: {cause}" for name, cause in state.problems.items() if name not in self._problems
            ]
            for text in _first_few(new):
                self.tell(text)
            self._problems |= state.problems
            self._read |= points_of(self.spec.point_map).keys() - state.problems
        elif state.cause != before.cause:
            self.tell(f"Not reading: {state.cause}")

    def _tell_findings(self, shadow: Shadow, reading: Reading, origin_ms: int) -> None:
        for _ in shadow.take(reading._replace(at_ms=reading.at_ms - origin_ms)):
            pass
        if events := shadow.log.take():
            for found in result_of(events, self._log.clock, origin_ms)["findings"]:
                self.tell(f"{found['time']} {found['level'].upper()} {found['kind']}: {found['message']}")


def _first_few(problems: list[str]) -> list[str]:
    more = len(problems) - MOST_PROBLEMS_NAMED
    return [*problems[:MOST_PROBLEMS_NAMED], f"And so for {more} more."] if more > 0 else problems
