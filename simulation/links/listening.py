"""A link as an endless row of readings, whatever its protocol."""

import asyncio
import logging
from collections.abc import AsyncGenerator, Callable, Collection
from contextlib import aclosing
from dataclasses import dataclass, field
from importlib import import_module

from simulation.engine.common.reading import Reading
from simulation.field.signals import Value
from simulation.links.points import points_of
from simulation.links.samples import Batch, Clock, LinkError, failure
from simulation.links.source import Source
from simulation.links.spec import LinkSpec

HEARTBEAT_MS = 3_000
FIRST_RETRY_S = 0.25
LAST_RETRY_S = 4.0
# Time for a new connection's first heartbeat, or first message, before its lack is a fault.
GRACE_MS = 2_000

logger = logging.getLogger(__name__)
Client = Callable[[LinkSpec, Clock], AsyncGenerator[Batch]]


@dataclass(frozen=True, slots=True)
class LinkState:
    # Readings are coming.
    is_connected: bool
    cause: str = ""
    is_simulated: bool = False
    # The server or broker answers, though its signals may be of no use.
    is_reached: bool = False
    # Why each unknown signal is so.
    problems: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Probe:
    state: LinkState
    # Each point of the map is in `values`, or in `state.problems`; in neither if the server is not reached.
    values: dict[str, Value] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


async def readings(
    spec: LinkSpec, car_types: Collection[str], on_state: Callable[[LinkState], None] | None = None
) -> AsyncGenerator[Reading]:
    """Never ends. Each gap begins with one mark of silence, and ends with a reading made afresh.

    `on_state` hears of each change of state, before the readings that follow from it. Times are epoch milliseconds.
    """
    client, clock, rows = await client_for(spec), Clock(), _Rows(on_state)
    retry_s, was_doubted = FIRST_RETRY_S, False
    while True:
        clock.set(rows.alive_ms + 1)
        source, opened_ms = Source(spec, car_types, was_doubted or spec.point_map.heartbeat is not None), None
        try:
            async with aclosing(client(spec, clock)) as batches:
                async for batch in batches:
                    _heed_cancel()
                    clock.check()
                    source.take(batch)
                    opened_ms, fault = opened_ms or batch.at_ms, source.fault()
                    if fault and not rows.is_open and batch.at_ms - opened_ms < GRACE_MS:
                        continue
                    if batch.at_ms - opened_ms > HEARTBEAT_MS:
                        retry_s = FIRST_RETRY_S
                    for row in rows.after(_state_of(source), source, batch):
                        yield row
        except Exception as error:
            _heed_cancel()
            for row in rows.after(LinkState(False, _cause_of(error, spec), rows.is_simulated), source, None):
                yield row
        was_doubted = source.is_doubted
        await asyncio.sleep(retry_s)
        retry_s = min(2 * retry_s, LAST_RETRY_S)


async def probe(spec: LinkSpec, car_types: Collection[str], timeout_s: float) -> Probe:
    """Connects once, and waits a little for the points that are not yet good."""
    client, source = await client_for(spec), Source(spec, car_types, spec.point_map.heartbeat is not None)
    try:
        async with asyncio.timeout(timeout_s), aclosing(client(spec, Clock())) as batches:
            opened_ms = None
            async for batch in batches:
                _heed_cancel()
                source.take(batch)
                opened_ms = opened_ms or batch.at_ms
                if not source.is_doubted and (not source.problems or batch.at_ms - opened_ms > GRACE_MS):
                    break
    except Exception as error:
        if source.news_ms is None or not isinstance(error, TimeoutError):
            return Probe(LinkState(False, _cause_of(error, spec)), {}, spec.warnings)
    values = {name: source.values.get(name) for name in points_of(spec.point_map) if name not in source.problems}
    return Probe(_state_of(source), values, spec.warnings)


@dataclass(slots=True, eq=False)
class _Rows:
    """Picks the readings that are worth keeping."""

    on_state: Callable[[LinkState], None] | None
    state: LinkState | None = None
    last: Reading | None = None
    # When the source was last known to live.
    alive_ms: int = 0

    @property
    def is_open(self) -> bool:
        return self.last is not None and not self.last.is_silence

    @property
    def is_simulated(self) -> bool:
        return self.state is not None and self.state.is_simulated

    def after(self, state: LinkState, source: Source, batch: Batch | None) -> list[Reading]:
        if state != self.state:
            self.state = state
            if self.on_state:
                self.on_state(state)
        last = self.last if self.is_open else None
        if batch is None or not state.is_connected:
            if last is None:
                return []
            self.alive_ms += 1
            self.last = last._replace(at_ms=self.alive_ms, is_silence=True)
            return [self.last]
        if last and not batch.samples and source.spec.point_map.heartbeat:
            return []
        self.alive_ms = max(batch.at_ms, self.alive_ms + (last is None))
        is_due = last is None or self.alive_ms - last.at_ms >= HEARTBEAT_MS
        if not (is_due or batch.samples):
            return []
        row = source.signals.reading(self.alive_ms, batch.within_ms)
        if last and not is_due and row._replace(at_ms=last.at_ms, within_ms=last.within_ms) == last:
            return []
        self.last = row
        return [row]


def _state_of(source: Source) -> LinkState:
    fault = source.fault()
    return LinkState(fault is None, fault or "", source.is_simulated, True, dict(source.problems))


async def client_for(spec: LinkSpec) -> Client:
    # asyncua takes a second to import, and other links may be running.
    module = await asyncio.to_thread(import_module, f"simulation.links.{spec.address.protocol}")
    client: Client = module.batches
    return client


def _heed_cancel() -> None:
    """The libraries use `wait_for`, which before Python 3.12 swallows a cancellation that comes with the answer."""
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError


def _cause_of(error: Exception, spec: LinkSpec) -> str:
    if isinstance(error, LinkError | OSError):
        return str(failure(error, spec.address) if isinstance(error, OSError) else error)
    logger.warning("The link to %s failed", spec.url, exc_info=error)
    return f"{spec.address.place} gave an answer that cannot be understood"
