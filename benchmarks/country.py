"""A zone on a country-sized raster, counted in a process of its own so that its memory can be read."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

import geopandas as gpd
import numpy as np
import rasterio
import shapely
from rasterio.transform import Affine

import hazmap
from benchmarks.measuring import Trial, process_cost
from hazmap.layers.raster.geotiff import Raster

CELLS, CELL_M, LIVED_IN_CELLS = 40_000, 100, 2048
CRS = "+proj=laea +lon_0=60 +lat_0=55 +datum=WGS84"
RADII_KM = (20, 500)


def zones(scratch: Path) -> Iterator[tuple[int, Trial]]:
    """One person lives in each cell of a square in the middle, so the true count is an area."""
    path, answer, half_m = scratch / "country.tif", scratch / "answer.json", CELLS * CELL_M / 2
    layout = {"width": CELLS, "height": CELLS, "count": 1, "dtype": "float32", "tiled": True, "sparse_ok": True}
    with rasterio.open(path, "w", crs=CRS, transform=Affine(CELL_M, 0, -half_m, 0, -CELL_M, half_m), **layout) as out:
        span = ((CELLS - LIVED_IN_CELLS) // 2, (CELLS + LIVED_IN_CELLS) // 2)
        out.write(np.ones((LIVED_IN_CELLS, LIVED_IN_CELLS), "float32"), 1, window=(span, span))
    lived_in = shapely.Point(0, 0).buffer(LIVED_IN_CELLS * CELL_M / 2, cap_style="square")
    for radius_km in RADII_KM:
        cost = process_cost([sys.executable, "-m", __name__, path, radius_km, answer], repeats=1)
        people, cells = json.loads(answer.read_text())
        difference = abs(people / (_zone(radius_km).intersection(lived_in).area / CELL_M**2) - 1)
        window = (2 * radius_km * 1000 // CELL_M) ** 2
        details = f"read {cells:,} cells for a window of {window:,}; equal to the area's count to {difference:.0e}"
        yield radius_km, Trial(cost.megabytes, details, difference <= 1e-5 and cells <= 1.05 * window)


def _zone(radius_km: int) -> shapely.Polygon:
    return shapely.Point(0, 0).buffer(radius_km * 1000, quad_segs=32)


def _count(path: str, radius_km: str, answer: str) -> None:
    with patch.object(Raster, "read", autospec=True, side_effect=Raster.read) as read:
        (people,) = hazmap.open_population(path).count(gpd.GeoSeries([_zone(int(radius_km))], crs=CRS))
    Path(answer).write_text(json.dumps([people, sum(call.args[1].cells for call in read.call_args_list)]))


if __name__ == "__main__":
    _count(*sys.argv[1:])
