"""A live feed's batches over HTTP. Their rows may build on those of other batches, which may come late or twice."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

import msgspec
import zstandard

from simulation.engine.common.reading import Reading
from simulation.field.clock import HOUR_MS, Clock
from simulation.field.forms.checks import REQUIRED
from simulation.field.forms.samples import Sample, folded
from simulation.field.log_reader import Log, read_log
from simulation.field.logs import car_types_of, hints_for
from simulation.field.options import ShadowOptions, platform_on
from simulation.field.ordering import Merged, merged
from simulation.field.point_map import PointMap
from simulation.field.saved_maps import as_written
from simulation.field.signals import values_of
from simulation.models import Feed
from simulation.models.feed import FeedBatch
from stations.spec import LineSpec

MOST_LATE_MS = HOUR_MS

_time_of = attrgetter("at_ms")


def form_of(options: ShadowOptions, point_map: PointMap | None, remembered: PointMap | None) -> dict[str, Any]:
    """The feed keeps its own copy of a map, so that one saved later does not change how it is read."""
    maps = {"point_map": point_map, "remembered": None if point_map else remembered}
    own = options.model_dump(include={*ShadowOptions.model_fields}, exclude_none=True)
    return {"options": own} | {k: as_written(v) for k, v in maps.items() if v}


def read_batch(content: bytes, line: LineSpec, feed: Feed, clock: Clock | None) -> Log:
    if not content.strip():
        return Log()
    options = ShadowOptions.parse(feed.form.get("options", {"platform": feed.platform}))
    maps = (PointMap.parse(feed.form[key]) if key in feed.form else None for key in ("point_map", "remembered"))
    hints = replace(
        hints_for(line, platform_on(line, feed.platform), options, *maps),
        is_batch=True,
        earlier_signals=_signals_of(feed),
        was_partial=FeedBatch.objects.filter(run=feed.pk).exists(),
    )
    return read_log(content, car_types_of(line), options.encoding, clock, feed.newest_ms, hints)


def laid_over(feed: Feed, known: list[Reading], log: Log) -> Merged[Reading]:
    """The known readings, made anew from the batch's first time on. They reach back to before that time."""
    from_ms, names = min(map(_time_of, log.samples)), list(dict.fromkeys([*_signals_of(feed), *log.signals]))
    readings, later = (
        [each for each in known if each.at_ms < from_ms],
        [each for each in known if each.at_ms >= from_ms],
    )
    samples = _kept_since(feed, from_ms)
    times_ms = set(map(_time_of, samples))
    samples += [_whole(each, names) for each in later if each.at_ms not in times_ms and not each.is_silence]
    ordered = merged(sorted(samples, key=_time_of), log.samples)
    before = readings[-1]._replace(is_silence=False) if readings else None
    readings += folded(ordered.readings, names, before)
    for mark in (each for each in later if each.is_silence):
        place = sum(each.at_ms <= mark.at_ms for each in readings)
        readings[place:place] = [readings[place - 1]._replace(is_silence=True), readings[place - 1]]
    keep(feed, log.samples)
    return Merged(readings, ordered.repeated, ordered.late)


def keep(feed: Feed, samples: list[Sample]) -> None:
    if samples:
        packed, last_ms = zstandard.compress(msgspec.msgpack.encode(samples)), max(map(_time_of, samples))
        FeedBatch.objects.create(run=feed.run, last_ms=last_ms, samples=packed)
        FeedBatch.objects.filter(run=feed.run, last_ms__lt=last_ms - MOST_LATE_MS).delete()


def _kept_since(feed: Feed, from_ms: int) -> list[Sample]:
    kept: list[Sample] = []
    for batch in FeedBatch.objects.filter(run=feed.run, last_ms__gte=from_ms).order_by("id"):
        samples = msgspec.msgpack.decode(zstandard.decompress(batch.samples), type=list[Sample])
        kept = merged(kept, [each for each in samples if each.at_ms >= from_ms]).readings
    return kept


def _whole(reading: Reading, names: list[str]) -> Sample:
    values = values_of(reading)
    return Sample(reading.at_ms, tuple((name, values.get(name)) for name in names))


def _signals_of(feed: Feed) -> list[str]:
    # A feed of the first release lists none, and has had those that were then required.
    return feed.signals or (list(REQUIRED[1:]) if feed.rows else [])
