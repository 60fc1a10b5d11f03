"""Platforms' health as an xlsx workbook. Its headings are the API's names."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from simulation.health.report import Report, chart_of
from simulation.health.standing import STROKES, Standing

LEAST_WIDTH, MOST_WIDTH = 10, 45
FIGURES = (
    *((stroke, key) for stroke in reversed(STROKES) for key in ("baseline_s", "recent_s", "change_s", "start")),
    *(("reopenings", key) for key in ("calls", "reopened", "percent", "baseline_percent", "neighbours_percent")),
)
# Each list of a platform's report, and the keys of its entries.
LISTS = {
    "doors": ("door", "name", "finding"),
    "stops": ("car_type", "calls", "mean_mm", "sd_mm"),
    "disagreements": ("kind", "sensor", "count", "last_day"),
    "repairs": ("door", "name", "day", "note", "by"),
}
PLATFORM = ("name", "name_ko", "finding", "doors_found", "calls", "first_day", "last_day")


def workbook_of(reports: Sequence[Report], only: Standing | None = None) -> bytes:
    """With the standing of the only platform, it also has each day."""
    book, figures = Workbook(write_only=True), [f"{part}_{key}" for part, key in FIGURES]
    rows = [
        [*_whose(each), *(each[key] for key in PLATFORM), *_figures(each), " ".join(each["warnings"])]
        for each in reports
    ]
    _sheet(book, "platforms", ["platform", "source", *PLATFORM, *figures, "warnings"], rows)
    for title, keys in LISTS.items():
        rows = [
            [*_whose(report), *(entry[key] for key in keys), *(_figures(entry) if title == "doors" else ())]
            for report in reports
            for entry in report[title]
        ]
        _sheet(book, title, ["platform", "source", *keys, *(figures if title == "doors" else ())], rows)
    if only:
        _days(book, reports[0], only)
    book.save(file := BytesIO())
    return file.getvalue()


def _days(book: Workbook, report: Report, standing: Standing) -> None:
    doors = sorted(report["doors"], key=lambda door: door["door"])
    charts = [chart_of(standing, door) for door in (None, *(door["door"] for door in doors))]
    head = ["platform", "source", "day", "part", "calls", "all", *(door["name"] for door in doors)]
    for name in (*reversed(STROKES), None):
        rows = [
            [
                *_whose(report),
                *(cells[0][key] for key in ("day", "part", "calls")),
                *(cell[name]["time_s"] if name else cell["reopened_percent"] for cell in cells),
            ]
            for cells in zip(*charts, strict=True)
        ]
        _sheet(book, f"{name}_s" if name else "reopened_percent", head, rows)


def _whose(report: Report) -> tuple[str, str]:
    return report["platform"], "simulated" if report["is_simulated"] else "real"


def _figures(report: Report) -> Iterable[Any]:
    return (report[part][key] for part, key in FIGURES)


def _sheet(book: Workbook, title: str, head: list[str], rows: list[list[Any]]) -> None:
    sheet = book.create_sheet(title)
    for number, column in enumerate(zip(head, *rows, strict=True), 1):
        widest = max(len(str(value)) for value in column) + 4
        sheet.column_dimensions[get_column_letter(number)].width = min(MOST_WIDTH, max(LEAST_WIDTH, widest))
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(head))}{len(rows) + 1}"
    sheet.append([_text(sheet, heading, Font(bold=True)) for heading in head])
    for row in rows:
        sheet.append([_text(sheet, value) if isinstance(value, str) else value for value in row])


def _text(sheet: Any, text: str, font: Font | None = None) -> Any:
    """A note that begins with = stays a note, and door 2-1 does not become a date when its cell is edited."""
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", text))
    cell.data_type, cell.number_format = "s", "@"
    if font:
        cell.font = font
    return cell
