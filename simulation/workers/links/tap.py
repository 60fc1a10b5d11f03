"""The reading of one link, in the event loop. It touches no database, and so never waits for one."""

import asyncio
import logging
from contextlib import aclosing
from dataclasses import dataclass, field
from datetime import datetime
from time import time

from django.utils import timezone

from simulation.engine.common.reading import EMPTY_PLATFORM, Reading
from simulation.links.listening import LinkState, readings
from simulation.links.spec import LinkSpec

# Of each link. With that many waiting, it takes no more until half have been written.
MOST_WAITING_ROWS = 10_000
RETRY_S = 5
TOO_MANY_WAITING = "Too many of its rows are waiting for the database."
BROKEN = "Reading it has failed. See the link worker's log."

logger = logging.getLogger(__name__)


@dataclass(slots=True)
class Inbox:
    """The loop's thread adds at the end, and the other takes from the front."""

    rows: list[Reading] = field(default_factory=list)
    # The newest row marks a gap.
    is_silent: bool = False

    def add(self, reading: Reading) -> None:
        if not (reading.is_silence and self.is_silent):
            self.is_silent = reading.is_silence
            self.rows.append(reading)

    def mark_gap(self, at_ms: int | None = None) -> None:
        self.add(_mark(at_ms))

    def begin_run(self, is_silent: bool) -> None:
        """A gap that the last run ended in is the new one's too."""
        if is_silent:
            self.rows.insert(0, _mark(self.rows[0].at_ms if self.rows else None))
        elif not self.rows:
            self.is_silent = False


class Tap:
    def __init__(self, spec: LinkSpec, car_types: list[str], inbox: Inbox, loop: asyncio.AbstractEventLoop) -> None:
        self.state = LinkState(is_connected=False)
        self.heard_at: datetime | None = None
        self._inbox, self._loop, self._is_stopped = inbox, loop, False
        self._reading = asyncio.run_coroutine_threadsafe(self._read(spec, car_types), loop)

    def stop(self) -> None:
        """No row is added once this has returned."""
        self._is_stopped = True
        self._reading.cancel()
        asyncio.run_coroutine_threadsafe(asyncio.sleep(0), self._loop).result()

    async def _read(self, spec: LinkSpec, car_types: list[str]) -> None:
        while not self._is_stopped:
            try:
                async with aclosing(readings(spec, car_types, self._note)) as source:
                    async for reading in source:
                        if self._is_stopped:
                            return
                        self._inbox.add(reading)
                        self.heard_at = self.heard_at if reading.is_silence else timezone.now()
                        if len(self._inbox.rows) >= MOST_WAITING_ROWS:
                            break
                self._give_up(TOO_MANY_WAITING)
                while len(self._inbox.rows) > MOST_WAITING_ROWS // 2:
                    await asyncio.sleep(1)
            except Exception:
                logger.exception("The link to %s cannot be read", spec.url)
                self._give_up(BROKEN)
                await asyncio.sleep(RETRY_S)

    def _note(self, state: LinkState) -> None:
        self.state = state
        # Once it has been heard, the protocols mark its gaps.
        if not (state.is_connected or self.heard_at or self._is_stopped):
            self._inbox.mark_gap()

    def _give_up(self, cause: str) -> None:
        self.state = LinkState(is_connected=False, cause=cause)
        if not self._is_stopped:
            self._inbox.mark_gap()


def _mark(at_ms: int | None) -> Reading:
    return EMPTY_PLATFORM._replace(at_ms=at_ms or round(time() * 1000), is_silence=True)
