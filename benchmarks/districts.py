"""A town's buildings, with people in each, shared among 10 and 100 districts."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely

import hazmap
from benchmarks.measuring import Row, best_time, run_cost
from hazmap.exposure.layer_cache import LayerCache
from hazmap.samples import samples_root
from hazmap.study.live import draw

COUNTS = (10, 100)
# Borders have a vertex this often, so more districts bring more vertices, as real ones do.
BORDER_STEP_M = 50


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    houses = (
        gpd.read_parquet(data / "vologda/buildings.parquet")
        if data
        else gpd.read_file(samples_root() / "layers/houses.gpkg")
    )
    houses = houses[["geometry"]].assign(people=np.random.default_rng(0).integers(1, 30, len(houses)))
    houses.to_parquet(scratch / "houses.parquet")
    runs, counts = [], []
    for count in COUNTS:
        _districts(houses, count).to_parquet(scratch / f"districts_{count}.parquet")
        site = _site(houses, count)
        runs.append(run_cost(site, scratch))
        rows = json.loads((scratch / "out/summary.json").read_text("utf-8"))["scenarios"]["all"]["districts_rounded"]
        if sum(row["fixed"] for row in rows.values()) != houses["people"].sum():
            raise SystemExit(f"{count} districts do not add up to the town")
        counting = partial(draw, hazmap.load_site(scratch / "site.json"), LayerCache(), "en")
        counts.append(best_time(counting, 5)[0])
    work, beside = f"{len(houses):,} buildings among {COUNTS[1]} districts", f"{COUNTS[0]} districts"
    yield Row(f"{work}, `hazmap run`", beside, runs[1].beside(runs[0]))
    yield Row(f"{work}, layers loaded", beside, f"{counts[1] / counts[0]:.1f} times as long ({counts[1]:.2f} s)")


def _districts(houses: gpd.GeoDataFrame, count: int) -> gpd.GeoDataFrame:
    """Grow districts round houses picked at random, so that borders run where the people are."""
    ground = shapely.box(*houses.total_bounds).buffer(100)
    seeds = shapely.multipoints(houses.sample(count, random_state=0).centroid.values)
    cells = shapely.intersection(shapely.get_parts(shapely.voronoi_polygons(seeds, extend_to=ground)), ground)
    names = [f"District {number}" for number in range(count)]
    return gpd.GeoDataFrame({"name": names}, geometry=shapely.segmentize(cells, BORDER_STEP_M), crs=houses.crs)


def _site(houses: gpd.GeoDataFrame, count: int) -> dict[str, object]:
    west, south, east, north = houses.total_bounds.tolist()
    scenarios = [
        {"id": "all", "model": "fixed", "radius_m": float(np.hypot(east - west, north - south))},
        {"id": "cloud", "model": "toxic_rd52", "substance": "chlorine", "mass_t": 10},
    ]
    return {
        "crs": houses.crs.to_string(),
        "weather": {"wind_speed_m_s": 1, "wind_from_deg": 270, "air_temp_c": 20, "stability": "inversion"},
        "population": [{"path": "houses.parquet", "field": "people"}],
        "districts": {"path": f"districts_{count}.parquet", "name_field": "name"},
        "sources": [{"id": "plant", "location": [(west + east) / 2, (south + north) / 2], "scenarios": scenarios}],
    }
