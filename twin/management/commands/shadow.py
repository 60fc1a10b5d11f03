import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from rich.console import Console

from simulation.field.findings import judge
from simulation.field.logs import log_in
from simulation.field.options import ShadowOptions, find_platform
from simulation.reports.terminal import print_shadow
from stations.sheets.archives import read_path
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
            read = log_in(read_path(log), line, platform, options, None)
        result = judge(read, line, platform, options.silence_s)
        if as_json:
            self.print_json(result)
        else:
            print_shadow(Console(), result)
        if result["findings"]:
            sys.exit(1)
