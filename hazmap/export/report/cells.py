"""Cells as print shows them."""

import math
import re

from babel.numbers import format_decimal

from hazmap.export.report.document import Cell, Kind
from hazmap.text.phrases import Phrases

# XML forbids these, and marks of direction would reorder the numbers beside a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text).replace("\u202f", "\u00a0").replace("№ ", "№\u00a0")


def minutes(hours: float | None) -> float | None:
    return None if hours is None else hours * 60


def show_cell(cell: Cell, kind: Kind, say: Phrases) -> str:
    """Round for print. Time is rounded down, so that nobody is promised more than they have.

    >>> say = Phrases("ru")
    >>> [show_cell(*pair, say) for pair in ((7.9, "minutes"), (0.2, "people"), (None, "people"), (2.5e-4, "number"))]
    ['7', '<1', 'неизвестно', '2,5·10⁻⁴']
    """
    if isinstance(cell, str):
        return clean(cell)
    if cell is None or math.isnan(cell):
        return say("heading.unknown")
    return clean(_show_number(cell, kind, say))


def _show_number(value: float, kind: Kind, say: Phrases) -> str:
    match kind:
        case "people":
            return say.people(value)
        case "percent":
            return say.percent(value)
        case "metres":
            return say.number(value, 3)
        case "minutes":
            return say.number(whole) if (whole := math.floor(value + 1e-9)) else "<1"
        case "degrees":
            return format_decimal(value, "0.00000", locale=say.lang)
        case "exact" if not 0 < value < 1e-3:
            return say.number(value, 10)
    return say.rate(value) if kind == "rate" or 0 < value < 1e-3 else say.number(value)
