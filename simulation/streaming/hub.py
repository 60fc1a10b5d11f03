"""One subscription for all the screens of a web process."""

import asyncio
import logging
from collections.abc import Awaitable
from dataclasses import dataclass, field
from time import monotonic, time
from uuid import UUID

from channels.db import database_sync_to_async
from channels.layers import get_channel_layer
from django.db import Error as DatabaseError
from django.db.models import F, Q
from redis import RedisError

from simulation.models import Run, Status, held_lines
from simulation.streaming import access, metrics
from simulation.streaming.frames import group_of, stored_frame
from simulation.streaming.screen import Screen
from simulation.streaming.views import Shot

# A run that stands still has no worker to send its frames. The hub repeats the stored one this often.
STILL_FRAME_S = 0.5

logger = logging.getLogger(__name__)


@dataclass(slots=True)
class Feed:
    screens: set[Screen] = field(default_factory=set)
    shot: Shot | None = None
    heard_at: float = 0.0
    # The newest frame that has yet to go out, with the time of its tick. A process that is behind skips the others.
    waiting: tuple[bytes, float] | None = None

    async def show(self, frame: bytes) -> None:
        shot = self.shot = Shot(self.shot.seq + 1 if self.shot else 1, frame, self.shot)
        for screen in list(self.screens):
            try:
                await screen.show(shot)
            except Exception:
                # This one goes stale, and connects anew.
                logger.exception("A screen cannot be sent its frame")
                self.screens.discard(screen)

    async def show_waiting(self) -> None:
        if self.waiting:
            (frame, tick_at), self.waiting = self.waiting, None
            await self.show(frame)
            metrics.FRAME_LATENCY.observe(max(0.0, time() - tick_at))


class Hub:
    def __init__(self) -> None:
        self._feeds: dict[UUID, Feed] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._access_changes: dict[int, asyncio.Event] = {}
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

    def access_change(self, user_id: int) -> asyncio.Event:
        """It is set at the next change to that user, a token of theirs or a login."""
        return self._access_changes.setdefault(user_id, asyncio.Event())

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
                channel = await get_channel_layer().new_channel()
                await get_channel_layer().group_add(access.GROUP, channel)
                self._channel = channel
                self._spawn(self._listen())
            return self._channel

    async def _listen(self) -> None:
        while True:
            message = await get_channel_layer().receive(self._channel)
            if "user" in message:
                self._access_changes.pop(message["user"], asyncio.Event()).set()
            elif feed := self._feeds.get(UUID(message["run"])):
                feed.heard_at, feed.waiting = monotonic(), (message["frame"], message["at"])
                self._spawn(feed.show_waiting())


def _still_frame(run_id: UUID) -> bytes | None:
    """None for a run that should be moving: silence is how screens learn that their data is stale."""
    awaits_rows = Q(is_shadow=True, orders_taken=F("orders_given"))
    awaits_rows &= Q(link=None) | Q(line__in=held_lines())
    run = Run.objects.filter(~Q(status=Status.RUNNING) | awaits_rows, pk=run_id).first()
    return stored_frame(run) if run else None


hub = Hub()
