"""The layers' tables as a workbook, with a sheet for each."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from hazmap.export.gis.layers import Findings, Value, Written
from hazmap.export.gis.projecting import crs_title
from hazmap.export.spreadsheets import text_cell

_NUMBER_FORMATS = {"level_per_year": "0E+00", "risk_per_year": "0.00E+00", "area_m2": "#,##0.0", "reach_m": "#,##0.0"}


def write_workbook(findings: Findings) -> Written:
    say, book = findings.say, Workbook(write_only=True)
    for layer in findings.layers:
        place = ["x", "y"] if layer.kind == "Point" else []
        names = [*layer.fields, *place]
        sheet = workbook_sheet(
            book, say(f"export.layer.{layer.name}"), [say(f"export.field.{name}") for name in names], 20
        )
        for item in layer.items:
            values = [*(item.values[name] for name in layer.fields), *(getattr(item.shape, axis) for axis in place)]
            sheet.append([workbook_cell(sheet, value, name) for name, value in zip(names, values, strict=True)])
    sheet = workbook_sheet(book, say("export.notes"), [findings.name], 150)
    for note in (say("export.crs", crs=crs_title(findings.crs)), say("export.empty_cells"), *findings.warnings):
        sheet.append([workbook_cell(sheet, note)])
    book.save(stream := io.BytesIO())
    return Written({"hazmap.xlsx": stream.getvalue()})


def workbook_sheet(book: Any, title: str, headings: Sequence[str], width: int) -> Any:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    cells = [workbook_cell(sheet, heading) for heading in headings]
    for number, cell in enumerate(cells, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="center")
    sheet.append(cells)
    return sheet


def workbook_cell(sheet: Any, value: Value, field: str = "") -> Any:
    if isinstance(value, str):
        return text_cell(sheet, value)
    cell = WriteOnlyCell(sheet, value)
    if field in _NUMBER_FORMATS:
        cell.number_format = _NUMBER_FORMATS[field]
    return cell
