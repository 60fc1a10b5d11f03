"""The way from a server that pushes its samples to the batches of a link."""

import asyncio
from collections.abc import AsyncGenerator
from typing import NamedTuple

from simulation.links.gathering import Gatherer, Sample
from simulation.links.samples import Batch, Clock, LinkError

MOST_WAITING = 20_000
LEAST_WAIT_S = 0.01


class Delivery(NamedTuple):
    came_ms: int
    # None at all is a sign of life.
    samples: list[Sample]


class Deliveries:
    """A library's callbacks put them in, on the loop's thread."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._waiting: list[Delivery] = []
        self._error: LinkError | None = None
        self._has_news = asyncio.Event()

    def put(self, delivery: Delivery) -> None:
        if len(self._waiting) >= MOST_WAITING:
            self.fail(LinkError("the source sends more than can be taken"))
        if self._error is None:
            self._waiting.append(delivery)
            self._has_news.set()

    def fail(self, error: LinkError) -> None:
        self._error = self._error or error
        self._has_news.set()

    async def take(self, wait_s: float) -> list[Delivery]:
        """Empty if nothing comes in that time. The connection's end is raised after all that came before it."""
        if not (self._waiting or self._error):
            timer = asyncio.get_running_loop().call_later(wait_s, self._has_news.set)
            self._has_news.clear()
            try:
                await self._has_news.wait()
            finally:
                timer.cancel()
        if self._error and not self._waiting:
            raise self._error
        taken, self._waiting = self._waiting, []
        return taken

    async def batches(self, gatherer: Gatherer, patience_s: float, silent: LinkError) -> AsyncGenerator[Batch]:
        """Raises `silent` if not even a sign of life comes for `patience_s`."""
        clock = self.clock
        while True:
            due_ms = gatherer.due_ms
            try:
                wait_s = patience_s if due_ms is None else max((due_ms - clock.now_ms()) / 1000, LEAST_WAIT_S)
                if not (taken := await self.take(wait_s)) and due_ms is None:
                    raise silent
            except LinkError:
                for batch in gatherer.batches(clock.now_ms() + gatherer.hold_ms):
                    yield batch
                raise
            for delivery in taken:
                gatherer.add(delivery.samples, delivery.came_ms)
            for batch in gatherer.batches(clock.now_ms()):
                yield batch
