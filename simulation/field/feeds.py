"""Stores a platform's rows as they come. A worker then takes them to the shadow."""

from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from simulation.engine.common.reading import Reading
from simulation.field import batches, saved_maps
from simulation.field.batches import MOST_LATE_MS
from simulation.field.log_reader import Log
from simulation.field.logs import log_in
from simulation.field.options import ShadowOptions, find_platform
from simulation.field.ordering import Merged, merged
from simulation.field.point_map import PointMap
from simulation.field.times import Clock, Kind
from simulation.models import Deed, Feed, FeedPage, Run
from simulation.runs import audit, orders
from simulation.runs.archive import setup_of
from simulation.runs.lookup import setup_for
from simulation.runs.reading_pages import feed_pages, readings_in
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.schema import Scenario
from stations.spec.problems import refusal

MOST_WARNINGS = 30
# One row from a logger with a wrong clock would make all that follow it too late.
MOST_AHEAD_MS = 30 * 86_400_000


def clock_of(feed: Feed) -> Clock | None:
    if not feed.clock:
        return None
    offsets, shifts = (tuple(map(tuple, feed.clock_details.get(key, ()))) for key in ("offsets", "shifts"))
    return Clock(Kind(feed.clock), feed.clock_offset_s, feed.clock_details.get("zone", ""), offsets, shifts)


def start(
    options: ShadowOptions,
    name: str,
    content: bytes,
    timeout_s: float | None,
    user: User,
    point_map: PointMap | None = None,
) -> Run:
    """With a timeout the feed is live, and `content` is its first batch, if any."""
    line, platform = find_platform(options)
    feed = Feed(platform=platform.slug, silence_s=options.silence_s, timeout_s=timeout_s)
    if timeout_s is None:
        log = log_in(content, line, platform, options, point_map)
    else:
        feed.form = batches.form_of(options, point_map, saved_maps.remembered(line.slug, platform.slug))
        log = batches.read_batch(content, line, feed, None)
    setup = setup_for(Scenario.parse({"name": name or feed.platform, "line": line, "speed": 1}))
    ordered, speed = merged([], log.readings), None if feed.timeout_s is None else 1
    with transaction.atomic():
        feed.run = orders.create(setup, user, is_shadow=True, orders_given=1, speed=speed)
        _store(feed, log, 0, ordered)
        if log.is_partial and feed.timeout_s is not None:
            batches.keep(feed, log.samples)
        audit.note(user, Deed.START, feed.run, line=feed.run.line)
    orders.enqueue(feed.run)
    return feed.run


def add_batch(run_id: UUID, content: bytes) -> dict[str, int]:
    """All or nothing. An empty batch says that the feed is alive."""
    feed = Feed.objects.get(run=run_id)
    if feed.timeout_s is None:
        raise OrderRefusedError("This shadow is of a file. Only a live one takes more rows.")
    log = batches.read_batch(content, setup_of(run_id).line, feed, clock_of(feed))
    with orders.ordering(run_id, None, Deed.ACTION):
        feed.refresh_from_db()
        _check_times(feed, log)
        return _add(feed, log)


def _add(feed: Feed, log: Log) -> dict[str, int]:
    from_ms = min((reading.at_ms for reading in log.readings), default=None)
    builds_on_others = log.is_partial and from_ms is not None
    if builds_on_others:
        # From the row before, whose values it takes over.
        earlier = feed.run.feed_pages.filter(last_ms__lt=from_ms).values_list("last_ms", flat=True)
        from_ms = earlier.last() if earlier.exists() else from_ms
    start, known = _take_out(feed.run, from_ms)
    ordered = batches.laid_over(feed, known, log) if builds_on_others else merged(known, log.readings)
    pairs = enumerate(zip(known, ordered.readings, strict=False))
    if (changed := next((start + place for place, (old, new) in pairs if old != new), None)) is not None:
        feed.changed_from = changed if feed.changed_from is None else min(changed, feed.changed_from)
    if ordered.readings and ordered.readings[-1].is_silence:
        ordered.readings.append(ordered.readings[-1]._replace(is_silence=False))
    _store(feed, log, start, ordered)
    return {"accepted": len(log.readings) - ordered.repeated, "repeated": ordered.repeated, "late": ordered.late}


def mark_silent() -> None:
    """The watchdog: notes in each overdue feed that it has stopped."""
    overdue = Feed.objects.filter(silent_at__lte=timezone.now())
    for run_id in overdue.values_list("run", flat=True):
        try:
            with orders.ordering(run_id, None, Deed.ACTION) as run:
                if overdue.filter(run=run).update(silent_at=None):
                    start, known = _take_out(run, None)
                    FeedPage.objects.bulk_create(feed_pages(run, start, [*known, known[-1]._replace(is_silence=True)]))
        except OrderRefusedError:
            overdue.filter(run=run_id).update(silent_at=None)


def _check_times(feed: Feed, log: Log) -> None:
    clock = clock_of(feed)
    if clock is None or feed.newest_ms is None:
        return
    if log.clock and log.clock.kind is not clock.kind:
        raise refusal("time", f"is {log.clock.kind}, but the earlier rows have {clock.kind}")
    for reading in log.readings:
        if not -MOST_LATE_MS <= reading.at_ms - feed.newest_ms <= MOST_AHEAD_MS:
            given, newest = clock.text(reading.at_ms), clock.text(feed.newest_ms)
            raise refusal("time", f"{given} is over an hour before or 30 days after the newest row, at {newest}")


def _take_out(run: Run, from_ms: int | None) -> tuple[int, list[Reading]]:
    """Deletes the pages from a time on, or at least the last. Gives their first place and their readings."""
    pages = list(run.feed_pages.filter(last_ms__gte=from_ms)) if from_ms is not None else []
    pages = pages or list(run.feed_pages.reverse()[:1])
    start = pages[0].start if pages else 0
    run.feed_pages.filter(stop__gt=start).delete()
    return start, list(readings_in(pages))


def _store(feed: Feed, log: Log, start: int, ordered: Merged[Reading]) -> None:
    FeedPage.objects.bulk_create(feed_pages(feed.run, start, ordered.readings))
    if log.clock and (not feed.clock or log.clock.offsets):
        feed.clock, feed.clock_offset_s, zone, offsets, shifts = log.clock
        feed.clock_details = {"zone": zone, "offsets": offsets, "shifts": shifts}
    feed.signals = list(dict.fromkeys([*feed.signals, *log.signals]))
    feed.warnings = list(dict.fromkeys([*feed.warnings, *log.warnings]))[:MOST_WARNINGS]
    if ordered.readings and (clock := clock_of(feed)):
        feed.newest_ms = ordered.readings[-1].at_ms
        feed.origin_ms = feed.origin_ms if start else clock.origin_ms(ordered.readings[0].at_ms)
        feed.silent_at = None if feed.timeout_s is None else timezone.now() + timedelta(seconds=feed.timeout_s)
    feed.is_simulated |= log.is_simulated
    feed.rows += len(log.readings) - ordered.repeated
    feed.repeated_rows += ordered.repeated
    feed.late_rows += ordered.late
    feed.save()
