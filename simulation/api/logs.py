"""A look at a log before it is judged, and the point map that a platform remembers."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Body, Query, Router, Status
from pydantic import BaseModel, Field

from accounts.auth import user_of
from simulation.api.runs import operator
from simulation.field import saved_maps
from simulation.field.options import ShadowOptions, platform_on
from simulation.field.point_map import PointMap
from simulation.field.preview import preview_of
from simulation.models import SavedMap
from stations import store
from stations.api.uploads import body_of_files, uploaded
from stations.documents import MOST_BYTES, read_document
from stations.sheets.archives import read_stream
from stations.spec.problems import InvalidInputError, within

MOST_LOG_BYTES = 50_000_000
LOG_AND_MAP = body_of_files("file", "map")
MAP_ROUTE = "/lines/{slug:slug}/platforms/{slug:platform}/point-map"

router = Router(tags=["Field data"])


class SignalUse(BaseModel):
    signal: str
    invert: bool
    bit: int | None


class PreviewName(BaseModel):
    name: str
    samples: list[str]
    uses: list[SignalUse] = Field(description="What it is read as, by its name or by the map.")
    guess: SignalUse | None = Field(description="What it may be. Only a map makes it so.")


class PreviewProblem(BaseModel):
    field: str
    message: str


class PreviewOut(BaseModel):
    has_tags: bool = Field(description="It has a row for each tag, and `names` are tags and not headings.")
    headings: list[str]
    columns: dict[str, str] = Field(description="The headings that hold the time, the tag, the quality and so on.")
    names: list[PreviewName]
    signals: list[str] = Field(description="Those that this platform can have.")
    door_names: dict[int, str] = Field(description="Each PSD's car and door.")
    lacking: list[str] = Field(description="What a shadow still needs.")
    remembered_map: dict[str, Any] | None
    uses_remembered_map: bool
    problems: list[PreviewProblem] = Field([], description="Why it would be refused as it stands.")
    date_orders: list[str] = Field([], description="The choices, where its dates can be read in more than one way.")
    rows: int = 0
    first_time: str | None = None
    last_time: str | None = None
    warnings: list[str] = []


class SavedMapOut(BaseModel):
    point_map: dict[str, Any]
    saved_by: str
    saved_at: datetime


@router.post("/logs/preview", auth=operator, response=PreviewOut, openapi_extra=LOG_AND_MAP)
def preview_log(request: HttpRequest, query: Query[ShadowOptions]) -> Any:
    """Takes what `POST /shadows` takes, and stores nothing."""
    return preview_of(uploaded(request, MOST_LOG_BYTES)[0], query, map_sent(request))


@router.post("/logs/point-map.yaml", auth=operator)
def write_point_map(request: HttpRequest, point_map: Body[dict[str, Any]]) -> HttpResponse:
    """Checks a point map, and gives it back as a YAML file."""
    text = saved_maps.yaml_of(PointMap.parse(point_map))
    headers = {"Content-Disposition": 'attachment; filename="point-map.yaml"'}
    return HttpResponse(text, "application/yaml; charset=utf-8", headers=headers)


@router.get(MAP_ROUTE, response=SavedMapOut)
def get_point_map(request: HttpRequest, slug: str, platform: str) -> Any:
    """The one that the platform remembers for its logs."""
    return _out(SavedMap.objects.get(line=slug, platform=platform))


@router.put(MAP_ROUTE, auth=operator, response=SavedMapOut)
def put_point_map(request: HttpRequest, slug: str, platform: str, point_map: Body[dict[str, Any]]) -> Any:
    platform_on(store.find_line(slug), platform)
    return _out(saved_maps.remember(slug, platform, PointMap.parse(point_map), user_of(request)))


@router.delete(MAP_ROUTE, auth=operator, response={204: None})
def forget_point_map(request: HttpRequest, slug: str, platform: str) -> Any:
    SavedMap.objects.get(line=slug, platform=platform).delete()
    return Status(204, None)


def map_sent(request: HttpRequest) -> PointMap | None:
    """The form field `map`, as a file or as text."""
    if request.content_type != "multipart/form-data":
        return None
    try:
        file = request.FILES.get("map")
        content = read_stream(file, MOST_BYTES) if file else request.POST.get("map", "").encode()
        return PointMap.parse(read_document(content)) if content.strip() else None
    except InvalidInputError as error:
        raise InvalidInputError(within("map", error.problems)) from None


def _out(saved: SavedMap) -> dict[str, Any]:
    return {name: getattr(saved, name) for name in SavedMapOut.model_fields}
