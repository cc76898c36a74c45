"""Delimited text to rows of cells."""

import csv
import re
from collections.abc import Iterator

Row = list[str]

SEPARATORS = (";", "\t", ",", "|")
SPACES = ("  ", " ")
_TALLEST_CELL = 20
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?=\r|\n)', re.IGNORECASE)


def lines_of(text: str) -> tuple[list[str], str | None]:
    """Return the lines, and the separator if Excel's `sep=` line names one.

    >>> lines_of("sep=|\\r\\na|b")
    (['', 'a|b'], '|')
    """
    declared = _DECLARED.match(text)
    body = text[declared.end() :] if declared else text
    lines = body.rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return lines, declared[1] if declared and declared[1] != '"' else None


def split_lines(lines: list[str], separator: str) -> Iterator[Row]:
    """Yield a row for each line. A quoted cell of several lines leaves empty rows, so that numbers stay the file's.

    >>> list(split_lines(['"a', 'b";1', '"c;2', '"d";3'], ";"))
    [['a b', '1'], [], ['"c', '2'], ['d', '3']]
    """
    taken = 0
    for index, line in enumerate(lines):
        if index < taken:
            yield []
            continue
        if separator == "  ":
            cells = re.split(r"\s{2,}", line.strip())
        elif '"' in line:
            cells, height = _quoted(lines[index : index + _TALLEST_CELL], separator)
            taken = index + height
        else:
            cells = line.split(None if separator == " " else separator)
        yield [cell.strip() for cell in cells]


def _quoted(lines: list[str], separator: str) -> tuple[Row, int]:
    """Only well-formed quoting may span lines, so that a stray quote cannot swallow the rows after it."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return [cell.replace("\n", " ") for cell in next(reader)], reader.line_num
    except csv.Error:
        pass
    try:
        if lines[0].count('"') % 2 == 0:
            return next(csv.reader(lines[:1], delimiter=separator, skipinitialspace=True)), 1
    except csv.Error:
        pass
    return lines[0].split(separator), 1
