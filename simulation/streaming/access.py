"""Tells every web process when a user may have lost access, so that it checks that user's sockets at once."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer
from django.contrib.auth.signals import user_logged_out
from django.db import transaction
from django.db.models.signals import post_delete, post_save
from redis import RedisError

from accounts.models import Token, User

GROUP = "access"
TIMEOUT_S = 0.5


def watch() -> None:
    post_delete.connect(_changed, Token)
    post_delete.connect(_changed, User)
    post_save.connect(_changed, User)
    user_logged_out.connect(_logged_out)


def _changed(instance: Token | User, created: bool = False, update_fields: Any = None, **_: Any) -> None:
    if not created and update_fields != {"last_login"}:
        transaction.on_commit(partial(_tell, instance.user_id if isinstance(instance, Token) else instance.pk))


def _logged_out(request: Any, user: User | None, **_: Any) -> None:
    if user:
        # Django ends the session only after this signal.
        request.session.flush()
        _tell(user.pk)


def _tell(user_id: int) -> None:
    async def send() -> None:
        await asyncio.wait_for(get_channel_layer().group_send(GROUP, {"user": user_id}), TIMEOUT_S)

    with suppress(RedisError, OSError):
        async_to_sync(send)()
