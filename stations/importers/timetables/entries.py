"""A file's trips as it writes them, whatever its layout."""

import re
import unicodedata
from dataclasses import dataclass, field

from openpyxl.utils import get_column_letter

from stations.importers.timetables.clock import is_blank
from stations.importers.timetables.headings import Role
from stations.spec import Driving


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


@dataclass(frozen=True, slots=True)
class Stock:
    car_type: str | None = None
    driving: Driving | None = None


@dataclass(slots=True)
class Entry:
    place: str
    sheet: str
    labels: dict[Role, str]
    stops: list[Stop] = field(default_factory=list)
    # The days that the title over its table names.
    titled_days: str = ""
    stock: Stock = Stock()

    @property
    def number(self) -> str:
        return self.labels.get(Role.NUMBER) or self.labels.get(Role.TRAIN, "")

    @property
    def named(self) -> str:
        return f"{self.number} ({self.place})" if self.number else self.place


STOCK = (Role.CAR_TYPE, Role.DRIVING)
LABELS = (Role.NUMBER, Role.TRAIN, Role.BLOCK, Role.DIRECTION, Role.DAY, Role.ROUTE, *STOCK)


def label_in(cell: str) -> str:
    """A spreadsheet may have made train 2011 a figure: 2,011 or 2011.0."""
    text = "" if is_blank(cell) else unicodedata.normalize("NFKC", cell)
    return re.sub(r"[, ]|\.0$", "", text) if re.fullmatch(r"\d+\.0|\d{1,3}([, ]\d{3})+", text) else text


def on_sheet(sheet: str, place: str) -> str:
    return f"sheet {sheet}, {place}" if sheet else place


def cell_place(sheet: str, row: int, column: int) -> str:
    return on_sheet(sheet, f"row {row}, column {get_column_letter(column + 1) if column < 18_278 else column + 1}")
