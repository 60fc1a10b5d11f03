"""Stored readings: MessagePack, compressed with Zstandard. A reading is the list of its fields, in their order."""

from collections.abc import Iterable, Iterator
from itertools import islice

import msgspec
import zstandard

from simulation.engine.common.reading import Reading
from simulation.models import FeedPage, Run

READINGS_PER_PAGE = 500


def packed(readings: list[Reading] | dict[str, list[Reading]]) -> bytes:
    return zstandard.compress(msgspec.msgpack.encode(readings))


def feed_pages(run: Run, start: int, readings: list[Reading]) -> Iterator[FeedPage]:
    for first in range(0, len(readings), READINGS_PER_PAGE):
        page = readings[first : first + READINGS_PER_PAGE]
        stop = start + first + len(page)
        yield FeedPage(run=run, start=start + first, stop=stop, last_ms=page[-1].at_ms, readings=packed(page))


def readings_in(pages: Iterable[FeedPage]) -> Iterator[Reading]:
    for page in pages:
        yield from msgspec.msgpack.decode(zstandard.decompress(page.readings), type=list[Reading])


def feed_readings(run: Run, start: int, stop: int) -> list[Reading]:
    pages = list(run.feed_pages.filter(stop__gt=start, start__lt=stop))
    return list(islice(readings_in(pages), start - pages[0].start, stop - pages[0].start)) if pages else []


def logged_up_to(page: bytes, at_ms: int) -> bytes:
    """A simulated run's page without the readings after a time."""
    by_platform = msgspec.msgpack.decode(zstandard.decompress(page), type=dict[str, list[Reading]])
    return packed({slug: [each for each in own if each.at_ms <= at_ms] for slug, own in by_platform.items()})


def logged_readings(run: Run, platform: str) -> Iterator[Reading]:
    """Of a simulated run, whose pages hold the readings of each platform."""
    for page in run.signal_pages.order_by("id").values_list("readings", flat=True).iterator(100):
        by_platform = msgspec.msgpack.decode(zstandard.decompress(page), type=dict[str, msgspec.Raw])
        if platform in by_platform:
            yield from msgspec.msgpack.decode(by_platform[platform], type=list[Reading])
