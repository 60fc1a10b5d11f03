"""The run that a link feeds. Its rows come in order and from one writer, so nothing is ever judged anew."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from hashlib import sha256
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils import timezone

from simulation.engine.common.reading import UNKNOWN_INTERVAL, Reading
from simulation.field.times import Kind
from simulation.models import Checkpoint, Feed, FeedPage, Link, Record, Run, Status
from simulation.runs import alarms
from simulation.runs.reading_pages import READINGS_PER_PAGE, feed_pages, readings_in
from simulation.scenario.schema import Scenario
from simulation.workers.shadow_record import ShadowRecord, end
from stations.spec import LineSpec

# A feed that its worker has not written for so long is stale.
TIMEOUT_S = 8
# A link marks its own gaps, so the time between two rows need not show them.
SILENCE_S = 900
# Each day's run begins at the first moment after this with no train at the platform.
DAY_BEGINS = time(3)
LONGEST_WAIT_FOR_QUIET = timedelta(hours=6)
# An alarm from yesterday's run that so many trains have not raised again is back to normal.
STAYS_TO_CLEAR = 5
CARRIED = {"is_carried": True}
RUN_FIELDS = ("sim_ms", "event_count", "digest", "alarm_version")
FEED_FIELDS = ("origin_ms", "newest_ms", "rows", "silent_at", "is_simulated")


def cut_to(line: LineSpec, slug: str) -> LineSpec | None:
    """The line with only that platform, if it has it. Each run stores its line, and a whole one is large."""
    for station in line.stations:
        if own := tuple(platform for platform in station.platforms if platform.slug == slug):
            parts: dict[str, object] = {name: () for name, value in line if isinstance(value, tuple)}
            parts["stations"] = (station.model_copy(update={"platforms": own}),)
            parts["tracks"] = tuple(track for track in line.tracks if track.slug == own[0].track)
            return line.model_copy(update=parts | {"car_types": line.car_types})
    return None


def basis_of(link: Link, line: LineSpec) -> str:
    """What a run rests on, besides its source."""
    return sha256("\0".join((link.point_map, link.time_zone, line.model_dump_json())).encode()).hexdigest()


class LinkFeed:
    def __init__(self, run: Run) -> None:
        self.run, self.feed = run, Feed.objects.get(run=run)
        checkpoint = Checkpoint.objects.filter(run=run).first()
        self.record = ShadowRecord(self.feed, checkpoint, has_link=True)
        self.shadow = self.record.shadow
        # If not, another version of the engine saved the shadow.
        self.can_go_on = self.shadow.taken == (checkpoint.actions_applied if checkpoint else 0)
        page = run.feed_pages.last()
        self.stored = page.stop if page else 0
        # The last page is written again until it is full.
        self._page = list(readings_in([page])) if page and page.stop - page.start < READINGS_PER_PAGE else []
        self._page_key = page.pk if page and self._page else None
        self._unstored: list[Reading] = []
        self._signals: Reading | None = None
        self._skew_ms = 0

    @staticmethod
    def open(link: Link, line: LineSpec, before: "LinkFeed | None") -> "LinkFeed":
        """It takes over the alarms of the run `before` that are still in view."""
        now = timezone.now().astimezone(ZoneInfo(link.time_zone))
        name = f"{link.platform_slug} {now:%Y-%m-%d}"
        run = Run.objects.create(name=name, line=line.slug, is_shadow=True, speed=1, status=Status.RUNNING)
        scenario = Scenario.parse({"name": name, "line": line, "speed": 1})
        Record.objects.create(run=run, scenario=scenario.model_dump_json())
        clock = {"clock": Kind.ZONED, "clock_offset_s": (now.utcoffset() or timedelta()).total_seconds()}
        Feed.objects.create(
            run=run,
            platform=link.platform_slug,
            silence_s=SILENCE_S,
            timeout_s=TIMEOUT_S,
            origin_ms=round(now.timestamp() * 1000),
            is_simulated=bool(before and before.feed.is_simulated),
            **clock,
        )
        opened = LinkFeed(run)
        if before:
            standing = opened.shadow.log.standing_alarms
            standing |= dict.fromkeys(alarms.carry_over(before.run, run), CARRIED)
            if slowing := before.shadow.log.standing_alarms.get(key := ("doors_slowing", link.platform_slug, "")):
                # Against a new baseline, slow doors would look sound.
                opened.shadow.calls.paces, standing[key] = before.shadow.calls.paces, slowing
        opened.write(run)
        return opened

    @staticmethod
    def keep_rows(run_id: UUID, readings: list[Reading]) -> None:
        """Stores them unjudged, in a run that has failed."""
        run = Run.objects.get(pk=run_id)
        last = run.feed_pages.last()
        FeedPage.objects.bulk_create(feed_pages(run, last.stop if last else 0, readings))

    @property
    def has_rows(self) -> bool:
        return self.feed.rows > 0

    def is_due_to_end(self, time_zone: str) -> bool:
        began = self.run.created_at.astimezone(ZoneInfo(time_zone))
        due = datetime.combine(began.date() + timedelta(days=began.time() >= DAY_BEGINS), DAY_BEGINS, began.tzinfo)
        return timezone.now() >= (due + LONGEST_WAIT_FOR_QUIET if self.shadow.stay else due)

    def take(self, readings: Sequence[Reading]) -> bool:
        """True if a screen would look different."""
        log, has_changed = self.shadow.log, False
        for reading in map(self._in_order, readings):
            signals = reading._replace(at_ms=0, within_ms=0)
            self._unstored.append(reading)
            self.feed.rows += not reading.is_silence
            # More than its own picture means that a timer has run out.
            has_changed |= self.record.take(reading) > 1 or signals != self._signals
            self._signals = signals
        if readings and self.shadow.calls.stays >= STAYS_TO_CLEAR:
            for key in [key for key, event in log.standing_alarms.items() if event == CARRIED]:
                log.clear(*key)
        return has_changed or bool(log.untaken)

    def write(self, run: Run) -> None:
        """Takes the run as it is locked."""
        feed, is_heard = self.feed, self.shadow.taken and not self.shadow.is_silent
        feed.silent_at = timezone.now() + timedelta(seconds=TIMEOUT_S) if is_heard else None
        self._write_rows()
        self.record.write(run)
        run.save(update_fields=RUN_FIELDS)

    def close(self, run: Run) -> None:
        run.status = Status.FINISHED
        if self.can_go_on:
            self.shadow.finish()
            self.write(run)
        end(run)
        run.save()
        Feed.objects.filter(run=run).update(silent_at=None)

    def _write_rows(self) -> None:
        readings, start = self._page + self._unstored, self.stored - len(self._page)
        pages: list[FeedPage] = list(feed_pages(self.run, start, readings)) if self._unstored else []
        for page in pages:
            page.pk, self._page_key = self._page_key, None
            page.save(force_update=page.pk is not None)
        self.feed.save(update_fields=FEED_FIELDS)
        if pages:
            left = len(readings) % READINGS_PER_PAGE
            self._page, self._page_key = (readings[-left:], pages[-1].pk) if left else ([], None)
            self.stored, self._unstored = pages[-1].stop, []

    def _in_order(self, reading: Reading) -> Reading:
        """After the clock has stepped back, times go on from the newest row, and so keep their intervals."""
        feed, at_ms = self.feed, reading.at_ms + self._skew_ms
        if feed.newest_ms is None:
            feed.origin_ms = at_ms
        elif at_ms < feed.newest_ms and reading.is_silence:
            at_ms = feed.newest_ms
        elif at_ms < feed.newest_ms:
            self._skew_ms, at_ms = self._skew_ms + feed.newest_ms - at_ms, feed.newest_ms
            reading = reading._replace(unknown=reading.unknown | UNKNOWN_INTERVAL)
        feed.newest_ms = at_ms
        return reading._replace(at_ms=at_ms)
