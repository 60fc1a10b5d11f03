"""One thread reads all the links in an event loop. The other judges and writes, and may wait for the database."""

import asyncio
import gc
import logging
import sys
from contextlib import suppress
from threading import Event, Thread
from time import monotonic, sleep

from django.db import Error as DatabaseError
from django.db import connection

from simulation.models import NEEDS_WORKER, Link, held_lines
from simulation.runs.lease import LeaseLostError
from simulation.workers.links.lease import LineLease
from simulation.workers.links.line import HeldLine

ROUND_S = 0.4
LOOK_EVERY_S = 1.0
# When the database comes back every lease has run out. Its holder has rows to write, and so gets the first chance.
GRACE_S = 2.0
# A poll must not wait Python's usual 5 ms, at each call of its socket, for the thread that judges.
SWITCH_INTERVAL_S = 0.0005

logger = logging.getLogger(__name__)


def serve(stopping: Event) -> None:
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    # A collection that went through all that has been imported would make every link miss a poll.
    gc.freeze()
    loop = asyncio.new_event_loop()
    Thread(target=loop.run_forever, name="links", daemon=True).start()
    worker, due = LinkWorker(loop), monotonic()
    while not stopping.wait(max(0.0, due - monotonic())):
        due = monotonic() + ROUND_S
        worker.work()
    worker.stop_reading()
    while worker.lines:
        worker.work()
        sleep(ROUND_S / 10)


class LinkWorker:
    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self.lines: dict[str, HeldLine] = {}
        self._loop = loop
        self._unheld_since: dict[str, float] = {}
        self._look_due = 0.0
        self._has_database = True

    def work(self) -> None:
        try:
            for slug, line in list(self.lines.items()):
                self._work_on(slug, line)
            if monotonic() >= self._look_due:
                self._claim_lines()
            self._has_database = True
        except DatabaseError as error:
            if self._has_database:
                logger.warning("The links' rows wait for the database: %s", error)
            self._has_database, self._unheld_since = False, {}
            with suppress(DatabaseError):
                connection.close()

    def stop_reading(self) -> None:
        """Each line is let go once its rows are written."""
        self._look_due = float("inf")
        for line in self.lines.values():
            line.stop_reading()

    def _work_on(self, slug: str, line: HeldLine) -> None:
        try:
            if not line.work():
                del self.lines[slug]
        except LeaseLostError:
            logger.warning("The links of %s have passed to another worker", slug)
            self.lines.pop(slug).stop_reading()

    def _claim_lines(self) -> None:
        now = monotonic()
        unheld = Link.objects.filter(NEEDS_WORKER).exclude(line_slug__in=held_lines())
        slugs = set(unheld.values_list("line_slug", flat=True)) - set(self.lines)
        self._unheld_since = {slug: self._unheld_since.get(slug, now) for slug in slugs}
        self._look_due = now + LOOK_EVERY_S
        for slug, since in self._unheld_since.items():
            if lease := LineLease.claim(slug, even_if_abandoned=now - since >= GRACE_S):
                self.lines[slug] = HeldLine(lease, self._loop)
                # One at a time, so that several workers share the lines.
                self._look_due = now
                return
