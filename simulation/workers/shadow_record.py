"""A shadow, and the part of its record that has yet to be written."""

from contextlib import suppress
from dataclasses import dataclass, field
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
from simulation.health.keeping import keep_calls
from simulation.models import Checkpoint, Feed, Keyframe, Reel, Run, StoredEvent
from simulation.runs import alarms
from simulation.runs.archive import setup_of, stored_event
from simulation.runs.reels import KEYFRAME_EVERY_MS, PICTURES_PER_REEL


@dataclass(slots=True)
class _Loading:
    row: Reel
    pictures: list[bytes] = field(default_factory=list)


class ShadowRecord:
    def __init__(self, feed: Feed, saved: Checkpoint | Keyframe | None, has_link: bool = False) -> None:
        """A link's rows are never late, so its shadow needs no keyframes."""
        self.feed, self._has_link, setup = feed, has_link, setup_of(feed.run_id)
        self._constants = snapshots.constants_of(setup)
        self.shadow = Shadow.of(setup.line, platform_on(setup.line, feed.platform), feed.silence_s)
        if saved:
            # If another version made it, the shadow has taken nothing.
            with suppress(snapshots.SnapshotError):
                self.shadow = snapshots.restore(self._constants, bytes(saved.snapshot), Shadow)
        self._reels: list[_Loading] = []
        self._keyframes: list[Keyframe] = []
        if not self.shadow.taken:
            self._shoot()

    def take(self, reading: Reading) -> int:
        """With its time as the feed gave it. Gives how many pictures it made."""
        shadow, reading = self.shadow, reading._replace(at_ms=reading.at_ms - self.feed.origin_ms)
        is_due = reading.at_ms // KEYFRAME_EVERY_MS > shadow.log.now_ms // KEYFRAME_EVERY_MS
        if begins_reel := bool(is_due and shadow.taken and not self._has_link):
            self._keyframes.append(Keyframe(**self._saved_state()))
        count = 0
        for count, _ in enumerate(shadow.take(reading), 1):
            self._shoot(begins_reel and count == 1)
        return count

    def write(self, run: Run) -> None:
        """Call it with the run locked, and save the run afterwards."""
        log = self.shadow.log
        if events := log.take():
            StoredEvent.objects.bulk_create(stored_event(run, event) for event in events)
            alarms.record(run, events)
        run.sim_ms, run.event_count, run.digest = log.now_ms, log.count, log.digest.hex()
        keep_calls(run, self.feed, events)
        for reel in self._reels:
            reel.row.pictures = zstandard.compress(b"\n".join(reel.pictures))
            reel.row.save(update_fields=["pictures"] if reel.row.pk else None)
        Keyframe.objects.bulk_create(self._keyframes, ignore_conflicts=True)
        Checkpoint(picture=self._picture(), **self._saved_state()).save()
        # The last reel goes on filling, since a long one compresses better.
        self._reels, self._keyframes = self._reels[-1:], []

    def _shoot(self, begins_reel: bool = False) -> None:
        if begins_reel or not self._reels or len(self._reels[-1].pictures) >= PICTURES_PER_REEL:
            self._reels.append(_Loading(Reel(run_id=self.feed.run_id, first_ms=self.shadow.log.now_ms)))
        self._reels[-1].pictures.append(self._picture())

    def _picture(self) -> bytes:
        feed, shadow, clock = self.feed, self.shadow, clock_of(self.feed)
        about = {
            "platform": feed.platform,
            "time": clock.text(feed.origin_ms + shadow.log.now_ms) if clock else None,
            "is_simulated": feed.is_simulated,
            "is_silent": shadow.is_silent,
            "late_rows": feed.late_rows,
            "has_link": self._has_link,
        }
        return msgspec.json.encode(picture(shadow) | {"field": about})

    def _saved_state(self) -> dict[str, Any]:
        shadow, events = self.shadow, self.shadow.log.take()
        snapshot, shadow.log.untaken = snapshots.save(self._constants, shadow), events
        state = {"sim_ms": shadow.log.now_ms, "actions_applied": shadow.taken, "snapshot": snapshot}
        return state | {"run_id": self.feed.run_id}


def end(run: Run) -> None:
    run.passed, run.ended_at = not run.events.filter(level__in=ALARM_LEVELS).exists(), timezone.now()
    keep_calls(run, Feed.objects.get(run=run), [])
