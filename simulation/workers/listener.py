"""A worker's service of a shadow: it takes the rows that have come, writes what follows from them, and lets go.

A late row sends the shadow back to a keyframe before it. The record from there on is then replaced in one transaction.
"""

from collections.abc import Callable
from time import monotonic

from simulation.models import Checkpoint, Feed, Keyframe, Run, Status, Wanted
from simulation.runs import alarms
from simulation.runs.archive import setup_of
from simulation.runs.lease import Lease
from simulation.runs.reading_pages import feed_readings
from simulation.runs.recorder import RENEW_EVERY_S
from simulation.streaming.frames import Publisher, stored_frame
from simulation.workers.shadow_record import ShadowRecord, end

READINGS_PER_ROUND = 2_000


def listen(lease: Lease, publisher: Publisher, must_stop: Callable[[], bool]) -> None:
    while True:
        run = _Round(lease).work(must_stop)
        publisher.publish(stored_frame(run))
        if run.lease_until is None:
            return


class _Round:
    def __init__(self, lease: Lease) -> None:
        self._lease = lease
        # Read before the run is locked, since a long line takes a while.
        setup_of(lease.run_id)
        with lease.writing() as run:
            self._seen, self._feed = run, Feed.objects.get(run=run)
            checkpoint = Checkpoint.objects.filter(run=run).first()
            done = checkpoint.actions_applied if checkpoint else 0
            self._record = ShadowRecord(self._feed, self._saved_state(checkpoint, done))
            shadow = self._record.shadow
            # One more, to see whether there are more.
            self._readings = feed_readings(run, shadow.taken, done + READINGS_PER_ROUND + 1)
        self._is_last = shadow.taken + len(self._readings) <= done + READINGS_PER_ROUND
        self._from_ms, self._from_count = shadow.log.now_ms if shadow.taken else -1, shadow.log.count
        self._goes_back = shadow.taken < done

    def work(self, must_stop: Callable[[], bool]) -> Run:
        seen, renew_at = self._seen, monotonic() + RENEW_EVERY_S
        for reading in self._readings if self._is_last else self._readings[:-1]:
            self._record.take(reading)
            if monotonic() >= renew_at:
                self._lease.renew()
                renew_at = monotonic() + RENEW_EVERY_S
        is_file, is_stopped = self._feed.timeout_s is None, seen.wanted == Wanted.CANCEL
        status = Status.CANCELLED if is_file and is_stopped else Status.RUNNING
        if self._is_last and (is_file or is_stopped):
            status = Status.FINISHED
            self._record.shadow.finish()
        with self._lease.writing() as run:
            run.status = status
            self._write(run)
            if run.has_ended:
                end(run)
            if run.has_ended or (self._is_last and run.orders_given == seen.orders_given):
                run.orders_taken, run.lease_until = run.orders_given, None
            elif must_stop():
                run.lease_until = None
        return run

    def _saved_state(self, checkpoint: Checkpoint | None, done: int) -> Checkpoint | Keyframe | None:
        feed, run = self._feed, self._seen
        if feed.changed_from is None or feed.changed_from >= done:
            return checkpoint
        late_ms = feed_readings(run, feed.changed_from, feed.changed_from + 1)[0].at_ms - feed.origin_ms
        return (
            run.keyframes.filter(sim_ms__lt=late_ms, actions_applied__lte=feed.changed_from).order_by("sim_ms").last()
        )

    def _write(self, run: Run) -> None:
        answered = []
        if self._goes_back or self._from_ms < 0:
            run.events.filter(seq__gt=self._from_count).delete()
            run.reels.filter(first_ms__gt=self._from_ms).delete()
            run.keyframes.filter(sim_ms__gt=self._from_ms).delete()
            answered = alarms.go_back(run, self._from_ms)
        self._record.write(run)
        alarms.answer_as_before(run, answered)
        # Unless yet another late row has come meanwhile.
        Feed.objects.filter(run=run, late_rows=self._feed.late_rows).update(changed_from=None)
