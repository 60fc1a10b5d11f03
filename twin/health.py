"""`/healthz`: ready means that a run posted now would be stored, queued and computed."""

from collections.abc import Callable

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from simulation.models import Run
from twin.celery import app

WORKERS = ("live", "batch")
TIMEOUT_S = 1


def redis_answers() -> bool:
    with Redis.from_url(
        settings.REDIS_URL, socket_timeout=TIMEOUT_S, socket_connect_timeout=TIMEOUT_S, retry=None
    ) as redis:
        return _works(redis.ping)


def healthz(request: HttpRequest) -> JsonResponse:
    parts = {"database": _works(lambda: Run.objects.count() >= 0), "redis": redis_answers()}
    parts["workers"] = parts["redis"] and _works(_workers_answer)
    ready = all(parts.values())
    return JsonResponse({"status": "ok" if ready else "unavailable", **parts}, status=200 if ready else 503)


def _workers_answer() -> bool:
    replies = app.control.ping(timeout=TIMEOUT_S, limit=len(WORKERS))
    return {name.partition("@")[0] for reply in replies for name in reply} >= set(WORKERS)


def _works(check: Callable[[], object]) -> bool:
    try:
        return bool(check())
    except (DatabaseError, RedisError, OperationalError, OSError):
        return False
