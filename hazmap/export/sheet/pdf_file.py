"""The sheet as a PDF, with its fonts inside."""

import io
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus, rl_config
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from hazmap.export.report.cells import clean
from hazmap.export.report.writers.pdf_styles import BOLD, PLAIN, draw_banner, register_fonts
from hazmap.export.sheet.blocks import CELL_PADDING_MM, PAGE, STYLES, Block, Grid, Map, Sheet, StyleName, Text
from hazmap.version import __version__

_WIDTH = PAGE.text_width * mm


def pdf_bytes(sheet: Sheet) -> bytes:
    """Each page is drawn by itself, so there can be no third."""
    register_fonts()
    rl_config.useA85 = 0
    size = (PAGE.width * mm, PAGE.height * mm)
    canvas = Canvas(stream := io.BytesIO(), size, initialFontName=PLAIN, lang=sheet.lang)
    canvas.setTitle(clean(sheet.title))
    canvas.setAuthor("")
    canvas.setCreator(f"hazmap {__version__}")
    # A viewer that shrinks the page to fit the printer would falsify the map's scale.
    canvas.setViewerPreference("PrintScaling", "None")
    for number, blocks in enumerate(sheet.pages, 1):
        draw_banner(canvas, sheet.banner, PAGE)
        y = (PAGE.height - PAGE.top) * mm
        for block in blocks:
            before, after = _spacing(block)
            flowable = _flowable(block, sheet.map_png)
            y -= before + flowable.wrap(_WIDTH, size[1])[1]
            flowable.drawOn(canvas, PAGE.left * mm, y)
            y -= after
        canvas.setFont(PLAIN, 6.5)
        canvas.drawString(PAGE.left * mm, 8 * mm, clean(sheet.footer))
        canvas.drawRightString((PAGE.width - PAGE.right) * mm, 8 * mm, f"{number}/{len(sheet.pages)}")
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def height_mm(blocks: Sequence[Block]) -> float:
    register_fonts()
    return float(sum(sum(_spacing(block)) + _height(block) for block in blocks) / mm)


def _height(block: Block) -> float:
    match block:
        case Text():
            return _text_height(block, _WIDTH)
        case Grid():
            return sum(_row_heights(block))
        case Map():
            return float(block.height_mm * mm)


def _spacing(block: Block) -> tuple[float, float]:
    return (STYLES[block.style].before, STYLES[block.style].after) if isinstance(block, Text) else (0, 0)


@lru_cache(maxsize=2048)
def _text_height(text: Text, width: float) -> float:
    return float(_paragraph(text).wrap(width, 1e6)[1])


def _row_heights(grid: Grid) -> list[float]:
    """A row that is blank still has a line, to be written in."""
    side, vertical = (2 * padding * mm for padding in CELL_PADDING_MM)
    heights = []
    for row in grid.rows:
        widths = [*grid.widths_mm[: len(row) - 1], sum(grid.widths_mm[len(row) - 1 :])]
        texts = (_text_height(cell, width * mm - side) for cell, width in zip(row, widths, strict=True))
        heights.append(max(STYLES["cell"].leading, *texts) + vertical)
    return heights


def _flowable(block: Block, map_png: bytes) -> Any:
    match block:
        case Text():
            return _paragraph(block)
        case Grid():
            return _table(block)
        case Map():
            return platypus.Image(io.BytesIO(map_png), _WIDTH, block.height_mm * mm)


def _table(grid: Grid) -> Any:
    whole, (side, vertical) = ((0, 0), (-1, -1)), CELL_PADDING_MM
    style: list[tuple[Any, ...]] = [("GRID", *whole, 0.4, "#777777"), ("VALIGN", *whole, "TOP")]
    style += [("FONTNAME", *whole, PLAIN)]
    paddings = {"LEFT": side, "RIGHT": side, "TOP": vertical, "BOTTOM": vertical}
    style += [(f"{name}PADDING", *whole, padding * mm) for name, padding in paddings.items()]
    for y, row in enumerate(grid.rows):
        style += [("SPAN", (len(row) - 1, y), (-1, y))] if len(row) < len(grid.shares) else []
        for x, cell in enumerate(row):
            style += [("BACKGROUND", (x, y), (-1 if x == len(row) - 1 else x, y), f"#{cell.fill}")] if cell.fill else []
    cells = [[*map(_paragraph, row), *[""] * (len(grid.shares) - len(row))] for row in grid.rows]
    return platypus.Table(cells, [width * mm for width in grid.widths_mm], _row_heights(grid), style=style)


def _paragraph(text: Text) -> Any:
    lead = f'<font name="{BOLD}">{escape(clean(text.lead))}</font> ' if text.lead else ""
    return platypus.Paragraph(lead + escape(clean(text.text)), _style(text.style))


@cache
def _style(name: StyleName) -> Any:
    style = STYLES[name]
    return ParagraphStyle(name, fontName=BOLD if style.is_bold else PLAIN, fontSize=style.size, leading=style.leading)
