"""Reads what a run has stored. Nothing here runs the engine."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from uuid import UUID

import msgspec
from django.db.models import Max, QuerySet

from simulation.engine.common.clock import to_tick_ms
from simulation.engine.common.events import Event, details_of, time_ms_of
from simulation.models import Checkpoint, Record, Run, Status, StoredEvent
from simulation.runs.event_text import deflated, inflated
from simulation.runs.reels import owner_of, picture_in, trace_in
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup, prepare

EVENTS_PER_QUERY = 5_000


@lru_cache(maxsize=16)
def setup_of(run_id: UUID) -> Setup:
    return prepare(Scenario.parse(_stored(run_id, "scenario")), is_stored=True)


def result_of(run: Run) -> dict[str, Any] | None:
    return _stored(run.id, "result") if run.has_ended else None


def stored_event(run: Run, event: Event) -> StoredEvent:
    sorting = {"seq": event["seq"], "level": event["level"], "kind": event["kind"], "owner": owner_of(event)}
    rest = [event["t_s"], event["subject"].removeprefix(sorting["owner"]), event["message"], details_of(event)]
    return StoredEvent(run=run, deflated=deflated(msgspec.json.encode(rest)), **sorting)


def events_in(stored: QuerySet[StoredEvent]) -> list[Event]:
    return [_event(*row) for row in stored.values_list("seq", "level", "kind", "owner", "json", "deflated")]


def events_of(run_id: UUID, after: int = 0, /, **filters: Any) -> Iterator[Event]:
    events = StoredEvent.objects.filter(run=run_id, **filters)
    while page := events_in(events.filter(seq__gt=after)[:EVENTS_PER_QUERY]):
        yield from page
        after = page[-1]["seq"]


def event_count_at(run: Run, at_ms: int | None) -> int:
    """How many events there had been by a time, found by bisection."""
    if not run.digest:
        # A branch has none until a worker has copied its parent's.
        return 0
    if at_ms is None or at_ms >= run.sim_ms:
        return run.event_count
    seqs = range(1, run.event_count + 1)
    return bisect_right(seqs, at_ms, key=lambda seq: time_ms_of(events_in(run.events.filter(seq=seq))[0]))


def scenario_of(run: Run) -> dict[str, Any]:
    """A batch scenario that gives the run again: its live actions come after those scripted for the same tick."""
    scenario = _without_nulls(_stored(run.id, "scenario"))
    applied = run.actions.filter(applied_ms__lte=run.sim_ms).values_list("applied_ms", "action")
    live = [{"at_s": (applied_ms or 0) / 1000} | action for applied_ms, action in applied]
    scenario["actions"] = sorted(scenario["actions"] + live, key=lambda action: to_tick_ms(action["at_s"]))
    if run.status == Status.CANCELLED or run.duration_s is None:
        scenario["duration_s"] = run.sim_ms / 1000
    scenario.pop("speed", None)
    return dict(scenario)


def picture_at(run: Run, at_ms: int | None = None) -> bytes | None:
    """The last picture recorded up to a time, or the newest of all, as JSON."""
    checkpoint = Checkpoint.objects.filter(run=run).values_list("sim_ms", "picture").first()
    if checkpoint is None:
        return None
    if at_ms is None or at_ms >= checkpoint[0]:
        return bytes(checkpoint[1])
    return picture_in(bytes(run.reels.filter(first_ms__lte=at_ms).latest("first_ms", "id").pictures), at_ms)


def reels_of(run: Run, part: str, from_s: float, to_s: float) -> Iterator[bytes]:
    """The `pictures` or the `places` of the reels that cover a span."""
    first_ms = run.reels.filter(first_ms__lte=from_s * 1000).aggregate(ms=Max("first_ms"))["ms"] or 0
    reels = run.reels.filter(first_ms__range=(first_ms, to_s * 1000)).order_by("first_ms", "id")
    return map(bytes, reels.values_list(part, flat=True))


def trace_of(run: Run, train: str, from_s: float, to_s: float) -> list[dict[str, Any]]:
    return trace_in(reels_of(run, "pictures", from_s, to_s), train, from_s, to_s)


def _event(seq: int, level: str, kind: str, owner: str, text: str, packed: bytes | memoryview) -> Event:
    if isinstance(rest := msgspec.json.decode(text or inflated(packed)), dict):
        return rest
    t_s, part, message, details = rest
    return {
        "seq": seq,
        "t_s": t_s,
        "level": level,
        "kind": kind,
        "subject": owner + part,
        "message": message,
        **details,
    }


def _stored(run_id: UUID, field: str) -> Any:
    text = Record.objects.values_list(field, flat=True).get(run=run_id)
    return msgspec.json.decode(text) if text else None


def _without_nulls(value: Any) -> Any:
    """Leaves the line as it is: there, null means "none" and not "the default"."""
    if isinstance(value, dict):
        return {k: v if k == "line" else _without_nulls(v) for k, v in value.items() if v is not None}
    return [_without_nulls(entry) for entry in value] if isinstance(value, list) else value
