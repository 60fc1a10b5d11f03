"""A worker's service of a shadow: it takes the rows that have come, writes what follows from them, and lets go.

A late row sends the shadow back to a keyframe before it. The record from there on is then replaced in one transaction.
"""

from collections.abc import Callable
from time import monotonic
from typing import Any

import msgspec
import zstandard
from django.utils import timezone

from simulation.engine import snapshot as snapshots
from simulation.engine.common.events import ALARM_LEVELS
from simulation.engine.common.reading import Reading
from simulation.engine.shadow.picture import picture
from simulation.engine.shadow.shadow import Shadow
from simulation.field.feeds import clock_of
from simulation.field.options import platform_on
from simulation.models import Checkpoint, Feed, Keyframe, Reel, Run, Status, StoredEvent, Wanted
from simulation.runs import alarms
from simulation.runs.archive import setup_of, stored_event
from simulation.runs.lease import Lease
from simulation.runs.reading_pages import feed_readings
from simulation.runs.recorder import RENEW_EVERY_S
from simulation.runs.reels import KEYFRAME_EVERY_MS, PICTURES_PER_REEL
from simulation.streaming.frames import Publisher, stored_frame

READINGS_PER_ROUND = 2_000


def listen(lease: Lease, publisher: Publisher, must_stop: Callable[[], bool]) -> None:
    while True:
        run = _Round(lease).work(must_stop)
        publisher.publish(stored_frame(run))
        if run.lease_until is None:
            return


class _Round:
    def __init__(self, lease: Lease) -> None:
        self._lease, self._setup = lease, setup_of(lease.run_id)
        self._constants = snapshots.constants_of(self._setup)
        self._reels: list[tuple[int, list[bytes]]] = []
        self._keyframes: list[Keyframe] = []
        with lease.writing() as run:
            self._seen, self._feed = run, Feed.objects.get(run=run)
            checkpoint = Checkpoint.objects.filter(run=run).first()
            done = checkpoint.actions_applied if checkpoint else 0
            self._shadow = self._restore(checkpoint, done)
            # One more, to see whether there are more.
            self._readings = feed_readings(run, self._shadow.taken, done + READINGS_PER_ROUND + 1)
        self._is_last = self._shadow.taken + len(self._readings) <= done + READINGS_PER_ROUND
        self._from_ms, self._from_count = self._shadow.log.now_ms if self._shadow.taken else -1, self._shadow.log.count
        self._goes_back = self._shadow.taken < done

    def work(self, must_stop: Callable[[], bool]) -> Run:
        shadow, seen, renew_at = self._shadow, self._seen, monotonic() + RENEW_EVERY_S
        if not shadow.taken:
            self._shoot()
        for reading in self._readings if self._is_last else self._readings[:-1]:
            self._take(reading._replace(at_ms=reading.at_ms - self._feed.origin_ms))
            if monotonic() >= renew_at:
                self._lease.renew()
                renew_at = monotonic() + RENEW_EVERY_S
        is_file, is_stopped = self._feed.timeout_s is None, seen.wanted == Wanted.CANCEL
        status = Status.CANCELLED if is_file and is_stopped else Status.RUNNING
        if self._is_last and (is_file or is_stopped):
            status = Status.FINISHED
            shadow.finish()
        with self._lease.writing() as run:
            self._write(run)
            run.status = status
            if run.has_ended:
                run.passed, run.ended_at = not run.events.filter(level__in=ALARM_LEVELS).exists(), timezone.now()
            if run.has_ended or (self._is_last and run.orders_given == seen.orders_given):
                run.orders_taken, run.lease_until = run.orders_given, None
            elif must_stop():
                run.lease_until = None
        return run

    def _restore(self, checkpoint: Checkpoint | None, done: int) -> Shadow:
        feed, run = self._feed, self._seen
        saved: Checkpoint | Keyframe | None = checkpoint
        if feed.changed_from is not None and feed.changed_from < done:
            late_ms = feed_readings(run, feed.changed_from, feed.changed_from + 1)[0].at_ms - feed.origin_ms
            earlier = run.keyframes.filter(sim_ms__lt=late_ms, actions_applied__lte=feed.changed_from)
            saved = earlier.order_by("sim_ms").last()
        if saved:
            try:
                return snapshots.restore(self._constants, bytes(saved.snapshot), Shadow)
            except snapshots.SnapshotError:
                # Another version made it. The rows are all there, so the shadow starts over.
                pass
        return Shadow.of(self._setup.line, platform_on(self._setup.line, feed.platform), feed.silence_s)

    def _take(self, reading: Reading) -> None:
        shadow = self._shadow
        if shadow.taken and reading.at_ms // KEYFRAME_EVERY_MS > shadow.log.now_ms // KEYFRAME_EVERY_MS:
            self._keyframes.append(Keyframe(**self._saved_state()))
            self._reels.append((-1, []))
        for _ in shadow.take(reading):
            self._shoot()

    def _shoot(self) -> None:
        if self._reels and not self._reels[-1][1]:
            self._reels.pop()
        elif self._reels and len(self._reels[-1][1]) < PICTURES_PER_REEL:
            self._reels[-1][1].append(self._picture())
            return
        self._reels.append((self._shadow.log.now_ms, [self._picture()]))

    def _picture(self) -> bytes:
        feed, shadow, clock = self._feed, self._shadow, clock_of(self._feed)
        field = {
            "platform": feed.platform,
            "time": clock.text(feed.origin_ms + shadow.log.now_ms) if clock else None,
            "is_simulated": feed.is_simulated,
            "is_silent": shadow.is_silent,
            "late_rows": feed.late_rows,
        }
        return msgspec.json.encode(picture(shadow) | {"field": field})

    def _saved_state(self) -> dict[str, Any]:
        shadow, events = self._shadow, self._shadow.log.take()
        snapshot, shadow.log.untaken = snapshots.save(self._constants, shadow), events
        return {"run": self._seen, "sim_ms": shadow.log.now_ms, "actions_applied": shadow.taken, "snapshot": snapshot}

    def _write(self, run: Run) -> None:
        log, answered = self._shadow.log, []
        if self._goes_back or self._from_ms < 0:
            run.events.filter(seq__gt=self._from_count).delete()
            run.reels.filter(first_ms__gt=self._from_ms).delete()
            run.keyframes.filter(sim_ms__gt=self._from_ms).delete()
            answered = alarms.go_back(run, self._from_ms)
        events = log.take()
        StoredEvent.objects.bulk_create(stored_event(run, event) for event in events)
        alarms.record(run, events)
        run.sim_ms, run.event_count, run.digest = log.now_ms, log.count, log.digest.hex()
        alarms.answer_as_before(run, answered)
        Reel.objects.bulk_create(
            Reel(run=run, first_ms=first_ms, pictures=zstandard.compress(b"\n".join(pictures)))
            for first_ms, pictures in self._reels
        )
        Keyframe.objects.bulk_create(self._keyframes, ignore_conflicts=True)
        Checkpoint(picture=self._picture(), **self._saved_state()).save()
        # Unless yet another late row has come meanwhile.
        Feed.objects.filter(run=run, late_rows=self._feed.late_rows).update(changed_from=None)
