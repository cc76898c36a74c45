"""A table laid out for print: its text, its bands and the widths of its columns."""

from dataclasses import dataclass

import numpy as np

from hazmap.export.report.cells import clean, show_cell
from hazmap.export.report.document import Table
from hazmap.export.report.paper import TEXT_PAGE
from hazmap.text.phrases import Phrases

_LETTER_MM, _BOLD_LETTER_MM, _PADDING_MM = 1.72, 2.0, 4.4
_LONGEST_WORD, _LONGEST_LINE = 22, 140
_MOST_UNBROKEN_LINES, _MOST_UNBROKEN_LETTERS = 12, 900


@dataclass(frozen=True)
class Grid:
    header: list[str]
    lines: list[list[str] | str]
    """The rows. A single string is a group heading that spans all the columns."""
    numeric: list[bool]
    widths_mm: list[float]

    @property
    def is_short(self) -> bool:
        """Tell whether the table is short enough to move whole to the next page rather than be split."""
        letters = sum(len("".join(line)) for line in self.lines)
        return len(self.lines) <= _MOST_UNBROKEN_LINES and letters <= _MOST_UNBROKEN_LETTERS


def grid_of(table: Table, say: Phrases) -> Grid | None:
    rows = table.rows if table.printed is None else table.printed
    if not rows:
        return None
    first = int(table.grouped)
    columns = table.columns[first:]
    texts = [[show_cell(cell, col.kind, say) for cell, col in zip(row[first:], columns, strict=True)] for row in rows]
    lines: list[list[str] | str] = []
    for index, row in enumerate(rows):
        if table.grouped and (index == 0 or row[0] != rows[index - 1][0]):
            lines.append(clean(str(row[0])))
        lines.append(texts[index])
    header = [clean(column.title) for column in columns]
    return Grid(header, lines, [column.kind != "text" for column in columns], _widths(header, texts))


def _widths(header: list[str], rows: list[list[str]]) -> list[float]:
    """Give each column its longest word, and share what is left by how much text each has."""

    def longest_word(texts: list[str]) -> int:
        return min(_LONGEST_WORD, max(len(word) for text in texts for word in text.split(" ")))

    columns = [list(column) for column in zip(*rows, strict=True)]
    words = [
        max(longest_word([title]) * _BOLD_LETTER_MM, longest_word(column) * _LETTER_MM)
        for title, column in zip(header, columns, strict=True)
    ]
    least = np.array(words) + _PADDING_MM
    lengths = np.minimum([[len(text) for text in column] for column in columns], _LONGEST_LINE)
    whole = (lengths.max(axis=1) + lengths.mean(axis=1)) / 2 * _LETTER_MM + _PADDING_MM
    wanted = np.maximum(whole - least, 0)
    spare = max(TEXT_PAGE.text_width - least.sum(), 0)
    widths = least + wanted * min(1, spare / max(wanted.sum(), 1))
    return [float(width) for width in widths * TEXT_PAGE.text_width / widths.sum()]
