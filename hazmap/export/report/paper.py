"""Sizes on paper, in millimetres. Text is on portrait A4, and maps are on the chosen paper in landscape."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Paper = Literal["a4", "a3"]


class Size(NamedTuple):
    """Of a map that shares its page with text."""

    width: int
    height: int


@dataclass(frozen=True)
class Page:
    width: int
    height: int
    left: int
    right: int
    top: int
    bottom: int

    @property
    def text_width(self) -> int:
        return self.width - self.left - self.right

    @property
    def text_height(self) -> int:
        return self.height - self.top - self.bottom


TEXT_PAGE = Page(210, 297, left=25, right=15, top=16, bottom=20)
MAP_PAGES: dict[Paper, Page] = {"a4": Page(297, 210, 12, 12, 12, 16), "a3": Page(420, 297, 12, 12, 12, 16)}
_ROOM_FOR_HEADINGS = 24


def sheet_size(paper: Paper | Size) -> tuple[int, int]:
    if isinstance(paper, Size):
        return paper
    page = MAP_PAGES[paper]
    return page.text_width, page.text_height - _ROOM_FOR_HEADINGS
