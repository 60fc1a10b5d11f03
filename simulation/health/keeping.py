"""Keeps the figures of a shadow's calls as they end, and those of logs given to the command."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from django.db import transaction
from django.utils import timezone

from simulation.engine.common.events import Event
from simulation.engine.common.reading import Reading
from simulation.field.feeds import clock_of
from simulation.field.options import platform_on
from simulation.health import ledger
from simulation.health.calls import DISAGREEMENTS, calls_in
from simulation.health.days import day_named_in, day_of_zero, entry_of, has_dates
from simulation.health.files import File
from simulation.health.stored import MOST_NAME
from simulation.models import Feed, HealthCall, HealthLog, HealthPlatform, Run
from simulation.runs.archive import events_of, setup_of
from simulation.runs.reading_pages import readings_in
from stations.spec import LineSpec, PlatformSpec


def keep_calls(run: Run, feed: Feed, events: Sequence[Event]) -> None:
    """Call it in the transaction that has stored `events`, with the run's new status and event count set."""
    if not (events or run.has_ended or feed.changed_from is not None):
        return
    # The shadow numbers its events anew from where a late row sent it back.
    sound_seq = events[0]["seq"] - 1 if events else run.event_count
    went_back = HealthCall.objects.filter(log__run_id=run.id, seq__gt=sound_seq).exists()
    if not (went_back or run.has_ended or any(event["kind"] == "train_gone" for event in events)):
        return
    if (clock := clock_of(feed)) is None:
        return
    line = setup_of(run.id).line
    platform = platform_on(line, feed.platform)
    log = _log_of(
        run, feed, ledger.locked_platform(line, platform, feed.is_simulated), has_dates(clock, feed.origin_ms)
    )
    if went_back:
        ledger.withdraw(log, sound_seq)
    after = ledger.last_seq(log)
    if run.events.filter(seq__gt=after, kind__in=("opening_judged", *DISAGREEMENTS)).exists():
        calls = calls_in(events_of(run.id, after), partial(_between, run, feed.origin_ms), platform, run.has_ended)
        ledger.add(log, [entry_of(call, log.id, clock, feed.origin_ms, log.first_day) for call in calls])


@transaction.atomic
def keep_files(files: Sequence[File], line: LineSpec, spec: PlatformSpec) -> None:
    for file in files:
        platform = ledger.locked_platform(line, spec, file.is_simulated)
        name = "".join(filter(str.isprintable, file.name))[:MOST_NAME]
        log = HealthLog.objects.create(platform=platform, name=name, first_day=file.first_day)
        ledger.add(log, file.entries(log.id))


def _log_of(run: Run, feed: Feed, platform: HealthPlatform, is_dated: bool) -> HealthLog:
    log = HealthLog.objects.select_related("platform").filter(run_id=run.id).first()
    if log is None:
        first_day = None if is_dated else _first_day(run, feed)
        return HealthLog.objects.create(platform=platform, name=run.name, run_id=run.id, first_day=first_day)
    if log.platform != platform:
        # A later batch has said that the feed is simulated.
        ledger.move(log, platform)
    return log


def _first_day(run: Run, feed: Feed) -> date:
    """The log begins on the day in its name. Without one, its newest row is today's."""
    if named := day_named_in(run.name):
        return day_of_zero(named, feed.origin_ms)
    return day_of_zero(timezone.localdate(), feed.newest_ms or 0)


def _between(run: Run, origin_ms: int, from_ms: int, to_ms: int | None) -> list[Reading]:
    pages = run.feed_pages
    first = pages.filter(last_ms__lte=origin_ms + from_ms).values_list("stop", flat=True).last() or 0
    last = None if to_ms is None else pages.filter(stop__gte=first, last_ms__gt=origin_ms + to_ms).only("stop").first()
    readings: list[Reading] = []
    for reading in readings_in(pages.filter(stop__gte=first, **({"stop__lte": last.stop} if last else {}))):
        if (at_ms := reading.at_ms - origin_ms) <= from_ms:
            readings.clear()
        elif to_ms is not None and at_ms > to_ms:
            break
        readings.append(reading)
    return [reading._replace(at_ms=reading.at_ms - origin_ms) for reading in readings]
