"""The report as a PDF, with its fonts inside."""

import io
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab import platypus, rl_config
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus.tableofcontents import TableOfContents

from hazmap.export.plain_text import shorten
from hazmap.export.report.cells import clean
from hazmap.export.report.document import (
    Block,
    Contents,
    Document,
    Figure,
    Heading,
    MapSheet,
    Paragraph,
    Signatures,
    Table,
)
from hazmap.export.report.paper import MAP_PAGES, TEXT_PAGE, Page
from hazmap.export.report.writers.grid import Grid, grid_of
from hazmap.version import __version__

_PLAIN, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_ROOM_TO_BEGIN_MM = 32
_BARE_TABLE = [
    ("FONTNAME", (0, 0), (-1, -1), _PLAIN),
    *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
]


def _style(size: float, font: str = _PLAIN, **keys: object) -> Any:
    return ParagraphStyle("", fontName=font, bulletFontName=font, fontSize=size, leading=size * 1.28, **keys)


_STYLES = {
    "title": _style(14, _BOLD, alignment=TA_CENTER, spaceAfter=4),
    "subtitle": _style(11, alignment=TA_CENTER, spaceAfter=6),
    "heading 1": _style(12, _BOLD, spaceBefore=14, spaceAfter=6),
    "heading 2": _style(10, _BOLD, spaceBefore=8, spaceAfter=4),
    "lead": _style(9.5, _BOLD, spaceBefore=6, spaceAfter=3),
    "body": _style(9, spaceAfter=5),
    "item": _style(9, spaceAfter=3, leftIndent=12, bulletFontSize=9),
    "note": _style(7.5, spaceAfter=6, textColor="#333333"),
    "caption": _style(8.5, spaceBefore=6, spaceAfter=3),
    "under": _style(8.5, spaceBefore=3, spaceAfter=8, alignment=TA_CENTER),
    "header": _style(7.2, _BOLD, alignment=TA_CENTER),
    "band": _style(7.5, _BOLD),
    "cell": _style(7.5),
    "figures": _style(7.5, alignment=TA_RIGHT),
    "blank": _style(6.5, alignment=TA_CENTER),
}


class _Template(platypus.BaseDocTemplate):  # type: ignore[misc]
    def afterFlowable(self, flowable: Any) -> None:
        if mark := getattr(flowable, "mark", None):
            key, heading = mark
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(clean(heading.text), key, heading.level - 1)
            self.notify("TOCEntry", (heading.level - 1, escape(clean(heading.text)), self.page, key))


def pdf_bytes(document: Document) -> bytes:
    _prepare()
    pages = {"text": TEXT_PAGE, "map": MAP_PAGES[document.paper]}
    template = _Template(
        stream := io.BytesIO(),
        pageTemplates=[_page_template(name, page, document.title) for name, page in pages.items()],
        title=clean(document.title),
        author="",
        subject=document.say("report.title"),
        creator=f"hazmap {__version__}",
        lang=document.say.lang,
        initialFontName=_PLAIN,
        # A viewer that shrinks the page to fit the printer would falsify the maps' scale.
        printScaling="None",
    )
    template.multiBuild(list(_story(document)))
    return stream.getvalue()


@cache
def _prepare() -> None:
    # Spelling pictures out in ASCII is slow, and makes them a quarter larger.
    rl_config.useA85 = 0
    for name in (_PLAIN, _BOLD):
        pdfmetrics.registerFont(TTFont(name, Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"))


def _page_template(name: str, page: Page, title: str) -> Any:
    def footer(canvas: Any, template: Any) -> None:
        canvas.setFont(_PLAIN, 7.5)
        canvas.drawString(page.left * mm, 9 * mm, shorten(clean(title), 80))
        canvas.drawRightString((page.width - page.right) * mm, 9 * mm, str(template.page))

    frame = platypus.Frame(page.left * mm, page.bottom * mm, page.text_width * mm, page.text_height * mm, 0, 0, 0, 0)
    return platypus.PageTemplate(name, [frame], onPage=footer, pagesize=(page.width * mm, page.height * mm))


def _story(document: Document) -> Iterator[Any]:
    previous: Block | None = None
    for index, block in enumerate(document.blocks):
        on_map_page = document.on_map_page(index)
        if (
            isinstance(previous, MapSheet)
            or isinstance(block, Contents)
            or (isinstance(block, Heading) and block.new_page)
        ):
            yield platypus.NextPageTemplate("map" if on_map_page else "text")
            yield platypus.PageBreak()
        elif isinstance(block, Heading) and not (on_map_page or isinstance(previous, Heading)):
            yield platypus.CondPageBreak((_ROOM_TO_BEGIN_MM + (30 if block.level == 1 else 14)) * mm)
        yield from _flowables(block, f"block{index}", document)
        previous = block


def _flowables(block: Block, key: str, document: Document) -> Iterator[Any]:
    match block:
        case Heading():
            heading = _text(block.text, f"heading {block.level}")
            heading.mark = key, block
            yield heading
        case Paragraph():
            yield _text(block.text, block.style)
        case Table():
            if grid := grid_of(block, document.say):
                if block.caption:
                    yield from (platypus.CondPageBreak(_ROOM_TO_BEGIN_MM * mm), _text(block.caption, "caption"))
                yield _table(grid)
        case MapSheet():
            yield _image(block)
        case Figure():
            yield platypus.KeepTogether([_image(block), _text(block.caption, "under")])
        case Signatures():
            yield _signatures(block)
        case Contents():
            yield _text(block.title, "heading 1")
            levels = [_style(9, spaceBefore=4, rightIndent=20), _style(8.5, leftIndent=14, rightIndent=20)]
            yield TableOfContents(levelStyles=levels, dotsMinLevel=0, tableStyle=_BARE_TABLE)


def _text(text: str, style: str) -> Any:
    return platypus.Paragraph(escape(clean(text)), _STYLES[style], bulletText="–" if style == "item" else None)


def _image(figure: Figure) -> Any:
    return platypus.Image(io.BytesIO(figure.png), figure.width_mm * mm, figure.height_mm * mm)


def _table(grid: Grid) -> Any:
    rows = [[_text(title, "header") for title in grid.header]]
    style: list[tuple[object, ...]] = [
        ("FONTNAME", (0, 0), (-1, -1), _PLAIN),
        ("GRID", (0, 0), (-1, -1), 0.4, "#555555"),
        ("BACKGROUND", (0, 0), (-1, 0), "#e3e6ea"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "MIDDLE"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    for at, line in enumerate(grid.lines, 1):
        if isinstance(line, str):
            rows.append([_text(line, "band"), *[""] * (len(grid.header) - 1)])
            style += [("SPAN", (0, at), (-1, at)), ("BACKGROUND", (0, at), (-1, at), "#f3f4f6")]
            if sum(map(len, grid.lines[at])) < 500:
                style.append(("NOSPLIT", (0, at), (-1, at + 1)))
        else:
            kinds = ("figures" if numeric else "cell" for numeric in grid.numeric)
            rows.append([_text(text, kind) for text, kind in zip(line, kinds, strict=True)])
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


def _signatures(block: Signatures) -> Any:
    rows: list[list[object]] = []
    for role in block.roles:
        rows.append([_text(role, "body"), *(_text("_" * 19, "under") for _ in block.blanks)])
        rows.append(["", *(_text(blank, "blank") for blank in block.blanks)])
    width = TEXT_PAGE.text_width / (len(block.blanks) + 1) * mm
    return platypus.Table(rows, width, [9 * mm, 4 * mm] * len(block.roles), style=_BARE_TABLE)
