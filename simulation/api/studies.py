"""Starting studies, and reading their results and cases."""

from dataclasses import asdict
from datetime import datetime
from math import inf
from typing import Any
from uuid import UUID

import msgspec
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from ninja import Body, Query, Router, Status
from pydantic import BaseModel, Field

from accounts.auth import Needs, user_of
from accounts.models import Role
from simulation import examples, models
from simulation.api.offers import Afresh, offer_for_study
from simulation.api.schemas import Paging, RunSummary, run_summary
from simulation.loading.version import engine_version
from simulation.models import Outdated, Run, Study, StudyCase
from simulation.runs.refusal import OrderRefusedError
from simulation.studies import jobs
from simulation.studies.cases import scenario_of
from simulation.studies.report import plot_of, report_of
from simulation.studies.schema import StudySpec
from simulation.studies.tables import headline, shown, tables_of
from simulation.studies.workbook import workbook_of
from simulation.workers import old_studies
from stations.documents import read_file
from stations.spec.problems import refusal, unknown

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

router = Router(tags=["Studies"])
operator = Needs(Role.OPERATOR)


class StudySummary(BaseModel):
    id: UUID
    name: str
    kind: str
    status: models.Status
    planned_cases: int
    done_cases: int
    created_by: str | None
    created_at: datetime
    ended_at: datetime | None
    error: str | None = Field(description="Why it failed.")
    afresh: Afresh | None = Field(description="Of an ended study that another version of the engine computed.")


class StudyOut(StudySummary):
    result: dict[str, Any] | None = Field(description="Once finished or cancelled: what `study --json` prints.")


class StudyPage(BaseModel):
    studies: list[StudySummary]
    count: int


class CaseQuery(Paging):
    cell: int | None = Field(None, ge=0, le=10**9, description="A place in the result's `cells` or `rows`.")
    has_hazard: bool | None = None
    highest: str = Field("", max_length=50, description="A measure: the cases with its highest samples come first.")


@router.post("/studies", auth=operator, response={201: StudyOut})
def start_study(request: HttpRequest, study: Body[StudySpec]) -> Any:
    """The body may be JSON or YAML."""
    return Status(201, _whole(jobs.start(study, user_of(request)).id))


@router.get("/studies", response=StudyPage)
def list_studies(request: HttpRequest, query: Query[Paging]) -> Any:
    """Newest first."""
    studies = Study.objects.select_related("created_by").defer("document", "result")
    return {"studies": [_summary(study) for study in studies[query.offset :][: query.limit]], "count": studies.count()}


@router.get("/study-examples")
def list_study_examples(request: HttpRequest) -> Any:
    """Studies that ship with the product. Post one's `text` to `/studies`."""
    found = ((slug, path, read_file(path)) for slug, path in examples.studies().items())
    return [
        {"slug": slug, "name": study["name"], "description": study["description"], "text": path.read_text("utf-8")}
        for slug, path, study in found
    ]


@router.get("/studies/{uuid:study_id}", response=StudyOut)
def get_study(request: HttpRequest, study_id: UUID) -> Any:
    return _whole(study_id)


@router.post("/studies/{uuid:study_id}/cancel", auth=operator, response=StudyOut)
def cancel_study(request: HttpRequest, study_id: UUID) -> Any:
    """It keeps the cases that are done, and gets a result of those."""
    if not old_studies.end(study_id, models.Status.CANCELLED):
        jobs.cancel(study_id)
    return _whole(study_id)


@router.post("/studies/{uuid:study_id}/afresh", auth=operator, response={201: StudyOut})
def run_study_afresh(request: HttpRequest, study_id: UUID) -> Any:
    """Starts a new study of this one's document, with its lines as they were. This one stays as it is."""
    return Status(201, _whole(jobs.start(jobs.spec_of(study_id), user_of(request)).id))


@router.get("/studies/{uuid:study_id}/cases")
def list_cases(request: HttpRequest, study_id: UUID, query: Query[CaseQuery]) -> Any:
    """Those that are done, in order."""
    wanted = query.model_dump(include={"cell", "has_hazard"}, exclude_none=True)
    texts = Study.objects.only("id").get(pk=study_id).cases.filter(**wanted).values_list("json", flat=True)
    if not query.highest:
        return {"cases": list(map(jobs.case_in, texts[query.offset :][: query.limit])), "count": texts.count()}
    cases = sorted(map(jobs.case_in, texts), key=lambda case: -max(case.get("samples", {}).get(query.highest, [-inf])))
    return {"cases": cases[query.offset :][: query.limit], "count": len(cases)}


@router.get("/studies/{uuid:study_id}/cases/{int:number}/scenario")
def get_case_scenario(request: HttpRequest, study_id: UUID, number: int) -> Any:
    """Running it gives the case's digest, in the version of the engine that computed the study."""
    case = jobs.case_in(StudyCase.objects.get(study=study_id, number=number).json)
    return scenario_of(jobs.spec_of(study_id), case)


@router.post(
    "/studies/{uuid:study_id}/cases/{int:number}/run", auth=operator, response={200: RunSummary, 201: RunSummary}
)
def run_case(request: HttpRequest, study_id: UUID, number: int) -> Any:
    """Records the case as a run, for replay. 200 if it has one already."""
    run, is_new = jobs.open_case(study_id, number, user_of(request))
    if is_new and not Study.objects.filter(pk=study_id, engine=engine_version()).exists():
        run.outdated = Outdated.CASE
        Run.objects.filter(pk=run.pk).update(outdated=run.outdated)
    return Status(201 if is_new else 200, run_summary(run))


@router.get("/studies/{uuid:study_id}/tables")
def get_tables(request: HttpRequest, study_id: UUID) -> Any:
    """The result as text to show, in the language of the request."""
    result = _result(study_id)
    tables = [asdict(each) | {"rows": [list(map(shown, row)) for row in each.rows]} for each in tables_of(result)]
    return {"description": result["description"], "lines": headline(result), "tables": tables}


@router.get("/studies/{uuid:study_id}/plot.svg")
def get_plot(request: HttpRequest, study_id: UUID, measure: str) -> HttpResponse:
    result = _result(study_id)
    if measure not in result.get("measures", ()):
        raise refusal("measure", unknown("measure", measure, result.get("measures", ())))
    return HttpResponse(plot_of(result, measure), content_type="image/svg+xml")


@router.get("/studies/{uuid:study_id}/report.html")
def export_report(request: HttpRequest, study_id: UUID) -> HttpResponse:
    """One page that needs nothing else."""
    result = _result(study_id)
    return _attachment(report_of(result), "text/html; charset=utf-8", result["name"], "html")


@router.get("/studies/{uuid:study_id}/report.xlsx")
def export_workbook(request: HttpRequest, study_id: UUID) -> HttpResponse:
    result = _result(study_id)
    return _attachment(workbook_of(result), XLSX, result["name"], "xlsx")


def _attachment(content: str | bytes, kind: str, name: str, ending: str) -> HttpResponse:
    file = f"{slugify(name, allow_unicode=True)[:60] or 'study'}.{ending}"
    return HttpResponse(content, kind, headers={"Content-Disposition": content_disposition_header(True, file) or ""})


def _summary(study: Study) -> dict[str, Any]:
    derived = {
        "created_by": study.created_by.username if study.created_by else None,
        "error": study.error or None,
        "afresh": offer_for_study(study),
    }
    return {name: derived[name] if name in derived else getattr(study, name) for name in StudySummary.model_fields}


def _whole(study_id: UUID) -> dict[str, Any]:
    study = Study.objects.defer("document").get(pk=study_id)
    return _summary(study) | {"result": msgspec.json.decode(study.result or "null")}


def _result(study_id: UUID) -> dict[str, Any]:
    if result := _whole(study_id)["result"]:
        return dict(result)
    raise OrderRefusedError("The study has no result yet.")
