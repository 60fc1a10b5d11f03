"""Studies as users write them, and a way to run one in this process."""

from simulation import examples
from simulation.studies.planning import plan_of, result_of, run_cases, with_lines
from simulation.studies.schema import StudySpec
from stations.documents import read_file
from tests.runs import scenario


def sweep(**fields):
    return {"scenario": scenario(), "seeds": 3, "until": "first_halt", "vary": {"tolerance_mm": [400, 600]}} | fields


def example(slug, **fields):
    return read_file(examples.studies()[slug]) | fields


def studied(document, pick=lambda cases: cases):
    """The study, its cases and its result. `pick` narrows the cases, from what is known before they run."""
    study = with_lines(StudySpec.parse(document))
    plan = plan_of(study)
    cases = run_cases(plan, [case["case"] for case in pick([plan.case(number) for number in range(plan.count)])])
    return study, cases, result_of(study, plan, cases)
