"""Text in a workbook's cell."""

from typing import Any

from openpyxl.cell import WriteOnlyCell

from hazmap.export.plain_text import xml_safe


def text_cell(sheet: Any, text: str) -> Any:
    """Return a cell that is never taken for a formula, even after the user has edited it."""
    text = xml_safe(text)
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if text.lstrip().startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True
    return cell
