"""The parts of a line, and the car types, one at a time. All have the same routes."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from inspect import signature
from typing import Any

from django.db.models import RestrictedError
from django.http import HttpRequest
from ninja import Body, Query, Router, Status
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from stations import building, history, store
from stations.api.writing import at_slug, author_of, engineer, refuse_if_taken
from stations.demanding import save_demand
from stations.models import Balise, CarType, Crossing, Demand, Line, PointMachine, Slip, Station, Timetable, Track
from stations.spec.base import Spec
from stations.timetabling import save_timetable

router = Router()


class Building(BaseModel):
    unfinished: bool = Field(False, description="Also takes a change after which the line cannot run.")


@dataclass(frozen=True, slots=True)
class Kind:
    model: Any
    path: str
    tag: str
    save: Callable[[Any, Any], None]

    def rows(self, line: str | None) -> Any:
        return self.model.objects.filter(line=_line_of(line)) if line else self.model.objects.all()

    def read(self, row: Any) -> Spec:
        spec: Spec = self.model.spec_class.parse(row.spec_data())
        return spec


def _line_of(slug: str | None) -> Line | None:
    return Line.objects.get(slug=slug) if slug else None


def _without_line(view: Callable[..., Any]) -> Callable[..., Any]:
    def bare(request: HttpRequest, **given: Any) -> Any:
        return view(request, None, **given)

    own = signature(view)
    kept = [parameter for name, parameter in own.parameters.items() if name != "line"]
    vars(bare).update(__signature__=own.replace(parameters=kept))
    bare.__doc__ = view.__doc__
    return bare


@contextmanager
def _changing(request: HttpRequest, slug: str | None, query: Building) -> Iterator[Line | None]:
    line = _line_of(slug)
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
    name, one = kind.model._meta.model_name, kind.path + "/{slug:slug}"

    def route(method: str, verb: str, path: str, response: Any) -> Any:
        guard: dict[str, Any] = {} if method == "GET" else {"auth": engineer}
        names: dict[str, Any] = {"operation_id": f"{verb}_{name}", "url_name": f"{verb}_{name}", "tags": [kind.tag]}
        add = router.api_operation([method], path, response=response, summary=verb.capitalize(), **names, **guard)
        return lambda view: add(_without_line(view) if kind.model is CarType else view)

    def list_all(request: HttpRequest, line: str) -> Any:
        return [kind.read(row) for row in kind.rows(line)]

    def get(request: HttpRequest, line: str, slug: str) -> Any:
        return kind.read(kind.rows(line).get(slug=slug))

    def add(request: HttpRequest, line: str, part: Body[spec], query: Query[Building]) -> Any:
        with _changing(request, line, query) as home:
            refuse_if_taken(kind.rows(line).filter(slug=part.slug).exists(), part.slug)
            kind.save(home, part)
        return Status(201, get(request, line, part.slug))

    def put(request: HttpRequest, line: str, slug: str, part: Body[dict[str, Any]], query: Query[Building]) -> Any:
        """Adds or replaces it. What the body leaves out gets its default."""
        with _changing(request, line, query) as home:
            kind.save(home, at_slug(spec, slug, part))
        return get(request, line, slug)

    def patch(request: HttpRequest, line: str, slug: str, part: Body[dict[str, Any]], query: Query[Building]) -> Any:
        """Changes only the fields that the body has."""
        with _changing(request, line, query) as home:
            kind.save(home, at_slug(spec, slug, part, dict(get(request, line, slug))))
        return get(request, line, slug)

    def delete(request: HttpRequest, line: str, slug: str, query: Query[Building]) -> Any:
        with _changing(request, line, query):
            kind.rows(line).get(slug=slug).delete()
        return Status(204, None)

    route("GET", "list", kind.path, list[spec])(list_all)
    route("POST", "add", kind.path, {201: spec})(add)
    route("GET", "get", one, spec)(get)
    route("PUT", "put", one, spec)(put)
    route("PATCH", "patch", one, spec)(patch)
    route("DELETE", "delete", one, {204: None})(delete)


_add_routes(Kind(Station, "/lines/{slug:line}/stations", "Stations", store.save_station))
_add_routes(Kind(Track, "/lines/{slug:line}/tracks", "Tracks", store.save_track))
for _model, _path in ((Balise, "balises"), (PointMachine, "points"), (Slip, "slips"), (Crossing, "crossings")):
    _add_routes(Kind(_model, f"/lines/{{slug:line}}/{_path}", "Tracks", partial(store.save_part, _model)))
_add_routes(Kind(Timetable, "/lines/{slug:line}/timetables", "Timetables", save_timetable))
_add_routes(Kind(Demand, "/lines/{slug:line}/demands", "Demands", save_demand))
_add_routes(Kind(CarType, "/car-types", "Car types", lambda _, spec: store.save_car_type(spec)))
