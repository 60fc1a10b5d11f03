from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from stations.history import Author
from stations.importers.timetables import MOST_BYTES
from stations.importers.timetables.options import TimetableOptions
from stations.models import Line, Means
from stations.sheets.archives import read_path
from stations.spec.problems import refusal, unknown
from stations.timetabling import import_timetable
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, naming
from twin.management.commands.import_line import _login

KINDS: dict[str, dict[str, Any]] = {"slug": {"required": True}, "replace": {"action": "store_true"}}


class Command(TwinCommand):
    help = "Adds a timetable (CSV or xlsx) to a line."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--line", required=True, help="The slug of the line that gets it.")
        for name, field in TimetableOptions.model_fields.items():
            parser.add_argument(f"--{name.replace('_', '-')}", help=field.description, **KINDS.get(name, {}))
        parser.add_argument("--preview", action="store_true", help="Says what would be imported, and saves nothing.")
        parser.add_argument("--json", action="store_true", dest="as_json", help="Prints one JSON document.")

    def handle(self, file: Path, line: str, preview: bool, as_json: bool, **given: Any) -> None:
        options = TimetableOptions.parse({name: given[name] for name in TimetableOptions.model_fields})
        prepare_database()
        lines = {row.slug: row for row in Line.objects.all()}
        if line not in lines:
            raise refusal("--line", unknown("line", line, lines))
        with naming(file):
            author = Author(_login(), Means.COMMAND)
            summary = import_timetable(read_path(file, MOST_BYTES), lines[line], options, author, preview).summary()
        if as_json:
            self.print_json(summary)
            return
        self.stdout.write(
            f"{'Would import' if preview else 'Imported'} {options.slug} of {line}: {summary['trips']} trips by "
            f"{summary['trains']} trains, from {summary['first']} to {summary['last']}."
        )
        for warning in summary["warnings"]:
            self.stdout.write(f"Warning: {warning}")
