"""Typed coordinates as places. Where the order of the two numbers is open, both readings are offered."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from pyproj import CRS

from hazmap.geo.crs import WGS84, parse_crs, point_to_lonlat
from hazmap.geo.frame import LonLat
from hazmap.inputs.degrees import Axis, Coordinate, read_coordinate, read_pair
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.map_links import is_link, read_link
from hazmap.text.catalogue import Message, say
from hazmap.town.search.found import Found

# Surveyors call the northing X and a GIS the easting, so those two letters say nothing of the order.
_LABEL = re.compile(
    r"(?<![^\W\d])(?:(?P<north>широта|шир|ш(?= ?[:=])|latitude|lat|север|northing)"
    r"|(?P<east>долгота|долг|д(?= ?[:=])|longitude|long|lon|lng|восток|easting)|[xyху])(?![^\W\d])\.? ?[:=]?"
)
_SPELT_SIDES = {
    r"северн\w+ широт\w+|north\b": "n",
    r"южн\w+ широт\w+|south\b": "s",
    r"восточн\w+ долгот\w+|east\b": "e",
    r"западн\w+ долгот\w+|west\b": "w",
}
_HEADING = re.compile(r"^(?:координаты|coordinates|gps) ?:? ?")
# Keyboards have no sign of degrees, so people put a star or a letter o.
_DEGREE_SIGN = re.compile(r"(?<=\d)[*^⁰oо](?![^\W\d])")
_RUN_TOGETHER = re.compile(r"^(\d.*?(?:[nsew]|[сю]\.? ?ш\.?|[вз]\.? ?д\.?))(\d.*)|^([nsew].*?[\d°'\"′″])([nsew].*)")
_METRES = re.compile(r"(?<=\d) ?[mм]\b\.?")
_NEIGHBOURHOOD_M = 100_000.0


def find_coordinates(text: str, near: Sequence[LonLat], crs: str | None) -> list[Found]:
    """Return no place for a text that is not coordinates, and refuse coordinates that are nowhere."""
    if is_link(text):
        return [_linked(text)]
    if not (pair := _pair(text)):
        return []
    readings = _readings(*pair)
    places = [
        Found("coordinates", _in_degrees(east, north), (say(f"search.order.{order or 'degrees'}"),), east, north)
        for east, north, order in readings
        if abs(east) <= 180 and abs(north) <= 90
    ]
    is_angle = any(part.is_angle and (not part.axis or abs(part.value) <= 180) for part in pair)
    own = _own_system(crs)
    if own and (own.is_geographic or not is_angle):
        places += [place for east, north, _ in readings if (place := _in_own_system(east, north, own))]
    if not places:
        raise refuse("search.outside_system" if own and own.is_projected and not is_angle else "search.not_degrees")
    places.sort(key=lambda place: _remoteness_m(place, near))
    return [_with_doubt(place, places, near) for place in places]


def _linked(text: str) -> Found:
    if not (point := read_link(text)):
        raise refuse("search.link_without_point")
    caution = None if point.is_marked else say("search.centre_of_view")
    title = _in_degrees(point.lon, point.lat)
    return Found("coordinates", title, (say("search.from_link"),), point.lon, point.lat, caution=caution)


def _pair(text: str) -> tuple[Coordinate, Coordinate] | None:
    typed = _HEADING.sub("", " ".join(text[:200].casefold().split()))
    typed = _METRES.sub("", _DEGREE_SIGN.sub("°", typed))
    for words, letter in _SPELT_SIDES.items():
        typed = re.sub(words, letter, typed)
    labels = list(_LABEL.finditer(typed))
    if len(labels) == 2 and not typed[: labels[0].start()].strip("{(\"' "):
        first = _labelled(labels[0], typed[labels[0].end() : labels[1].start()])
        second = _labelled(labels[1], typed[labels[1].end() :])
        return (first, second) if first and second else None
    return read_pair(typed) or read_pair(_RUN_TOGETHER.sub(r"\1\3; \2\4", typed))


def _labelled(label: re.Match[str], number: str) -> Coordinate | None:
    read = read_coordinate(number.lstrip('": ').rstrip(',;})" '))
    axis: Axis | None = "north" if label["north"] else "east" if label["east"] else None
    return read and read._replace(axis=read.axis or axis)


def _readings(first: Coordinate, second: Coordinate) -> list[tuple[float, float, str]]:
    """Return east, north and the name of the order. Latitude first is the commoner, so it wins a tie."""
    is_told = bool(first.axis or second.axis)
    readings = []
    if first.axis != "east" and second.axis != "north":
        readings.append((second.value, first.value, "" if is_told else "latitude_first"))
    if first.axis != "north" and second.axis != "east" and (is_told or first.value != second.value):
        readings.append((first.value, second.value, "" if is_told else "longitude_first"))
    return readings


def _own_system(crs: str | None) -> CRS | None:
    """A system that cannot be read is explained beside its own field, and must not stop a search by degrees."""
    try:
        own = parse_crs(crs) if crs else WGS84
    except InputError:
        return None
    return None if own is WGS84 else own


def _in_own_system(east: float, north: float, crs: CRS) -> Found | None:
    try:
        lon, lat = point_to_lonlat(east, north, crs)
    except InputError:
        return None
    metres = say("search.metres", east=_in_full(east, 2), north=_in_full(north, 2))
    title = _in_degrees(east, north) if crs.is_geographic else metres
    return Found("coordinates", title, (say("search.own_system", degrees=_in_degrees(lon, lat)),), lon, lat)


def _remoteness_m(place: Found, near: Sequence[LonLat]) -> float:
    return min(map(place.distance_m, near), default=math.inf)


def _with_doubt(place: Found, places: list[Found], near: Sequence[LonLat]) -> Found:
    """The first of several readings needs no caution if it alone is in the neighbourhood."""
    nearby = [other for other in places if _remoteness_m(other, near) < _NEIGHBOURHOOD_M]
    is_certain = len(places) == 1 or nearby == [place]
    return place if is_certain else replace(place, caution=say("search.check_order"))


def _in_degrees(lon: float, lat: float) -> Message:
    north = say("search.north" if lat >= 0 else "search.south", value=_in_full(abs(lat), 6))
    east = say("search.east" if lon >= 0 else "search.west", value=_in_full(abs(lon), 6))
    return say("search.pair", first=north, second=east)


def _in_full(value: float, places: int) -> Message | str:
    """Keep all the digits, where the catalogue would round a number to four."""
    whole, _, fraction = f"{value:.{places}f}".rstrip("0").partition(".")
    return say("search.decimal", whole=whole, fraction=fraction) if fraction else whole
