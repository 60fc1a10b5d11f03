"""Alarms. Acknowledging or shelving one changes neither the simulation nor its digest."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Body, Query, Router
from pydantic import BaseModel, Field

from accounts.auth import Needs, user_of
from accounts.models import Role
from simulation.api.schemas import Moment
from simulation.engine.common.alarm_kinds import ALARM_KINDS, Priority
from simulation.engine.common.remedies import remedies_of, sentence_of
from simulation.models import Alarm, AlarmState, Run
from simulation.runs import alarms
from stations.spec.base import Name, Spec

router = Router(tags=["Alarms"])
ONE = "/runs/{uuid:run_id}/alarms/{int:alarm_id}"


class AlarmQuery(Moment):
    normal: bool = Field(False, description="Also those that have cleared and been acknowledged.")
    limit: int = Field(500, ge=1, le=5_000)


class Acknowledgement(Spec):
    count: int | None = Field(None, ge=1, le=10**9, description="As you saw it. 409 if it has cleared and come again.")


class Shelving(Spec):
    for_s: float = Field(ge=1, le=86_400, description="In real time.")
    reason: Name = ""


class OrderOut(BaseModel):
    do: str
    target: str
    after_s: float = Field(description="When to give it, in simulated seconds after the remedy's first order.")


class RemedyOut(BaseModel):
    label: str
    orders: list[OrderOut]


class AlarmOut(BaseModel):
    id: int
    kind: str
    subject: str
    priority: Priority
    state: AlarmState
    title: str
    cause: str
    remedy: str
    remedies: list[RemedyOut] = Field(description="The orders that suit this device and this stock, the best first.")
    count: int
    first_s: float
    last_s: float
    cleared_s: float | None = Field(description="Null while its cause lasts.")
    raised_at: datetime
    acknowledged_by: str | None
    acknowledged_at: datetime | None
    shelved_by: str | None
    shelved_until: datetime | None
    shelved_for: str | None


class AlarmPage(BaseModel):
    alarms: list[AlarmOut]
    count: int = Field(description="Of all that match.")


ANSWER: dict[str, Any] = {"auth": Needs(Role.OPERATOR), "response": AlarmOut}


@router.get("/runs/{uuid:run_id}/alarms", response=AlarmPage)
def list_alarms(request: HttpRequest, run_id: UUID, query: Query[AlarmQuery]) -> Any:
    """As they are, or were at a time: the unacknowledged first, then by priority, then the newest."""
    found = alarms.alarms_at(Run.objects.get(pk=run_id), query.at_ms)
    shown = sorted(found if query.normal else found.exclude(state=AlarmState.NORMAL), key=urgency)
    return {"alarms": [alarm_out(alarm) for alarm in shown[: query.limit]], "count": len(shown)}


@router.post(f"{ONE}/acknowledge", **ANSWER)
def acknowledge(
    request: HttpRequest,
    run_id: UUID,
    alarm_id: int,
    seen: Body[Acknowledgement] = Acknowledgement(),  # noqa: B008
) -> Any:
    return alarm_out(alarms.acknowledge(run_id, alarm_id, user_of(request), seen.count))


@router.post(f"{ONE}/shelve", **ANSWER)
def shelve(request: HttpRequest, run_id: UUID, alarm_id: int, shelving: Body[Shelving]) -> Any:
    """It is silent and out of the list until the time is up. A hazard cannot be shelved."""
    return alarm_out(alarms.shelve(run_id, alarm_id, user_of(request), shelving.for_s, shelving.reason))


@router.post(f"{ONE}/unshelve", **ANSWER)
def unshelve(request: HttpRequest, run_id: UUID, alarm_id: int) -> Any:
    return alarm_out(alarms.unshelve(run_id, alarm_id, user_of(request)))


def urgency(alarm: Alarm) -> tuple[int, int, bool, int]:
    rank = {AlarmState.ACKNOWLEDGED: 1, AlarmState.SHELVED: 2, AlarmState.NORMAL: 3}.get(AlarmState(alarm.state), 0)
    return rank, list(Priority).index(ALARM_KINDS[alarm.kind].priority), alarm.cleared_ms is not None, -alarm.last_ms


def alarm_out(alarm: Alarm) -> dict[str, Any]:
    known = ALARM_KINDS[alarm.kind]
    raised = alarm.details | {"kind": alarm.kind, "subject": alarm.subject}
    own = {name: getattr(alarm, name) or None for name in AlarmOut.model_fields if hasattr(alarm, name)}
    return own | {
        "id": alarm.number,
        "priority": known.priority,
        "title": known.title,
        "cause": alarm.message,
        "remedy": sentence_of(raised),
        "remedies": remedies_of(raised),
        "first_s": alarm.first_ms / 1000,
        "last_s": alarm.last_ms / 1000,
        "cleared_s": None if alarm.cleared_ms is None else alarm.cleared_ms / 1000,
    }
