"""The layers that a street map is drawn from: roads, railways, water and land use."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from hazmap.geo.polygons import Shapes, single_parts
from hazmap.town.making.osm.features import Feature, Tags, valid_area
from hazmap.town.making.tables import table_of
from hazmap.town.making.tags import name_of

_MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")
_ROADS = {
    *_MAIN_ROADS,
    *(f"{kind}_link" for kind in _MAIN_ROADS),
    "unclassified",
    "residential",
    "living_street",
    "road",
}
_PATHS = {"service", "track", "pedestrian", "footway", "path", "cycleway", "steps", "bridleway", "busway"}
_LAND_USES = {
    "residential": ("residential", "allotments"),
    "industrial": ("industrial", "garages", "railway", "quarry", "landfill", "port", "depot", "farmyard"),
    "green": (
        "forest", "wood", "scrub", "grass", "grassland", "meadow", "orchard", "village_green", "recreation_ground",
        "park", "garden",
    ),
    "cemetery": ("cemetery", "grave_yard"),
}  # fmt: skip
_KIND_OF_LAND = {value: kind for kind, values in _LAND_USES.items() for value in values}
_LINE_KEYS = {"roads": "highway", "paths": "highway", "railways": "railway", "rivers": "waterway"}
MAP_KEYS = ("highway", "railway", "waterway", "natural", "landuse", "leisure", "amenity")
_SHORE_GAP_DEG = 0.003


def line_layer(tags: Tags) -> str | None:
    if tags.get("area") == "yes":
        return None
    if (highway := tags.get("highway")) in _ROADS:
        return "roads"
    if highway in _PATHS:
        return "paths"
    if tags.get("railway") in ("rail", "narrow_gauge", "light_rail"):
        return "railways"
    is_river = tags.get("waterway") in ("river", "stream", "canal") and tags.get("tunnel", "no") == "no"
    return "rivers" if is_river else None


def is_water(tags: Tags) -> bool:
    is_lake = tags.get("natural") in ("water", "coastline") or tags.get("landuse") in ("reservoir", "basin")
    return is_lake or tags.get("waterway") in ("riverbank", "dock")


def land_use(tags: Tags) -> str | None:
    values = (tags.get(key, "") for key in ("landuse", "leisure", "natural", "amenity"))
    return next((_KIND_OF_LAND[value] for value in values if value in _KIND_OF_LAND), None)


def mended(feature: Feature) -> Feature:
    """Close a building or a plot that the extract's edge has cut, with straight lines."""
    if feature.is_whole or feature.shape is None or is_water(feature.tags) or line_layer(feature.tags):
        return feature
    is_way = feature.osm_id.startswith("w")
    runs = [feature.shape] if is_way else shapely.get_parts(shapely.line_merge(feature.shape))
    rings = [points for run in runs if len(points := shapely.get_coordinates(run)) > 2]
    area = shapely.Polygon()
    for part in filter(None, (valid_area(shapely.Polygon(ring)) for ring in rings)):
        # A ring inside another is a courtyard.
        area = area.symmetric_difference(part)
    return replace(feature, shape=valid_area(area))


def map_layers(
    features: Sequence[Feature], window: shapely.Geometry, ground: shapely.Geometry, houses: Shapes
) -> tuple[dict[str, gpd.GeoDataFrame], int]:
    """Return the layers, and the number of cut waters that could not be drawn."""
    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in (*_LINE_KEYS, "water", "land_use")}
    shapely.prepare(window)
    shores, sea = [], []
    for each in features:
        if each.shape is None or each.is_point:
            continue
        tags, name = each.tags, name_of(each.tags)
        if (layer := line_layer(tags)) and not each.is_area:
            row = {"osm_id": each.osm_id, "name": name or tags.get("ref"), "kind": tags[_LINE_KEYS[layer]]}
            rows[layer] += ({**row, "geometry": line} for line in _lines_within(each.shape, window))
        elif tags.get("natural") == "coastline":
            sea.append(each.shape.boundary if each.is_area else each.shape)
        elif is_water(tags) and not each.is_area:
            shores.append((name, each.shape))
        elif each.is_area and (is_water(tags) or land_use(tags)):
            area = each.shape if window.covers(each.shape) else valid_area(each.shape.intersection(window))
            if area is not None:
                row = {"name": name, "kind": land_use(tags), "geometry": area}
                rows["water" if is_water(tags) else "land_use"].append(row)
    shores += [(None, shapely.union_all(sea))] if sea else []
    tree = shapely.STRtree(houses if shores else [])
    waters = [(name, _water_behind(shore, ground, tree)) for name, shore in shores if shore.intersects(ground)]
    rows["water"] += ({"name": name, "geometry": water} for name, water in waters if water is not None)
    return {name: table_of(found) for name, found in rows.items()}, sum(water is None for _, water in waters)


def _lines_within(shape: shapely.Geometry, window: shapely.Geometry) -> Iterable[shapely.LineString]:
    if not window.covers(shape):
        shape = shapely.clip_by_rect(shape, *window.bounds)
    return [shape] if isinstance(shape, shapely.LineString) else single_parts(shape)[0].tolist()


def _water_behind(
    shore: shapely.Geometry, ground: shapely.Geometry, houses: shapely.STRtree
) -> shapely.Geometry | None:
    """Close a cut shore along the edge of the ground. The water is the side that has next to no houses."""
    lines = shapely.get_parts(shapely.line_merge(shore))
    edges = shapely.union_all([*lines, *_links_to(ground.boundary, lines), ground.boundary])
    faces = shapely.get_parts(shapely.polygonize([edges]))
    faces = faces[shapely.within(shapely.point_on_surface(faces), ground)]
    counts = np.bincount(houses.query(faces, predicate="contains")[0], minlength=len(faces))
    if len(faces) < 2 or not counts.any():
        return None
    # Water and land alternate across each shore, starting from the face with the most houses.
    is_water_of, queue = {int(counts.argmax()): False}, [int(counts.argmax())]
    tree = shapely.STRtree(faces)
    for face in queue:
        for other in tree.query(faces[face], predicate="intersects").tolist():
            if other not in is_water_of and faces[face].intersection(faces[other]).length:
                is_water_of[other] = not is_water_of[face]
                queue.append(other)
    wet = [face for face, is_wet in is_water_of.items() if is_wet and counts[face] <= 0.02 * counts.max()]
    return valid_area(shapely.union_all(faces[wet])) if wet else None


def _links_to(edge: shapely.Geometry, lines: Shapes) -> Iterator[shapely.LineString]:
    """A shore that was cut ends at its last node inside the box. Carry it on to just beyond the edge."""
    for line in lines[~shapely.is_closed(lines)]:
        for end in (shapely.get_point(line, 0), shapely.get_point(line, -1)):
            start, stop = shapely.get_coordinates(shapely.shortest_line(end, edge))
            if 0 < end.distance(edge) < _SHORE_GAP_DEG:
                yield shapely.LineString([start, start + 1.01 * (stop - start)])
