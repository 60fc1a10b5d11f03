"""The live shadows of a line, each at a glance."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Any

import msgspec
from django.db.models import Count, QuerySet

from simulation.field.clock import Kind
from simulation.models import ENDED, Alarm, AlarmState, Checkpoint, Feed, Link

# Rows that have waited so long for a worker leave a picture that is no longer the present.
MOST_UNJUDGED_MS = 10_000
UNJUDGED = "Its rows are waiting for a worker."


def live_feeds() -> QuerySet[Feed]:
    return Feed.objects.filter(timeout_s__isnull=False).exclude(run__status__in=ENDED)


def watched_lines() -> dict[str, int]:
    """How many tiles each line's wall has."""
    counts = dict(live_feeds().values_list("run__line").annotate(Count("pk")))
    for link in _links().exclude(run__feed__in=live_feeds()):
        counts[link.line_slug] = counts.get(link.line_slug, 0) + 1
    return counts


def tiles_of(line: str, feeds: list[Feed], now: datetime) -> list[dict[str, Any]]:
    """One for each live feed, and for each link that has yet to begin one."""
    links = list(_links().filter(line_slug=line))
    by_run = {link.run_id: link for link in links}
    saved = Checkpoint.objects.filter(run__in=[feed.pk for feed in feeds]).values_list("run", "sim_ms", "picture")
    pictures = {run: (sim_ms, msgspec.json.decode(picture)) for run, sim_ms, picture in saved}
    tiles = [_tile(feed, by_run.get(feed.pk), *pictures.get(feed.pk, (0, {})), now) for feed in feeds]
    fed = {feed.pk for feed in feeds}
    return tiles + [
        {"platform": link.platform_slug, "feed": "waiting", "problem": link.problem or None}
        for link in links
        if link.run_id not in fed
    ]


def open_alarms(feeds: Iterable[Feed]) -> QuerySet[Alarm]:
    return Alarm.objects.filter(run__in=[feed.pk for feed in feeds], until_ms=None).exclude(state=AlarmState.NORMAL)


def time_of(alarm: Alarm, feed: Feed) -> datetime:
    """By the feed's own clock where that names its zone, and else when the twin raised it."""
    # One from yesterday's run stands at the start of today's.
    if feed.clock != Kind.ZONED or not alarm.last_ms:
        return alarm.raised_at
    return datetime.fromtimestamp((feed.origin_ms + alarm.last_ms) / 1000, UTC)


def _links() -> QuerySet[Link]:
    return Link.objects.filter(is_enabled=True).defer("point_map", "sealed")


def _tile(feed: Feed, link: Link | None, judged_ms: int, picture: dict[str, Any], now: datetime) -> dict[str, Any]:
    tile: dict[str, Any] = {"platform": feed.platform, "run_id": feed.pk, "is_simulated": feed.is_simulated}
    problem = link.problem if link and not link.is_connected else ""
    # A link that has never connected has only the mark of its gap.
    if not feed.rows:
        return tile | {"feed": "waiting", "problem": problem or None}
    field, state = picture.get("field", {}), picture.get("platforms", {}).get(feed.platform)
    is_silent = feed.silent_at is None or feed.silent_at <= now or field.get("is_silent") or problem
    if not is_silent and (not field.get("time") or _waits_for_a_worker(feed, judged_ms, now)):
        problem = UNJUDGED
    tile |= {
        "feed": "stale" if is_silent or problem else "live",
        "problem": problem or None,
        "last_row": field.get("time"),
    }
    if not (state and field.get("time")):
        return tile
    train = picture["trains"].get(state["train"])
    return tile | {
        "has_train": train is not None,
        "verdict": state["verdict"],
        "psds_open": sum(map(bool, state["psds"]["open_percent"])),
        "train_doors_open": train is not None and any(any(side["open_percent"]) for side in train["doors"].values()),
        "unknown": state.get("unknown", []),
    }


def _waits_for_a_worker(feed: Feed, judged_ms: int, now: datetime) -> bool:
    if feed.run.orders_taken == feed.run.orders_given or not (feed.silent_at and feed.timeout_s):
        return False
    came_at = feed.silent_at - timedelta(seconds=feed.timeout_s)
    # After a quiet spell the newest row is far ahead of the picture for a moment, and that is no lag.
    behind_ms = (feed.newest_ms or 0) - feed.origin_ms - judged_ms - feed.timeout_s * 1000
    return max(behind_ms, (now - came_at) / timedelta(milliseconds=1)) > MOST_UNJUDGED_MS
