from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from stations.demanding import import_demand
from stations.importers.demands import MOST_BYTES
from stations.importers.demands.options import DemandOptions
from stations.sheets.archives import read_path
from twin.management.base import naming
from twin.management.parts import PartImport


class Command(PartImport):
    help = "Adds a demand (gate counts or flows, as CSV or xlsx) to a line."
    options_class = DemandOptions

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--transfers", metavar="FILE", type=Path, help="A day's people who change lines.")

    def handle(self, file: Path, transfers: Path | None, line: str, preview: bool, as_json: bool, **given: Any) -> None:
        options = DemandOptions.parse({name: given[name] for name in DemandOptions.model_fields})
        row = self.line_of(line)
        with naming(transfers):
            changing = read_path(transfers, MOST_BYTES) if transfers else None
        with naming(file):
            summary = import_demand(read_path(file, MOST_BYTES), changing, row, options, self.author, preview).summary()
        people = f"{summary['boardings_a_day']:,} boardings and {summary['transfers_a_day']:,} transfers a day"
        self.report(summary, f"{people}, at {summary['stations']} stations", preview, as_json)
