from typing import Any

from django.http import HttpRequest
from ninja import Router

from stations import store
from stations.models import Line
from stations.spec import LineSpec
from stations.spec.base import Named

router = Router(tags=["Lines"])


@router.get("/lines", response=list[Named])
def list_lines(request: HttpRequest) -> Any:
    return [Named.parse(names) for names in Line.objects.values(*Named.model_fields)]


@router.get("/lines/{slug:slug}", response=LineSpec)
def get_line(request: HttpRequest, slug: str) -> Any:
    """The whole line as the admin has it now. It can stand in a scenario as its `line`."""
    return store.line_spec(Line.objects.get(slug=slug))
