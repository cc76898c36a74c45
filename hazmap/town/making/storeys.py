"""The storeys of homes, most of which OpenStreetMap does not give. The figures are hazmap's own working ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.polygons import Shapes
from hazmap.layers.vector.osm_homes import BLOCKS_OF_FLATS, LEVELS
from hazmap.town.format import Remark
from hazmap.town.making.osm.features import Feature
from hazmap.town.making.tables import Plane, holder_of, shapes_of
from hazmap.town.making.tags import measure

_MOST_STOREYS, _STOREY_M = 170, 3.0
_NEIGHBOURS, _NEIGHBOURHOOD_M = 5, 1000.0
_BLOCK_M2, _LARGE_BLOCK_M2, _DEEPEST_BLOCK_M = 300.0, 600.0, 18.0
_SMALL_BLOCK_STOREYS, _LARGE_BLOCK_STOREYS = 2, 5


def mapped_storeys(levels: pd.Series) -> FloatArray:
    return _numbers(levels, _MOST_STOREYS)


def _numbers(texts: pd.Series, most: float) -> FloatArray:
    return np.array([measure(text, most) for text in texts.tolist()], dtype=float)


def storeys_of_homes(
    tags: pd.DataFrame, footprints: Shapes, is_home: BoolArray, parts: Sequence[Feature], plane: Plane
) -> tuple[FloatArray, list[Remark]]:
    """Take each home's storeys from the first source that has them, and count the homes by source."""
    areas, kinds = shapely.area(footprints), tags["building"]
    storeys, counts = np.full(len(areas), np.nan), {}

    def take(source: str, found: FloatArray) -> None:
        rows = is_home & np.isnan(storeys) & ~np.isnan(found)
        storeys[rows], counts[source] = found[rows], int(rows.sum())

    levels = tags[LEVELS].to_numpy(dtype=float)
    take("parts", _by_parts(footprints, parts, plane))
    take("levels", levels)
    is_flats = kinds.isin(BLOCKS_OF_FLATS).to_numpy()
    is_block = is_flats | (kinds.isin(["yes", "residential"]).to_numpy() & (areas >= _BLOCK_M2))
    # A house's height includes its pitched roof.
    by_height = _numbers(tags["height"], _MOST_STOREYS * _STOREY_M) / _STOREY_M
    take("height", np.maximum(np.where(is_block, np.round(by_height), np.floor(by_height - 0.5)), 1))
    take("flats", _by_flats(_numbers(tags["building:flats"], 10_000), storeys, areas))
    # A large untyped building with no address is more often a workshop than a block of flats.
    is_doubtful = is_block & (kinds == "yes").to_numpy() & tags["addr:housenumber"].isna().to_numpy()
    is_doubtful &= tags["addr:housenumber"][is_block & is_home].notna().mean() > 0.5
    # Rooms need windows, so a very deep one is a hall. One with a name is more often an institution.
    is_deep = 2 * areas > _DEEPEST_BLOCK_M * shapely.length(footprints)
    is_doubtful |= (kinds == "yes").to_numpy() & (is_deep | tags["name"].notna().to_numpy())
    take("neighbours", np.where(is_doubtful, np.nan, _by_neighbours(footprints, storeys, is_block)))
    usual = np.where(areas >= _LARGE_BLOCK_M2, _LARGE_BLOCK_STOREYS, _SMALL_BLOCK_STOREYS)
    take("usual", np.where(is_flats, usual, np.nan))
    take("one", np.ones(len(areas)))
    remarks = [Remark(key=f"storeys.{source}", figures={"count": count}) for source, count in counts.items() if count]
    guessed = int((is_home & is_block & np.isnan(levels)).sum())
    if guessed > 0.5 * (is_home & is_block).sum() and areas[is_home & is_block].sum() > 0.2 * areas[is_home].sum():
        remarks.append(Remark(key="few_storeys", figures={"count": guessed}, is_warning=True))
    return storeys, remarks


def _by_parts(footprints: Shapes, parts: Sequence[Feature], plane: Plane) -> FloatArray:
    """A building's own tag gives its highest part, so a tower on a podium is measured part by part."""
    shapes = plane.metres(shapes_of(parts))
    holder = holder_of(shapely.point_on_surface(shapes), footprints)
    tops = np.array([measure(part.tags[LEVELS], _MOST_STOREYS) for part in parts])
    bottoms = np.nan_to_num([measure(part.tags.get("building:min_level"), _MOST_STOREYS) for part in parts])
    used = (holder >= 0) & (tops > bottoms)
    holder, areas, whole = holder[used], shapely.area(shapes[used]), shapely.area(footprints)
    floors = np.bincount(holder, areas * (tops - bottoms)[used], len(footprints))
    on_ground = np.bincount(holder, areas * (bottoms[used] == 0), len(footprints))
    return np.where(on_ground > 0.8 * whole, floors / np.maximum(on_ground, 1e-9), np.nan)


def _by_flats(flats: FloatArray, storeys: FloatArray, areas: FloatArray) -> FloatArray:
    """The floor area of a flat is taken from the homes that have both tags."""
    if not (both := ~np.isnan(flats * storeys)).any():
        return np.full(len(flats), np.nan)
    flat_m2 = np.median((areas * storeys / flats)[both])
    return np.asarray(np.clip(np.round(flats * flat_m2 / areas), 1, np.nanmax(storeys) * 2))


def _by_neighbours(footprints: Shapes, storeys: FloatArray, is_block: BoolArray) -> FloatArray:
    """Return the median of the nearest blocks of known height. Houses are left: mappers tag only the taller ones."""
    found = np.full(len(storeys), np.nan)
    known, asked = np.flatnonzero(is_block & ~np.isnan(storeys)), np.flatnonzero(is_block & np.isnan(storeys))
    if len(known) and len(asked):
        here, there = (shapely.get_coordinates(shapely.centroid(footprints[rows])) for rows in (asked, known))
        nearest = KDTree(there).query(here, _NEIGHBOURS, distance_upper_bound=_NEIGHBOURHOOD_M)[1]
        has_any = nearest[:, 0] < len(known)
        found[asked[has_any]] = np.nanmedian(np.append(storeys[known], np.nan)[nearest[has_any]], axis=1)
    return found
