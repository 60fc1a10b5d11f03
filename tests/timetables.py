"""Imports timetables without a database."""

from stations.importers.timetables import read_timetable
from stations.importers.timetables.options import TimetableOptions
from tests.imports import SHARED
from tests.runs import line_of

WEEKDAY = SHARED / "timetables/seoul-line-2-weekday.csv"


def timetable_of(content, line="seoul-line-2", **options):
    content = content.encode() if isinstance(content, str) else content
    line = line_of(line) if isinstance(line, str) else line
    return read_timetable(content, line, TimetableOptions.parse({"slug": "mine"} | options))
