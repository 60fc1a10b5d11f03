"""A worker's service of one run, in beats of a tenth of a second: take orders, step, write, show."""

import logging
from collections.abc import Callable, Iterator
from time import monotonic, sleep, time
from typing import Any
from uuid import UUID

import msgspec
from django.db import Error as DatabaseError
from django.utils import timezone

from simulation.engine.common.events import Event
from simulation.models import ENDED, Checkpoint, Outdated, Record, Run, Status, Wanted
from simulation.runs import afresh, branches, follow_ups, orders
from simulation.runs.archive import events_of
from simulation.runs.lease import Lease, LeaseLostError
from simulation.runs.pacing import Pace
from simulation.runs.recorder import EngineChangedError, Recorder
from simulation.streaming.frames import Publisher, frame_of, stored_frame
from simulation.workers.listener import listen

BEAT_S = 0.1
# With nothing to report, the run's time is written this often, which also renews the lease.
WRITE_EVERY_S = 0.5
EVENTS_PER_RENEWAL = 20_000
# With more, screens fetch the few that they show.
MOST_EVENTS_IN_A_FRAME = 100

logger = logging.getLogger(__name__)


def serve(run_id: UUID, queue: str, must_stop: Callable[[], bool]) -> None:
    """Works the run until it ends, is paused, or the worker must stop."""
    lease = Lease.claim(run_id, queue)
    if lease is None:
        return
    runner = None
    try:
        with Publisher(run_id) as publisher:
            if Run.objects.filter(pk=run_id, is_shadow=True).exists():
                listen(lease, publisher, must_stop)
            else:
                try:
                    runner = Runner(lease, queue, publisher, must_stop)
                except EngineChangedError:
                    publisher.publish(stored_frame(_end_outdated(lease)))
                else:
                    runner.serve()
    except LeaseLostError:
        logger.warning("Run %s has passed to another worker", run_id)
    except DatabaseError:
        logger.exception("Run %s lost the database; it resumes when its lease has run out", run_id)
    except Exception as error:
        logger.exception("Run %s failed", run_id)
        with lease.writing() as run:
            if runner:
                runner.recorder.write_events(run)
            run.status = Status.CANCELLED if run.wanted == Wanted.CANCEL else Status.FAILED
            run.error = f"{type(error).__name__}: {error}"
            run.orders_taken, run.ended_at, run.lease_until = run.orders_given, timezone.now(), None


def _end_outdated(lease: Lease) -> Run:
    """Ends a run that this engine cannot take further. Nothing that this engine computed enters its record."""
    seen = Run.objects.get(pk=lease.run_id)
    is_new_branch = seen.branched_ms is not None and not Checkpoint.objects.filter(run=seen).exists()
    if is_new_branch:
        with lease.writing() as run:
            branches.inherit_the_rest(run)
    result = afresh.recorded_result(seen, _all_events(lease)) if seen.wanted == Wanted.CANCEL else None
    with lease.writing() as run:
        if result:
            run.status, run.outdated = Status.CANCELLED, Outdated.CANCELLED
            _keep_result(run, result)
        else:
            why = Outdated.BRANCH if is_new_branch else Outdated.RUN
            run.status, run.outdated, run.error, run.ended_at = Status.FAILED, why, why.label, timezone.now()
        run.orders_taken, run.lease_until, run.behind_s = run.orders_given, None, 0
    return run


def _all_events(lease: Lease) -> Iterator[Event]:
    for event in events_of(lease.run_id):
        if event["seq"] % EVENTS_PER_RENEWAL == 0:
            lease.renew()
        yield event


def _keep_result(run: Run, result: dict[str, Any]) -> None:
    run.passed, run.ended_at = result["passed"], timezone.now()
    Record.objects.filter(run=run).update(result=msgspec.json.encode(result).decode())


class Runner:
    def __init__(self, lease: Lease, queue: str, publisher: Publisher, must_stop: Callable[[], bool]) -> None:
        self._lease, self._queue, self._publisher, self._must_stop = lease, queue, publisher, must_stop
        self.recorder = Recorder(lease)
        self._simulation = self.recorder.simulation
        self._pace: Pace | None = None
        self._write_due = 0.0
        self._follow_up_ms = follow_ups.next_due_ms(lease.run_id)

    def serve(self) -> None:
        beat_ends = monotonic()
        while True:
            beat_ends = max(beat_ends, monotonic() - BEAT_S / 2) + BEAT_S
            run = self._take_orders()
            if status := self._reason_to_leave(run):
                if self._leave(run, status):
                    return
            elif run.wanted == Wanted.PAUSE:
                self.recorder.advance(min(run.step_to_ms, self._follow_up_ms), beat_ends)
                self._lease.renew()
            else:
                self._beat(run, beat_ends)

    def _take_orders(self) -> Run:
        if self._simulation.now_ms >= self._follow_up_ms:
            with self._lease.writing() as run:
                # With the time, so that another worker would apply them at this very tick.
                self.recorder.write(run)
                follow_ups.give_due(run)
        run = Run.objects.get(pk=self._lease.run_id)
        if run.orders_taken < run.orders_given:
            for action in run.actions.filter(seq__gt=self.recorder.actions_applied):
                self.recorder.apply(action)
                follow_ups.start_clock(action)
            self._follow_up_ms = follow_ups.next_due_ms(run.pk)
        return run

    def _reason_to_leave(self, run: Run) -> Status | None:
        if run.wanted == Wanted.CANCEL:
            return Status.CANCELLED
        if self._simulation.is_over:
            return Status.FINISHED
        if run.wanted == Wanted.PAUSE:
            return Status.PAUSED if self._simulation.now_ms >= run.step_to_ms else None
        return Status.QUEUED if self._must_stop() or run.queue != self._queue else None

    def _beat(self, run: Run, beat_ends: float) -> None:
        simulation, now = self._simulation, monotonic()
        if self._pace is None or self._pace.speed != run.speed:
            self._pace = Pace(run.speed, simulation.now_ms, now)
        self.recorder.advance(min(self._pace.due_ms(now), self._follow_up_ms), beat_ends)
        tick_at, events = time(), []
        behind_s = round(self._pace.behind_s(simulation.now_ms, now), 1)

        # Written before it is shown, so that no screen shows an event that a crash could take back.
        orders_taken = run.orders_given
        if self.recorder.has_news or run.orders_taken < orders_taken or now >= self._write_due:
            with self._lease.writing() as run:
                events = self.recorder.write(run)
                run.status, run.orders_taken, run.behind_s = Status.RUNNING, orders_taken, behind_s
            self._write_due = now + WRITE_EVERY_S
        self._show(run, tick_at, events)
        if run.speed is not None:
            sleep(max(0.0, beat_ends - monotonic()))

    def _leave(self, seen: Run, status: Status) -> bool:
        """Lets go of the run, unless an order has come in meanwhile."""
        result = None
        if status in ENDED:
            with self._lease.writing() as run:
                self.recorder.write(run)
            result = self._simulation.result(_all_events(self._lease))
        with self._lease.writing() as run:
            if run.orders_given != seen.orders_given:
                return False
            self.recorder.write(run, leaving=True)
            run.status, run.orders_taken, run.lease_until, run.behind_s = status, run.orders_given, None, 0
            if result:
                _keep_result(run, result)
        self._show(run, time(), [])
        if status == Status.QUEUED and not self._must_stop():
            orders.enqueue(run)
        return True

    def _show(self, run: Run, tick_at: float, events: list[Event]) -> None:
        news = events if len(events) <= MOST_EVENTS_IN_A_FRAME else []
        picture = msgspec.json.encode(self._simulation.picture())
        self._publisher.publish(frame_of(run, picture, tick_at=round(tick_at, 3), events=news), tick_at)
