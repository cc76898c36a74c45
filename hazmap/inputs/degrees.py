"""Coordinates as people type them."""

import re
from typing import Literal, NamedTuple

Axis = Literal["east", "north"]

_SIDES: dict[str, tuple[Axis, int]] = {"n": ("north", 1), "s": ("north", -1), "e": ("east", 1), "w": ("east", -1)}
_RUSSIAN_SIDES = re.compile(r"(?<![а-я])([сювзе])(?:\.? ?[шд])?\.?(?![а-я])")
_TO_LATIN = str.maketrans("сювзе−–,º˚′’‘`´″”“", "nsewe--.°°'''''\"\"\"")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]\d+)?|[-+]?\d{1,3}( \d{3})+(\.\d+)?")
_ANGLE = re.compile(
    r"([nsew])? ?([-+])?(\d{1,3}(?:\.\d+)?)(?:(?: ?[°:] ?| )(\d\d?(?:\.\d+)?)(?:(?: ?[':] ?| )(\d\d?(?:\.\d+)?)"
    r" ?(?:\"|'')?| ?')?| ?°)? ?([nsew])?"
)
_WORDS = {"°": r"град\w*\.?", "'": r"мин\w*\.?", '"': r"сек\w*\.?"}


class Coordinate(NamedTuple):
    value: float
    axis: Axis | None = None
    """Known from a hemisphere's letter."""
    is_angle: bool = False


def read_coordinate(cell: str) -> Coordinate | None:
    """Read a number, or degrees with minutes, seconds and a hemisphere. A comma is always decimal.

    >>> read_coordinate("59°12′36″ с.ш."), read_coordinate("W 3 30,0").value, read_coordinate("6 566 000,5").value
    (Coordinate(value=59.21, axis='north', is_angle=True), -3.5, 6566000.5)
    """
    if _PLAIN.fullmatch(typed := cell.replace(",", ".")):
        return Coordinate(float(typed.replace(" ", "")))
    typed = " ".join(cell[:100].casefold().lstrip("'").split())
    for sign, word in _WORDS.items():
        typed = re.sub(word, sign, typed)
    typed = _RUSSIAN_SIDES.sub(r"\1", typed).translate(_TO_LATIN)
    if _PLAIN.fullmatch(typed):
        return Coordinate(float(typed.replace(" ", "")))
    if not (match := _ANGLE.fullmatch(typed)):
        return None
    before, sign, degrees, minutes, seconds, after = match.groups()
    if (before and after) or (minutes and "." in degrees) or (seconds and "." in minutes):
        return None
    axis, side = _SIDES.get(before or after, (None, -1 if sign == "-" else 1))
    if float(minutes or 0) >= 60 or float(seconds or 0) > 60 or (sign == "-" and side > 0):
        return None
    return Coordinate(side * (float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600), axis, True)


def read_pair(cell: str) -> tuple[Coordinate, Coordinate] | None:
    """Read two coordinates from one cell, if there is only one way to split it.

    >>> [[part.value for part in read_pair(cell)] for cell in ("59,21, 39,88", "59.21,39.88", "N59°30' E39°15'")]
    [[59.21, 39.88], [59.21, 39.88], [59.5, 39.25]]
    """
    typed = cell[:200].strip("()[] ")
    for gap in (r"\s*[;/]\s*", r"\s*,\s+", r"\s+", ","):
        halves = ((typed[: cut.start()], typed[cut.end() :]) for cut in re.finditer(gap, typed))
        pairs = [(a, b) for left, right in halves if (a := read_coordinate(left)) and (b := read_coordinate(right))]
        alike = [(a, b) for a, b in pairs if (a.is_angle, not a.axis) == (b.is_angle, not b.axis)]
        if len(alike) == 1 and (gap != "," or not typed.replace(",", "", 1).isdecimal()):
            return alike[0]
    return None
