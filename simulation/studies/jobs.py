"""A study on the workers. One task works one part, so that a batch run never waits for a whole study.

A task that finds more parts free calls one more task before it begins. That spreads the study over every idle worker,
with a single message in the queue.
"""

import logging
from collections.abc import Callable
from functools import lru_cache
from time import monotonic
from uuid import UUID

import msgspec
from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts.models import User
from simulation.models import ENDED, Run, Status, Study, StudyCase, StudyPart
from simulation.runs import orders
from simulation.runs.lease import LEASE_END, UNLEASED
from simulation.runs.refusal import OrderRefusedError
from simulation.scenario.schema import Scenario
from simulation.studies.cases import Case, Plan, scenario_of
from simulation.studies.planning import GiveUp, parts_of, plan_of, result_of, run_cases, with_lines
from simulation.studies.schema import StudySpec

TASK_NAME = "simulation.serve_study"
RENEW_EVERY_S = 1.0

logger = logging.getLogger(__name__)


def start(given: StudySpec, user: User | None) -> Study:
    spec = with_lines(given)
    plan = plan_of(spec)
    with transaction.atomic():
        fields = {"name": spec.name, "kind": spec.kind, "document": spec.model_dump_json()}
        study = Study.objects.create(created_by=user, planned_cases=plan.count, **fields)
        StudyPart.objects.bulk_create(
            StudyPart(study=study, first_case=p[0], case_count=len(p)) for p in parts_of(plan.count, plan.together)
        )
    _enqueue(study.id)
    return study


def cancel(study_id: UUID) -> None:
    """It keeps the cases that are done, and gets a result of those."""
    with transaction.atomic():
        study = _locked(study_id).get()
        if study.has_ended:
            raise OrderRefusedError(f"The study has ended: it is {study.status}.")
        study.parts.all().delete()
    _conclude(study_id)


def open_case(study_id: UUID, number: int, user: User) -> tuple[Run, bool]:
    """The case as a recorded run, and whether that is new."""
    stored = StudyCase.objects.get(study=study_id, number=number)
    if stored.run and stored.run.status not in (Status.CANCELLED, Status.FAILED):
        return stored.run, False
    stored.run = orders.start(Scenario.parse(scenario_of(spec_of(study_id), case_in(stored.json))), user)
    stored.save(update_fields=["run"])
    return stored.run, True


def requeue_unserved() -> None:
    """The watchdog: asks again for every study that has a free part, or lacks only its result."""
    unended = Study.objects.exclude(status__in=ENDED).exclude(enqueued_at__gt=timezone.now() - orders.REQUEUE_AFTER)
    for study in unended.only("id").order_by("created_at"):
        if study.parts.filter(UNLEASED).exists() or not study.parts.exists():
            _enqueue(study.id)


def serve(study_id: UUID, ticket: int, must_stop: Callable[[], bool]) -> None:
    try:
        if part := _claim(study_id, ticket):
            _work(part, must_stop)
        if not StudyPart.objects.filter(study=study_id).exists():
            _conclude(study_id)
    except DatabaseError:
        logger.exception("Study %s lost the database; its part is done again when the lease has run out", study_id)
    except Exception as error:
        logger.exception("Study %s failed", study_id)
        StudyPart.objects.filter(study=study_id).delete()
        _end(study_id, status=Status.FAILED, error=f"{type(error).__name__}: {error}")


@lru_cache(maxsize=4)
def spec_of(study_id: UUID) -> StudySpec:
    return StudySpec.parse(msgspec.json.decode(Study.objects.values_list("document", flat=True).get(pk=study_id)))


def case_in(text: str) -> Case:
    return dict(msgspec.json.decode(text))


@lru_cache(maxsize=4)
def _plan(study_id: UUID) -> Plan:
    planned_cases = Study.objects.values_list("planned_cases", flat=True).get(pk=study_id)
    return plan_of(spec_of(study_id), is_checked=True, planned_cases=planned_cases)


def _locked(study_id: UUID) -> QuerySet[Study]:
    return Study.objects.select_for_update().defer("document", "result").filter(pk=study_id)


def _enqueue(study_id: UUID) -> None:
    study = Study.objects.filter(pk=study_id)
    study.update(ticket=F("ticket") + 1, enqueued_at=timezone.now())
    orders.send_task(TASK_NAME, "batch", str(study_id), study.values_list("ticket", flat=True).first())


def _claim(study_id: UUID, ticket: int) -> StudyPart | None:
    with transaction.atomic():
        study = _locked(study_id).first()
        free = list(study.parts.filter(UNLEASED).order_by("first_case")[:2]) if study else []
        if not (study and free):
            return None
        free[0].lease += 1
        StudyPart.objects.filter(pk=free[0].pk).update(lease=free[0].lease, lease_until=LEASE_END)
        Study.objects.filter(pk=study_id).update(status=Status.RUNNING)
    if len(free) > 1 and ticket == study.ticket:
        _enqueue(study_id)
    return free[0]


def _work(part: StudyPart, must_stop: Callable[[], bool]) -> None:
    held, renew_at = StudyPart.objects.filter(pk=part.pk, lease=part.lease), monotonic() + RENEW_EVERY_S

    def pulse() -> None:
        nonlocal renew_at
        if monotonic() >= renew_at:
            try:
                if must_stop() or not held.update(lease_until=LEASE_END):
                    raise GiveUp
            except DatabaseError:
                raise GiveUp from None
            renew_at = monotonic() + RENEW_EVERY_S

    try:
        cases = run_cases(_plan(part.study_id), range(part.first_case, part.first_case + part.case_count), pulse)
    except GiveUp:
        held.update(lease_until=None)
        return
    with transaction.atomic():
        if _locked(part.study_id).first() and held.delete()[0]:
            StudyCase.objects.bulk_create(_stored(part.study_id, case) for case in cases)
            Study.objects.filter(pk=part.study_id).update(done_cases=F("done_cases") + len(cases))


def _stored(study_id: UUID, case: Case) -> StudyCase:
    sorting = {"number": case["case"], "cell": case["cell"], "has_hazard": bool(case["hazards"])}
    return StudyCase(study_id=study_id, json=msgspec.json.encode(case).decode(), **sorting)


def _conclude(study_id: UUID) -> None:
    """Several may do it at once, and all get the same."""
    if Study.objects.filter(pk=study_id).exclude(status__in=ENDED).exists():
        cases = list(map(case_in, StudyCase.objects.filter(study=study_id).values_list("json", flat=True)))
        result = result_of(spec_of(study_id), _plan(study_id), cases)
        status = Status.FINISHED if result["cases"] == result["planned_cases"] else Status.CANCELLED
        _end(study_id, status=status, result=msgspec.json.encode(result).decode())


def _end(study_id: UUID, **fields: str) -> None:
    Study.objects.filter(pk=study_id).exclude(status__in=ENDED).update(ended_at=timezone.now(), **fields)
