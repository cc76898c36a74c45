"""The report as a PDF, with its fonts inside."""

import io
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus, rl_config
from reportlab.lib.units import mm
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
from hazmap.export.report.writers.grid import grid_of
from hazmap.export.report.writers.pdf_styles import PLAIN, draw_banner, paragraph, register_fonts, text_style
from hazmap.export.report.writers.pdf_tables import GridTable
from hazmap.version import __version__

_ROOM_TO_BEGIN_MM = 32
_BARE_TABLE = [
    ("FONTNAME", (0, 0), (-1, -1), PLAIN),
    *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
]


class _Template(platypus.BaseDocTemplate):  # type: ignore[misc]
    def afterFlowable(self, flowable: Any) -> None:
        if mark := getattr(flowable, "mark", None):
            key, heading = mark
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(clean(heading.text), key, heading.level - 1)
            self.notify("TOCEntry", (heading.level - 1, escape(clean(heading.text)), self.page, key))


def pdf_bytes(document: Document) -> bytes:
    register_fonts()
    # Encoding pictures as ASCII85 is slow, and makes them a quarter larger.
    rl_config.useA85 = 0
    pages = {"text": TEXT_PAGE, "map": MAP_PAGES[document.paper]}
    template = _Template(
        stream := io.BytesIO(),
        pageTemplates=[_page_template(name, page, document) for name, page in pages.items()],
        title=clean(document.title),
        author="",
        subject=document.say("report.title"),
        creator=f"hazmap {__version__}",
        lang=document.say.lang,
        initialFontName=PLAIN,
        # A viewer that shrinks the page to fit the printer would falsify the maps' scale.
        printScaling="None",
    )
    template.multiBuild(list(_story(document)))
    return stream.getvalue()


def _page_template(name: str, page: Page, document: Document) -> Any:
    def footer(canvas: Any, template: Any) -> None:
        draw_banner(canvas, document.banner, page)
        canvas.setFont(PLAIN, 7.5)
        canvas.drawString(page.left * mm, 9 * mm, shorten(clean(document.title), 80))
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
            heading = paragraph(block.text, f"heading {block.level}")
            heading.mark = key, block
            yield heading
        case Paragraph():
            yield paragraph(block.text, block.style)
        case Table():
            if grid := grid_of(block, document.say):
                if block.caption:
                    yield from (platypus.CondPageBreak(_ROOM_TO_BEGIN_MM * mm), paragraph(block.caption, "caption"))
                yield GridTable(grid, document.say("report.continued", caption=block.caption))
        case MapSheet():
            yield _image(block)
        case Figure():
            yield platypus.KeepTogether([platypus.Spacer(0, 2 * mm), _image(block), paragraph(block.caption, "under")])
        case Signatures():
            yield _signatures(block)
        case Contents():
            yield paragraph(block.title, "heading 1")
            levels = [text_style(9, spaceBefore=4, rightIndent=20), text_style(8.5, leftIndent=14, rightIndent=20)]
            yield TableOfContents(levelStyles=levels, dotsMinLevel=0, tableStyle=_BARE_TABLE)


def _image(figure: Figure) -> Any:
    return platypus.Image(io.BytesIO(figure.png), figure.width_mm * mm, figure.height_mm * mm)


def _signatures(block: Signatures) -> Any:
    rows: list[list[object]] = []
    for role in block.roles:
        rows.append([paragraph(role, "body"), *(paragraph("_" * 19, "under") for _ in block.blanks)])
        rows.append(["", *(paragraph(blank, "blank") for blank in block.blanks)])
    width = TEXT_PAGE.text_width / (len(block.blanks) + 1) * mm
    return platypus.Table(rows, width, [9 * mm, 4 * mm] * len(block.roles), style=_BARE_TABLE)
