import json
import sys
from argparse import ArgumentParser
from functools import cache, partial
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation import examples
from simulation.reports.terminal import print_study
from simulation.studies.cases import Case, Plan, scenario_of
from simulation.studies.planning import parts_of, plan_of, result_of, run_cases, with_lines
from simulation.studies.report import report_of
from simulation.studies.schema import StudySpec
from simulation.studies.workbook import workbook_of
from stations.spec.problems import refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming
from twin.management.cores import on_all_cores
from twin.management.files import read_study

MOST_PROCESSES = 256
OUTPUTS = {
    "html": "write the report to FILE, as one page that needs nothing else",
    "xlsx": "write the tables to FILE as a workbook",
    "cases": "write each case to FILE as JSON Lines",
}


class Command(TwinCommand):
    help = "Runs a sweep, a headway search, a fault matrix or a campaign on all cores."

    def add_arguments(self, parser: ArgumentParser) -> None:
        names = ", ".join(examples.studies())
        parser.add_argument("file", metavar="FILE", type=Path, help=f"a YAML or JSON file, or an example: {names}")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print the result as one JSON document")
        for flag, effect in OUTPUTS.items():
            parser.add_argument(f"--{flag}", metavar="FILE", type=Path, help=effect)
        parser.add_argument("--case", metavar="N", type=int, help="print only that case's scenario, to run or replay")
        parser.add_argument("--seeds", metavar="N", type=int, help="in place of the file's")
        parser.add_argument("--processes", metavar="N", type=int, help="by default one for each core")

    def handle(self, file: Path, as_json: bool, case: int | None, processes: int | None, **given: Any) -> None:
        outputs = {flag: given[flag] for flag in OUTPUTS if given[flag]}
        _check(file, outputs, processes)
        with naming(file):
            document = read_study(file)
            if given["seeds"] is not None and isinstance(document, dict):
                document = document | {"seeds": given["seeds"]}
            study = StudySpec.parse(document)
            prepare_database()
            study = with_lines(study)
            plan = plan_of(study)
        if case is not None:
            if not 0 <= case < plan.count:
                raise refusal("--case", f"should be from 0 to {plan.count - 1}")
            self.print_json(scenario_of(study, run_cases(plan, [case])[0]))
            return
        with on_all_cores(study.name, processes) as mapped:
            parts = mapped(partial(_run_part, study.model_dump_json()), parts_of(plan.count, plan.together), len)
            cases = [each for part in parts for each in part]
        result = result_of(study, plan, cases)
        if as_json:
            self.print_json(result)
        else:
            print_study(Console(), result)
        for flag, path in outputs.items():
            _write(flag, path, _content(flag, result, cases))
        if result["failed_cases"] or result.get("unexplained"):
            sys.exit(1)


def _check(file: Path, outputs: dict[str, Path], processes: int | None) -> None:
    """Before the work, which may take minutes."""
    if processes is not None and not 1 <= processes <= MOST_PROCESSES:
        raise refusal("--processes", f"should be from 1 to {MOST_PROCESSES}")
    for flag, path in outputs.items():
        if path.is_dir() or not path.parent.is_dir():
            raise refusal(f"--{flag}", f"{path} cannot be written: it should be a file in a folder that exists")
        if path.exists() and file.exists() and path.samefile(file):
            raise refusal(f"--{flag}", "would overwrite the study")


def _content(flag: str, result: dict[str, Any], cases: list[Case]) -> bytes:
    if flag == "cases":
        return "".join(f"{json.dumps(case, ensure_ascii=False)}\n" for case in cases).encode()
    return workbook_of(result) if flag == "xlsx" else report_of(result).encode()


def _write(flag: str, path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise refusal(f"--{flag}", f"{path} cannot be written: {error.strerror}") from None


def _run_part(study: str, numbers: range) -> list[Case]:
    return run_cases(_plan(study), numbers)


@cache
def _plan(study: str) -> Plan:
    return plan_of(StudySpec.parse(json.loads(study)), is_checked=True)
