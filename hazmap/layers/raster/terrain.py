"""A digital elevation model (цифровая модель рельефа), read onto a grid in metres."""

from dataclasses import dataclass

import numpy as np

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84, convert
from hazmap.geo.frame import Frame
from hazmap.geo.grid import Grid, Values, interpolate
from hazmap.geo.warp import fit_warp
from hazmap.inputs.errors import refuse
from hazmap.layers.raster.geotiff import Raster, Window

_LOWEST_M, _HIGHEST_M = -500.0, 9000.0
_WARP_TOLERANCE_CELLS = 0.01
_LARGEST_READ = 2048
_PROBE_M = 100.0


@dataclass(frozen=True)
class Terrain:
    """A raster of heights as it is seen from a frame."""

    raster: Raster
    frame: Frame

    def covers(self, east: FloatArray, north: FloatArray) -> BoolArray:
        return self._within(*self._position(east, north))

    def cell_m(self, east: float, north: float) -> float:
        """Return the side of a square as large as the raster's cell at a point."""
        row, column = self._position(east + np.array([0, _PROBE_M, 0]), north + np.array([0, 0, _PROBE_M]))
        return float(_PROBE_M / np.sqrt(abs(np.linalg.det([row[1:] - row[0], column[1:] - column[0]]))))

    def heights(self, grid: Grid) -> Values:
        """Return the height at each cell's centre, NaN where unknown. Only what lies under the grid is read."""
        heights = np.full(grid.shape, np.nan, dtype=np.float32)
        for tile, east, north in grid.tiles():
            centre, half_size = (float(east.mean()), float(north.mean())), max(east.shape) * grid.cell_m / 2
            warp = fit_warp(self._position, centre, half_size, _WARP_TOLERANCE_CELLS) or self._position
            row, column = warp(east, north)
            if (inside := self._within(row, column)).any():
                heights[tile][inside] = self._read(row[inside], column[inside])
        return heights

    def _read(self, row: FloatArray, column: FloatArray) -> FloatArray:
        left, top = max(int(column.min()) - 1, 0), max(int(row.min()) - 1, 0)
        right, bottom = min(int(column.max()) + 2, self.raster.width), min(int(row.max()) + 2, self.raster.height)
        height, width = min(bottom - top, _LARGEST_READ), min(right - left, _LARGEST_READ)
        values = self.raster.read(Window(left, top, right, bottom), (height, width))
        if (absurd := (values < _LOWEST_M) | (values > _HIGHEST_M)).any():
            raise refuse("impossible_height", "path", path=self.raster.file.name, value=f"{values[absurd][0]:g}")
        return interpolate(values, (row - top) * height / (bottom - top), (column - left) * width / (right - left))

    def _within(self, row: FloatArray, column: FloatArray) -> BoolArray:
        return (row >= 0) & (row < self.raster.height) & (column >= 0) & (column < self.raster.width)

    def _position(self, east: FloatArray, north: FloatArray) -> tuple[FloatArray, FloatArray]:
        x, y = convert(*self.frame.to_lonlat(east, north), WGS84, self.raster.crs)
        if self.raster.crs.is_geographic:
            middle, _ = self.raster.map_xy(np.array(self.raster.width / 2), np.array(self.raster.height / 2))
            x = unwrap(x, float(middle))
        column, row = self.raster.cell_xy(x, y)
        return row, column
