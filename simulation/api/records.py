"""What a run has stored."""

from typing import Any
from uuid import UUID

import msgspec
from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from simulation.api.schemas import EventPage, EventQuery, Moment, TraceQuery
from simulation.models import Run
from simulation.reports.layout import layout_of
from simulation.runs.archive import events_in, scenario_of, setup_of, trace_of
from simulation.streaming.frames import stored_frame

router = Router(tags=["Records"])


@router.get("/runs/{uuid:run_id}/events", response=EventPage)
def list_events(request: HttpRequest, run_id: UUID, query: Query[EventQuery]) -> Any:
    """In the order in which they happened."""
    limit, newest = query.limit, query.newest
    filters = {"kind__in": query.kind, "level__in": query.level, "owner__in": query.owner, "seq__lte": query.up_to}
    wanted = {name: value for name, value in filters.items() if value not in (None, [])}
    stored = Run.objects.get(pk=run_id).events.filter(seq__gt=query.after, **wanted)
    found = events_in(stored.order_by("-seq" if newest else "seq")[: limit + 1])
    events = found[:limit]
    if newest:
        return {"events": events[::-1], "next_after": None}
    return {"events": events, "next_after": events[-1]["seq"] if len(found) > limit else None}


@router.get("/runs/{uuid:run_id}/scenario")
def get_scenario(request: HttpRequest, run_id: UUID) -> Any:
    """With the line as it was, the end time and the live actions. Running it gives the same digest."""
    return scenario_of(Run.objects.get(pk=run_id))


@router.get("/runs/{uuid:run_id}/layout")
def get_layout(request: HttpRequest, run_id: UUID) -> Any:
    """What does not change during the run: platforms, paths and car types, with the options applied."""
    return layout_of(setup_of(run_id))


@router.get("/runs/{uuid:run_id}/frame")
def get_frame(request: HttpRequest, run_id: UUID, query: Query[Moment]) -> HttpResponse:
    """The last recorded frame up to a time, or the newest. The record trails a running run by up to 5 s."""
    frame = stored_frame(Run.objects.get(pk=run_id), query.at_ms)
    return HttpResponse(frame, content_type="application/json")


@router.get("/runs/{uuid:run_id}/trace")
def get_trace(request: HttpRequest, run_id: UUID, query: Query[TraceQuery]) -> HttpResponse:
    """One train's part of each recorded frame in a span of time, with the platform that it is alongside."""
    samples = trace_of(Run.objects.get(pk=run_id), query.train, query.to_s - query.span_s, query.to_s)
    return HttpResponse(msgspec.json.encode(samples), content_type="application/json")
