import getpass
from argparse import ArgumentParser, BooleanOptionalAction
from functools import partial
from pathlib import Path
from typing import Any

from stations.history import Author
from stations.importers import read_line_at
from stations.importers.options import ImportOptions, Towards, Unit
from stations.importing import import_line
from stations.models import Means
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming

KINDS: dict[str, dict[str, Any]] = {
    "distances": {"choices": [choice.value for choice in Towards]},
    "unit": {"choices": [choice.value for choice in Unit]},
    "loop": {"action": BooleanOptionalAction},
    "replace": {"action": "store_true"},
    "replace_car_types": {"action": "store_true"},
}


class Command(TwinCommand):
    help = "Imports a line file, a station list (CSV or xlsx) or a GTFS feed (zip or folder)."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        for name, field in ImportOptions.model_fields.items():
            parser.add_argument(f"--{name.replace('_', '-')}", help=field.description, **KINDS.get(name, {}))
        parser.add_argument("--preview", action="store_true", help="Says what would be imported, and saves nothing.")
        parser.add_argument("--json", action="store_true", dest="as_json", help="Prints one JSON document.")

    def handle(self, file: Path, preview: bool, as_json: bool, **given: Any) -> None:
        options = ImportOptions.parse({name: given[name] for name in ImportOptions.model_fields})
        prepare_database()
        with naming(file):
            imported = import_line(partial(read_line_at, file), options, Author(_login(), Means.COMMAND), preview)
        summary = imported.summary()
        if as_json:
            self.print_json(summary)
            return
        trips = (
            f", {summary['trips']} trips in timetable {', '.join(summary['timetables'])}" if summary["trips"] else ""
        )
        self.stdout.write(
            f"{'Would import' if preview else 'Imported'} {summary['slug']}: {summary['stations']} stations, "
            f"{summary['length_m']:,} m{' round a loop' if summary['loop'] else ''}{trips}; "
            f"services {', '.join(summary['services'])}."
        )
        for warning in imported.warnings:
            self.stdout.write(f"Warning: {warning}")


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container may run as a user that has no name.
        return "?"
