"""A table in a PDF. On each further page it repeats its caption, its header and the band that it is in."""

from dataclasses import replace
from typing import Any

from reportlab import platypus
from reportlab.lib.units import mm

from hazmap.export.report.writers.grid import Grid
from hazmap.export.report.writers.pdf_styles import PLAIN, paragraph


class GridTable(platypus.Flowable):  # type: ignore[misc]
    def __init__(self, grid: Grid, continued: str) -> None:
        """`continued` is its caption on further pages."""
        super().__init__()
        self._grid, self._continued, self._table = grid, continued, _table(grid)
        self.spaceAfter = self._table.spaceAfter

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = self._table.wrapOn(self.canv, width, height)
        return self.width, self.height

    def draw(self) -> None:
        self._table.drawOn(self.canv, 0, 0)

    def split(self, width: float, height: float) -> list[Any]:
        parts: list[Any] = self._table.splitOn(self.canv, width, height)
        if len(parts) < 2 or self._table.splitInRow:
            return parts
        lines, done = self._grid.lines, parts[0]._nrows - 1
        band = [] if isinstance(lines[done], str) else [line for line in lines[:done] if isinstance(line, str)][-1:]
        if len(band) == done:
            # Only the group heading fitted on this page. Repeating it on the next could loop for ever.
            return parts
        rest = GridTable(replace(self._grid, lines=[*band, *lines[done:]]), self._continued)
        return [parts[0], platypus.PageBreak(), paragraph(self._continued, "caption"), rest]


def _table(grid: Grid) -> Any:
    rows = [[paragraph(title, "header") for title in grid.header]]
    style: list[tuple[object, ...]] = [
        ("FONTNAME", (0, 0), (-1, -1), PLAIN),
        # The empty cells of a band would otherwise set its height.
        ("LEADING", (0, 0), (-1, -1), 1),
        ("GRID", (0, 0), (-1, -1), 0.4, "#555555"),
        ("BACKGROUND", (0, 0), (-1, 0), "#e3e6ea"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "MIDDLE"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    for at, line in enumerate(grid.lines, 1):
        if isinstance(line, str):
            rows.append([paragraph(line, "band"), *[""] * (len(grid.header) - 1)])
            style += [("SPAN", (0, at), (-1, at)), ("BACKGROUND", (0, at), (-1, at), "#f3f4f6")]
            if sum(map(len, grid.lines[at])) < 500:
                style.append(("NOSPLIT", (0, at), (-1, at + 1)))
        else:
            kinds = ("figures" if numeric else "cell" for numeric in grid.numeric)
            rows.append([paragraph(text, kind) for text, kind in zip(line, kinds, strict=True)])
    if len(grid.lines) > 3 and sum(len("".join(line)) for line in grid.lines[-2:]) < 500:
        # The last row, often a total, is not left alone on a page.
        style.append(("NOSPLIT", (0, -2), (-1, -1)))
    # A row is split only where it might not fit on a page by itself.
    tall = any(
        len(text) / width > 20
        for line in grid.lines
        if isinstance(line, list)
        for text, width in zip(line, grid.widths_mm, strict=True)
    )
    widths = [width * mm for width in grid.widths_mm]
    return platypus.Table(rows, widths, style=style, repeatRows=1, splitInRow=int(tall), spaceAfter=6)
