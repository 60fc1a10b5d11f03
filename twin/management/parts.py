"""What the commands that add a part to a line have in common."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any, ClassVar

from stations.history import Author
from stations.models import Line, Means
from stations.spec.base import Spec
from stations.spec.problems import refusal, unknown
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand
from twin.management.commands.import_line import _login

KINDS: dict[str, dict[str, Any]] = {"slug": {"required": True}, "replace": {"action": "store_true"}}


class PartImport(TwinCommand):
    options_class: ClassVar[type[Spec]]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--line", required=True, help="The slug of the line that gets it.")
        for name, field in self.options_class.model_fields.items():
            parser.add_argument(f"--{name.replace('_', '-')}", help=field.description, **KINDS.get(name, {}))
        parser.add_argument("--preview", action="store_true", help="Says what would be imported, and saves nothing.")
        parser.add_argument("--json", action="store_true", dest="as_json", help="Prints one JSON document.")

    @property
    def author(self) -> Author:
        return Author(_login(), Means.COMMAND)

    def line_of(self, slug: str) -> Line:
        prepare_database()
        lines = {row.slug: row for row in Line.objects.all()}
        if slug not in lines:
            raise refusal("--line", unknown("line", slug, lines))
        return lines[slug]

    def report(self, summary: dict[str, Any], figures: str, preview: bool, as_json: bool) -> None:
        if as_json:
            self.print_json(summary)
            return
        verb = "Would import" if preview else "Imported"
        self.stdout.write(f"{verb} {summary['slug']} of {summary['line']}: {figures}.")
        for warning in summary["warnings"]:
            self.stdout.write(f"Warning: {warning}")
