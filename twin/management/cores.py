"""Spreads a command's work over processes, with a progress bar on a terminal."""

import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from typing import Any

from django.db import connections
from rich.console import Console
from rich.markup import escape
from rich.progress import MofNCompleteColumn, Progress, TaskID


@contextmanager
def on_all_cores(title: str, processes: int | None = None) -> Iterator[Callable[..., Iterator[Any]]]:
    """Gives a `map`, whose results come in order. `size_of` says how much of the bar an item is worth."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    progress = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    # A forked process must not share a connection. Forking spares each one Django's start.
    connections.close_all()
    pool = ProcessPoolExecutor(processes or _cores(), get_context("fork"), _leave_ctrl_c_to_the_parent)

    def advance(bar: TaskID, size: int, _: object) -> None:
        progress.advance(bar, size)

    def mapped(work: Callable[[Any], Any], items: list[Any], size_of: Callable[[Any], int] = lambda _: 1) -> Any:
        bar = progress.add_task(escape(title), total=sum(map(size_of, items)))
        futures = [pool.submit(work, item) for item in items]
        for item, future in zip(items, futures, strict=True):
            future.add_done_callback(partial(advance, bar, size_of(item)))
        # Only now, since the bar has a thread, and the processes are forked at the first `submit`.
        progress.start()
        return (future.result() for future in futures)

    try:
        yield mapped
    except BaseException:
        for process in list(pool._processes.values()):
            process.kill()
        raise
    finally:
        progress.stop()
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
