"""Which platforms and doors are getting worse."""

from typing import Any

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from ninja import Query, Router, Status

from accounts.auth import user_of
from simulation.api.health_schemas import (
    DayOut,
    DoorQuery,
    LineOut,
    PlatformHealth,
    Ranked,
    RepairIn,
    RepairOut,
    Source,
)
from simulation.api.studies import XLSX
from simulation.health import stored, upkeep
from simulation.health.report import chart_of, worst_first
from simulation.health.workbook import workbook_of
from stations.api.writing import engineer
from stations.models import Line
from stations.spec.problems import refusal

PLATFORM = "/health/{slug:line}/{slug:platform}"

router = Router(tags=["Door health"])


@router.get("/health", response=list[LineOut])
def list_lines(request: HttpRequest) -> Any:
    """The lines that have health figures."""
    return list(stored.with_figures().values("line").annotate(platforms=Count("slug", distinct=True)).order_by("line"))


@router.get("/health/{slug:line}", response=list[Ranked])
def rank_platforms(request: HttpRequest, line: str) -> Any:
    """Worst first, each with its worst doors. A platform's simulated figures are an entry of their own."""
    _check_known(line)
    return stored.ranking(line)


@router.get("/health/{slug:line}/report.xlsx")
def export_line_health(request: HttpRequest, line: str) -> HttpResponse:
    """Every platform and door of the line."""
    _check_known(line)
    reports = [stored.whole_report(own, stored.standing(own), own.repairs.all()) for own in stored.platforms_of(line)]
    return _attachment(workbook_of(sorted(reports, key=worst_first)), line)


@router.get(PLATFORM, response=PlatformHealth)
def get_platform_health(request: HttpRequest, line: str, platform: str, query: Query[Source]) -> Any:
    """With all its doors, worst first."""
    own = stored.find(line, platform, query.simulated)
    report = stored.whole_report(own, stored.standing(own), own.repairs.all())
    return report | {"logs": stored.logs_of(own)}


@router.get(f"{PLATFORM}/days", response=list[DayOut])
def list_days(request: HttpRequest, line: str, platform: str, query: Query[DoorQuery]) -> Any:
    """A door's figures by day, with its baseline and its neighbours'."""
    standing = stored.standing(stored.find(line, platform, query.simulated))
    if query.door and query.door > (standing.doors.closings.shape[1] if standing.doors else 0):
        raise refusal("door", "is in none of this platform's logs")
    return chart_of(standing, query.door)


@router.get(f"{PLATFORM}/report.xlsx")
def export_platform_health(request: HttpRequest, line: str, platform: str, query: Query[Source]) -> HttpResponse:
    """With each door's figures by day."""
    own = stored.find(line, platform, query.simulated)
    report = stored.whole_report(own, standing := stored.standing(own), own.repairs.all())
    return _attachment(workbook_of([report], standing), f"{platform}{'-simulated' * own.is_simulated}")


@router.post(f"{PLATFORM}/repairs", auth=engineer, response={201: RepairOut})
def note_repair(request: HttpRequest, line: str, platform: str, query: Query[Source], body: RepairIn) -> Any:
    """Starts a new baseline for a door, or for the platform and all its doors."""
    own = stored.find(line, platform, query.simulated)
    repair = upkeep.note_repair(own, body.door, body.day, body.note, user_of(request))
    return Status(201, stored.repair_report(repair, own))


@router.delete("/repairs/{int:repair_id}", auth=engineer, response={204: None})
def delete_repair(request: HttpRequest, repair_id: int) -> Any:
    """The baseline before it holds again."""
    upkeep.delete_repair(repair_id, user_of(request))
    return Status(204, None)


@router.delete("/health-logs/{int:log_id}", auth=engineer, response={204: None})
def remove_log(request: HttpRequest, log_id: int) -> Any:
    """Takes a log's calls out of the figures, as after an upload to the wrong platform. Its run stays."""
    upkeep.remove_log(log_id, user_of(request))
    return Status(204, None)


def _check_known(line: str) -> None:
    if not stored.with_figures().filter(line=line).exists():
        Line.objects.get(slug=line)


def _attachment(content: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{name}-door-health.xlsx") or ""
    return HttpResponse(content, XLSX, headers={"Content-Disposition": disposition})
