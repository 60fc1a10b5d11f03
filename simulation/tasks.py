"""The Celery side of runs and studies. Celery's shutdown waits for its tasks, so they are told to stop."""

import os
import signal
from collections.abc import Callable
from contextlib import suppress
from threading import Event
from typing import Any
from uuid import UUID

from billiard.process import active_children
from celery import current_app
from celery.signals import worker_process_init, worker_shutting_down

from simulation.runs.orders import TASK_NAME
from simulation.studies import jobs
from simulation.workers import old_studies, runner

STOP_SIGNAL = signal.SIGUSR2

_stopping = Event()


def serve_run(run_id: str, queue: str) -> None:
    runner.serve(UUID(run_id), queue, _must_stop())


def serve_study(study_id: str, ticket: int) -> None:
    if not old_studies.end(UUID(study_id)):
        jobs.serve(UUID(study_id), ticket, _must_stop())


def _must_stop() -> Callable[[], bool]:
    parent = os.getppid()
    return lambda: _stopping.is_set() or os.getppid() != parent


def _listen_for_stop(**_: Any) -> None:
    signal.signal(STOP_SIGNAL, lambda *_: _stopping.set())


def _tell_tasks_to_stop(**_: Any) -> None:
    for child in active_children():
        with suppress(ProcessLookupError):
            os.kill(child.pid, STOP_SIGNAL)


current_app.task(serve_run, name=TASK_NAME)
current_app.task(serve_study, name=jobs.TASK_NAME)
worker_process_init.connect(_listen_for_stop)
worker_shutting_down.connect(_tell_tasks_to_stop)
