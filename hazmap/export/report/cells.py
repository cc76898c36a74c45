"""Formatting table cells for print."""

import math
import re

from babel.numbers import format_decimal

from hazmap.export.report.document import Cell, Kind
from hazmap.text.numbers import format_people
from hazmap.text.phrases import Phrases

# XML forbids control characters, and text-direction marks would reorder the numbers beside a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_NO_BREAK = re.compile(r"\u202f|(?<=№) | (?=[%°])|(?<=\d) (?=[^\W\d]{1,3}\b)")


def clean(text: str) -> str:
    r"""Make a text fit for print, where a line must not break between a number and its unit.

    >>> clean("№ 9: 82.2 m\x00away, 5 people")
    '№\xa09: 82.2\xa0m away, 5 people'
    """
    return _NO_BREAK.sub("\u00a0", _UNPRINTABLE.sub(" ", text))


def minutes(hours: float | None) -> float | None:
    return None if hours is None else hours * 60


def head_count(people: float | None, say: Phrases) -> str:
    r"""Word a number of people for a sentence or a legend.

    >>> head_count(12.2, Phrases("en")), head_count(math.nan, Phrases("en"))
    ('12\xa0people', 'people unknown')
    """
    if people is None or math.isnan(people):
        return say("report.people_unknown")
    return say("report.people", count=say.people(people))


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
        case "count":
            return format_people(value, say.lang)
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
