"""A GeoTIFF, read window by window."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyproj import CRS
from rasterio.enums import MaskFlags

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.crs import layer_crs
from hazmap.layers.raster.tiffs import is_georeferenced, opened_tiff


class Window(NamedTuple):
    """Whole cells; the right and bottom edges are excluded."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def cells(self) -> int:
        return max(self.right - self.left, 0) * max(self.bottom - self.top, 0)

    def joined(self, other: "Window") -> "Window":
        return Window(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))


@dataclass(frozen=True)
class Raster:
    file: InputFile
    crs: CRS
    to_map: tuple[float, ...]
    """The affine a…f: x = a·column + b·row + c, y = d·column + e·row + f."""
    width: int
    height: int
    band: int
    nodata: float | None

    def map_xy(self, column: FloatArray, row: FloatArray) -> tuple[FloatArray, FloatArray]:
        a, b, c, d, e, f = self.to_map
        return a * column + b * row + c, d * column + e * row + f

    def cell_xy(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return fractional columns and rows."""
        a, b, c, d, e, f = self.to_map
        if b == d == 0:
            return (x - c) / a, (y - f) / e
        determinant = a * e - b * d
        with np.errstate(invalid="ignore"):
            return (e * (x - c) - b * (y - f)) / determinant, (a * (y - f) - d * (x - c)) / determinant

    def read(self, window: Window, shape: tuple[int, int] | None = None) -> FloatArray:
        """Return the values, NaN where there is no data. A smaller `shape` picks cells, for pictures only."""
        span = ((window.top, window.bottom), (window.left, window.right))
        with opened_tiff(self.file) as dataset:
            stored = dataset.read(self.band, window=span, out_shape=shape)
            values: FloatArray = stored.astype(np.float64)
            for nodata in (value for value in (self.nodata, dataset.nodatavals[self.band - 1]) if value is not None):
                # A float32 nodata is often declared with too few digits to be met exactly.
                slack = abs(nodata) * 1e-6 if stored.dtype.kind == "f" and np.isfinite(nodata) else 0.0
                values[(values >= nodata - slack) & (values <= nodata + slack)] = np.nan
            if MaskFlags.per_dataset in dataset.mask_flag_enums[self.band - 1]:
                values[dataset.read_masks(self.band, window=span, out_shape=shape) == 0] = np.nan
            scale, offset = dataset.scales[self.band - 1], dataset.offsets[self.band - 1]
        return values if (scale, offset) == (1, 0) else values * scale + offset


def open_raster(
    file: InputFile, crs: str | None = None, band: int | None = None, nodata: float | None = None
) -> Raster:
    with opened_tiff(file) as dataset:
        if (band is None and dataset.count > 1) or (band or 1) > dataset.count:
            raise refuse("choose_band", path=file.name, count=dataset.count)
        if not is_georeferenced(dataset):
            raise refuse("not_georeferenced", "path", path=file.name)
        system = layer_crs(file, dataset.crs and dataset.crs.to_wkt(), crs)
        if system.is_geographic and max(abs(dataset.bounds.top), abs(dataset.bounds.bottom)) > 91:
            raise refuse("layer_not_in_degrees", path=file.name, crs=system.name)
        return Raster(file, system, tuple(dataset.transform)[:6], dataset.width, dataset.height, band or 1, nodata)
