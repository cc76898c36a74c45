"""Excel's workbooks to rows of cells, each as text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, Any

from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.tables.delimited import Row

WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
ZIP_MARK = b"PK\x03\x04"
LARGEST_MB = 200
MOST_UNPACKED_MB = 600
MOST_ROWS = 2_000_000
MOST_CELLS = 30_000_000
MOST_COLUMNS = 1000
_BOOK = "xl/workbook.xml"
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_PERCENT_FORMAT = re.compile(r"[0#] ?%")


class StoredFraction(str):
    """A cell that a workbook holds as a number, so that its point is surely decimal."""

    __slots__ = ()


@dataclass(frozen=True)
class Page:
    name: str
    rows: list[Row]
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Each range's first row, the row after it, its first column and the column after it."""


def too_large() -> InputError:
    limits = {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS, "unpacked": MOST_UNPACKED_MB}
    return refuse("table.too_large", megabytes=LARGEST_MB, **limits)


def is_xlsx(stream: IO[bytes]) -> bool:
    try:
        with zipfile.ZipFile(stream) as archive:
            return _BOOK in archive.namelist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return False


def is_workbook(raw: bytes) -> bool:
    return raw.startswith(WORKBOOK_MARK) or (raw.startswith(ZIP_MARK) and is_xlsx(io.BytesIO(raw)))


def read_workbook(raw: bytes, first_rows: int | None = None) -> list[Page]:
    """Dates come as ISO text and percentages with their sign. A formula with no saved value comes as it was typed."""
    try:
        with warnings.catch_warnings():
            # openpyxl remarks on styles and extensions, which are not read.
            warnings.simplefilter("ignore")
            return _xls(raw, first_rows) if raw.startswith(WORKBOOK_MARK) else _xlsx(raw, first_rows)
    except (InputError, MemoryError):
        raise
    except Exception:  # The libraries answer a damaged file with errors of many kinds.
        raise refuse("table.damaged") from None


def within_limits(rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    cells = 0
    for row in rows:
        cells += len(row)
        if cells > MOST_CELLS or len(kept) >= MOST_ROWS or (len(row) > MOST_COLUMNS and any(row[MOST_COLUMNS:])):
            raise too_large()
        kept.append(row[:MOST_COLUMNS] if len(row) > MOST_COLUMNS else row)
    return kept


def _text(value: object, number_format: str | None = None) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if number_format and _PERCENT_FORMAT.search(number_format):
            return f"{value * 100:.15g}%"
        text = repr(value).removesuffix(".0")
        return StoredFraction(text) if "." in text else text
    if isinstance(value, datetime.datetime):
        return f"{value + datetime.timedelta(seconds=0.5):%Y-%m-%d %H:%M}"
    if isinstance(value, datetime.time):
        return f"{value:%H:%M}"
    return "" if value is None else str(value).strip()


def _xls(raw: bytes, first_rows: int | None) -> list[Page]:
    # Only XLS files need xlrd.
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value + 0.5 / 86400, book.datemode)
            return _text(moment.time() if cell.value < 1 else moment.replace(second=0))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#"))
        return _text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, formats.get(cell.xf_index))

    book = xlrd.open_workbook(file_contents=raw, logfile=io.StringIO(), formatting_info=True, ragged_rows=True)
    styles = (style for style in book.xf_list if style.format_key in book.format_map)
    formats = {style.xf_index: book.format_map[style.format_key].format_str for style in styles}
    return [
        Page(page.name, within_limits([*map(text, row)] for row in islice(page, first_rows)), page.merged_cells)
        for page in book.sheets()
    ]


def _xlsx(raw: bytes, first_rows: int | None) -> list[Page]:
    # openpyxl is slow to load, and only XLSX files need it.
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_MB * 2**20:
            raise too_large()
        # Programs that do not calculate save 0 for every formula, and ask Excel to calculate on opening.
        uncalculated = ("", "0") if b'fullCalcOnLoad="1"' in archive.read(_BOOK) else ("",)
    pages: list[Page] = []
    cells = 0
    for sheet in load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False).worksheets:
        # The size that a sheet declares is often wrong, and would cut rows off.
        sheet.reset_dimensions()
        found = islice(sheet.iter_rows(), first_rows)
        rows = within_limits([_text(cell.value, cell.number_format) for cell in row] for row in found)
        if (cells := cells + len(rows) + sum(map(len, rows))) > MOST_CELLS:
            raise too_large()
        # In its streaming mode openpyxl tells neither of merged cells nor of formulas.
        with sheet._get_source() as source:
            xml = source.read(0 if first_rows else -1)
        if _FORMULA.search(xml):
            _show_formulas(rows, load_workbook(io.BytesIO(raw), read_only=True)[sheet.title], uncalculated)
        ranges = (range_boundaries(reference.decode()) for reference in _MERGED.findall(xml))
        pages.append(Page(sheet.title, rows, [(top - 1, end, left - 1, right) for left, top, right, end in ranges]))
    return pages


def _show_formulas(rows: list[Row], sheet: Any, uncalculated: tuple[str, ...]) -> None:
    sheet.reset_dimensions()
    for row, cells in zip(rows, sheet.iter_rows(), strict=False):
        for index, cell in enumerate(cells[: len(row)]):
            # A blank cell does not mean an uncalculated formula if the formula can give empty text.
            if cell.data_type == "f" and row[index] in uncalculated and '""' not in str(cell.value):
                row[index] = cell.value if isinstance(cell.value, str) else "={…}"
