"""Cutting the sheet's lists until each page holds them. The PDF is measured, and the DOCX's font is narrower."""

from collections.abc import Iterator
from dataclasses import replace

from hazmap.export.sheet.blocks import PAGE
from hazmap.export.sheet.pages import Limits, Pages
from hazmap.export.sheet.pdf_file import height_mm
from hazmap.study.incident.layout import SituationSummary
from hazmap.text.phrases import Phrases

# Word's rows come out a little taller, by their borders.
_ROOM_MM = PAGE.text_height - 5
# What is given up, in turn: each limit falls by its step to its floor. Schools and main roads go last.
_FIRST_PAGE = (
    ("map_mm", 4, 112),
    ("facilities", 1, 16),
    ("districts", 1, 4),
    ("map_mm", 4, 96),
    ("letters", 10, 70),
    ("facilities", 1, 8),
    ("districts", 1, 2),
    ("letters", 10, 40),
    ("facilities", 1, 1),
    ("map_mm", 4, 72),
)
_SECOND_PAGE = (
    ("warnings", 1, 8),
    ("posts", 1, 10),
    ("warnings", 1, 5),
    ("posts", 1, 6),
    ("letters", 10, 40),
    ("warnings", 1, 3),
    ("posts", 1, 1),
    ("warnings", 1, 1),
)


def fitted_pages(summary: SituationSummary, say: Phrases) -> tuple[Pages, Pages]:
    """Return the fullest first page that fits, and the fullest second one."""
    first = (Pages(summary, say, limits) for limits in _ever_tighter(_FIRST_PAGE))
    second = (Pages(summary, say, limits) for limits in _ever_tighter(_SECOND_PAGE))
    return (
        next(pages for pages in first if height_mm(list(pages.first())) <= _ROOM_MM),
        next(pages for pages in second if height_mm(list(pages.second())) <= _ROOM_MM),
    )


def _ever_tighter(steps: tuple[tuple[str, int, int], ...]) -> Iterator[Limits]:
    yield (limits := Limits())
    for key, step, floor in steps:
        while (value := getattr(limits, key) - step) >= floor:
            yield (limits := replace(limits, **{key: value}))
