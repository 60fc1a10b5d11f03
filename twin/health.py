"""`/healthz`, where ready means that a run posted now would be stored, queued and computed; and `/metrics`."""

from collections.abc import Callable

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from kombu.exceptions import OperationalError
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from redis import Redis, RedisError

from accounts.auth import needs_viewer
from simulation.models import Run
from simulation.streaming.metrics import REGISTRY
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
    parts["workers"] = parts["redis"] and all(map(worker_answers, WORKERS))
    ready = all(parts.values())
    return JsonResponse({"status": "ok" if ready else "unavailable", **parts}, status=200 if ready else 503)


@needs_viewer
def metrics(request: HttpRequest) -> HttpResponse:
    return HttpResponse(generate_latest(REGISTRY), CONTENT_TYPE_LATEST)


def worker_answers(queue: str, name: str = "*") -> bool:
    return _works(lambda: app.control.ping(timeout=TIMEOUT_S, limit=1, pattern=f"{queue}@{name}", matcher="glob"))


def _works(check: Callable[[], object]) -> bool:
    try:
        return bool(check())
    except (DatabaseError, RedisError, OperationalError, OSError):
        return False
