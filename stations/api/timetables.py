"""Imports a timetable. `parts.py` has the routes that read and write one."""

from typing import Any

from django.http import HttpRequest
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from stations.api.uploads import FILE_BODY, uploaded
from stations.api.writing import author_of, engineer
from stations.importers.timetables import MOST_BYTES
from stations.importers.timetables.options import TimetableOptions
from stations.models import Line
from stations.timetabling import import_timetable

router = Router(tags=["Timetables"])


class TimetableQuery(TimetableOptions):
    preview: bool = Field(False, description="Says what would be imported, and saves nothing.")


class TimetableOut(BaseModel):
    line: str
    slug: str
    trips: int
    trains: int
    services: dict[str, int] = Field(description="The trips of each.")
    first: str = Field(description="The first departure.")
    last: str = Field(description="The last departure.")
    warnings: list[str]


@router.post(
    "/lines/{slug:line}/timetable-imports",
    auth=engineer,
    response={200: TimetableOut, 201: TimetableOut},
    openapi_extra=FILE_BODY,
)
def import_timetable_file(request: HttpRequest, line: str, query: Query[TimetableQuery]) -> Any:
    """CSV or xlsx: as the body, or as the form field `file`. All or nothing."""
    home = Line.objects.get(slug=line)
    imported = import_timetable(uploaded(request, MOST_BYTES)[0], home, query, author_of(request), query.preview)
    return Status(200 if query.preview else 201, imported.summary())
