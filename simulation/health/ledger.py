"""Stores calls, counts each once, and keeps the days' sums in step. Call all this within a transaction."""

from collections.abc import Collection, Iterable
from datetime import date

import msgspec
from django.db.models import Max, QuerySet

from simulation.health import stored
from simulation.health.figures import Figures
from simulation.health.repeats import Entry, repeats_in
from simulation.health.sums import FEW_DAYS, day_of
from simulation.models import HealthCall, HealthDay, HealthLog, HealthPlatform
from stations.spec import LineSpec, PlatformSpec

# Two logs of one call may be in zones this far apart.
ZONES_APART_MS = 27 * 3_600_000
IDS_PER_QUERY = 500
_FIGURES = msgspec.msgpack.Decoder(Figures)
_MATCHED_BY = ("log", "seq", "day", "is_dated", "at_ms", "utc_ms", "length_ms", "merit")

# A call's day, whether its log has dates, and its time.
Place = tuple[date, bool, int]


def locked_platform(line: LineSpec, spec: PlatformSpec, is_simulated: bool) -> HealthPlatform:
    names = stored.names_of(line, spec)
    return HealthPlatform.objects.update_or_create(names, line=line.slug, slug=spec.slug, is_simulated=is_simulated)[0]


def lock(platform: HealthPlatform) -> None:
    HealthPlatform.objects.select_for_update().only("id").get(pk=platform.pk)


def add(log: HealthLog, entries: Collection[Entry]) -> None:
    HealthCall.objects.bulk_create(
        HealthCall(
            log=log,
            platform=log.platform,
            figures=msgspec.msgpack.encode(entry.figures),
            **{name: getattr(entry, name) for name in _MATCHED_BY[1:]},
        )
        for entry in entries
    )
    _recount(log.platform, [(entry.day, entry.is_dated, entry.at_ms) for entry in entries])


def withdraw(log: HealthLog, after_seq: int = -1) -> int:
    """Gives the number of calls that went."""
    calls = log.calls.filter(seq__gt=after_seq)
    places = _places_of(calls)
    calls.delete()
    _recount(log.platform, places)
    return len(places)


def remove(log: HealthLog) -> int:
    log.removed_seq = last_seq(log)
    log.save(update_fields=["removed_seq"])
    return withdraw(log)


def move(log: HealthLog, platform: HealthPlatform) -> None:
    lock(log.platform)
    places, before, log.platform = _places_of(log.calls.all()), log.platform, platform
    log.save(update_fields=["platform"])
    log.calls.update(platform=platform)
    for each in (before, platform):
        _recount(each, places)


def last_seq(log: HealthLog) -> int:
    return max(log.removed_seq, int(log.calls.aggregate(seq=Max("seq"))["seq"] or 0))


def _counted_on(platform: HealthPlatform, day: date) -> list[Figures]:
    """In the order of their times. Logs with no dates follow one another as they came."""
    rows = platform.calls.filter(day=day, is_counted=True).values_list("is_dated", "log", "at_ms", "figures")
    ordered = sorted(rows, key=lambda row: (0 if row[0] else row[1], row[2]))
    return [_FIGURES.decode(row[3]) for row in ordered]


def _places_of(calls: QuerySet[HealthCall]) -> list[Place]:
    return list(calls.values_list("day", "is_dated", "at_ms"))


def _recount(platform: HealthPlatform, changed: list[Place]) -> None:
    days = {day for day, _, _ in changed}
    for is_dated in (True, False):
        if times_ms := [at_ms for _, dated, at_ms in changed if dated == is_dated]:
            days.update(_mark_repeats(platform, is_dated, min(times_ms), max(times_ms)))
    counted = platform.calls.filter(is_counted=True)
    if empty := {day for day in days if not counted.filter(day=day).exists()}:
        platform.days.filter(day__in=empty).delete()
    others = set(platform.days.exclude(day__in=days).values_list("day", flat=True)[: FEW_DAYS + 1])
    days_in_all = len(others) + len(days - empty)
    for day in days - empty | (others if empty and days_in_all <= FEW_DAYS else set()):
        sums = msgspec.msgpack.encode(day_of(_counted_on(platform, day), days_in_all))
        HealthDay.objects.update_or_create(platform=platform, day=day, defaults={"sums": sums})
    if days:
        stored.judge_anew(platform)


def _mark_repeats(platform: HealthPlatform, is_dated: bool, from_ms: int, to_ms: int) -> Iterable[date]:
    """Gives the days on which that changed anything. Whether a call repeats depends on those within reach of it."""
    reach_ms = ZONES_APART_MS if is_dated else 600_000
    near = platform.calls.filter(is_dated=is_dated, at_ms__range=(from_ms - 2 * reach_ms, to_ms + 2 * reach_ms))
    rows = list(near.values_list("id", "is_counted", *_MATCHED_BY, *(() if is_dated else ("figures",))))
    entries = [Entry._make((*row[2:10], None if is_dated else _FIGURES.decode(row[10]))) for row in rows]
    repeats = repeats_in(entries)
    wrong = [
        place
        for place, entry in enumerate(entries)
        if rows[place][1] == (place in repeats) and from_ms - reach_ms <= entry.at_ms <= to_ms + reach_ms
    ]
    for is_counted in (True, False):
        ids = [rows[place][0] for place in wrong if rows[place][1] != is_counted]
        for first in range(0, len(ids), IDS_PER_QUERY):
            HealthCall.objects.filter(id__in=ids[first : first + IDS_PER_QUERY]).update(is_counted=is_counted)
    return {entries[place].day for place in wrong}
