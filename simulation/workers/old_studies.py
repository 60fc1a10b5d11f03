"""A study that another version of the engine began. Its cases are kept, and never mixed with this version's."""

import logging
from typing import Any
from uuid import UUID

import msgspec
from django.db import transaction
from django.utils import timezone

from simulation.loading.version import engine_version
from simulation.models import ENDED, Status, Study
from simulation.studies import jobs
from simulation.studies.planning import plan_of, result_of

CANNOT_GO_ON = "Another version of the engine began this study, so it cannot go on. Its finished cases are kept."
MAY_DIFFER = "Another version of the engine computed this study. A case that is replayed now may differ from it."

logger = logging.getLogger(__name__)


def end(study_id: UUID, status: Status = Status.FAILED) -> bool:
    """Ends the study if it is such a one and unfinished. Returns whether it was."""
    unended = Study.objects.filter(pk=study_id).exclude(status__in=ENDED).exclude(engine=engine_version())
    study = unended.defer("document").first()
    if study is None:
        return False
    result = _result(study)
    if result and not study.done_cases:
        # There is nothing to mix, and its parts still fit.
        unended.update(engine=engine_version())
        return False
    if result and study.done_cases == study.planned_cases:
        status = Status.FINISHED
    with transaction.atomic():
        unended.update(
            status=status,
            error=CANNOT_GO_ON if status == Status.FAILED else "",
            result=msgspec.json.encode(result).decode() if result else "",
            ended_at=timezone.now(),
        )
        study.parts.all().delete()
    return True


def _result(study: Study) -> dict[str, Any] | None:
    """Of the cases that are done. None if this version would number them otherwise, and so mislabel them."""
    cases = list(map(jobs.case_in, study.cases.values_list("json", flat=True)))
    try:
        spec = jobs.spec_of(study.id)
        plan = plan_of(spec, is_checked=True, planned_cases=study.planned_cases)
        is_alike = plan.count == study.planned_cases and all(
            plan.case(case["case"])[key] == case[key] for case in cases for key in ("cell", "scenario", "settings")
        )
        return result_of(spec, plan, cases) if is_alike else None
    except Exception:
        # This version refuses the study, or sums up something that the cases did not note. It must still end.
        logger.exception("Study %s gets no result", study.id)
        return None
