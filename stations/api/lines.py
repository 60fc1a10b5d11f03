"""Whole lines: reading, writing, importing and exporting."""

from datetime import datetime
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from ninja import Body, Query, Router, Status
from pydantic import BaseModel, ConfigDict, Field

from stations import building, history, store
from stations.api.uploads import FILE_BODY, uploaded
from stations.api.writing import at_slug, author_of, engineer, refuse_if_taken
from stations.importers import Imported, checked, read_line
from stations.importers.options import ImportOptions
from stations.importing import import_line
from stations.line_file import line_file
from stations.models import Change, Line
from stations.spec import LineSpec
from stations.spec.advice import line_warnings
from stations.spec.base import Named

MOST_CHANGES = 500

router = Router(tags=["Lines"])


class ImportQuery(ImportOptions):
    preview: bool = Field(False, description="Says what would be imported, and saves nothing.")


class ImportOut(BaseModel):
    slug: str
    name: str
    stations: int
    length_m: int = Field(description="From the first station to the last, or once round a loop.")
    loop: bool
    services: list[str]
    timetables: list[str]
    demands: list[str]
    trips: int
    run_time_s: float | None = Field(description="The sum of a station list's run times.")
    warnings: list[str]


class Checks(BaseModel):
    problems: list[str] = Field(description="With any, the line cannot run.")
    warnings: list[str]


class ChangeOut(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    at: datetime
    user: str
    means: str
    differences: list[dict[str, Any]]


@router.get("/lines", response=list[Named])
def list_lines(request: HttpRequest) -> Any:
    return [Named.parse(names) for names in Line.objects.values(*Named.model_fields)]


@router.post("/lines", auth=engineer, response={201: ImportOut})
def add_line(request: HttpRequest, line: Body[LineSpec]) -> Any:
    """The body is a line file, as YAML or JSON."""
    refuse_if_taken(Line.objects.filter(slug=line.slug).exists(), line.slug)
    return Status(201, _save(request, line, ImportOptions()))


@router.get("/lines/{slug:slug}", response=LineSpec)
def get_line(request: HttpRequest, slug: str) -> Any:
    """The whole line as the admin has it now. It can stand in a scenario as its `line`."""
    return store.line_spec(Line.objects.get(slug=slug))


@router.put("/lines/{slug:slug}", auth=engineer, response=ImportOut)
def put_line(request: HttpRequest, slug: str, line: Body[dict[str, Any]], replace_car_types: bool = False) -> Any:
    """Adds or replaces it."""
    options = ImportOptions(replace=True, replace_car_types=replace_car_types)
    return _save(request, at_slug(LineSpec, slug, line), options)


@router.delete("/lines/{slug:slug}", auth=engineer, response={204: None})
def delete_line(request: HttpRequest, slug: str) -> Any:
    """Its stored runs and its history stay."""
    with history.recorded(author_of(request)):
        Line.objects.get(slug=slug).delete()
    return Status(204, None)


@router.get("/lines/{slug:slug}/export")
def export_line(request: HttpRequest, slug: str) -> HttpResponse:
    """As a line file."""
    return download(Line.objects.get(slug=slug))


@router.get("/lines/{slug:slug}/checks", response=Checks)
def check_line(request: HttpRequest, slug: str) -> Any:
    line = Line.objects.get(slug=slug)
    problems = [str(problem) for problem in building.problems_of(line)]
    return {"problems": problems, "warnings": [] if problems else line_warnings(store.line_spec(line))}


@router.get("/lines/{slug:slug}/history", response=list[ChangeOut])
def list_changes(request: HttpRequest, slug: str) -> Any:
    """The newest 500, also of a line that has been deleted."""
    return list(Change.objects.filter(line=slug)[:MOST_CHANGES])


@router.post("/imports", auth=engineer, response={200: ImportOut, 201: ImportOut}, openapi_extra=FILE_BODY)
def import_file(request: HttpRequest, query: Query[ImportQuery]) -> Any:
    """A line file, a station list or a GTFS zip: as the body, or as the form field `file`. All or nothing."""
    imported = import_line(partial(read_line, *uploaded(request)), query, author_of(request), query.preview)
    return Status(200 if query.preview else 201, imported.summary())


def download(line: Line) -> HttpResponse:
    disposition = content_disposition_header(True, f"{line.slug}.yaml")
    return HttpResponse(
        line_file(store.line_spec(line)),
        "application/yaml; charset=utf-8",
        headers={"Content-Disposition": disposition},
    )


def _save(request: HttpRequest, line: LineSpec, options: ImportOptions) -> dict[str, Any]:
    return import_line(lambda _, stock: checked(Imported(line), stock), options, author_of(request), False).summary()
