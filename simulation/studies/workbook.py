"""A study's tables as an xlsx workbook."""

from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from languages.phrasebook import say
from simulation.studies.schema import Kind
from simulation.studies.tables import Table, headline, matrix_cases, tables_of

FILLS = {"delay": "FBE7B4", "missed stop": "FBE7B4", "safe stop": "BCCDDD", "hazard": "F3B9B5"}
WIDEST_COLUMN = 45


def workbook_of(result: dict[str, Any]) -> bytes:
    book = Workbook()
    about = book.worksheets[0]
    about.title = say("Study")
    for line in (result["name"], result["description"], *headline(result), f"digest {result['digest']}"):
        _append(about, [line])
    tables = tables_of(result) + ([matrix_cases(result)] if result["kind"] == Kind.FAULT_MATRIX else [])
    name = "campaign" if result["kind"] == Kind.CAMPAIGN else "matrix"
    for number, table in enumerate(tables, 1):
        _fill(book.create_sheet(table.key or f"{name} {number}"), table)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(sheet: Worksheet, table: Table) -> None:
    for row in ([table.title], table.headings, *table.rows):
        _append(sheet, row)
    for cell in (*sheet[1], *sheet[2]):
        cell.font = Font(bold=True)
    for row_number, effects in enumerate(table.effects or (), 3):
        for cell, effect in zip(sheet[row_number], effects, strict=True):
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            if effect in FILLS:
                cell.fill = PatternFill("solid", fgColor=FILLS[effect])
    for number, column in enumerate(zip(table.headings, *table.rows, strict=True), 1):
        widest = max(len(line) for value in column for line in str(value).split("\n"))
        sheet.column_dimensions[get_column_letter(number)].width = min(WIDEST_COLUMN, widest + 4)
    sheet.freeze_panes = "A3"
    sheet.auto_filter.ref = f"A2:{get_column_letter(len(table.headings))}{len(table.rows) + 2}"


def _append(sheet: Worksheet, values: list[Any]) -> None:
    sheet.append([ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value for value in values])
    for cell in sheet[sheet.max_row]:
        # Left alone, openpyxl takes text that begins with = for a formula.
        if isinstance(cell.value, str):
            cell.data_type = "s"
