"""Individual risk as a Cloud Optimized GeoTIFF. Every value, overviews included, is one the study computed."""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS
from rasterio.io import MemoryFile
from rasterio.transform import Affine

from hazmap.arrays import FloatArray
from hazmap.export.gis.layers import Findings, Written
from hazmap.export.gis.projecting import check_written_crs, crs_title, is_torn, require_reach
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84, convert
from hazmap.geo.warp import fit_warp
from hazmap.inputs.errors import refuse

_FILE = "hazmap_risk.tif"
# Below 1/√2, each old cell contains a new cell's centre at any rotation, so no peak is lost.
_FINER = 0.7
_MOST_CELLS = 40_000_000
_ROWS_AT_ONCE = 128


def write_cog(findings: Findings, crs: CRS | None) -> Written:
    """Write the risk raster. If no coordinate system is given, the study's own grid is kept."""
    with MemoryFile(findings.risk_tif) as memory, memory.open() as dataset:
        values, transform, own = dataset.read(1), dataset.transform, CRS.from_wkt(dataset.crs.to_wkt())
    if crs is not None:
        require_reach(crs, findings.centre)
        values, transform = _regridded(values, transform, own, crs, findings.centre.lon)
    layout = {"height": values.shape[0], "width": values.shape[1], "count": 1, "dtype": "float32", "nodata": np.nan}
    options = {"driver": "COG", "compress": "deflate", "blocksize": 256, "overview_resampling": "nearest"}
    with MemoryFile() as memory:
        with memory.open(crs=(crs or own).to_wkt(), transform=transform, **layout, **options) as dataset:
            dataset.write(values, 1)
            dataset.set_band_description(1, "individual_risk_per_year")
        content = bytes(memory.read())
    # Read the file back to check it, since GDAL moves what a TIFF cannot hold to a sidecar file.
    with MemoryFile(content) as memory, memory.open() as dataset:
        stated = dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else None
    notices = check_written_crs(stated, crs or own, findings.centre, "cog")
    return Written({_FILE: content, f"{_FILE}.aux.xml": None, f"{_FILE}.ovr": None}, notices)


def _regridded(values: NDArray[Any], old: Affine, own: CRS, crs: CRS, centre_lon: float) -> tuple[NDArray[Any], Affine]:
    """Give each new cell the value of the old one under its centre. Shifts go by way of WGS 84, as the layers' do."""

    def from_cells(column: FloatArray, row: FloatArray) -> tuple[FloatArray, FloatArray]:
        x, y = convert(*convert(old.c + old.a * column, old.f + old.e * row, own, WGS84), WGS84, crs)
        if not np.isfinite([x, y]).all():
            raise refuse("export_beyond_crs", crs=crs_title(crs))
        return unwrap(x, centre_lon) if crs.is_geographic else x, y

    def to_cells(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        east, north = convert(*convert(x, y, crs, WGS84), WGS84, own)
        return (east - old.c) / old.a, (north - old.f) / old.e

    height, width = values.shape
    edge = shapely.get_coordinates(shapely.segmentize(shapely.box(0, 0, width, height), 10)).T
    x, y = from_cells(*edge)
    along, down = (np.subtract(from_cells(*(edge + step)), (x, y)) for step in ([[1], [0]], [[0], [1]]))
    steps = _FINER * np.hypot(along, down).min(axis=1)
    step_x, step_y = steps if crs.is_geographic else (steps.min(), steps.min())
    columns, rows = math.ceil(np.ptp(x) / step_x), math.ceil(np.ptp(y) / step_y)
    if columns * rows > _MOST_CELLS or (crs.is_projected and is_torn(shapely.linestrings(x, y), crs)):
        raise refuse("export_beyond_crs", crs=crs_title(crs))
    new = Affine(step_x, 0, x.min(), 0, -step_y, y.max())

    def exact(column: FloatArray, row: FloatArray) -> tuple[FloatArray, FloatArray]:
        return to_cells(new.c + new.a * column, new.f + new.e * row)

    warp = fit_warp(exact, (columns / 2, rows / 2), max(columns, rows) / 2, 1e-3) or exact
    regridded = np.full((rows, columns), np.nan, np.float32)
    for first in range(0, rows, _ROWS_AT_ONCE):
        block = regridded[first : first + _ROWS_AT_ONCE]
        column, row = warp(*np.meshgrid(np.arange(columns) + 0.5, np.arange(len(block)) + first + 0.5))
        inside = (column >= 0) & (column < width) & (row >= 0) & (row < height)
        block[inside] = values[row[inside].astype(int), column[inside].astype(int)]
    return regridded, new
