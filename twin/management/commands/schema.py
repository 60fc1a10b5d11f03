from argparse import ArgumentParser
from typing import Any

from simulation.api.published import DOCUMENTS, schema_of
from twin.management.base import TwinCommand


class Command(TwinCommand):
    help = "Prints the JSON Schema of a line file, a scenario or a study."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=list(DOCUMENTS))

    def handle(self, name: str, **options: Any) -> None:
        self.print_json(schema_of(name))
