"""Which columns of a table hold its coordinates, and which of the two is east."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from hazmap.inputs.degrees import Coordinate, read_coordinate, read_pair
from hazmap.inputs.errors import InputError, refuse, suggest
from hazmap.inputs.tables.delimited import Row
from hazmap.inputs.tables.headers import plain
from hazmap.inputs.tables.table import Table, spoilt_number
from hazmap.text.catalogue import first_few, say
from hazmap.text.notices import Notice, warn

Point = tuple[float, float]
Check = Callable[[float, float], object]
"""Raises `InputError` for a point that the table's CRS cannot hold."""

_NORTH = re.compile(r"\b(широт[аы]|шир|lat|latitude|northing|north|север|[сю] ?ш)\b|^latlon")
_EAST = re.compile(r"\b(долгот[аы]|долг(?= *$)|lon|lng|long|longitude|easting|east|восток|[вз] ?д)\b|^lonlat")
_X_OR_Y = re.compile(
    r"((координат[аы]|коорд|coord\w*|point|pos) )*([xyху])( ?(coord\w*|координата|м|m|град\w*|deg\w*|м?ск.*|wgs.*))*"
)
_BOTH = re.compile(
    r"\b(координаты|coordinates|coords|wkt|geometry|geom|геометрия)\b|^(location|положение|latlon|lonlat)$"
)
_FRACTIONS = (re.compile(r"\b(мин|минуты|min|minutes)$"), re.compile(r"\b(сек|секунды|sec|seconds)$"))
_OPPOSITE = re.compile(r"\b(ю ?ш|з ?д|южная|западная|south|west)\b")
_USUAL = re.compile(r"\b(с ?ш|в ?д|северная|восточная|north|east)\b")
_WKT = re.compile(r"(srid=\d+;)?\s*(multi)?(point|linestring|polygon|geometrycollection)\b", re.IGNORECASE)
_MOST_TRIED = 50


@dataclass(frozen=True)
class Positions:
    columns: tuple[int, ...]
    points: list[Point | None]
    """East first. None for a row that has no coordinates, or has WKT."""
    shapes: dict[int, str]
    """WKT, by row."""
    in_degrees: bool
    notices: list[Notice]


def _words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(header[:200])))


@lru_cache(4096)
def role_of(header: str) -> str | None:
    """Tell what a column holds by its header.

    >>> [role_of(name) for name in ("Широта, с.ш.", "POINT_X", "Координаты (lon, lat)", "Долг, руб.")]
    ['north', 'x', 'both', None]
    """
    words = _words(header)
    north, east = _NORTH.search(words), _EAST.search(words)
    if north or east:
        return "both" if (north and east) or words in ("latlon", "lonlat") else "north" if north else "east"
    if letter := _X_OR_Y.fullmatch(words):
        return "x" if letter[3] in "xх" else "y"
    return "both" if _BOTH.search(words) else None


def position_fitness(cells: Row) -> int:
    roles = {role_of(cell) for cell in cells if not cell[:1].isdigit()}
    return 2 if {"north", "east"} <= roles or {"x", "y"} <= roles else int("both" in roles)


def find_columns(table: Table, east: str | None, north: str | None) -> tuple[tuple[int, ...], bool]:
    """Return the columns, east or X first, and whether their order is certain."""
    if east or north:
        if not (east and north):
            given, missing = ("east_field", "north_field") if east else ("north_field", "east_field")
            raise refuse("needs_together", given, given=[given], missing=[missing])
        pair = _named(table, east, "east_field"), _named(table, north, "north_field")
        return (pair, True) if pair[0] != pair[1] else (pair[:1], False)
    roles: dict[str | None, list[int]] = {}
    for index, column in enumerate(table.columns):
        if not any(fraction.search(_words(column.title)) for fraction in _FRACTIONS):
            roles.setdefault(next(filter(None, map(role_of, _readings(column.parts))), None), []).append(index)
    for wanted in (("east", "north"), ("x", "y"), ("both",)):
        found = tuple(index for role in wanted for index in roles.get(role, ()))
        if all(role in roles for role in wanted):
            if len(found) > len(wanted):
                raise refuse("table.several_positions", path=table.path, columns=[table.names[i] for i in found])
            return found, wanted[0] == "east"
    raise refuse("table.no_position", path=table.path, columns=first_few((name[:40] for name in table.names), 40))


def _readings(parts: tuple[str, ...]) -> list[str]:
    """The lowest cell of a header says most: under "Координаты" stand "X" and "Y"."""
    return [" ".join(parts[start:]) for start in reversed(range(len(parts)))]


def _named(table: Table, name: str, key: str) -> int:
    if (index := table.find(name)) is None:
        raise refuse("no_field", key, path=table.path, field=name, hint=suggest(name, table.names))
    return index


def has_position(table: Table, row: int, columns: tuple[int, ...]) -> bool:
    return any(re.search(r"[1-9]", table.cell(row, column)) for column in columns)


def _fraction_columns(table: Table, columns: tuple[int, ...]) -> dict[int, list[int]]:
    """Return the columns of minutes and seconds that follow each one of degrees."""
    subjects = [_fraction_subjects(table, column) for column in columns]
    shared = min(map(len, subjects)) if len(columns) == 2 else 0
    # "Время эвакуации, мин" is no part of the longitude before it: the latitude has no such column.
    counts = [shared if any(words and not role_of(words) for words in own[shared:]) else len(own) for own in subjects]
    return {column: [column + 1, column + 2][:count] for column, count in zip(columns, counts, strict=True)}


def _fraction_subjects(table: Table, column: int) -> list[str]:
    """Return the other words in the headers of minutes, and then of seconds, that follow a column."""
    titles = (_words(following.title) for following in table.columns[column + 1 :])
    matches = takewhile(bool, map(re.Pattern.search, _FRACTIONS, titles))
    return [match.string[: match.start()].strip() for match in matches if match]


def read_positions(
    table: Table, columns: tuple[int, ...], is_ordered: bool, check: Check | None, is_local: bool = False
) -> Positions:
    """Without a `check`, that is with no CRS, metres are left in the order of their columns.

    In a grid that `is_local`, small numbers are no sign of degrees.
    """
    fractions = _fraction_columns(table, columns)
    pairs: dict[int, tuple[Coordinate, Coordinate]] = {}
    shapes: dict[int, str] = {}
    for row in range(len(table.rows)):
        if len(columns) == 1 and _WKT.match(text := table.cell(row, columns[0])):
            shapes[row] = text
        elif pair := _pair_in(table, row, fractions):
            pairs[row] = pair
    values = [part for pair in pairs.values() for part in pair]
    header = _words(" ".join(table.columns[column].title for column in columns))
    says_degrees = re.search("широт|lat|град|deg", header) or any(part.is_angle for part in values)
    small = 2 * sum(abs(part.value) <= 360 for part in values) > len(values)
    is_fine = not is_local and any(round(part.value, 1) != part.value for part in values)
    in_degrees = small and bool(says_degrees or is_fine)
    unlettered = [(a.value, b.value) for a, b in pairs.values() if not (a.axis or b.axis)]
    swap = False
    notices: list[Notice] = []
    if len(columns) == 1 and role_of(header) == "both" and (north := _NORTH.search(header)) and _EAST.search(header):
        swap = not _EAST.search(header[: north.start()])
    elif header in ("latlon", "lonlat"):
        swap = header == "latlon"
    elif unlettered and not is_ordered:
        swap, notices = _north_is_first(table, columns, unlettered, in_degrees, check)
    opposite = [len(columns) == 2 and _is_south_or_west(table.columns[i].title) for i in (columns * 2)[:2]]
    points: list[Point | None] = [None] * len(table.rows)
    for row, (a, b) in pairs.items():
        if a.axis and a.axis == b.axis:
            raise table.fault(row, columns[0], say("error.table.same_axis"))
        east, up = (b, a) if a.axis == "north" or b.axis == "east" or (swap and not (a.axis or b.axis)) else (a, b)
        x, y = (-abs(part.value) if flip else part.value for part, flip in zip((east, up), opposite, strict=True))
        if in_degrees and (abs(x) > 360 or abs(y) > 90):
            raise table.fault(row, columns[-1 if abs(y) > 90 else 0], say("error.table.off_globe", lon=x, lat=y))
        points[row] = x, y
    used = (*columns, *(index for own in fractions.values() for index in own))
    return Positions(used, points, shapes, in_degrees, notices)


def _is_south_or_west(header: str) -> bool:
    """Tell whether a header names only the south or the west.

    With both, as in "с. ш./ю. ш.", each cell has its sign.
    """
    return bool(_OPPOSITE.search(words := _words(header))) and not _USUAL.search(words)


def _pair_in(table: Table, row: int, fractions: dict[int, list[int]]) -> tuple[Coordinate, Coordinate] | None:
    found: list[Coordinate] = []
    for column, own in fractions.items():
        text = table.cell(row, column)
        if own and text:
            text = " ".join([text, *(table.cell(row, index) or "0" for index in own)])
        if read := (read_pair(text) if len(fractions) == 1 else tuple(filter(None, [read_coordinate(text)]))):
            found += read
        # A lone cell is a note or a signature, and one with no digit says that the place is unknown.
        elif sum(map(bool, table.rows[row])) > 1 and (spoilt_number(text) or re.search(r"\d", text)):
            raise table.fault(row, column, spoilt_number(text) or say("error.table.bad_coordinate", value=text[:80]))
    # Geocoders answer 0, 0 for an address that they did not find.
    return (found[0], found[1]) if len(found) == 2 and (found[0].value or found[1].value) else None


def _north_is_first(
    table: Table, columns: tuple[int, ...], pairs: list[Point], in_degrees: bool, check: Check | None
) -> tuple[bool, list[Notice]]:
    names = [table.names[column] for column in columns]
    if in_degrees:
        beyond = [any(abs(pair[index]) > 90 for pair in pairs) for index in (0, 1)]
        swap = beyond[1] if beyond[0] != beyond[1] else len(columns) == 1
    elif check is None:
        return False, []
    else:
        some = pairs[:: len(pairs) // _MOST_TRIED + 1]
        as_written, swap = _holds(check, some), _holds(check, [(y, x) for x, y in some])
        if as_written == swap:
            raise refuse("table.x_or_y" if swap else "table.outside_crs", path=table.path, columns=names)
    return swap, [warn("axis_order.north_first" if swap else "axis_order.east_first", columns=names)]


def _holds(check: Check, points: list[Point]) -> bool:
    held = 0
    for point in points:
        try:
            check(*point)
        except InputError:
            continue
        held += 1
    return 2 * held > len(points)
