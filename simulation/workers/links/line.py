"""All the links of one line, under its lease."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import timedelta
from time import monotonic

from django.db import Error as DatabaseError
from django.db.models import Max
from django.utils import timezone

from simulation.models import NEEDS_WORKER, Feed, Link, Run
from simulation.runs.recorder import RENEW_EVERY_S
from simulation.workers.links.feed import TIMEOUT_S
from simulation.workers.links.held import HeldLink
from simulation.workers.links.lease import LineLease
from stations import store
from stations.models import Change, Line
from stations.spec import InvalidInputError, LineSpec

# On SQLite, every other writer waits for a transaction.
LINKS_PER_TRANSACTION = 16
# Beginning or taking over a run is slow, and must not hold up the links that have one.
SETTLING_S = 0.3


class HeldLine:
    def __init__(self, lease: LineLease, loop: asyncio.AbstractEventLoop) -> None:
        self._lease, self._loop = lease, loop
        self._links: dict[int, HeldLink] = {}
        self._line: LineSpec | None = None
        self._line_version: object = None
        self._is_leaving = False
        self._renew_due = 0.0

    def work(self) -> bool:
        """One round. False once it has let go."""
        if monotonic() >= self._renew_due:
            self._show_life()
            self._renew_due = monotonic() + RENEW_EVERY_S
        if not self._is_leaving:
            self._read_line()
        self._read_links()
        due = [held for held in self._links.values() if held.judge()]
        for first in range(0, len(due), LINKS_PER_TRANSACTION):
            self._write(due[first : first + LINKS_PER_TRANSACTION], HeldLink.write)
        deadline = monotonic() + SETTLING_S
        for held in self._links.values():
            if monotonic() > deadline:
                break
            if held.is_unsettled:
                self._write([held], HeldLink.settle)
            held.start_reading()
        self._links = {key: held for key, held in self._links.items() if not held.is_done}
        if not self._links:
            self._lease.release()
        return bool(self._links)

    def stop_reading(self) -> None:
        self._is_leaving = True
        for held in self._links.values():
            held.leave()

    def _write(self, links: Sequence[HeldLink], step: Callable[[HeldLink, Run | None], None]) -> None:
        try:
            with self._lease.writing():
                runs = Run.objects.select_for_update().order_by().in_bulk([held.link.run_id for held in links])
                for held in links:
                    held.attempt(step, runs.get(held.link.run_id))
        except DatabaseError:
            for held in links:
                held.forget()
            raise
        for held in links:
            held.committed()

    def _show_life(self) -> None:
        """Of all that are connected at once, so that an idle platform costs next to nothing."""
        live, now = [held.link for held in self._links.values() if held.is_live], timezone.now()
        with self._lease.writing():
            Link.objects.filter(pk__in=[link.pk for link in live]).update(heard_at=now)
            feeds = Feed.objects.filter(run__in=[link.run_id for link in live], newest_ms__isnull=False)
            feeds.update(silent_at=now + timedelta(seconds=TIMEOUT_S))

    def _read_line(self) -> None:
        """While an edit leaves it invalid, the links go on with the line as it was."""
        row = Line.objects.filter(slug=self._lease.line_slug).first()
        version = (row and row.pk, Change.objects.aggregate(Max("pk")))
        if version != self._line_version:
            with suppress(InvalidInputError):
                self._line = store.bare_line_spec(row) if row else None
            self._line_version = version

    def _read_links(self) -> None:
        """Only those that have changed are read whole."""
        links = Link.objects.filter(NEEDS_WORKER, line_slug=self._lease.line_slug).order_by()
        revisions = dict(links.values_list("pk", "revision"))
        for key in self._links.keys() - revisions.keys():
            self._links.pop(key).leave()
        fresh = {key: held.link for key, held in self._links.items() if not held.must_be_read}
        stale = [key for key, revision in revisions.items() if key not in fresh or fresh[key].revision != revision]
        for key, link in (fresh | links.in_bulk(stale)).items():
            if key not in self._links and not self._is_leaving:
                self._links[key] = HeldLink(link, self._loop)
            if held := self._links.get(key):
                held.follow(link, self._line)
