"""The street map of a city of 50,000 buildings: in `hazmap run`, and in the report."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely

from benchmarks.measuring import Row, process_cost
from hazmap.town.format import OSM_CREDIT, About
from hazmap.town.writing import write_town

CENTRE = (39.88, 59.21)
HOUSES_A_SIDE, SPACING_M, BLOCK = 224, 50, 4


def write_city(path: Path) -> None:
    """Houses of six corners, each a little out of line, so that the file packs no better than a real one."""
    random, crs = np.random.default_rng(1), f"+proj=aeqd +lon_0={CENTRE[0]} +lat_0={CENTRE[1]} +datum=WGS84"
    marks = (np.arange(HOUSES_A_SIDE) - HOUSES_A_SIDE / 2) * SPACING_M
    middles = np.stack(np.meshgrid(marks, marks), axis=-1).reshape(-1, 1, 2)
    outline = np.array([(-12, -8), (12, -8), (12, 2), (3, 2), (3, 9), (-12, 9)])
    corners = middles + outline + random.normal(0, 3, middles.shape) + random.normal(0, 0.7, (len(middles), 6, 2))
    order = random.permutation(len(middles))
    houses = {"house_number": (order % HOUSES_A_SIDE + 1).astype(str), "residents": random.integers(0, 13, len(order))}
    stops = marks[::BLOCK] - SPACING_M / 2
    streets = [
        {"name": f"{word} {number + 1}-я", "kind": "residential" if number % 8 else "secondary", "geometry": line}
        for word, way in (("Продольная улица", 1), ("Поперечная улица", -1))
        for number, across in enumerate(stops)
        for line in shapely.linestrings(
            [[(at, across)[::way], (at + BLOCK * SPACING_M, across)[::way]] for at in stops]
        )
    ]
    layers = {
        "coverage": gpd.GeoDataFrame(geometry=[shapely.box(-6000, -6000, 6000, 6000)], crs=crs),
        "buildings": gpd.GeoDataFrame(houses, geometry=shapely.polygons(corners[order]), crs=crs),
        "roads": gpd.GeoDataFrame(streets, crs=crs),
    }
    bounds = tuple(layers["coverage"].to_crs(4326).total_bounds)
    write_town(path, About(name="Город", bounds=bounds, credit=OSM_CREDIT), layers)


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    write_city(scratch / "city.gpkg")
    scenario = {"id": "a", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 5}
    site = {
        "weather": {"wind_speed_m_s": 1, "wind_from_deg": 270, "air_temp_c": 20, "stability": "inversion"},
        "sources": [{"id": "store", "location": CENTRE, "scenarios": [scenario]}],
    }
    as_layers = {
        "population": [{"path": "city.gpkg", "layer": "buildings", "field": "residents"}],
        "buildings": [{"path": "city.gpkg", "layer": "buildings"}],
        "roads": [{"path": "city.gpkg", "layer": "roads", "name_field": "name"}],
    }
    for name, keys in (("town", {"town": "city.gpkg"}), ("layers", as_layers)):
        (scratch / f"{name}.json").write_text(json.dumps(site | keys))
    beside = "the same houses and roads as a site's own layers"
    for command in ("run", "report"):
        start = [sys.executable, "-m", "hazmap", command]
        town, layers = (
            process_cost([*start, scratch / f"{name}.json", "--out", scratch / name], 2) for name in ("town", "layers")
        )
        yield Row(f"`hazmap {command}` with the street map of 50,000 buildings", beside, town.beside(layers))
    town_mb, layers_mb = ((scratch / name / "map.html").stat().st_size / 1e6 for name in ("town", "layers"))
    yield Row("Its `map.html`", beside, f"{town_mb / layers_mb:.1f} times the size ({town_mb:.1f} MB)")
