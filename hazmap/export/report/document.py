"""The blocks that a report is made of. They know nothing of any file format."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from hazmap.export.report.paper import Paper
from hazmap.text.phrases import Phrases

Kind = Literal["text", "number", "exact", "people", "count", "rate", "percent", "metres", "minutes", "degrees"]
"""`people` rest on the population layers, and are marked where those are estimates. A `count` does not."""
Cell = str | float | None
"""None and NaN are unknown. Text is shown as it is in a column of any kind."""
Row = Sequence[Cell]
NOT_APPLICABLE = "—"


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2] = 1
    new_page: bool = False
    annex: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["title", "subtitle", "lead", "body", "item", "note"] = "body"


@dataclass(frozen=True)
class Column:
    title: str
    kind: Kind = "text"


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    sheet: str | None = None
    """Its name in the workbook, which holds every row. Without one it is for print alone."""
    grouped: bool = False
    """Whether print shows the first column as a band above each run of rows."""
    printed: Sequence[Row] | None = None
    """The rows for print, where those are not all."""


@dataclass(frozen=True)
class Figure:
    caption: str
    png: bytes
    width_mm: float
    height_mm: float


@dataclass(frozen=True)
class MapSheet(Figure):
    """A map on a page of its own. A writer must not resize it, or the stated scale would be wrong."""


@dataclass(frozen=True)
class Signatures:
    roles: Sequence[str]
    blanks: Sequence[str]


@dataclass(frozen=True)
class Contents:
    title: str


Block = Heading | Paragraph | Table | Figure | Signatures | Contents


@dataclass(frozen=True)
class Document:
    title: str
    say: Phrases
    paper: Paper
    blocks: Sequence[Block]
    banner: str = ""
    """A caution that stands over every page, unless it is blank."""
    people_are_estimates: bool = False

    def on_map_page(self, index: int) -> bool:
        """Tell whether a block is a map, or a heading that stands over one."""
        following = (block for block in self.blocks[index:] if not isinstance(block, Heading))
        return isinstance(next(following, None), MapSheet)
