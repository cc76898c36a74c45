"""All that has a name in a town, listed once for the searches that follow."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import Shapes
from hazmap.town.format import FACILITY_LAYERS
from hazmap.town.reading import Town
from hazmap.town.search.addresses import types_meant, words_of
from hazmap.town.search.landmarks import Landmarks, houses, landmarks
from hazmap.town.search.names import Name, NameIndex

_KIND_WORDS = {
    "schools": "школа сош school",
    "kindergartens": "детсад детский сад садик дс доу ясли kindergarten",
    "hospitals": "больница hospital",
    "care_homes": "дом интернат престарелых пансионат care home",
    "shelters": "пвр убежище укрытие shelter",
}
_PLACE_LAYERS = ("settlements", "districts", *FACILITY_LAYERS, "shelters", "land_use", "buildings")
# Namesakes that lie farther apart than this are two streets, even if their settlements are namesakes too.
_LONGEST_GAP_M = 3000.0


@dataclass(frozen=True, eq=False)
class Street:
    name: str
    """Blank in a village whose houses are numbered with no street."""
    settlement: str
    shapes: Shapes
    """Its lines if it has any, and otherwise its houses."""
    numbers: list[str]
    houses: Shapes


@dataclass(frozen=True, eq=False)
class Place:
    layer: str
    name: str
    settlement: str
    street: str
    house_number: str
    population: float
    shape: shapely.Geometry


@dataclass(frozen=True, eq=False)
class Directory:
    streets: list[Street]
    street_names: NameIndex
    places: list[Place]
    place_names: NameIndex


@lru_cache(maxsize=2)
def directory(town: Town) -> Directory:
    streets, places = list(_streets(town)), [place for layer in _PLACE_LAYERS for place in _places(town, layer)]
    region = words_of(town.about.region or "")
    street_names = [
        Name(words_of(each.name or each.settlement), (), words_of(each.settlement or town.about.name) + region)
        for each in streets
    ]
    place_names = [
        Name(
            words_of(each.name),
            tuple(_KIND_WORDS.get(each.layer, "").split()),
            tuple(word for word in words_of(f"{each.settlement} {each.street}") if not word.isdecimal()) + region,
        )
        for each in places
    ]
    return Directory(streets, NameIndex(street_names), places, NameIndex(place_names))


def _places(town: Town, layer: str) -> Iterator[Place]:
    listed = landmarks(town, layer)
    if layer not in _KIND_WORDS:
        listed = listed.where(listed.rows["name"] != "")
    settlements = [""] * len(listed.shapes) if layer == "settlements" else _settlements_of(town, listed)
    columns = (listed.rows[field].tolist() for field in ("street", "house_number", "population"))
    for row in zip(listed.rows["name"].tolist(), settlements, *columns, listed.shapes, strict=True):
        yield Place(layer, *row)


def _streets(town: Town) -> Iterator[Street]:
    ways = landmarks(town, "roads").joined(landmarks(town, "paths"))
    ways, homes = ways.where(ways.rows["name"] != ""), houses(town)
    parts, names = ways.joined(homes), [*ways.rows["name"].tolist(), *homes.rows["street"].tolist()]
    if not names:
        return
    settlements, numbers = np.array(_settlements_of(town, parts), dtype=object), parts.rows["house_number"].to_numpy()
    lon, lat = _middles(parts)
    points = np.column_stack(Frame.amid(lon, lat).from_lonlat(lon, lat))
    keys = {name: _street_key(name) for name in set(names)}
    namesakes = defaultdict(list)
    for row, name in enumerate(names):
        namesakes[keys[name]].append(row)
    for rows in map(np.array, namesakes.values()):
        for settlement, chosen in _told_apart(settlements[rows], points[rows]):
            own = rows[chosen]
            lines, built = own[own < len(ways.shapes)], own[own >= len(ways.shapes)]
            shapes = parts.shapes[lines if len(lines) else built]
            yield Street(names[own[0]], settlement, shapes, numbers[built].tolist(), parts.shapes[built])


def _street_key(name: str) -> tuple[str, ...]:
    """Make "улица Ленина", "Ленина улица" and "ул. Ленина" one street."""
    return tuple(sorted(min(meant) if len(meant := types_meant(word)) == 1 else word for word in words_of(name)))


def _told_apart(settlements: Shapes, points: FloatArray) -> Iterator[tuple[str, IntArray]]:
    """Share the parts that bear one name among streets. A street may run on past its settlement's edge."""
    groups = _groups(points, _LONGEST_GAP_M)
    for own in (np.flatnonzero(groups == group) for group in np.unique(groups)):
        names = settlements[own]
        if (is_blank := names == "").any() and not is_blank.all():
            names[is_blank] = names[~is_blank][KDTree(points[own][~is_blank]).query(points[own][is_blank])[1]]
        yield from ((name, own[names == name]) for name in dict.fromkeys(names))


def _groups(points: FloatArray, gap_m: float) -> IntArray:
    if np.hypot(*np.ptp(points, axis=0)) <= gap_m:
        return np.zeros(len(points), dtype=np.intp)
    # Rounding leaves few points, however many houses there are.
    coarse, own = np.unique(np.round(points / 200) * 200, axis=0, return_inverse=True)
    tree = KDTree(coarse)
    return np.asarray(connected_components(tree.sparse_distance_matrix(tree, gap_m), directed=False)[1][own.ravel()])


def _middles(listed: Landmarks) -> tuple[FloatArray, FloatArray]:
    west, south, east, north = listed.bounds.T
    return (west + east) / 2, (south + north) / 2


def _settlements_of(town: Town, listed: Landmarks) -> list[str]:
    """Return the settlement in which each row lies, or else the one that its address names."""
    found, outlines = listed.rows["settlement"].to_numpy(dtype=object, copy=True), landmarks(town, "settlements")
    tree = shapely.STRtree(shapely.points(*_middles(listed)))
    has_own = (found != "") & (listed.rows["street"].to_numpy() == "")
    # The smallest come last, and so win.
    for row in np.argsort(-shapely.area(outlines.shapes)):
        within = tree.query(outlines.shapes[row], predicate="intersects")
        found[within[~has_own[within]]] = outlines.rows["name"].iat[row]
    return list(found)
