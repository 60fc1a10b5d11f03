"""A line's stations and tracks, and the car types, one at a time. The three have the same routes."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

from django.db.models import RestrictedError
from django.http import HttpRequest
from ninja import Body, Path, Query, Router, Status
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from stations import building, history, store
from stations.api.writing import at_slug, author_of, engineer, refuse_if_taken
from stations.models import CarType, Line, Station, Track
from stations.spec.base import Spec

router = Router()


class OnLine(BaseModel):
    line: str = Field(pattern=r"^[\w-]+$")


class OnNoLine(BaseModel):
    pass


class Building(BaseModel):
    unfinished: bool = Field(False, description="Also takes a change after which the line cannot run.")


@dataclass(frozen=True, slots=True)
class Kind:
    model: Any
    path: str
    tag: str
    save: Callable[[Any, Any], None]

    def rows(self, owner: BaseModel) -> Any:
        line = _line_of(owner)
        return self.model.objects.filter(line=line) if line else self.model.objects.all()

    def read(self, row: Any) -> Spec:
        spec: Spec = self.model.spec_class.parse(row.spec_data())
        return spec


def _line_of(owner: BaseModel) -> Line | None:
    return Line.objects.get(slug=owner.line) if isinstance(owner, OnLine) else None


@contextmanager
def _changing(request: HttpRequest, owner: BaseModel, query: Building) -> Iterator[Line | None]:
    line = _line_of(owner)
    guard: AbstractContextManager[None] = (
        building.keeping_sound(line) if line and not query.unfinished else nullcontext()
    )
    try:
        with history.recorded(author_of(request), [line.slug] if line else []), guard:
            yield line
    except RestrictedError as error:
        users = ", ".join(sorted({str(row) for row in error.restricted_objects})[:5])
        raise HttpError(409, f"It is still in use by: {users}.") from None


def _add_routes(kind: Kind) -> None:
    spec: Any = kind.model.spec_class
    where: Any = OnNoLine if kind.model is CarType else OnLine
    name, one = kind.model._meta.model_name, kind.path + "/{slug:slug}"

    def route(method: str, verb: str, path: str, response: Any) -> Any:
        guard: dict[str, Any] = {} if method == "GET" else {"auth": engineer}
        names = {"operation_id": f"{verb}_{name}", "url_name": f"{verb}_{name}", "tags": [kind.tag]}
        return router.api_operation([method], path, response=response, summary=verb.capitalize(), **names, **guard)

    def list_all(request: HttpRequest, owner: Path[where]) -> Any:
        return [kind.read(row) for row in kind.rows(owner)]

    def get(request: HttpRequest, owner: Path[where], slug: str) -> Any:
        return kind.read(kind.rows(owner).get(slug=slug))

    def add(request: HttpRequest, owner: Path[where], part: Body[spec], query: Query[Building]) -> Any:
        with _changing(request, owner, query) as line:
            refuse_if_taken(kind.rows(owner).filter(slug=part.slug).exists(), part.slug)
            kind.save(line, part)
        return Status(201, get(request, owner, part.slug))

    def put(
        request: HttpRequest, owner: Path[where], slug: str, part: Body[dict[str, Any]], query: Query[Building]
    ) -> Any:
        """Adds or replaces it. What the body leaves out gets its default."""
        with _changing(request, owner, query) as line:
            kind.save(line, at_slug(spec, slug, part))
        return get(request, owner, slug)

    def patch(
        request: HttpRequest, owner: Path[where], slug: str, part: Body[dict[str, Any]], query: Query[Building]
    ) -> Any:
        """Changes only the fields that the body has."""
        with _changing(request, owner, query) as line:
            kind.save(line, at_slug(spec, slug, part, dict(get(request, owner, slug))))
        return get(request, owner, slug)

    def delete(request: HttpRequest, owner: Path[where], slug: str, query: Query[Building]) -> Any:
        with _changing(request, owner, query):
            kind.rows(owner).get(slug=slug).delete()
        return Status(204, None)

    route("GET", "list", kind.path, list[spec])(list_all)
    route("POST", "add", kind.path, {201: spec})(add)
    route("GET", "get", one, spec)(get)
    route("PUT", "put", one, spec)(put)
    route("PATCH", "patch", one, spec)(patch)
    route("DELETE", "delete", one, {204: None})(delete)


_add_routes(Kind(Station, "/lines/{slug:line}/stations", "Stations", store.save_station))
_add_routes(Kind(Track, "/lines/{slug:line}/tracks", "Tracks", store.save_track))
_add_routes(Kind(CarType, "/car-types", "Car types", lambda _, spec: store.save_car_type(spec)))
