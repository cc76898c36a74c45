"""The report's tables as a workbook: every row, with numbers unrounded."""

import io
import math
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from hazmap.export.plain_text import xml_safe
from hazmap.export.report.document import Cell, Column, Document, Kind, Table
from hazmap.export.spreadsheets import text_cell

_FORMATS: dict[Kind, str] = {
    "people": "#,##0",
    "count": "#,##0",
    "metres": "#,##0.0",
    "minutes": "0.0",
    "percent": "0.0%",
    "rate": "0.00E+00",
    "degrees": "0.00000",
}
# Below these the format would show a zero.
_LEAST: dict[Kind, float] = {"people": 0.5, "count": 0.5, "metres": 0.05, "minutes": 0.05, "percent": 5e-4}
_ROWS_IN_A_SHEET = 1_000_000


def xlsx_bytes(document: Document) -> bytes:
    say, book = document.say, Workbook(write_only=True)
    book.properties.title, book.properties.creator = xml_safe(document.title), "hazmap"
    parts = [
        (f"{table.sheet} {start // _ROWS_IN_A_SHEET + 1}" if start else table.sheet, table, start)
        for table in document.blocks
        if isinstance(table, Table) and table.sheet
        for start in range(0, len(table.rows), _ROWS_IN_A_SHEET)
    ]
    columns = [Column(say("report.column.sheet")), Column(" ".join(filter(None, [document.banner, document.title])))]
    contents = Table("", columns, [(name, table.caption) for name, table, _ in parts])
    for name, table, start in [(say("report.contents"), contents, 0), *parts]:
        sheet = book.create_sheet(name)
        if document.banner:
            # A row above the headings would move every cell that a program reads.
            sheet.HeaderFooter.oddHeader.center.text = document.banner
        _fill(sheet, table, start, document)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _fill(sheet: Any, table: Table, start: int, document: Document) -> None:
    rows = table.rows[start : start + _ROWS_IN_A_SHEET]
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(rows) + 1}"
    for index in range(len(table.columns)):
        longest = max(len(cell) if isinstance(cell := row[index], str) else 0 for row in rows[:200])
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(max(longest + 2, 17), 80)
    header = [text_cell(sheet, column.title) for column in table.columns]
    for title in header:
        title.font, title.fill = Font(bold=True), PatternFill("solid", fgColor="E3E6EA")
        title.alignment = Alignment(wrap_text=True, vertical="center")
    if document.banner:
        header += [None, caution := text_cell(sheet, document.banner)]
        caution.font = Font(bold=True, color="B2182B")
    sheet.append(header)
    for row in rows:
        sheet.append([_cell(sheet, value, col.kind, document) for value, col in zip(row, table.columns, strict=True)])


def _cell(sheet: Any, value: Cell, kind: Kind, document: Document) -> Any:
    if isinstance(value, str):
        return text_cell(sheet, value) if value else None
    if value is None or not math.isfinite(value):
        return document.say("heading.unknown")
    cell = WriteOnlyCell(sheet, value)
    if kind in _FORMATS and not 0 < value < _LEAST.get(kind, 0):
        cell.number_format = _FORMATS[kind]
    elif kind == "percent":
        cell.number_format = "0.000000%"
    if kind == "people" and document.people_are_estimates:
        cell.number_format = f'"≈ "{cell.number_format}'
    return cell
