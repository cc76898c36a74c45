"""The features of an extract: its elements with their tags and shapes, in longitude and latitude."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import osmium
import shapely

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.polygons import polygons_of
from hazmap.inputs.errors import refuse
from hazmap.layers.limits import spaced
from hazmap.town.making.osm.pbf import ID_SHIFT, STANDS_FOR, UNITS_PER_DEGREE, Extract
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.progress import Stage

Tags = dict[str, str]
MOST_FEATURES = 500_000
"""More than these would not fit in 2 GB of memory."""
_MOST_NODES = 20 * MOST_FEATURES
# pyosmium holds ids in a bitmap, which takes 1.5 GB once they are spread over the 12 billion in use.
# So nodes are sought in groups, each of which touches no more than 400 MB of its 4 MB pages.
_IDS_IN_PAGE, _PAGES_AT_ONCE = 1 << 25, 100


class Theme(NamedTuple):
    keys: tuple[str, ...]
    """An element has one of these keys, or else it is dropped before Python sees it."""
    kept_keys: Collection[str]
    is_wanted: Callable[[Tags], bool]
    is_area: Callable[[Tags], bool]
    """Whether a way with these tags is an outline and not a line."""


@dataclass(slots=True, eq=False)
class Feature:
    osm_id: str
    """As `n1`, `w1` or `r1`."""
    tags: Tags
    shape: Any
    """An outline that does not close is given as the lines that the extract has, or as None if it has none."""
    is_whole: bool = True
    subareas: tuple[str, ...] = ()

    @property
    def is_area(self) -> bool:
        return self.shape is not None and self.shape.geom_type.endswith("Polygon")

    @property
    def is_point(self) -> bool:
        return isinstance(self.shape, shapely.Point)


@dataclass(slots=True)
class _Relation:
    tags: Tags
    ways: list[int]
    subareas: tuple[str, ...]


@dataclass
class _Ways:
    """Overpass may list a way twice: once with its tags, and once with its points."""

    theme: Theme
    refs: dict[int, IntArray] = field(default_factory=dict)
    tags: dict[int, Tags] = field(default_factory=dict)

    def add(self, way: Any, members: Collection[int]) -> None:
        number, tags = way.id, _tags(way, self.theme)
        if tags and self.theme.is_wanted(tags):
            self.tags[number] = tags
        if number in self.tags or number in members:
            refs = np.array([node.ref for node in way.nodes], dtype=np.int64)
            if number not in self.refs or (len(refs) and refs[0] >= 2 * ID_SHIFT) or not len(self.refs[number]):
                self.refs[number] = refs


def read_features(extract: Extract, theme: Theme, stage: Stage, window: Box | None = None) -> list[Feature]:
    """Read the features that have a node in the window. They are not cut at its edge."""
    keyed = osmium.filter.KeyFilter(*theme.keys)
    relations = _relations(extract.elements("relation", stage.part(0, 0.05), keyed), theme)
    members = {way for relation in relations.values() for way in relation.ways}
    ways = _Ways(theme)
    if window is None:
        _gather(extract, ways, members, extract.elements("way", stage.part(0.05, 0.6), keyed))
        missing = members - ways.tags.keys()
    else:
        _gather(extract, ways, members, _ways_in(extract, window, stage.part(0.05, 0.6)))
        relations = {number: each for number, each in relations.items() if any(way in ways.refs for way in each.ways)}
        missing = {way for relation in relations.values() for way in relation.ways} - ways.refs.keys()
    if missing:
        _gather(extract, ways, members, extract.elements("way", stage.part(0.6, 0.7), osmium.filter.IdFilter(missing)))
    lines = _located(extract, ways.refs, stage.part(0.7, 0.8))
    features = [_way(number, tags, lines[number], theme.is_area(tags)) for number, tags in ways.tags.items()]
    features += [_relation(number, relation, lines) for number, relation in relations.items()]
    found = {feature.osm_id: feature for feature in features}
    for point in _points(extract.elements("node", stage.part(0.8, 1), keyed), theme, window):
        if point.osm_id not in found or found[point.osm_id].shape is None:
            found[point.osm_id] = point
            _require_few(extract, len(found))
    return list(found.values())


def _require_few(extract: Extract, count: int, most: int | None = None) -> None:
    if count > (most or MOST_FEATURES):
        raise refuse("extract.too_large", path=extract.name, most=spaced(MOST_FEATURES))


def _gather(extract: Extract, ways: _Ways, members: Collection[int], found: Iterable[Any]) -> None:
    for way in found:
        ways.add(way, members)
        _require_few(extract, len(ways.tags))


def _tags(element: Any, theme: Theme) -> Tags:
    kept = theme.kept_keys
    return {sys.intern(k): sys.intern(value) for k, v in element.tags if k in kept and (value := v.strip())}


def _osm_id(letter: str, number: int) -> str:
    return f"{letter}{number if number < ID_SHIFT else ID_SHIFT - number}"


def _relations(found: Iterable[Any], theme: Theme) -> dict[int, _Relation]:
    relations: dict[int, _Relation] = {}
    for each in found:
        if each.tags.get("type") in ("multipolygon", "boundary") and theme.is_wanted(tags := _tags(each, theme)):
            members = [(member.type, member.ref, member.role) for member in each.members]
            ways = [ref for kind, ref, role in members if kind == "w" and role in ("outer", "inner", "")]
            subareas = tuple(_osm_id("r", ref) for kind, ref, _ in members if kind == "r")
            if ways or each.id not in relations:
                relations[each.id] = _Relation(tags, list(dict.fromkeys(ways)), subareas)
    return relations


def _points(found: Iterable[Any], theme: Theme, window: Box | None) -> Iterator[Feature]:
    west, south, east, north = window or (-180, -90, 180, 90)
    for node in found:
        location = node.location
        is_inside = location.valid() and west <= location.lon <= east and south <= location.lat <= north
        if is_inside and theme.is_wanted(tags := _tags(node, theme)):
            osm_id = node.tags.get(STANDS_FOR) or _osm_id("n", node.id)
            yield Feature(osm_id, tags, shapely.Point(location.lon, location.lat))


def _ways_in(extract: Extract, window: Box, stage: Stage) -> Iterator[Any]:
    west, south, east, north = (side * UNITS_PER_DEGREE for side in window)
    inside, count = [np.zeros(0, dtype=np.int64)], 0
    for nodes in extract.nodes(stage.part(0, 0.3)):
        x, y = nodes["x"], nodes["y"]
        inside.append(nodes["id"][(x >= west) & (x <= east) & (y >= south) & (y <= north)])
        _require_few(extract, count := count + len(inside[-1]), _MOST_NODES)
    ids = np.sort(np.concatenate(inside))
    page_starts = np.unique(ids // _IDS_IN_PAGE, return_index=True)[1]
    groups = np.split(ids, page_starts[_PAGES_AT_ONCE::_PAGES_AT_ONCE])
    for index, group in enumerate(groups):
        tracker = osmium.IdTracker()
        for number in group.data:
            tracker.add_node(number)
        part = stage.part(0.3, 1).part(index / len(groups), (index + 1) / len(groups))
        yield from extract.elements("way", part, tracker.contains_filter())


def _located(extract: Extract, refs: dict[int, IntArray], stage: Stage) -> dict[int, FloatArray]:
    if not refs:
        return {}
    points = extract.locate(np.concatenate(list(refs.values())), stage)
    ends = np.cumsum([len(each) for each in refs.values()])
    return dict(zip(refs, np.split(points, ends[:-1]), strict=True))


def _runs(points: FloatArray) -> list[shapely.LineString]:
    """Split a way where the extract lacks its nodes, so that no line is drawn across the gap."""
    runs = (run[~np.isnan(run[:, 0])] for run in np.split(points, np.flatnonzero(np.isnan(points[:, 0]))))
    return [shapely.linestrings(run) for run in runs if len(run) > 1]


def _way(number: int, tags: Tags, points: FloatArray, is_area: bool) -> Feature:
    osm_id, is_whole = _osm_id("w", number), len(points) > 1 and not np.isnan(points.sum())
    if is_whole and is_area and len(points) > 3 and points[0].tolist() == points[-1].tolist():
        return Feature(osm_id, tags, valid_area(shapely.polygons(points)))
    if is_whole:
        return Feature(osm_id, tags, shapely.linestrings(points), not is_area)
    runs = _runs(points)
    return Feature(osm_id, tags, shapely.multilinestrings(runs) if runs else None, is_whole=False)


def _relation(number: int, relation: _Relation, lines: dict[int, FloatArray]) -> Feature:
    held = [lines[way] for way in relation.ways if way in lines]
    runs = [run for points in held for run in _runs(points)]
    shape = shapely.multilinestrings(runs) if runs else None
    is_whole = bool(runs) and len(held) == len(relation.ways) and not any(np.isnan(each.sum()) for each in held)
    if is_whole:
        ends = shapely.get_coordinates([shapely.get_point(runs, 0), shapely.get_point(runs, -1)])
        is_whole = not (np.unique(ends, axis=0, return_counts=True)[1] % 2).any()
    if is_whole:
        shape = valid_area(shapely.build_area(shapely.union_all(runs)))
    return Feature(_osm_id("r", number), relation.tags, shape, is_whole and shape is not None, relation.subareas)


def valid_area(shape: shapely.Geometry) -> shapely.Geometry | None:
    """Return the shape as a valid (multi)polygon, or None if it encloses nothing."""
    if isinstance(shape, shapely.Polygon) and shape.is_valid:
        return None if shape.is_empty else shape
    parts = polygons_of(shapely.make_valid(shape, method="structure", keep_collapsed=False))[0]
    return shapely.multipolygons(parts) if len(parts) else None
