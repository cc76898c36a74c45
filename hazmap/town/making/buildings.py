"""A town's buildings: their addresses, which of them are homes, and the floor area of those."""

from collections.abc import Sequence
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from hazmap.arrays import BoolArray
from hazmap.geo.crs import WGS84
from hazmap.geo.polygons import Shapes
from hazmap.layers.vector.osm_homes import BUILDING_KEYS, GROUND_KEYS, HOMES, LEVELS, why_no_home
from hazmap.town.format import Remark
from hazmap.town.making.osm.features import Feature
from hazmap.town.making.storeys import mapped_storeys, storeys_of_homes
from hazmap.town.making.tables import Plane, holder_of, shapes_of, table_of, tag_table
from hazmap.town.making.tags import address_of, name_of

ADDRESS = ["street", "house_number", "settlement"]
_STAND_IN_SIDE_M = 10.0
_NO_BUILDING = ("no", "entrance")


class Buildings(NamedTuple):
    table: gpd.GeoDataFrame
    """`basis` is "" for a home, and the reason for any other building."""
    addresses: gpd.GeoDataFrame
    remarks: list[Remark]


def stand_in(points: Shapes, plane: Plane) -> Shapes:
    """Return a small square for each point, since the layer holds only polygons."""
    return np.asarray(plane.degrees(shapely.buffer(plane.metres(points), _STAND_IN_SIDE_M / 2, cap_style="square")))


def find_buildings(features: Sequence[Feature], plane: Plane) -> Buildings:
    tagged = [each for each in features if each.tags.get("building", "no") not in _NO_BUILDING]
    drawn = [each for each in tagged if each.is_area]
    points = [each for each in tagged if each.is_point]
    points = [points[at] for at in np.flatnonzero(holder_of(shapes_of(points), shapes_of(drawn)) < 0)]
    mapped = drawn + points
    shapes = np.concatenate([shapes_of(drawn), stand_in(shapes_of(points), plane)])
    footprints, tags = plane.metres(shapes), tag_table(mapped, ("building", "name", "height", *BUILDING_KEYS))
    table = gpd.GeoDataFrame(
        pd.DataFrame((address_of(each.tags).values() for each in mapped), columns=ADDRESS, dtype=object).assign(
            osm_id=[each.osm_id for each in mapped],
            name=[name_of(each.tags) for each in mapped],
            kind=tags["building"],
            storeys=mapped_storeys(tags[LEVELS]),
        ),
        geometry=shapes,
        crs=WGS84,
    )
    addresses = _take_addresses(table, features)
    tags = tags.assign(**{LEVELS: table["storeys"], "addr:housenumber": table["house_number"]})
    why = why_no_home(tags, footprints, _surroundings(features, plane))
    why[_are_drawn_twice(footprints, why == "", tags)] = "part"
    parts = [each for each in features if each.is_area and "building:part" in each.tags and LEVELS in each.tags]
    storeys, remarks = storeys_of_homes(tags, footprints, why == "", parts, plane)
    table = table.assign(basis=why, floor_m2=np.where(why == "", shapely.area(footprints) * storeys, np.nan))
    mistakes = _are_mistakes(footprints, why == "too_large")
    counts = {"mistakes": int(mistakes.sum()), "no_outline": sum(each.shape is None for each in tagged)}
    remarks += [Remark(key=key, figures={"count": count}, is_warning=True) for key, count in counts.items() if count]
    if homes_as_points := int((why[len(drawn) :] == "").sum()):
        figures = {"count": homes_as_points, "side": _STAND_IN_SIDE_M}
        remarks.append(Remark(key="points", figures=figures, is_warning=homes_as_points > 0.05 * (why == "").sum()))
    return Buildings(table[~mistakes].reset_index(drop=True), addresses, remarks)


def _take_addresses(buildings: gpd.GeoDataFrame, features: Sequence[Feature]) -> gpd.GeoDataFrame:
    """Give a building with no address that of a point in it. Return the points that still add an address."""
    marked = [each for each in features if "addr:housenumber" in each.tags and (each.is_point or each.is_area)]
    loose = [each for each in marked if each.is_point or "building" not in each.tags]
    rows = ({**address_of(each.tags), "geometry": each.shape.point_on_surface()} for each in loose)
    points = table_of(row for row in rows if row["house_number"])
    if points.empty or buildings.empty:
        return points
    shapes = np.asarray(buildings.geometry.values)
    smallest_first = np.argsort(shapely.area(shapes))
    holder = holder_of(np.asarray(points.geometry.values), shapes[smallest_first])
    points["building"] = np.where(holder < 0, -1, smallest_first[holder])
    points = points[(holder < 0) | ~points.duplicated(["building", "street", "house_number"])]
    inside = points[points["building"] >= 0]
    first = inside.drop_duplicates("building").set_index("building")
    first = first[buildings["house_number"].iloc[first.index].isna().to_numpy()]
    buildings.loc[first.index, ADDRESS] = first[ADDRESS].astype(object)
    key = ["street", "house_number"]
    is_same = (inside[key].fillna("").to_numpy() == buildings[key].iloc[inside["building"]].fillna("").to_numpy()).all(
        1
    )
    return points.drop(index=inside.index[is_same], columns="building")


def _surroundings(features: Sequence[Feature], plane: Plane) -> gpd.GeoDataFrame:
    keys = frozenset(GROUND_KEYS)
    plots = [each for each in features if not keys.isdisjoint(each.tags) and (each.is_area or each.is_point)]
    plots = [each for each in plots if each.is_point or "building" not in each.tags]
    return gpd.GeoDataFrame(tag_table(plots, GROUND_KEYS), geometry=plane.metres(shapes_of(plots)))


def _are_drawn_twice(footprints: Shapes, is_home: BoolArray, tags: pd.DataFrame) -> BoolArray:
    """Find the homes that lie within another home: its parts, or a second drawing of it."""
    homes = np.flatnonzero(is_home)
    tree = shapely.STRtree(shapely.point_on_surface(footprints[homes]))
    outer, inner = homes[tree.query(footprints[homes], predicate="contains")]
    outer, inner = outer[outer != inner], inner[outer != inner]
    shared = shapely.area(shapely.intersection(footprints[inner], footprints[outer]))
    # Of two drawings of one size, the one that is tagged as a home stays.
    rank = np.lexsort((tags["building"].isin(HOMES), tags[LEVELS].notna(), shapely.area(footprints).round())).argsort()
    is_part = np.zeros(len(footprints), dtype=bool)
    is_part[inner[(shared > 0.8 * shapely.area(footprints[inner])) & (rank[inner] < rank[outer])]] = True
    return is_part


def _are_mistakes(footprints: Shapes, is_huge: BoolArray) -> BoolArray:
    """A huge "building" with houses standing in it is a mapper's slip, and would hide them on the map."""
    huge, is_mistake = np.flatnonzero(is_huge), np.zeros(len(footprints), dtype=bool)
    if len(huge):
        holders = shapely.STRtree(footprints).query(footprints[huge], predicate="intersects")[0]
        is_mistake[huge] = np.bincount(holders, minlength=len(huge)) > 20
    return is_mistake
