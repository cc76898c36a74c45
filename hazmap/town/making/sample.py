"""The invented town of the samples, as a town's file."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import rasterio
import shapely

from hazmap.geo.crs import WGS84
from hazmap.samples import samples_root
from hazmap.town.format import About, Assumptions
from hazmap.town.making.residents import recounted
from hazmap.town.saving import require_target, save_town

_NAME = "Выдумкино"
_ON_A_STREET_M = 400.0


def sample_town(out: Path) -> About:
    require_target(out)
    folder = samples_root() / "layers"
    houses, districts, schools, roads, railway, shelters = (
        pyogrio.read_dataframe(folder / f"{name}.gpkg")
        for name in ("houses", "districts", "schools", "roads", "railway", "shelters")
    )
    with rasterio.open(folder / "population.tif") as raster:
        ground = shapely.box(*raster.bounds).segmentize(500)
    outline = districts.union_all()
    in_town, is_street = houses.intersects(outline), roads["name"].str.contains("улица")
    buildings = houses.assign(
        osm_id=[f"s{number}" for number in range(1, len(houses) + 1)],
        kind=np.where(houses["storeys"] > 1, "apartments", "house"),
        settlement=in_town.map({True: _NAME}),
        basis="own_layer",
        floor_m2=houses.area * houses["storeys"],
    ).join(_addresses(houses[in_town], roads[is_street]))
    settlement = {"name": _NAME, "kind": "town", "population": houses["residents"][in_town].sum(), "geometry": outline}
    layers = {
        "coverage": gpd.GeoDataFrame(geometry=[ground], crs=houses.crs),
        "buildings": buildings,
        "districts": districts,
        "settlements": gpd.GeoDataFrame([settlement], crs=houses.crs),
        "schools": schools.assign(people=schools["pupils"], settlement=_NAME),
        "shelters": shelters,
        "roads": roads.assign(kind=np.where(is_street, "residential", "secondary")),
        "railways": railway.assign(kind="rail"),
    }
    west, south, east, north = districts.to_crs(WGS84).total_bounds.tolist()
    assumed = recounted(buildings, Assumptions())
    about = About(name=_NAME, bounds=(west, south, east, north), is_invented=True, assumptions=assumed)
    save_town(out, about, layers)
    return about


def _addresses(houses: gpd.GeoDataFrame, streets: gpd.GeoDataFrame) -> pd.DataFrame:
    """Number the houses along their nearest street."""
    points, lines = np.asarray(houses.centroid.values), np.asarray(streets.geometry.values)
    house, street = shapely.STRtree(lines).query_nearest(points, max_distance=_ON_A_STREET_M, all_matches=False)
    along = pd.Series(shapely.line_locate_point(lines[street], points[house]), index=houses.index[house])
    numbers = along.groupby(street).rank(method="first").astype(int).astype(str)
    return pd.DataFrame({"street": streets["name"].to_numpy()[street], "house_number": numbers})
