"""Districts, municipalities and the region. Only a boundary that the extract holds whole is used."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import geopandas as gpd
import numpy as np
import shapely

from hazmap.geo.polygons import Shapes
from hazmap.town.making.osm.features import Feature, valid_area
from hazmap.town.making.settling import Settled
from hazmap.town.making.survey import Settlement, admin_level
from hazmap.town.making.tables import holder_of, shapes_of, table_of
from hazmap.town.making.tags import name_of

_FEDERAL_DISTRICT, _REGION = 3, 4
_WHOLE_LEVEL = 0.9
"""The share of the town's homes that the parts of one level must hold."""


def districts(boundaries: Sequence[Feature], settled: Sequence[Settled], homes: Shapes) -> tuple[gpd.GeoDataFrame, int]:
    """Return the finest level that divides these homes, with the other settlements, and the number of its parts."""
    whole = [each for each in boundaries if each.is_area]
    levels = [[each for each in whole if admin_level(each) == level] for level in range(11, 7, -1)]
    suburbs = [each for each in whole if "place" in each.tags and not admin_level(each)]
    parts: list[Feature] = []
    for level in (*levels, suburbs, [each for each in whole if admin_level(each) == 5]):
        holder = holder_of(homes, shapes_of(level))
        used = [level[at] for at in np.unique(holder[holder >= 0])]
        if len(used) > 1 and (holder >= 0).mean() >= _WHOLE_LEVEL and _divide_a_settlement(used, settled):
            parts = used
            break
    smallest_first = sorted(settled, key=lambda each: each.outline.area)
    named = [(name_of(each.tags) or "", each.shape) for each in sorted(parts, key=lambda each: each.shape.area)]
    namesakes = defaultdict(list)
    for each in settled:
        namesakes[each.settlement.name].append(each.settlement)
    others = [(_told_apart(s.settlement, namesakes[s.settlement.name]), s.outline) for s in smallest_first]
    if parts:
        divided = shapely.union_all(shapes_of(parts))
        others = [(name, shape) for name, shape in others if shape.intersection(divided).area < 0.95 * shape.area]
    return table_of({"name": name, "geometry": shape} for name, shape in apart([*named, *others])), len(parts)


def _divide_a_settlement(parts: Sequence[Feature], settled: Sequence[Settled]) -> bool:
    """Rural councils, which hold whole villages, are coarser than the settlements themselves."""
    return not settled or any(sum(_much_of(each.outline, part.shape) for part in parts) > 1 for each in settled)


def _much_of(outline: shapely.Geometry, part: shapely.Geometry) -> bool:
    return bool(outline.intersects(part) and outline.intersection(part).area > 0.1 * min(outline.area, part.area))


def _told_apart(own: Settlement, same: Sequence[Settlement]) -> str:
    """Tables join the parts of one name, so namesakes must differ."""
    if len(same) == 1:
        return own.name
    is_alone_there = own.within and sum(other.within[:1] == own.within[:1] for other in same) == 1
    return f"{own.name} ({own.within[0] if is_alone_there else f'{own.lat:.3f} {own.lon:.3f}'})"


def apart(named: Sequence[tuple[str, shapely.Geometry]]) -> Iterable[tuple[str, shapely.Geometry]]:
    """Take from each shape the ground of those before it."""
    tree = shapely.STRtree([shape for _, shape in named])
    for index, (name, shape) in enumerate(named):
        earlier = [at for at in tree.query(shape, predicate="intersects") if at < index]
        rest = valid_area(shape.difference(shapely.union_all(tree.geometries[earlier]))) if earlier else shape
        if rest is not None:
            yield name, rest


def municipalities(boundaries: Sequence[Feature], ground: shapely.Geometry) -> gpd.GeoDataFrame:
    near = [each for each in boundaries if each.is_area and each.shape.intersects(ground)]
    # Russia's municipal districts and okrugs are at level 6. In most other countries a municipality is at level 8.
    is_russian = any("район" in (name := name_of(each.tags) or "") or "округ" in name for each in boundaries)
    for level in (6, 8) if is_russian else (8, 7, 6):
        if found := [each for each in near if admin_level(each) == level]:
            return table_of({"name": name_of(each.tags), "geometry": each.shape} for each in found)
    return table_of([])


def region_at(
    boundaries: Sequence[Feature], point: shapely.Point, by_tags: str | None
) -> tuple[str | None, str | None]:
    """Return the region and the federal district. A stub of a border does not say on which side the town lies."""
    around = {admin_level(each): each for each in boundaries if each.is_area and each.shape.intersects(point)}
    region = name_of(around[_REGION].tags) if _REGION in around else by_tags
    own = {each.osm_id for each in boundaries if admin_level(each) == _REGION and name_of(each.tags) == region}
    above = (each for each in boundaries if admin_level(each) == _FEDERAL_DISTRICT and own & {*each.subareas})
    larger = around.get(_FEDERAL_DISTRICT) or next(above, None)
    name = name_of(larger.tags) if larger else None
    return region, name if name and "федеральный округ" in name.casefold() else None
