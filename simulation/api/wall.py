"""All the shadowed platforms of a line at once."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest
from django.utils import timezone
from ninja import Router
from pydantic import BaseModel, Field

from simulation.api.alarms import AlarmOut, alarm_out, urgency
from simulation.reports import wall
from stations.models import Line

MOST_ALARMS = 500

router = Router(tags=["Field data"])


class WallOut(BaseModel):
    line: str
    platforms: int = Field(description="How many live shadows and enabled links it has.")


class Tile(BaseModel):
    platform: str
    run_id: UUID | None = Field(None, description="Of its shadow. Null until a link's worker has begun one.")
    feed: Literal["live", "stale", "waiting"] = Field(description="`waiting` has had no row yet.")
    problem: str | None = Field(description="Why it is not live, where that is known.")
    is_simulated: bool = False
    last_row: str | None = Field(None, description="Its time, as the log writes it. The rest is of that moment.")
    has_train: bool = False
    verdict: str | None = None
    psds_open: int = 0
    train_doors_open: bool = False
    unknown: list[str] = Field([], description="The signals that have no good sample.")


class WallAlarm(AlarmOut):
    run_id: UUID = Field(description="Acknowledge or shelve it there.")
    time: datetime = Field(description="When it was last raised.")


class Wall(BaseModel):
    now: datetime
    platforms: list[Tile]
    alarms: list[WallAlarm] = Field(description=f"The {MOST_ALARMS} most urgent of all that are not back to normal.")
    count: int = Field(description="Of all those alarms.")


@router.get("/walls", response=list[WallOut])
def list_walls(request: HttpRequest) -> Any:
    """The lines that have a live shadow or a link."""
    return [{"line": line, "platforms": count} for line, count in sorted(wall.watched_lines().items())]


@router.get("/walls/{slug:line}", response=Wall)
def get_wall(request: HttpRequest, line: str) -> Any:
    """Each live shadow of the line as it is now, and one list of their alarms."""
    now, feeds = (
        timezone.now(),
        {feed.pk: feed for feed in wall.live_feeds().filter(run__line=line).select_related("run")},
    )
    if not feeds:
        Line.objects.get(slug=line)
    timed = [(alarm, wall.time_of(alarm, feeds[alarm.run_id])) for alarm in wall.open_alarms(feeds.values())]
    # Each run counts from its own first row, so only the time of day can say which is the newest.
    timed.sort(key=lambda each: (urgency(each[0])[:-1], now - each[1]))
    return {
        "now": now,
        "platforms": wall.tiles_of(line, list(feeds.values()), now),
        "alarms": [alarm_out(alarm) | {"run_id": alarm.run_id, "time": time} for alarm, time in timed[:MOST_ALARMS]],
        "count": len(timed),
    }
