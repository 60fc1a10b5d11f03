"""One subscription for all the screens of a web process."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from time import monotonic
from uuid import UUID

from channels.db import database_sync_to_async
from channels.layers import get_channel_layer
from django.db import Error as DatabaseError
from django.db.models import F, Q
from redis import RedisError

from simulation.models import Run, Status
from simulation.streaming.frames import group_of, joined, stored_frame

# A run that stands still has no worker to send its frames. The hub repeats the stored one this often.
STILL_FRAME_S = 0.5

Screen = Callable[[int, str], Awaitable[None]]

logger = logging.getLogger(__name__)


@dataclass(slots=True)
class Feed:
    screens: set[Screen] = field(default_factory=set)
    seq: int = 0
    heard_at: float = 0.0

    async def show(self, frame: bytes) -> None:
        self.seq += 1
        text = joined({"type": "frame", "seq": self.seq}, frame).decode()
        for screen in list(self.screens):
            try:
                await screen(self.seq, text)
            except Exception:
                # One task serves every screen of every run. This one goes stale, and connects anew.
                logger.exception("A screen cannot be sent its frame")
                self.screens.discard(screen)


class Hub:
    def __init__(self) -> None:
        self._feeds: dict[UUID, Feed] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._channel: str | None = None
        self._opening = asyncio.Lock()

    def join(self, run_id: UUID, screen: Screen) -> None:
        if run_id not in self._feeds:
            self._feeds[run_id] = Feed()
            self._spawn(self._keep(run_id, self._feeds[run_id]))
        self._feeds[run_id].screens.add(screen)

    def leave(self, run_id: UUID, screen: Screen) -> None:
        if feed := self._feeds.get(run_id):
            feed.screens.discard(screen)

    def _spawn(self, work: Awaitable[None]) -> None:
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _keep(self, run_id: UUID, feed: Feed) -> None:
        """Looks after a feed for as long as it has screens."""
        layer, subscribed = get_channel_layer(), False
        while True:
            try:
                if feed.screens and not subscribed:
                    await layer.group_add(group_of(run_id), await self._open_channel())
                    subscribed = True
                elif subscribed and not feed.screens:
                    subscribed = False
                    await layer.group_discard(group_of(run_id), self._channel)
                await self._show_if_still(run_id, feed)
            except (RedisError, DatabaseError, OSError) as error:
                logger.warning("No frames for run %s: %r", run_id, error)
            if not (feed.screens or subscribed):
                del self._feeds[run_id]
                return
            await asyncio.sleep(STILL_FRAME_S)

    async def _show_if_still(self, run_id: UUID, feed: Feed) -> None:
        heard_at = feed.heard_at
        if feed.screens and monotonic() - heard_at >= STILL_FRAME_S:
            frame = await database_sync_to_async(_still_frame)(run_id)
            if frame and feed.heard_at == heard_at:
                await feed.show(frame)

    async def _open_channel(self) -> str:
        async with self._opening:
            if self._channel is None:
                self._channel = await get_channel_layer().new_channel()
                self._spawn(self._listen())
            return self._channel

    async def _listen(self) -> None:
        while True:
            message = await get_channel_layer().receive(self._channel)
            if feed := self._feeds.get(UUID(message["run"])):
                feed.heard_at = monotonic()
                await feed.show(message["frame"])


def _still_frame(run_id: UUID) -> bytes | None:
    """None for a run that should be moving: silence is how screens learn that their data is stale."""
    awaits_rows = Q(is_shadow=True, orders_taken=F("orders_given"))
    run = Run.objects.filter(~Q(status=Status.RUNNING) | awaits_rows, pk=run_id).first()
    return stored_frame(run) if run else None


hub = Hub()
