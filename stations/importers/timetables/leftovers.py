"""What a file holds besides its trips, so that nothing is left out without a word."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from stations.importers.itinerary import counted, listed
from stations.importers.timetables.clock import is_blank
from stations.spec.problems import quoted, refusal

_REPEAT = re.compile(
    r"\bevery\W+(\d|hour|half|quarter|\w+\W+min)|\bthen\W+(every|at)\b|\bhourly\b|\b(same|these)\W+min"
    r"|\bmin\w*\W+(past|intervals?)|\bintervals?\W+of\b|\d\s*(분|시간)\s*(간격|마다|시격|배차)|매\s*(\d+\s*분|시)",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Leftovers:
    # Each with its place. In a printed timetable, rows and columns change places.
    rows: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)

    def add_row(self, place: str, cells: Iterable[str]) -> None:
        if text := " ".join(cell for cell in cells if not is_blank(cell)):
            refuse_repeat(place, text)
            self.rows.append(f"{quoted(text)} ({place})")

    def add_column(self, place: str, heading: str) -> None:
        """A heading that comes again on each page is named once."""
        self.columns.setdefault(heading or place, f"{quoted(heading)} ({place})" if heading else place)

    def add(self, other: "Leftovers") -> None:
        self.rows += other.rows
        self.columns = self.columns | {key: text for key, text in other.columns.items() if key not in self.columns}

    def warnings(self) -> Iterator[str]:
        if rows := self.rows:
            yield (
                f"Left out {counted(len(rows), 'row or column that is', 'rows or columns that are')}"
                f" no part of a trip: {listed(rows, 10)}."
            )
        if columns := [*self.columns.values()]:
            yield (f"Did not use {counted(len(columns), 'column or row', 'columns or rows')}: {listed(columns)}.")


def refuse_repeat(place: str, text: str) -> None:
    """The trips that `then every 20 minutes` stands for have no numbers, blocks or sure end."""
    if _REPEAT.search(text):
        raise refusal(place, f"{quoted(text)} stands for trips that are not written out; give each its own times")
