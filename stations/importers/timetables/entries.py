"""A file's trips as it writes them, whatever its layout."""

import re
import unicodedata
from dataclasses import dataclass, field

from stations.importers.timetables.clock import is_blank
from stations.importers.timetables.headings import Role


@dataclass(slots=True)
class Stop:
    station: str
    # Where the file has the times, and where the station's name.
    place: str
    named_at: str
    arrival: str = ""
    departure: str = ""
    platform: str = ""
    passes: bool = False


@dataclass(slots=True)
class Entry:
    place: str
    sheet: str
    labels: dict[Role, str]
    stops: list[Stop] = field(default_factory=list)

    @property
    def number(self) -> str:
        return self.labels.get(Role.NUMBER) or self.labels.get(Role.TRAIN, "")


LABELS = (Role.NUMBER, Role.TRAIN, Role.BLOCK, Role.DIRECTION, Role.DAY, Role.ROUTE)


def label_in(cell: str) -> str:
    """A spreadsheet may have made train 2011 a figure: 2,011 or 2011.0."""
    text = "" if is_blank(cell) else unicodedata.normalize("NFKC", cell)
    return re.sub(r"[, ]|\.0$", "", text) if re.fullmatch(r"\d+\.0|\d{1,3}([, ]\d{3})+", text) else text


def on_sheet(sheet: str, place: str) -> str:
    return f"sheet {sheet}, {place}" if sheet else place
