from datetime import datetime
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, ConfigDict, Field

from simulation.api.schemas import PRINTABLE, Paging
from simulation.models import AuditEntry, Deed

router = Router(tags=["Audit"])


class AuditQuery(Paging):
    run_id: UUID | None = None
    user: str | None = Field(None, pattern=PRINTABLE)
    deed: Deed | None = None


class EntryOut(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    at: datetime
    user: str
    deed: Deed
    run_id: UUID | None = Field(description="Null for a live link, which `run_name` then names.")
    run_name: str
    sim_s: float = Field(description="The run's time when the order was stored.")
    details: dict[str, Any]


class AuditPage(BaseModel):
    entries: list[EntryOut]
    count: int = Field(description="Of all that match.")


@router.get("/audit", response=AuditPage)
def list_entries(request: HttpRequest, query: Query[AuditQuery]) -> Any:
    """All that users have done to runs, alarms and live links, newest first. No route changes it."""
    entries = AuditEntry.objects.filter(**query.model_dump(include={"run_id", "user", "deed"}, exclude_none=True))
    return {"entries": list(entries[query.offset :][: query.limit]), "count": entries.count()}
