from pathlib import Path
from typing import Any

from stations.importers.timetables import MOST_BYTES
from stations.importers.timetables.options import TimetableOptions
from stations.sheets.archives import read_path
from stations.timetabling import import_timetable
from twin.management.base import naming
from twin.management.parts import PartImport


class Command(PartImport):
    help = "Adds a timetable (CSV or xlsx) to a line."
    options_class = TimetableOptions

    def handle(self, file: Path, line: str, preview: bool, as_json: bool, **given: Any) -> None:
        options = TimetableOptions.parse({name: given[name] for name in TimetableOptions.model_fields})
        row = self.line_of(line)
        with naming(file):
            summary = import_timetable(read_path(file, MOST_BYTES), row, options, self.author, preview).summary()
        trips = f"{summary['trips']} trips by {summary['trains']} trains"
        self.report(summary, f"{trips}, from {summary['first']} to {summary['last']}", preview, as_json)
