"""The fonts and styles of a PDF's text."""

from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from hazmap.export.report.cells import clean
from hazmap.export.report.paper import Page

PLAIN, BOLD = "DejaVuSans", "DejaVuSans-Bold"


def text_style(size: float, font: str = PLAIN, **keys: object) -> Any:
    return ParagraphStyle("", fontName=font, bulletFontName=font, fontSize=size, leading=size * 1.28, **keys)


_STYLES = {
    "title": text_style(14, BOLD, alignment=TA_CENTER, spaceAfter=4),
    "subtitle": text_style(11, alignment=TA_CENTER, spaceAfter=6),
    "heading 1": text_style(12, BOLD, spaceBefore=14, spaceAfter=6),
    "heading 2": text_style(10, BOLD, spaceBefore=8, spaceAfter=4),
    "lead": text_style(9.5, BOLD, spaceBefore=6, spaceAfter=3),
    "body": text_style(9, spaceAfter=5),
    "item": text_style(9, spaceAfter=3, leftIndent=12, bulletFontSize=9),
    "note": text_style(7.5, spaceAfter=6, textColor="#333333"),
    "caption": text_style(8.5, spaceBefore=6, spaceAfter=3),
    "under": text_style(8.5, spaceBefore=3, spaceAfter=8, alignment=TA_CENTER),
    "header": text_style(7.2, BOLD, alignment=TA_CENTER),
    "band": text_style(7.5, BOLD),
    "cell": text_style(7.5),
    "figures": text_style(7.5, alignment=TA_RIGHT),
    "blank": text_style(6.5, alignment=TA_CENTER),
}


@cache
def register_fonts() -> None:
    for name in (PLAIN, BOLD):
        pdfmetrics.registerFont(TTFont(name, Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"))


def draw_banner(canvas: Any, text: str, page: Page) -> None:
    """Write a caution in the top margin."""
    if text:
        canvas.saveState()
        canvas.setFont(BOLD, 8.5)
        canvas.setFillColor("#B2182B")
        canvas.drawCentredString(page.width / 2 * mm, (page.height - 8.5) * mm, clean(text))
        canvas.restoreState()


def paragraph(text: str, style: str) -> Any:
    return platypus.Paragraph(escape(clean(text)), _STYLES[style], bulletText="–" if style == "item" else None)
