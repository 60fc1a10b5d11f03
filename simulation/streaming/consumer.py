"""`/ws/runs/{id}`: one screen's socket."""

import asyncio
from collections import deque
from contextlib import suppress
from typing import Literal

import msgspec
from autobahn.exception import Disconnected
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError

from accounts.sockets import socket_user
from simulation.models import Run
from simulation.streaming.hub import hub

# The server buffers without limit, so a screen gets no more frames while this many await its answer.
WINDOW_FRAMES = 20
RECHECK_USER_S = 30
CLOSE_UNAUTHORISED = 4401
ACK_EXPECTED = (
    '{"type":"error","detail":"Send only {\\"type\\": \\"ack\\", \\"seq\\": N}. Actions go through the API."}'
)


class Ack(msgspec.Struct):
    type: Literal["ack"]
    seq: int


class RunConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    # The hub subscribes for all sockets, so this one needs no channel of its own.
    channel_layer_alias = "none"

    def __init__(self) -> None:
        super().__init__()
        self._unanswered: deque[int] = deque()
        self._guard: asyncio.Task[None] | None = None
        self._warned = False

    async def connect(self) -> None:
        self._run_id = self.scope["url_route"]["kwargs"]["run_id"]
        if not await self._is_welcome():
            await self.close()
            return
        await self.accept()
        hub.join(self._run_id, self._show)
        self._guard = asyncio.create_task(self._close_when_unwelcome())

    async def disconnect(self, code: int) -> None:
        hub.leave(self._run_id, self._show)
        if self._guard:
            self._guard.cancel()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            seq = msgspec.json.decode(text_data or bytes_data or "", type=Ack).seq
        except (msgspec.DecodeError, RecursionError):
            if not self._warned:
                self._warned = True
                await self.send(ACK_EXPECTED)
            return
        while self._unanswered and self._unanswered[0] <= seq:
            self._unanswered.popleft()

    async def _show(self, seq: int, text: str) -> None:
        if len(self._unanswered) < WINDOW_FRAMES:
            self._unanswered.append(seq)
            with suppress(Disconnected):
                await self.send(text)

    async def _is_welcome(self) -> bool:
        def check() -> bool:
            return socket_user(self.scope) is not None and Run.objects.filter(pk=self._run_id).exists()

        return bool(await database_sync_to_async(check)())

    async def _close_when_unwelcome(self) -> None:
        while True:
            await asyncio.sleep(RECHECK_USER_S)
            with suppress(DatabaseError):
                if not await self._is_welcome():
                    hub.leave(self._run_id, self._show)
                    await self.close(CLOSE_UNAUTHORISED)
                    return


class NoSuchSocket(AsyncWebsocketConsumer):  # type: ignore[misc]
    channel_layer_alias = "none"

    async def connect(self) -> None:
        await self.close()
