"""From a study to its cases, and from those to its result. The command line and the workers share all of it."""

from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from simulation.runs.lookup import setup_for
from simulation.studies.campaign.plan import Campaign
from simulation.studies.cases import Case, Plan, Pulse
from simulation.studies.fault_matrix import FaultMatrix
from simulation.studies.headway import HeadwaySearch
from simulation.studies.schema import Kind, StudySpec
from simulation.studies.sweep import Sweep
from stations.spec import InvalidInputError
from stations.spec.problems import within

MOST_CASES_IN_A_PART = 100
PARTS_WANTED = 200
# More would keep other cores idle, to save one run in ten or less.
MOST_KEPT_TOGETHER = 10
MOST_ERRORS_SHOWN = 20
CHECKED_PLANS: dict[Kind, type[Sweep | HeadwaySearch | Campaign]] = {
    Kind.SWEEP: Sweep,
    Kind.HEADWAY: HeadwaySearch,
    Kind.CAMPAIGN: Campaign,
}


class GiveUp(BaseException):
    """Raised by a pulse. It is no `Exception`, so that it does not pass for a fault of the case."""


def with_lines(study: StudySpec) -> StudySpec:
    """Writes each line in place, as the admin now has it. Raises InvalidInputError."""
    found = []
    for place, scenario in study.bases.items():
        try:
            found.append(setup_for(scenario).scenario)
        except InvalidInputError as error:
            raise InvalidInputError(within(place, error.problems)) from None
    return study.model_copy(update={"scenario": found[0]} if study.scenario else {"scenarios": tuple(found)})


def plan_of(study: StudySpec, is_checked: bool = False, planned_cases: int | None = None) -> Plan:
    """`planned_cases` are those of a stored study. Raises InvalidInputError."""
    if study.kind is Kind.FAULT_MATRIX:
        return FaultMatrix(study, planned_cases)
    plan = CHECKED_PLANS[study.kind](study)
    if not is_checked:
        plan.check()
    return plan


def parts_of(count: int, together: int = 1) -> list[range]:
    size = max(1, min(MOST_CASES_IN_A_PART, count // PARTS_WANTED))
    if together <= MOST_KEPT_TOGETHER:
        size = together * max(1, size // together)
    return [range(first, min(count, first + size)) for first in range(0, count, size)]


def run_cases(plan: Plan, numbers: Iterable[int], pulse: Pulse = lambda: None) -> list[Case]:
    """A case in which the engine fails keeps what reproduces it, and stops no other."""
    cases = []
    for number in numbers:
        try:
            found = plan.run(number, pulse)
        except Exception as error:
            found = {"error": f"{type(error).__name__}: {error}", "digest": "", "hazards": [], "alarms": []}
        cases.append(plan.case(number) | found)
    return cases


def result_of(study: StudySpec, plan: Plan, cases: list[Case]) -> dict[str, Any]:
    """`cases` are in order, and may be only some."""
    failed = [{"case": case["case"], "error": case["error"]} for case in cases if "error" in case]
    return {
        "name": study.name,
        "description": study.description,
        "kind": study.kind.value,
        "cases": len(cases),
        "planned_cases": plan.count,
        "failed_cases": len(failed),
        "errors": failed[:MOST_ERRORS_SHOWN],
        "digest": sha256("".join(case["digest"] for case in cases).encode()).hexdigest(),
    } | plan.summary([case for case in cases if "error" not in case])
