import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation import examples
from simulation.engine.common.events import Event
from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from simulation.field.log_writer import start_on, write_log
from simulation.field.options import platform_on
from simulation.reports.terminal import print_result
from simulation.runs.lookup import setup_for
from simulation.scenario.schema import Scenario
from simulation.scenario.setup import Setup
from stations.spec.problems import quoted, refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming, written
from twin.management.files import read_scenario


class Command(TwinCommand):
    help = "Runs a scenario as fast as possible, with no server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        names = ", ".join(examples.slugs())
        parser.add_argument("scenario", metavar="SCENARIO", help=f"a YAML or JSON file, or an example: {names}")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print the result as one JSON document")
        parser.add_argument("--events", metavar="FILE", type=Path, help="write the events to FILE as JSON Lines")
        parser.add_argument("--field-log", metavar="FILE", type=Path, help="write a platform's signals to FILE as CSV")
        parser.add_argument("--platform", metavar="SLUG", help="for --field-log; by default the line's first")
        parser.add_argument("--each-door", action="store_true", help="for --field-log: also each PSD's own signals")
        parser.add_argument(
            "--date", metavar="YYYY-MM-DD", type=_day, help="for --field-log: timestamps from that day on, not seconds"
        )

    def handle(self, scenario: str, as_json: bool, events: Path | None, **options: Any) -> None:
        field_log = options["field_log"]
        with naming(scenario):
            setup = _load(Path(scenario))
        for flag, path in (("--events", events), ("--field-log", field_log)):
            if path and path.exists() and Path(scenario).exists() and path.samefile(scenario):
                raise refusal(flag, "would overwrite the scenario")
        for name in ("platform", "each_door", "date"):
            if options[name] and not field_log:
                raise refusal(f"--{name.replace('_', '-')}", "has no meaning without --field-log")
        simulation = Simulation(setup)
        happenings = _logged_to(field_log, options, simulation) if field_log else simulation.run()
        result = simulation.result(_copied_to(events, happenings) if events else happenings)
        if as_json:
            self.print_json(result)
        else:
            print_result(Console(), setup.scenario, result)
        if not result["passed"]:
            sys.exit(1)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{quoted(text)} is not a date, such as 2026-03-16") from None


def _load(path: Path) -> Setup:
    document = read_scenario(path)
    if isinstance(document, dict) and document.get("duration_s") is None:
        document = document | {"speed": document.get("speed") or 1}
    scenario = Scenario.parse(document)
    if scenario.duration_s is None:
        raise refusal("duration_s", "is required: only a live run can go on until it is stopped")
    prepare_database()
    return setup_for(scenario)


def _copied_to(path: Path, events: Iterator[Event]) -> Iterator[Event]:
    with written("--events", path) as file:
        for event in events:
            print(json.dumps(event, ensure_ascii=False), file=file)
            yield event


def _logged_to(path: Path, options: dict[str, Any], simulation: Simulation) -> Iterator[Event]:
    setup, each_door = simulation.world.setup, options["each_door"]
    first = next((each.slug for each in setup.line.platforms), "")
    platform = platform_on(setup.line, options["platform"] or first, "--platform")
    start = start_on(options["date"], setup, "--date")
    with written("--field-log", path) as file:
        logger, readings = SignalLogger(simulation.world.around, each_door=each_door), []
        yield from simulation.take_events()
        while not simulation.is_over:
            simulation.step()
            logger.note()
            readings += logger.take().get(platform.slug, [])
            yield from simulation.take_events()
        write_log(readings, simulation.now_ms, file, [psd.number for psd in platform.psds if each_door], start)
