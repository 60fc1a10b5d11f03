"""The Celery side of a run. Celery's shutdown waits for its tasks, so they are told to stop."""

import os
import signal
from contextlib import suppress
from threading import Event
from typing import Any
from uuid import UUID

from billiard.process import active_children
from celery import current_app
from celery.signals import worker_process_init, worker_shutting_down

from simulation.runs import runner
from simulation.runs.orders import TASK_NAME

STOP_SIGNAL = signal.SIGUSR2

_stopping = Event()


def serve_run(run_id: str, queue: str) -> None:
    parent = os.getppid()
    runner.serve(UUID(run_id), queue, must_stop=lambda: _stopping.is_set() or os.getppid() != parent)


def _listen_for_stop(**_: Any) -> None:
    signal.signal(STOP_SIGNAL, lambda *_: _stopping.set())


def _tell_tasks_to_stop(**_: Any) -> None:
    for child in active_children():
        with suppress(ProcessLookupError):
            os.kill(child.pid, STOP_SIGNAL)


current_app.task(serve_run, name=TASK_NAME)
worker_process_init.connect(_listen_for_stop)
worker_shutting_down.connect(_tell_tasks_to_stop)
