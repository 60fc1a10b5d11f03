"""Imports and exports a demand. `parts.py` has the routes that read and write one."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from stations.api.uploads import body_of_files, uploaded
from stations.api.writing import author_of, engineer
from stations.demand_file import demand_file
from stations.demanding import import_demand
from stations.importers.demands import MOST_BYTES
from stations.importers.demands.options import DemandOptions
from stations.models import Line
from stations.sheets.archives import read_stream
from stations.spec import DemandSpec

router = Router(tags=["Demands"])


class DemandQuery(DemandOptions):
    preview: bool = Field(False, description="Says what would be imported, and saves nothing.")


class DemandOut(BaseModel):
    line: str
    slug: str
    stations: int
    boardings: int = Field(description="The file's total at those stations, before it is divided by the days.")
    days: float
    boardings_a_day: int
    transfers_a_day: int
    flows: int
    busiest_hour: int
    warnings: list[str]


@router.post(
    "/lines/{slug:line}/demand-imports",
    auth=engineer,
    response={200: DemandOut, 201: DemandOut},
    openapi_extra=body_of_files("file", "transfers"),
)
def import_demand_file(request: HttpRequest, line: str, query: Query[DemandQuery]) -> Any:
    """CSV or xlsx: as the body, or as the form field `file`, with any `transfers` beside it. All or nothing."""
    home = Line.objects.get(slug=line)
    content, _ = uploaded(request, MOST_BYTES)
    file = request.FILES.get("transfers") if request.content_type == "multipart/form-data" else None
    transfers = read_stream(file, MOST_BYTES) if file else None
    imported = import_demand(content, transfers, home, query, author_of(request), query.preview)
    return Status(200 if query.preview else 201, imported.summary())


@router.get("/lines/{slug:line}/demands/{slug:slug}/export")
def export_demand(request: HttpRequest, line: str, slug: str) -> HttpResponse:
    """As CSV that can be imported again."""
    demand = DemandSpec.parse(Line.objects.get(slug=line).demands.get(slug=slug).spec_data())
    disposition = content_disposition_header(True, f"{line}-{slug}.csv")
    return HttpResponse(demand_file(demand), "text/csv; charset=utf-8", headers={"Content-Disposition": disposition})
