"""Which settlement each home belongs to, and whose population tags can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.polygons import Shapes
from hazmap.text.catalogue import first_few
from hazmap.town.format import Remark
from hazmap.town.making.buildings import stand_in
from hazmap.town.making.coverage import Coverage
from hazmap.town.making.residents import PLAUSIBLE_M2
from hazmap.town.making.survey import Settlement
from hazmap.town.making.tables import Plane, holder_of, table_of

# Homes in touching cells of this size are one built-up patch.
_CELL_M, _POINT_TO_PATCH_M, _FRINGE_M = 100.0, 300.0, 50.0


@dataclass(frozen=True)
class Settled:
    settlement: Settlement
    outline: shapely.Geometry
    """As mapped, or else drawn round its homes."""
    homes: int
    is_in_doubt: bool = False
    """Whether it is only inferred that the extract holds all of it."""

    @property
    def figure(self) -> float | None:
        return self.settlement.population if self.settlement.is_whole else None


class Settling(NamedTuple):
    buildings: gpd.GeoDataFrame
    settled: list[Settled]


def settle(
    buildings: gpd.GeoDataFrame,
    settlements: Sequence[Settlement],
    named: Settlement | None,
    coverages: Sequence[Coverage],
    plane: Plane,
) -> Settling:
    """Give each building its settlement. `coverages` are the extract's and, if only a part was taken, that part's."""
    ranked = sorted(settlements, key=lambda each: (each != named, each.outline.area if each.outline else 0))
    outlined = [each for each in ranked if each.outline is not None]
    outlines = np.array([each.outline for each in outlined], dtype=object)
    points = np.asarray(buildings.geometry.representative_point().values)
    spots = shapely.points(np.array([(each.lon, each.lat) for each in ranked]).reshape(-1, 2))
    # A settlement inside the outline of another is counted with that one, unless the user has named it.
    holders = holder_of(spots, outlines)
    pointed = [
        each
        for each, holder in zip(ranked, holders, strict=True)
        if each.outline is None and each.has_point and (holder < 0 or each == named)
    ]
    owner, floors = holder_of(points, outlines), buildings["floor_m2"].to_numpy()
    xy, is_home = shapely.get_coordinates(plane.metres(points)), ~np.isnan(floors)
    is_free = owner < 0
    if named and named.outline is None and holders[0] >= 0:
        is_free |= (owner == holders[0]) & (np.hypot(*(xy - _centres([named], plane)).T) <= named.reach_m)
    free = np.flatnonzero(is_home & is_free)
    nearest = _by_points(xy[free], pointed, plane)
    owner[free[nearest >= 0]] = nearest[nearest >= 0] + len(outlined)
    homes_of = pd.Series(np.flatnonzero(is_home)).groupby(owner[is_home]).agg(list).to_dict()
    holder_by_id, settled = {each.id: holder for each, holder in zip(ranked, holders, strict=True)}, []
    for index, each in enumerate([*outlined, *pointed]):
        homes = np.array(homes_of.get(index, []), dtype=np.int64)
        is_swallowed = not len(homes) and each != named and 0 <= holder_by_id[each.id] != index
        if not is_swallowed:
            outline = each.outline or _drawn_outline(each, xy[homes], plane)
            settled.append(_judged(each, outline, floors[homes], coverages))
    ids, names = (np.array([*(getattr(s, key) for s in [*outlined, *pointed]), None])[owner] for key in ("id", "name"))
    names = pd.Series(names, dtype=object).combine_first(buildings["settlement"])
    return Settling(buildings.assign(settlement_id=ids, settlement=names), settled)


def _centres(settlements: Sequence[Settlement], plane: Plane) -> FloatArray:
    return np.asarray(shapely.get_coordinates(plane.metres(shapely.points([(s.lon, s.lat) for s in settlements]))))


def _by_points(homes: FloatArray, settlements: Sequence[Settlement], plane: Plane) -> IntArray:
    """A built-up patch belongs to the settlements whose points stand in it, or else to one that reaches it."""
    owner = np.full(len(homes), -1)
    if not len(homes) or not settlements:
        return owner
    cells, cell_of = np.unique(np.floor(homes / _CELL_M), axis=0, return_inverse=True)
    pairs = KDTree(cells).query_pairs(1.5, output_type="ndarray")
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(cells),) * 2)
    patch_of = connected_components(graph, directed=False)[1][cell_of.ravel()]
    centres, reach_m = _centres(settlements, plane), np.array([each.reach_m for each in settlements])
    gaps, nearest = KDTree(homes).query(centres)
    stands_in = np.where(gaps <= _POINT_TO_PATCH_M, patch_of[nearest], -1)
    order = np.argsort(patch_of, kind="stable")
    for patch, rows in enumerate(np.split(order, np.flatnonzero(np.diff(patch_of[order])) + 1)):
        if len(own := np.flatnonzero(stands_in == patch)):
            distances = np.linalg.norm(homes[rows, None] - centres[own], axis=2)
            owner[rows] = own[(distances / reach_m[own]).argmin(axis=1)]
        elif (remoteness := KDTree(homes[rows]).query(centres)[0] / reach_m).min() <= 1:
            owner[rows] = remoteness.argmin()
    return owner


def _drawn_outline(settlement: Settlement, homes: FloatArray, plane: Plane) -> shapely.Geometry:
    if not len(homes):
        return plane.degrees(shapely.Point(_centres([settlement], plane)[0]).buffer(settlement.reach_m / 2))
    hull = shapely.concave_hull(shapely.multipoints(np.unique(homes.round(-1), axis=0)), ratio=0.3)
    return plane.degrees(hull.buffer(_FRINGE_M, quad_segs=3))


def _judged(each: Settlement, outline: shapely.Geometry, floors: FloatArray, coverages: Sequence[Coverage]) -> Settled:
    extract, is_whole = coverages[0], each.is_whole
    has_room = floors.sum() >= PLAUSIBLE_M2[0] * (each.population or 0)
    if each.outline is None and not each.is_cut and extract.is_stated:
        # The survey knew only how far such a town usually reaches.
        is_whole |= bool(len(floors) and has_room)
    for coverage in (one for one in coverages if one.is_stated):
        # With no mapped outline, homes that come up to the edge may go on beyond it.
        is_whole &= coverage.holds(outline) if each.outline else coverage.share_of(outline) > 0.999
    is_in_doubt = not extract.is_stated and extract.share_of(outline) < (0.8 if each.outline else 0.999)
    if is_in_doubt and ((each.is_urban and not each.outline) or not extract.is_near(outline)):
        is_whole &= has_room
    if not len(floors) and is_in_doubt:
        is_whole = False
    return Settled(replace(each, is_whole=bool(is_whole)), outline, len(floors), is_in_doubt)


def with_unmapped(buildings: gpd.GeoDataFrame, settled: Sequence[Settled], plane: Plane) -> gpd.GeoDataFrame:
    """Many villages are mapped with a population and no houses. Their people are put at their points, not lost."""
    bare = [each.settlement for each in settled if not each.homes and each.figure]
    if not bare:
        return buildings
    squares: Shapes = stand_in(shapely.points([(each.lon, each.lat) for each in bare]), plane)
    rows = (
        {"osm_id": each.id, "name": each.name, "settlement": each.name, "settlement_id": each.id}
        | {"kind": "settlement", "basis": "unmapped_homes", "geometry": square}
        for each, square in zip(bare, squares, strict=True)
    )
    return pd.concat([buildings, table_of(rows)], ignore_index=True)


def settlement_remarks(
    settled: Sequence[Settled], others: Sequence[Settlement], uses_tag: Sequence[Settled]
) -> list[Remark]:
    """`others` are those that could not be placed. `uses_tag` are those whose figure the user has not overruled."""
    partial = [*(each.settlement for each in uses_tag if not each.settlement.is_whole), *others]
    with_figures = {each.settlement.id for each in uses_tag if each.figure is not None}
    names = {
        "partial": [each.name for each in partial if each.population],
        "inferred_whole": [each.settlement.name for each in uses_tag if each.figure and each.is_in_doubt],
        "unmapped_unknown": [
            each.settlement.name
            for each in settled
            if not each.homes and each.settlement.is_whole and each.settlement.id not in with_figures
        ],
    }
    return [
        Remark(
            key=key,
            figures={"count": len(found), "names": list(map(str, first_few(found)))},
            is_warning=key != "partial",
        )
        for key, found in names.items()
        if found
    ]
