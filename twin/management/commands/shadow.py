import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation.engine.shadow.shadow import Shadow
from simulation.field.findings import result_of
from simulation.field.log_reader import read_log
from simulation.field.options import ShadowOptions, find_platform
from simulation.field.ordering import merged
from simulation.reports.terminal import print_shadow
from stations.sheets.archives import read_path
from stations.spec.problems import refusal
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming


class Command(TwinCommand):
    help = "Holds a real platform's field log against the twin's controllers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("log", metavar="LOG", type=Path, help="a CSV or xlsx file")
        for name, field in ShadowOptions.model_fields.items():
            parser.add_argument(f"--{name.replace('_', '-')}", help=field.description, required=field.is_required())
        parser.add_argument("--json", action="store_true", dest="as_json", help="Prints one JSON document.")

    def handle(self, log: Path, as_json: bool, **given: Any) -> None:
        options = ShadowOptions.parse({name: given[name] for name in ShadowOptions.model_fields})
        prepare_database()
        line, platform = find_platform(options)
        with naming(log):
            read = read_log(read_path(log), [car.slug for car in line.car_types], options.encoding)
            if read.clock is None:
                raise refusal("", "has no rows")
        ordered = merged([], read.readings)
        origin_ms = read.clock.origin_ms(ordered.readings[0].at_ms)
        readings = (reading._replace(at_ms=reading.at_ms - origin_ms) for reading in ordered.readings)
        result = {
            "line": line.slug,
            "platform": platform.slug,
            "is_simulated": read.is_simulated,
            "rows": len(ordered.readings),
            "repeated_rows": ordered.repeated,
            "late_rows": ordered.late,
        } | result_of(Shadow.of(line, platform, options.silence_s).run(readings), read.clock, origin_ms)
        if as_json:
            self.print_json(result)
        else:
            print_shadow(Console(), result)
        if result["findings"]:
            sys.exit(1)
