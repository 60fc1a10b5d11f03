import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation import examples
from simulation.engine.events import Event
from simulation.engine.simulation import Simulation
from simulation.report import print_result
from simulation.runs.lookup import setup_for
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup
from stations.documents import read_file
from stations.spec import InvalidInputError, Problem
from stations.spec.problems import refusal, unknown, within
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand

LINE_FILE_ENDINGS = (".yaml", ".yml", ".json")


class Command(TwinCommand):
    help = "Runs a scenario as fast as possible, with no server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        names = ", ".join(example.slug for example in examples.all_examples() if "duration_s" in example.scenario)
        parser.add_argument("scenario", metavar="SCENARIO", help=f"a YAML or JSON file, or an example: {names}")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print the result as one JSON document")
        parser.add_argument("--events", metavar="FILE", type=Path, help="write the events to FILE as JSON Lines")

    def handle(self, scenario: str, as_json: bool, events: Path | None, **options: Any) -> None:
        try:
            setup = _load(Path(scenario))
        except InvalidInputError as error:
            raise InvalidInputError(Problem(scenario, str(problem)) for problem in error.problems) from None
        if events and events.exists() and Path(scenario).exists() and events.samefile(scenario):
            raise refusal("--events", "would overwrite the scenario")
        simulation = Simulation(setup)
        result = simulation.result(_copied_to(events, simulation.run()) if events else simulation.run())
        if as_json:
            self.stdout.write(json.dumps(result, indent=2))
        else:
            print_result(Console(), setup.scenario, result)
        if not result["passed"]:
            sys.exit(1)


def _load(path: Path) -> Setup:
    document = _read(path)
    line = document.get("line") if isinstance(document, dict) else None
    if isinstance(line, str) and (line.lower().endswith(LINE_FILE_ENDINGS) or "/" in line):
        document = document | {"line": _read_line(path, line)}
    if isinstance(document, dict) and document.get("duration_s") is None:
        document = document | {"speed": document.get("speed") or 1}
    scenario = Scenario.parse(document)
    if scenario.duration_s is None:
        raise refusal("duration_s", "is required: only a live run can go on until it is stopped")
    prepare_database()
    return setup_for(scenario)


def _read(path: Path) -> Any:
    name = str(path)
    if not name.replace("-", "").isalnum() or len(name) > 100 or path.exists():
        return read_file(path)
    if example := examples.find(name):
        return example.scenario
    raise refusal("", "there is no such file; " + unknown("example", name, (e.slug for e in examples.all_examples())))


def _read_line(scenario: Path, name: str) -> Any:
    """A relative path counts from the scenario's folder, or else from the current one."""
    try:
        beside = scenario.parent / name
        return read_file(beside if beside.exists() else Path(name))
    except InvalidInputError as error:
        raise InvalidInputError(within("line", (Problem("", f"{name}: {p}") for p in error.problems))) from None
    except (OSError, ValueError) as error:
        raise refusal("line", f"is no usable path: {error}") from None


def _copied_to(path: Path, events: Iterator[Event]) -> Iterator[Event]:
    try:
        with path.open("w", encoding="utf-8") as file:
            for event in events:
                print(json.dumps(event, ensure_ascii=False), file=file)
                yield event
    except OSError as error:
        raise refusal("--events", f"{path} cannot be written: {error.strerror}") from None
