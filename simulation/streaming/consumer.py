"""`/ws/runs/{id}`. Plain ASGI, since a Channels consumer hops to a thread and back for every acknowledgement."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from itertools import chain, repeat
from random import uniform
from typing import Any
from uuid import UUID

from channels.db import database_sync_to_async
from django.db import Error as DatabaseError

from accounts.sockets import socket_user
from simulation.models import Run
from simulation.streaming import metrics
from simulation.streaming.hub import hub
from simulation.streaming.screen import Screen

# In case the word that a user's access has changed was lost with Redis.
RECHECK_USER_S = 30
CLOSE_UNAUTHORISED = 4401
CLOSE_TOO_MUCH = 4429

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


async def run_socket(scope: Message, receive: Receive, send: Send) -> None:
    run_id, user_id = scope["url_route"]["kwargs"]["run_id"], None
    with suppress(DatabaseError):
        user_id = await _welcome_user(scope, run_id)
    if user_id is None:
        await no_such_socket(scope, receive, send)
        return
    await receive()
    await send({"type": "websocket.accept"})
    screen = Screen(send)
    hub.join(run_id, screen)
    tasks = [asyncio.create_task(work) for work in (_listen(screen, receive), _guard(scope, run_id, user_id))]
    try:
        with metrics.SOCKETS.track_inprogress():
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        hub.leave(run_id, screen)
        for task in tasks:
            task.cancel()
    if code := done.pop().result():
        await send({"type": "websocket.close", "code": code})


async def no_such_socket(scope: Message, receive: Receive, send: Send) -> None:
    await receive()
    await send({"type": "websocket.close"})


async def _listen(screen: Screen, receive: Receive) -> int | None:
    while (message := await receive())["type"] == "websocket.receive":
        if not await screen.hear(message.get("text") or message.get("bytes") or ""):
            return CLOSE_TOO_MUCH
    return None


async def _guard(scope: Message, run_id: UUID, user_id: int) -> int | None:
    # Screens that came together, as after a restart, would hold up every frame if they were checked together.
    for wait_s in chain([uniform(0, RECHECK_USER_S)], repeat(RECHECK_USER_S)):
        with suppress(TimeoutError):
            await asyncio.wait_for(hub.access_change(user_id).wait(), wait_s)
        with suppress(DatabaseError):
            if await _welcome_user(scope, run_id) is None:
                break
    return CLOSE_UNAUTHORISED


async def _welcome_user(scope: Message, run_id: UUID) -> int | None:
    def check() -> int | None:
        user = socket_user(scope)
        return user.pk if user and Run.objects.filter(pk=run_id).exists() else None

    user_id: int | None = await database_sync_to_async(check)()
    return user_id
