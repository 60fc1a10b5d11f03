"""One link in its worker's hands. A row leaves its inbox only once the transaction that stores it is committed."""

import asyncio
import logging
from collections.abc import Callable
from random import uniform
from time import monotonic
from typing import Any
from uuid import UUID

from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from simulation.links.listening import LinkState
from simulation.models import Feed, FeedPage, Link, Run, Status
from simulation.workers.links.feed import LinkFeed, basis_of, cut_to
from simulation.workers.links.settings import spec_of
from simulation.workers.links.tap import Inbox, Tap
from stations.spec import InvalidInputError, LineSpec

ROWS_PER_ROUND = 200
# Rows that change nothing may wait this long to be written.
QUIET_WRITE_S = 10
PAUSE_AFTER_FAILURE_S = 60
NO_PLATFORM = "Its line has no such platform now."
FAILED = "Its shadow has failed. Another begins in a minute."

logger = logging.getLogger(__name__)


class HeldLink:
    def __init__(self, link: Link, loop: asyncio.AbstractEventLoop) -> None:
        self.link, self._loop, self._inbox = link, loop, Inbox()
        self.must_be_read = False
        self._tap: Tap | None = None
        self._feed: LinkFeed | None = None
        # The link and the whole line that the rest was worked out from.
        self._followed: tuple[Link, LineSpec | None] | None = None
        self._line: LineSpec | None = None
        self._basis, self._tap_key = "", ()
        # Why it is not being read.
        self._problem = ""
        self._is_leaving = False
        self._error: Exception | None = None
        self._paused_until = self._write_due = 0.0
        # How many of the inbox's rows the shadow has taken; and the run, with its count of rows at the last commit.
        self._judged = 0
        self._stored: tuple[UUID, int] | None = None

    @property
    def is_done(self) -> bool:
        is_written = not (self._inbox.rows and self.link.run_id) and not self._state_changes()
        return self._is_leaving and is_written and not self.must_be_read

    @property
    def is_live(self) -> bool:
        return self._state.is_connected and self._feed is not None and not self._feed.shadow.is_silent

    def follow(self, link: Link, line: LineSpec | None) -> None:
        """Stops reading if the link or its line has changed."""
        if self._followed and self._followed[0] is link and self._followed[1] is line:
            return
        self._followed, self.link, self.must_be_read = (link, line), link, False
        self._line = cut_to(line, link.platform_slug) if line else None
        self._basis = basis_of(link, self._line) if self._line else ""
        key: Any = (link.revision, self._line and [car.slug for car in self._line.car_types])
        if key != self._tap_key:
            self._tap_key, self._paused_until = key, 0.0
            self._stop_reading()
            self._problem = NO_PLATFORM if link.is_enabled and not self._line else ""

    def start_reading(self) -> None:
        is_ready = self._feed and self.link.is_enabled and not (self._is_leaving or self._problem)
        if is_ready and self._tap is None and self._line and not self._has_another_source:
            try:
                self._tap = Tap(spec_of(self.link), [car.slug for car in self._line.car_types], self._inbox, self._loop)
            except InvalidInputError as error:
                self._problem = str(error)
                self._inbox.mark_gap()

    def leave(self) -> None:
        self._is_leaving = True
        self._stop_reading()

    def judge(self) -> bool:
        """Gives the shadow the rows that have come. True if there is something to write."""
        has_news = False
        try:
            if (feed := self._feed or self._load()) and not self._is_relabelled:
                rows = self._inbox.rows[self._judged : self._judged + ROWS_PER_ROUND]
                self._judged += len(rows)
                if self._state.is_connected and not feed.has_rows:
                    feed.feed.is_simulated = self._state.is_simulated
                has_news = feed.take(rows)
        except DatabaseError:
            raise
        except Exception as error:
            self._error = error
        is_due = self._judged and (monotonic() >= self._write_due or not self._state.is_connected)
        return bool(has_news or is_due or self._error or self._state_changes())

    @property
    def is_unsettled(self) -> bool:
        """Whether its run must end, or a new one begin."""
        feed, link = self._feed, self.link
        if self._is_leaving or self.must_be_read:
            return False
        if feed is None:
            return bool(link.is_enabled and self._line and not link.run_id and monotonic() >= self._paused_until)
        if not link.is_enabled or (self._line and self._has_another_source):
            return self._tap is not None or self._judged == len(self._inbox.rows)
        is_edited = self._basis != link.run_basis and feed.shadow.stay is None
        return bool(self._line and (is_edited or feed.is_due_to_end(link.time_zone)))

    def attempt(self, step: "Callable[[HeldLink, Run | None], None]", run: Run | None) -> None:
        """Within the lease's transaction. A link that fails does so alone."""
        try:
            if not self._error:
                with transaction.atomic():
                    return step(self, run)
        except DatabaseError:
            raise
        except Exception as error:
            self._error = error
        return self._fail()

    def write(self, run: Run | None) -> None:
        if self._feed and run and self._judged:
            self._feed.write(run)
        if changes := self._state_changes():
            self._update(**changes, heard_at=(self._tap and self._tap.heard_at) or F("heard_at"))

    def settle(self, run: Run | None) -> None:
        link, feed = self.link, self._feed
        if not Link.objects.select_for_update().filter(pk=link.pk, revision=link.revision).exists():
            return
        is_same_source = link.url == link.run_url and not self._is_relabelled
        if feed and run:
            feed.close(run)
        self._feed = None
        if link.is_enabled and self._line:
            self._feed, self._problem = LinkFeed.open(link, self._line, feed if is_same_source else None), ""
        self._update(run_id=self._feed and self._feed.run.pk, run_url=link.url, run_basis=self._basis)

    def committed(self) -> None:
        del self._inbox.rows[: self._judged]
        feed, stored_before = self._feed, self._stored
        # Spread out, or all the idle links of a line would be due in one round.
        self._judged, self._write_due = 0, monotonic() + uniform(QUIET_WRITE_S / 2, QUIET_WRITE_S)
        self._stored = (feed.run.pk, feed.stored) if feed else None
        if feed and (stored_before is None or stored_before[0] != feed.run.pk):
            self._inbox.begin_run(is_silent=feed.shadow.log.stands("feed_silent", feed.feed.platform))

    def forget(self) -> None:
        """After a transaction has failed, only the database knows what has been written."""
        self._feed, self._judged, self._error, self.must_be_read = None, 0, None, True

    @property
    def _is_relabelled(self) -> bool:
        """An emulator has taken the equipment's address, or given it back."""
        state, feed = self._state, self._feed
        is_known = state.is_connected and "simulated" not in state.problems
        return bool(feed and is_known and feed.has_rows and state.is_simulated != feed.feed.is_simulated)

    @property
    def _state(self) -> LinkState:
        return self._tap.state if self._tap else LinkState(is_connected=False, cause=self._problem)

    @property
    def _has_another_source(self) -> bool:
        is_edited = self._tap is None and (self.link.url, self._basis) != (self.link.run_url, self.link.run_basis)
        return is_edited or self._is_relabelled or not (self._feed and self._feed.can_go_on)

    def _load(self) -> LinkFeed | None:
        if self._stored:
            # A commit may have been made, and only its answer lost.
            run_id, count = self._stored
            stop = FeedPage.objects.filter(run=run_id).aggregate(stop=Max("stop"))["stop"] or 0
            del self._inbox.rows[: stop - count]
            self._stored = (run_id, stop)
        if self.link.run_id:
            feed = self._feed = LinkFeed(Run.objects.get(pk=self.link.run_id))
            if self._stored is None and feed.can_go_on:
                # Whoever had it before has stopped reading.
                self._inbox.is_silent = feed.shadow.is_silent
                self._inbox.mark_gap(feed.feed.newest_ms)
            self._stored = (feed.run.pk, feed.stored)
        return self._feed

    def _stop_reading(self) -> None:
        if self._tap:
            self._tap.stop()
            self._tap = None
            if self.link.is_enabled:
                self._inbox.mark_gap()

    def _state_changes(self) -> dict[str, Any]:
        now = self._state
        # While it is connected, a signal that cannot be read is still worth knowing of.
        problem = now.cause or next((f"{name}: {why}" for name, why in now.problems.items()), "")
        state: dict[str, Any] = {"is_connected": now.is_connected, "problem": problem}
        if problem and problem != self.link.problem:
            state |= {"last_problem": problem, "last_problem_at": timezone.now()}
        return {name: value for name, value in state.items() if getattr(self.link, name) != value}

    def _update(self, **values: Any) -> None:
        Link.objects.filter(pk=self.link.pk).update(**values)
        for name, value in values.items():
            setattr(self.link, name, value)

    def _fail(self) -> None:
        """The run ends with its rows stored, so that the fault can be found from them."""
        error, run_id = self._error, self.link.run_id
        logger.error("The shadow of the link %s has failed", self.link, exc_info=error)
        self._stop_reading()
        if run_id:
            LinkFeed.keep_rows(run_id, self._inbox.rows)
            Feed.objects.filter(run=run_id).update(silent_at=None)
            cause = f"{type(error).__name__}: {error}"
            Run.objects.filter(pk=run_id).update(status=Status.FAILED, error=cause, ended_at=timezone.now())
        self._feed, self._error, self._judged = None, None, len(self._inbox.rows)
        self._paused_until, self._problem = monotonic() + PAUSE_AFTER_FAILURE_S, FAILED
        self._update(run_id=None, **self._state_changes())
