"""A user's table, from text or a workbook: its columns, and its rows as text."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import isfinite, nan

from hazmap.inputs.decoding import detect_encoding, known_encoding, without_padding
from hazmap.inputs.errors import InputError, refuse, suggest
from hazmap.inputs.files import InputFile
from hazmap.inputs.spec import read_number
from hazmap.inputs.tables.delimited import SEPARATORS, SPACES, Row, lines_of, split_lines
from hazmap.inputs.tables.headers import LONGEST_PREAMBLE, Column, Fitness, header_line, plain, read_header
from hazmap.inputs.tables.workbooks import (
    LARGEST_MB,
    MOST_ROWS,
    WORKBOOK_MARK,
    Page,
    StoredFraction,
    is_workbook,
    read_workbook,
    too_large,
    within_limits,
)
from hazmap.text.catalogue import Message, first_few, say
from hazmap.text.notices import Notice, warn

_POINT_EITHER_WAY = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_MONTH = "янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d( .*)?|\d\d?[./]\d\d?[./]\d{{4}}|\d\d?[-. ]({_MONTH})\w*\.?|({_MONTH})[-. ]\d+")


@dataclass(frozen=True)
class Table:
    path: str
    format: str
    columns: list[Column]
    rows: list[Row]
    lines: list[int]
    """Each row's line in the file, counted from 0."""
    merged: dict[tuple[int, int], str]
    """By line and column, the text of a merged cell that began in an earlier row."""
    sheet: str | None = None
    encoding: str | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def find(self, name: str) -> int | None:
        """Return the only column that has this name, or else has it as a part of its header."""
        wanted = plain(name)
        found = [index for index, own in enumerate(self.names) if plain(own) == wanted] or [
            index for index, column in enumerate(self.columns) if wanted in map(plain, (*column.parts, column.title))
        ]
        return found[0] if len(found) == 1 else None

    def cell(self, row: int, column: int) -> str:
        """Return a cell's text, which a merged cell shares among its rows."""
        return self.rows[row][column] or self.merged.get((self.lines[row], column), "")

    def only(self, rows: list[int]) -> "Table":
        return replace(self, rows=[self.rows[row] for row in rows], lines=[self.lines[row] for row in rows])

    def fault(self, row: int, column: int, cause: Message) -> InputError:
        where = {"path": self.path, "row": self.lines[row] + 1, "column": self.columns[column].name}
        return refuse("table.in_cell", cause=cause, **where)


def number_or_nan(cell: str) -> float:
    try:
        number = float(cell if cell.isdecimal() else str(read_number(cell)))
    except ValueError:
        return nan
    return number if isfinite(number) else nan


def has_doubtful_point(cell: str) -> bool:
    """Tell text such as `1.250`, which may be 1250."""
    return not isinstance(cell, StoredFraction) and bool(_POINT_EITHER_WAY.fullmatch(cell))


def spoilt_number(cell: str) -> Message | None:
    """Explain what a spreadsheet has done to a number, if it has.

    >>> [spoilt_number(cell).key for cell in ("01.май", "=B2*3")]
    ['error.table.date', 'error.table.formula']
    """
    if cell.startswith("="):
        return say("error.table.formula", value=cell[:80])
    return say("error.table.date", value=cell[:80]) if _DATE.fullmatch(cell.casefold()) else None


@contextmanager
def naming_table(file: InputFile) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise refuse("table.named", "path", path=file.name, cause=error.message) from None


def table_bytes(file: InputFile) -> bytes:
    file.require_file()
    try:
        if file.path.stat().st_size > LARGEST_MB * 2**20:
            raise too_large()
        return file.path.read_bytes()
    except OSError as error:
        raise refuse("unreadable_file", path=file.name, reason=error.strerror) from None


def open_table(file: InputFile, sheet: str | None, encoding: str | None, fitness: Fitness) -> Table:
    with naming_table(file):
        raw = table_bytes(file)
        pages = read_workbook(raw) if is_workbook(raw) else None
    if pages is not None:
        page = _choose_page(file, pages, sheet, fitness)
        table = _under_header(file, page, "xls" if raw.startswith(WORKBOOK_MARK) else "xlsx", fitness)
        return (
            replace(table, notices=(*table.notices, warn("unused_input.format", keys="encoding")))
            if encoding
            else table
        )
    used = known_encoding(encoding) if encoding else detect_encoding(raw)
    try:
        text = raw.decode(used).removeprefix("\ufeff")
    except UnicodeError:
        raise refuse("table.encoding", "encoding", path=file.name, encoding=used) from None
    with naming_table(file):
        if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
            raise too_large()
        lines, declared = lines_of(text if encoding else without_padding(text, used))
        separator = declared or choose_separator(lines, fitness)
        rows = within_limits(split_lines(lines, separator))
    table = _under_header(file, Page("", rows), "csv", fitness, separator)
    guessed = not encoding and not used.startswith("utf")
    notices = [warn("guessed_encoding", encoding=used)] if guessed else []
    notices += [warn("unused_input.format", keys="layer")] if sheet else []
    return replace(table, encoding=used, notices=tuple(notices))


def choose_separator(lines: list[str], fitness: Fitness) -> str:
    """Take the one that gives the best header, else the most even rows. Spaces are the last resort."""

    def merit(separator: str) -> tuple[int, int]:
        rows = list(split_lines([line[:50_000] for line in lines[: LONGEST_PREAMBLE * 4]], separator))
        score, line = header_line(rows, fitness)
        if score and len(rows[line]) > 1:
            # A comma inside a header may part it well by chance, but then the rows do not follow.
            fits = [len(row) == len(rows[line]) for row in rows[line + 1 :] if any(row)]
            return score + 10 * (2 * sum(fits) >= len(fits)), 0
        return 0, max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    best = max(SEPARATORS, key=merit)
    spaced = max(SPACES, key=merit)
    return spaced if merit(best)[0] == 0 and merit(spaced)[0] > 11 else best


def _choose_page(file: InputFile, pages: list[Page], wanted: str | None, fitness: Fitness) -> Page:
    names = [page.name for page in pages]
    if wanted is not None:
        if named := [page for page in pages if plain(page.name) == plain(wanted)]:
            return named[0]
        raise refuse("no_layer", "layer", path=file.name, layer=wanted, hint=suggest(wanted, names))
    filled = [page for page in pages if any(map(any, page.rows))]
    likely = [page for page in filled if header_line(page.rows, fitness)[0]] or filled or [Page("", [])]
    if len(likely) > 1:
        raise refuse("choose_layer", path=file.name, choices=first_few((page.name for page in likely), 40))
    return likely[0]


def _under_header(file: InputFile, page: Page, format: str, fitness: Fitness, separator: str | None = None) -> Table:
    rows = page.rows
    if not any(map(any, rows)):
        raise refuse("table.empty", "path", path=file.name)
    line = header_line(rows, fitness)[1]
    width = max(map(len, rows[max(line - 1, 0) : line + 2] if separator else rows))
    if separator and rows[line][-1]:
        width = max(len(rows[line]), len(rows[line - 1]) if line else 0)
    columns, start = read_header(rows, line, width)
    repeats = {tuple(row) for row in rows[line:start]}
    lines = [index for index in range(start, len(rows)) if any(rows[index]) and tuple(rows[index]) not in repeats]
    if not lines:
        raise refuse("table.empty", "path", path=file.name)
    most = min(width, _header_cells(rows, line, start)) if separator == "," else width
    for index in lines:
        row = rows[index]
        # Too many or too few cells would put a value under the wrong header.
        if any(row[most:]) or (separator in SPACES and 2 < len(row) < width):
            raise refuse("table.ragged", "path", path=file.name, row=index + 1, found=len(row), expected=most)
        rows[index] = row if len(row) == width else (row + [""] * width)[:width]
    merged = _merged_cells(page, start)
    return Table(file.name, format, columns, [rows[index] for index in lines], lines, merged, page.name or None)


def _header_cells(rows: list[Row], line: int, start: int) -> int:
    """Return the header's width.

    A longer row has been split at decimal commas. A line above the header is only a title if its cells are all filled
    and different.
    """
    above = rows[line - 1] if line else []
    is_title = len(set(above) - {""}) == len(above)
    return max(map(len, rows[line if is_title else line - 1 : start]))


def _merged_cells(page: Page, start: int) -> dict[tuple[int, int], str]:
    cells: dict[tuple[int, int], str] = {}
    for top, end, left, _ in page.merged:
        if start <= top < len(page.rows) and left < len(page.rows[top]):
            cells |= {(line, left): page.rows[top][left] for line in range(top + 1, min(end, len(page.rows)))}
        if len(cells) > MOST_ROWS:
            raise too_large()
    return cells
