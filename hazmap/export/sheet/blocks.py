"""What a sheet is made of, and the sizes that its PDF and its DOCX share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hazmap.export.report.paper import Page
from hazmap.text.language import Language

PAGE = Page(210, 297, left=12, right=10, top=11, bottom=13)
CELL_PADDING_MM = (1.0, 0.35)
"""At the sides, and above and below."""
StyleName = Literal["title", "heading", "body", "note", "cell", "strong", "key"]


class Style(NamedTuple):
    size: float
    """In points, as are the others."""
    leading: float
    is_bold: bool = False
    before: float = 0
    after: float = 0


STYLES: dict[StyleName, Style] = {
    "title": Style(13, 16, is_bold=True, after=3),
    "heading": Style(10, 12, is_bold=True, before=5, after=2),
    "body": Style(8, 10, before=2),
    "note": Style(7, 8.5, before=1.5),
    "cell": Style(7.5, 9),
    "strong": Style(7.5, 9, is_bold=True),
    "key": Style(9, 11, is_bold=True),
}
HEADER_FILL, ALERT_FILL = "E3E6EA", "FFF0B3"


@dataclass(frozen=True)
class Text:
    text: str
    style: StyleName = "body"
    lead: str = ""
    """Bold words that open it."""
    fill: str | None = None
    """Only a cell has one."""


@dataclass(frozen=True)
class Grid:
    shares: Sequence[float]
    """Of the page's width, for each column."""
    rows: Sequence[Sequence[Text]]
    """The last cell of a short row spans the columns that are left."""

    @property
    def widths_mm(self) -> list[float]:
        return [PAGE.text_width * share / sum(self.shares) for share in self.shares]


@dataclass(frozen=True)
class Map:
    """Stands for the sheet's one picture, which is drawn once it is known what the tables list."""

    height_mm: int


Block = Text | Grid | Map


@dataclass(frozen=True)
class Sheet:
    title: str
    lang: Language
    banner: str
    """Stands over every page, unless it is blank."""
    footer: str
    pages: Sequence[Sequence[Block]]
    map_png: bytes
