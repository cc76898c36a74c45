"""From a workbook or delimited text to a header and the rows of cells under it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from hazmap.inputs.errors import refuse
from hazmap.inputs.tables.delimited import SEPARATORS, SPACES, Row, lines_of, split_lines
from hazmap.inputs.tables.headers import LONGEST_PREAMBLE
from hazmap.inputs.tables.workbooks import read_workbook
from hazmap.layers.weather.columns import roles_of
from hazmap.text.catalogue import first_few


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: list[Row]


def sheet_of_text(text: str) -> Sheet:
    lines, declared = lines_of(text)

    def fitness(separator: str) -> int:
        return max(map(_fitness, split_lines(lines[:LONGEST_PREAMBLE], separator)), default=0)

    return _under_header(split_lines(lines, declared or max((*SEPARATORS, *SPACES), key=fitness)))


def sheet_of_workbook(raw: bytes) -> Sheet:
    """Read the worksheet with the likeliest header."""
    pages = [page.rows for page in read_workbook(raw)]
    best = max(pages, key=lambda page: max(map(_fitness, page[:LONGEST_PREAMBLE]), default=0), default=[])
    width = max(map(len, best), default=0)
    return _under_header(row + [""] * (width - len(row)) for row in best)


def names_wind(cells: Row) -> bool:
    roles = roles_of(cells)
    return "isd_wind" in roles or {"speed", "direction"} <= roles.keys()


def _fitness(cells: list[str]) -> int:
    return len(roles_of(cells))


def _under_header(lines: Iterable[Row]) -> Sheet:
    rows = [row for row in lines if any(row)]
    if not rows:
        raise refuse("archive.empty")
    top = max(range(min(len(rows), LONGEST_PREAMBLE)), key=lambda index: _fitness(rows[index]))
    header = rows[top]
    body = [row for row in rows[top + 1 :] if row != header and not row[0].startswith("#")]
    if not names_wind(header):
        raise refuse("archive.no_wind", rows=len(body), columns=first_few(name[:40] for name in header if name))
    if body and not re.search(r"\d", "".join(body[0])):
        # A row of units under the names.
        units = body.pop(0) + [""] * len(header)
        header = [f"{name} ({unit})" if unit else name for name, unit in zip(header, units, strict=False)]
    return Sheet(header, body)
