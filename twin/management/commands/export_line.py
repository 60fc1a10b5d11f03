from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from stations import store
from stations.line_file import line_file
from twin.bootstrap import prepare_database
from twin.management.base import TwinCommand, written


class Command(TwinCommand):
    help = "Prints a line as a line file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("--output", metavar="FILE", type=Path, help="write it to FILE")

    def handle(self, slug: str, output: Path | None, **options: Any) -> None:
        prepare_database()
        text = line_file(store.find_line(slug))
        if output:
            with written("--output", output) as file:
                file.write(text)
        else:
            self.stdout.write(text)
