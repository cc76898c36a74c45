"""A flood in a winding 40 km valley, on terrain of one and of ten times the cells."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import from_origin

import hazmap
from benchmarks.measuring import Row, best_time, run_cost
from benchmarks.routes import MIDDLE_M, WEST_M, write_people
from hazmap.arrays import FloatArray
from hazmap.exposure.layer_cache import LayerCache
from hazmap.study.live import draw

LENGTH_M, HALF_WIDTH_M, CELL_M = 40_000, 6000, 20.0


def channel_north(east: FloatArray) -> FloatArray:
    return np.asarray(2000 * np.sin(east / 3000))


def write_terrain(path: Path, cell_m: float) -> int:
    east, north = np.arange(-3000, LENGTH_M + 3000, cell_m), np.arange(HALF_WIDTH_M, -HALF_WIDTH_M, -cell_m)[:, None]
    ground = 200 - 0.001 * east + 0.012 * np.abs(north - channel_north(east)) + np.sin(east / 170) * np.sin(north / 130)
    transform = from_origin(WEST_M - 3000, MIDDLE_M + HALF_WIDTH_M, cell_m, cell_m)
    with rasterio.open(path, "w", "GTiff", len(east), len(north), 1, "EPSG:32637", transform, "float32") as raster:
        raster.write(ground.astype("float32"), 1)
    return int(ground.size)


def valley(terrain: str) -> dict[str, object]:
    east = np.arange(0.0, LENGTH_M + 1, 500)
    river = np.column_stack([WEST_M + east, MIDDLE_M + channel_north(east)])
    wave = {"id": "a", "model": "dam_break", "breach": 0.5, "head_m": 40, "slope": 0.001, "frequency_per_year": 1e-4}
    return {
        "crs": "EPSG:32637",
        "weather": {"wind_speed_m_s": 3, "wind_from_deg": 180, "air_temp_c": 20, "stability": "isothermy"},
        "population": [{"path": "people.tif"}],
        "terrain": {"path": terrain},
        "sources": [{"id": "dam", "route": river.tolist(), "scenarios": [wave]}],
    }


def measure(scratch: Path, data: Path | None) -> Iterator[Row]:
    write_people(scratch / "people.tif")
    many, few = write_terrain(scratch / "fine.tif", CELL_M / 10**0.5), write_terrain(scratch / "coarse.tif", CELL_M)
    fine, coarse = (run_cost(valley(name), scratch) for name in ("fine.tif", "coarse.tif"))
    yield Row(
        f"`hazmap run` on a flood over {many / 1e6:.1f} million cells", f"{few / 1e6:.1f} million", fine.beside(coarse)
    )
    site, cache = hazmap.load_site(scratch / "site.json"), LayerCache()
    first, _ = best_time(lambda: draw(site, LayerCache(), "en"))
    again, _ = best_time(lambda: draw(site, cache, "en"))
    yield Row(
        "The coarser flood's zone, redrawn",
        f"drawn afresh ({first:.2f} s)",
        f"{first / again:.0f} times faster ({1000 * again:.0f} ms)",
    )
