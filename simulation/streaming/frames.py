"""A frame is a picture and the state of its run. It is encoded once, and passed on as bytes."""

import asyncio
import logging
from collections.abc import Mapping
from time import monotonic, time
from typing import Self
from uuid import UUID

import msgspec
from channels.layers import get_channel_layer
from redis import RedisError

from simulation.models import Run
from simulation.runs.archive import picture_at

PUBLISH_TIMEOUT_S = 0.5
RETRY_AFTER_S = 1.0

logger = logging.getLogger(__name__)


def group_of(run_id: UUID) -> str:
    return f"run.{run_id}"


def joined(head: Mapping[str, object], rest: bytes) -> bytes:
    """Puts more fields before those of an encoded JSON object."""
    return msgspec.json.encode(head)[:-1] + b"," + rest[1:]


def frame_of(run: Run, picture: bytes, **more: object) -> bytes:
    head = {
        "status": run.status,
        "speed": run.speed,
        "behind_s": run.behind_s,
        "alarm_version": run.alarm_version,
    }
    return joined(head | more, picture)


def stored_frame(run: Run, at_ms: int | None = None) -> bytes:
    """Before a run's first picture, a frame has only a time."""
    return frame_of(run, picture_at(run, at_ms) or b'{"t_s":0.0,"event_count":0}')


class Publisher:
    """Keeps one event loop, and so one connection. A run goes on unseen while Redis is away."""

    def __init__(self, run_id: UUID) -> None:
        self._run_id = run_id
        self._layer = get_channel_layer()
        self._loop = asyncio.Runner()
        self._retry_at = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._loop.close()

    def publish(self, frame: bytes, tick_at: float | None = None) -> None:
        if monotonic() < self._retry_at:
            return
        message = {"run": str(self._run_id), "frame": frame, "at": tick_at or time()}
        sending = self._layer.group_send(group_of(self._run_id), message)
        try:
            self._loop.run(asyncio.wait_for(sending, PUBLISH_TIMEOUT_S))
        except (RedisError, OSError) as error:
            logger.warning("Run %s cannot send frames: %r", self._run_id, error)
            self._retry_at = monotonic() + RETRY_AFTER_S
