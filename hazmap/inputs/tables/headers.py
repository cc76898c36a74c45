"""Where a table's header stands among titles, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from hazmap.inputs.tables.delimited import Row

Fitness = Callable[[Row], int]
"""How much a row looks like the header that is sought; 0 if not at all."""

LONGEST_PREAMBLE = 50
_NUMERIC = re.compile(r"[-+−]?\d[\d\s.,°'\"′″eE+-]*")
_SCALES = {
    1000: re.compile(r"(?<![а-я])тыс|thousand", re.IGNORECASE),
    1_000_000: re.compile(r"(?<![а-я])(млн|миллион)|million", re.IGNORECASE),
}
_UNIT = re.compile(
    r"[(\[]?(чел\w*|шт|ед|people|persons|град\w*|deg\w*|мин\w*|min\w*|сек\w*|sec\w*|[°'\"′″%]|[-–—]|°[cс]"
    r"|((тыс|млн)\.? ?\w*)|([кмkm]?[гмgm]|т|t|ч|h|с|s|кпа|kpa|1)[23²³]?(/\w+)?|в год|a year)\.?[)\]]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    name: str
    parts: tuple[str, ...]
    """Its cells in a header of several rows, from the top, with any unit."""

    @property
    def title(self) -> str:
        return ", ".join(self.parts)


def plain(text: str) -> str:
    """Spell a header so that case and stray spaces do not matter.

    >>> plain(" Объём\\u00a0 газа ")
    'объем газа'
    """
    return " ".join(text.replace("\ufeff", "").replace("\u200b", "").casefold().replace("ё", "е").split())


def scale_of(header: str) -> int:
    """Return how many units a header's numbers count in.

    >>> [scale_of(name) for name in ("Население, тыс. чел.", "People (millions)", "Жители")]
    [1000, 1000000, 1]
    """
    return next((scale for scale, word in _SCALES.items() if word.search(header)), 1)


def letters_of(index: int) -> str:
    """Name a column as Excel does.

    >>> letters_of(0), letters_of(27)
    ('A', 'AB')
    """
    return (letters_of(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def header_line(rows: list[Row], fitness: Fitness) -> tuple[int, int]:
    """Return the likeliest header's fitness and index. Where none fits, it is the first row of the usual width."""
    top = [(index, row) for index, row in enumerate(rows[: LONGEST_PREAMBLE * 4]) if any(row)][:LONGEST_PREAMBLE]
    widest = max((_filled(row) for _, row in top), default=0)
    wide = [(index, row) for index, row in top if _filled(row) >= min(2, widest)]
    score, _, index = max(((fitness(row), _filled(row), -index) for index, row in wide), default=(0, 0, 0))
    if score or not wide:
        return score, -index
    usual = Counter(_filled(row) for _, row in wide).most_common(1)[0][0]
    return 0, next(index for index, row in wide if _filled(row) >= usual)


def read_header(rows: list[Row], line: int, width: int) -> tuple[list[Column], int]:
    """Return the columns of a header of up to three rows round a line, and the index of the line after it."""

    def padded(index: int) -> Row:
        return (rows[index] if 0 <= index < len(rows) else [])[:width] + [""] * width

    tiers, end = [padded(line)[:width]], line + 1
    above = padded(line - 1)[:width]
    if _filled(above) > 1 and not any(map(_NUMERIC.fullmatch, above)) and _completes(above, tiers[0]):
        tiers.insert(0, above)
    while len(tiers) < 3 and _continues(below := padded(end)[:width], tiers):
        tiers.append(below)
        end += 1
    for upper, lower in pairwise(tiers):
        # A heading over several columns is saved in the first of them.
        for index in range(1, width):
            if not upper[index] and lower[index] and lower[index - 1]:
                upper[index] = upper[index - 1]
    numbers = [cell for cell in padded(end) if cell]
    if len(numbers) > 2 and numbers == [str(number + 1) for number in range(len(numbers))]:
        end += 1
    return _named(
        [
            tuple(dict.fromkeys(" ".join(c.split()) for c in cells if c.strip("-–—")))
            for cells in zip(*tiers, strict=True)
        ]
    ), end


def _filled(row: Row) -> int:
    return len(set(row) - {""})


def _completes(above: Row, header: Row) -> bool:
    return any(upper and lower in ("", upper) for upper, lower in zip(above, header, strict=True))


def _continues(below: Row, tiers: list[Row]) -> bool:
    filled = [index for index, cell in enumerate(below) if cell]
    if not filled or any(_NUMERIC.fullmatch(below[i]) or re.search(r"\d[°.,]\s?\d", below[i]) for i in filled):
        return False
    last = tiers[-1]
    under_a_span = any(i and below[i - 1] and last[i - 1] and last[i] in ("", last[i - 1]) for i in filled)
    return under_a_span or all(_UNIT.fullmatch(below[index]) or below[index] == last[index] for index in filled)


def _named(headings: list[tuple[str, ...]]) -> list[Column]:
    worded = [
        [part for tier, part in enumerate(parts) if not (tier and _UNIT.fullmatch(part)) or scale_of(part) > 1] or [""]
        for parts in headings
    ]
    lowest = Counter(plain(parts[-1]) for parts in worded)
    # A lower cell in small letters, such as "всего", only continues the one above it.
    names = [p[-1] if p[-1][:1].isupper() and lowest[plain(p[-1])] == 1 else " ".join(p) for p in worded]
    counts = Counter(map(plain, names))
    # Columns that share a name all get their letter added, so that none is picked by mistake.
    return [
        Column(name if name and counts[plain(name)] == 1 else f"{name} [{letters_of(index)}]".strip(), parts)
        for index, (name, parts) in enumerate(zip(names, headings, strict=True))
    ]
