"""SQLite has one write lock and no timeout on it, so a process that freezes as it writes would stop all others."""

import sqlite3
from contextlib import closing, suppress

import psutil
from django.db import connection

# Longer than a sound writer holds the lock.
PATIENCE_S = 3


def kill_frozen_writers() -> list[int]:
    """Of this service's own processes. One that is frozen and blocks nobody is left alone."""
    frozen = (
        list(filter(_is_frozen, psutil.Process().children(recursive=True))) if connection.vendor == "sqlite" else []
    )
    if not frozen or _can_write():
        return []
    for process in frozen:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    return [process.pid for process in frozen]


def _is_frozen(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_STOPPED
    except psutil.NoSuchProcess:
        return False


def _can_write() -> bool:
    try:
        with closing(sqlite3.connect(connection.settings_dict["NAME"], PATIENCE_S)) as database:
            database.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError:
        return False
    return True
