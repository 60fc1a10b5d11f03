"""Real platforms, held against the twin."""

from pathlib import PurePath
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from accounts.auth import user_of
from simulation.api.findings import FieldCall as FieldCall
from simulation.api.findings import Judged
from simulation.api.logs import LOG_AND_MAP, MOST_LOG_BYTES, map_sent
from simulation.api.runs import operator
from simulation.api.schemas import RunSummary, run_summary
from simulation.field import feeds, saved_maps
from simulation.field.findings import result_of
from simulation.field.options import ShadowOptions
from simulation.models import Feed
from simulation.runs.archive import events_of
from stations.api.uploads import FILE_BODY, uploaded
from stations.spec.base import Name, number

MOST_BATCH_BYTES = 2_000_000

router = Router(tags=["Field data"])


class ShadowQuery(ShadowOptions):
    name: Name = Field("", description="By default the file's, or the platform's.")
    live: bool = Field(False, description="It stays open for batches of rows, and needs no body.")
    timeout_s: float = number(60, 1, 86_400, "A live feed that posts no batch for so long is silent.")
    remember_map: bool = Field(True, description="The platform remembers the point map that comes with the log.")


class ShadowOut(Judged, RunSummary):
    platform: str
    is_simulated: bool = Field(description="The log says that it is a simulation's.")
    is_up_to_date: bool = Field(description="Every row that has come has been judged.")
    rows: int
    repeated_rows: int
    late_rows: int
    warnings: list[str] = Field(description="What was left out of the log, or taken on trust.")


class BatchOut(BaseModel):
    accepted: int
    repeated: int
    late: int = Field(description="Of the accepted ones.")


@router.post("/shadows", auth=operator, response={201: ShadowOut}, openapi_extra=LOG_AND_MAP)
def start_shadow(request: HttpRequest, query: Query[ShadowQuery]) -> Any:
    """The log is the body, or the form field `file`; a point map is the form field `map`.

    A shadow is a run, so the routes of records and alarms apply.
    """
    point_map = map_sent(request)
    has_no_rows = query.live and request.content_type == "multipart/form-data" and "file" not in request.FILES
    content, file_name = (b"", "") if has_no_rows else uploaded(request, MOST_LOG_BYTES)
    name = query.name or "".join(filter(str.isprintable, PurePath(file_name).stem))[:120]
    run = feeds.start(query, name, content, query.timeout_s if query.live else None, user_of(request), point_map)
    if point_map and query.remember_map:
        saved_maps.remember(run.line, query.platform, point_map, user_of(request))
    return Status(201, _whole(run.id))


@router.get("/shadows/{uuid:run_id}", response=ShadowOut)
def get_shadow(request: HttpRequest, run_id: UUID) -> Any:
    """Its calls and findings so far."""
    return _whole(run_id)


@router.get("/shadows/{uuid:run_id}/warnings", response=list[str])
def get_warnings(request: HttpRequest, run_id: UUID) -> Any:
    """Its `warnings` alone, which is quick however long the log."""
    return Feed.objects.get(run=run_id).warnings


@router.post("/shadows/{uuid:run_id}/rows", auth=operator, response={202: BatchOut}, openapi_extra=FILE_BODY)
def add_rows(request: HttpRequest, run_id: UUID) -> Any:
    """A batch for a live shadow: CSV with its header, or a JSON list of rows. `/runs/{id}/cancel` ends the feed."""
    return Status(202, feeds.add_batch(run_id, uploaded(request, MOST_BATCH_BYTES)[0]))


def _whole(run_id: UUID) -> dict[str, Any]:
    feed = Feed.objects.select_related("run").get(run=run_id)
    own = {
        name: getattr(feed, name)
        for name in ("platform", "is_simulated", "rows", "repeated_rows", "late_rows", "warnings")
    }
    result = result_of(events_of(run_id), feeds.clock_of(feed), feed.origin_ms)
    return run_summary(feed.run) | own | result | {"is_up_to_date": feed.run.orders_taken == feed.run.orders_given}
