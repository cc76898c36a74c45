"""Which of OpenStreetMap's buildings are homes. A town and a layer with `total_people` share this rule.

The sizes and distances are hazmap's own working figures, and come from no standard.
"""

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from hazmap.arrays import BoolArray
from hazmap.geo.polygons import Shapes

LEVELS = "building:levels"
NO_HOME = "no_home"
"""The field in which a layer of buildings has the answer of `why_no_home`."""
BLOCKS_OF_FLATS = ("apartments", "dormitory")
HOMES = (
    *BLOCKS_OF_FLATS, "residential", "house", "detached", "semidetached_house", "semi", "terrace", "bungalow", "farm",
    "cabin", "barracks", "static_caravan", "houseboat", "stilt_house", "ger",
)  # fmt: skip
_USES = (
    "amenity", "shop", "office", "craft", "tourism", "leisure", "healthcare", "man_made", "power", "industrial",
    "military", "aeroway", "railway", "public_transport",
)  # fmt: skip
_DISUSE = ("ruins", "abandoned", "disused")
BUILDING_KEYS = (*_USES, *_DISUSE, "historic", "building:use", "building:flats", "addr:housenumber", LEVELS)
"""The tags of a building that the rule reads, besides `building`."""
GROUND_KEYS = ("landuse", "amenity", "man_made", "power", "aeroway", "leisure", "tourism", "shop", "place")
"""The tags that it reads of the land round a building, and of the points in it."""

_INSTITUTIONS = (
    "school", "kindergarten", "college", "university", "hospital", "place_of_worship", "fire_station", "fuel",
    "marketplace", "bus_station", "prison", "townhall", "theatre", "cinema", "community_centre",
)  # fmt: skip
_MALLS = ("mall", "department_store")
_NO_HOMES_ON = {
    "landuse": (
        "industrial", "garages", "railway", "military", "commercial", "retail", "farmyard", "construction", "quarry",
        "landfill", "brownfield", "cemetery", "port", "depot", "greenhouse_horticulture", "education", "religious",
        "civil", "civic_admin", "institutional",
    ),
    "amenity": (*_INSTITUTIONS, "parking", "clinic"),
    "man_made": ("works", "wastewater_plant", "water_works"),
    "power": ("substation", "sub_station", "plant"),
    "aeroway": ("aerodrome",),
    "leisure": ("park", "stadium", "sports_centre"),
    "tourism": ("zoo", "theme_park"),
    "shop": _MALLS,
}  # fmt: skip
_GROUND_FLOOR_AMENITIES = (
    "pharmacy", "cafe", "bar", "pub", "restaurant", "fast_food", "bank", "post_office", "library", "dentist", "doctors",
)  # fmt: skip
_BLOCK_STOREYS = 4
_SMALLEST_HOME_M2, _LARGEST_UNTYPED_M2, _LARGEST_HOME_M2 = 20.0, 15_000.0, 60_000.0
_LARGEST_SHED_M2, _YARD_M, _HOUSE_TO_SHED = 50.0, 15.0, 1.5


def why_no_home(buildings: pd.DataFrame, footprints: Shapes, around: gpd.GeoDataFrame | None = None) -> NDArray[Any]:
    """Return for each building the reason why nobody lives in it, or "" for a home.

    The tables have a column for each tag that is known. The shapes of both are in the same metres.
    Most buildings are tagged only `building=yes`, and are judged by their other tags, their land and their size.
    """
    tags = pd.DataFrame(buildings).reindex(columns=["building", *BUILDING_KEYS]).astype(object)
    # A GIS writes an empty text where there was no tag.
    tags = tags.where(tags != "")
    kind, use, areas = tags["building"], tags["building:use"], shapely.area(footprints)
    has_flats = pd.to_numeric(tags["building:flats"], errors="coerce") > 0
    is_typed_home = (kind.isin(HOMES) | kind.isna() | ((kind == "yes") & (use.isin(HOMES) | has_flats))).to_numpy()
    is_untyped = (kind == "yes").to_numpy() & ~is_typed_home
    storeys = pd.to_numeric(tags[LEVELS], errors="coerce").to_numpy(dtype=float)
    is_tall = storeys >= _BLOCK_STOREYS
    uses = tags[list(_USES)].notna() & (tags[list(_USES)] != "no")
    # A shop or a chemist on the outline of a tall building is on the ground floor of a block of flats.
    uses["shop"] &= ~is_tall | tags["shop"].isin(_MALLS)
    uses["amenity"] &= ~(is_tall & tags["amenity"].isin(_GROUND_FLOOR_AMENITIES))
    is_disused = (tags[list(_DISUSE)] == "yes").any(axis=1) | (tags["historic"] == "ruins") | (kind == "ruins")
    land, holds_institution = _surroundings(footprints, around)
    reasons = {
        "ruin": is_disused,
        "construction": kind == "construction",
        "kind": ~is_typed_home & ~is_untyped,
        "use": is_untyped & (uses.any(axis=1) | use.notna() | (holds_institution & ~is_tall)),
        "too_large": kind.notna() & (areas > np.where(is_untyped, _LARGEST_UNTYPED_M2, _LARGEST_HOME_M2)),
        "land": is_untyped & (land == "other"),
        "dacha": is_untyped & (land == "dachas"),
    }
    why = np.select([np.asarray(rows, dtype=bool) for rows in reasons.values()], list(reasons), "").astype(object)
    why[(kind == "allotment_house").to_numpy() & (why == "kind")] = "dacha"
    may_be_shed = is_untyped & tags["addr:housenumber"].isna().to_numpy() & ~(storeys > 1) & (areas > 0)
    why[_are_sheds(footprints, why == "", may_be_shed)] = "outbuilding"
    return why


def _surroundings(footprints: Shapes, around: gpd.GeoDataFrame | None) -> tuple[NDArray[Any], BoolArray]:
    """Return the land under each building, and whether a point in it marks a school, a mall or the like."""
    land, holds_institution = np.full(len(footprints), "", dtype=object), np.zeros(len(footprints), dtype=bool)
    if around is None or around.empty:
        return land, holds_institution
    tags, shapes = pd.DataFrame(around).reindex(columns=list(GROUND_KEYS)), np.asarray(around.geometry.values)
    is_point = shapely.get_dimensions(shapes) == 0
    marks = shapes[is_point & (tags["amenity"].isin(_INSTITUTIONS) | tags["shop"].isin(_MALLS)).to_numpy()]
    holds_institution[shapely.STRtree(footprints).query(marks, predicate="intersects")[1]] = True
    kinds = np.select(
        [
            np.any([tags[key].isin(values) for key, values in _NO_HOMES_ON.items()], axis=0),
            (tags["landuse"] == "allotments").to_numpy(bool) | (tags["place"] == "allotments").to_numpy(bool),
            (tags["landuse"] == "residential").to_numpy(bool),
        ],
        ["other", "dachas", "homes"],
        "",
    )
    plots = np.flatnonzero((kinds != "") & ~is_point)
    # Plots nest, as a school's grounds do in a residential quarter, and the smallest tells the most.
    plots = plots[np.argsort(shapely.area(shapes[plots]), kind="stable")]
    plot, building = shapely.STRtree(shapely.point_on_surface(footprints)).query(shapes[plots], predicate="contains")
    on_plots, first = np.unique(building, return_index=True)
    land[on_plots] = kinds[plots[plot[first]]]
    return land, holds_institution


def _are_sheds(footprints: Shapes, is_home: BoolArray, may_be_shed: BoolArray) -> BoolArray:
    """A shed or a bathhouse is too small to live in, or is small and stands in the yard of a much larger house."""
    areas = shapely.area(footprints)
    is_shed = is_home & may_be_shed & (areas < _SMALLEST_HOME_M2)
    small, homes = np.flatnonzero(is_home & may_be_shed & (areas < _LARGEST_SHED_M2)), np.flatnonzero(is_home)
    shed, house = shapely.STRtree(footprints[homes]).query(footprints[small], predicate="dwithin", distance=_YARD_M)
    is_shed[small[shed[areas[homes[house]] >= _HOUSE_TO_SHED * areas[small[shed]]]]] = True
    return np.asarray(is_shed)
