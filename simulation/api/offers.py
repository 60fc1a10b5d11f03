"""The offer to run afresh what another version of the engine computed."""

from pydantic import BaseModel, Field

from simulation.loading.version import engine_version
from simulation.models import Outdated, Run, Study, StudyCase
from simulation.workers.old_studies import MAY_DIFFER

PREFIX = "/api/v1"


class Afresh(BaseModel):
    reason: str
    url: str = Field(description="POST here to start a new run or study with this version of the engine.")


def offer_for_run(run: Run) -> Afresh | None:
    if not run.outdated:
        return None
    path = f"runs/{run.id}"
    if run.outdated == Outdated.CASE:
        study_id = StudyCase.objects.filter(run=run).values_list("study", flat=True).first()
        if study_id is None:
            return None
        path = f"studies/{study_id}"
    return Afresh(reason=Outdated(run.outdated).label, url=f"{PREFIX}/{path}/afresh")


def offer_for_study(study: Study) -> Afresh | None:
    if study.engine == engine_version() or not study.has_ended:
        return None
    return Afresh(reason=study.error or MAY_DIFFER, url=f"{PREFIX}/studies/{study.id}/afresh")
