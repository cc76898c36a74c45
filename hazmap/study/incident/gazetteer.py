"""What a town knows beyond a run's layers: phones, classes of roads, dwellings, settlements and municipalities."""

from dataclasses import dataclass
from functools import lru_cache

import geopandas as gpd
import shapely

from hazmap.exposure.places.named import Places
from hazmap.geo.frame import LonLat
from hazmap.town.format import FACILITY_LAYERS
from hazmap.town.reading import Town

# About ten centimetres.
_ON_ROAD_DEG = 1e-6


@dataclass(frozen=True)
class Contact:
    kind: str | None = None
    """The town's layer that it belongs to."""
    address: str | None = None
    phone: str | None = None
    is_unnamed: bool = False


def contact_of(town: Town | None, layer: Places, layer_name: str | None, index: int) -> Contact:
    """Return what the town says of a facility, if the layer is one of its own."""
    if town is None or layer.file.path != town.file.path or layer_name not in FACILITY_LAYERS:
        return Contact()
    table = _table(town, layer_name)
    if len(table) != len(layer.names):
        return Contact(layer_name)
    name, street, number, phone = (_text(table[key].iloc[index]) for key in ("name", "street", "house_number", "phone"))
    address = ", ".join(filter(None, [street, number])) if street else None
    return Contact(layer_name, address, phone, is_unnamed=name is None)


def names_within(town: Town | None, layer: str, ground: shapely.Geometry) -> list[str] | None:
    """Name the settlements or municipalities that some ground touches, those with most of it first."""
    if town is None or not town.counts[layer]:
        return None
    table = _table(town, layer)
    touched = table.iloc[table.sindex.query(ground, predicate="intersects")]
    areas = shapely.area(shapely.intersection(shapely.make_valid(touched.geometry.values), ground))
    return [name for index in (-areas).argsort(kind="stable") if (name := _text(touched["name"].iloc[index]))]


def dwellings_within(town: Town | None, ground: shapely.Geometry) -> int | None:
    """Count the buildings that have residents. Wholly beyond the town's coverage they are unknown."""
    if town is None or not town.knows_residents or (town.coverage and not town.coverage.intersects(ground)):
        return None
    return len(_homes(town).query(ground, predicate="intersects"))


def road_class(town: Town | None, point: LonLat) -> str:
    """Return OpenStreetMap's class of the road at a point, or a blank."""
    if town is None or not town.counts["roads"]:
        return ""
    roads = _table(town, "roads")
    found = roads.sindex.query(shapely.Point(point), predicate="dwithin", distance=_ON_ROAD_DEG)
    return (_text(roads["kind"].iloc[found[0]]) or "") if len(found) else ""


@lru_cache(maxsize=16)
def _table(town: Town, layer: str) -> gpd.GeoDataFrame:
    return town.table(layer)


@lru_cache(maxsize=2)
def _homes(town: Town) -> shapely.STRtree:
    buildings = town.table("buildings")
    return shapely.STRtree(buildings.geometry.values[buildings["residents"] > 0])


def _text(value: object) -> str | None:
    return value.strip() or None if isinstance(value, str) else None
