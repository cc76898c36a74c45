"""Running sums of people for the parts of a raster that are in use."""

import math
import threading
from collections import OrderedDict
from collections.abc import Iterator

import numpy as np

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.exposure.running_sums import RunningSums
from hazmap.geo.crs import WGS84, convert
from hazmap.inputs.errors import refuse
from hazmap.layers.raster.geotiff import Raster, Window

BLOCK = 4096
# About 250 MB of sums, whatever the raster's size.
_MOST_CACHED_CELLS = 25_000_000
_MOST_PEOPLE_IN_A_CELL = 1e9
_AREA_LATTICE = 64
_EQUATORIAL_RADIUS_KM, _ECCENTRICITY_SQUARED = 6378.137, 0.00669437999014


class RasterBlocks:
    """Splits a raster into blocks, and keeps the sums of one window in each of the latest."""

    def __init__(self, raster: Raster, per_km2: bool) -> None:
        self.raster = raster
        self.per_km2 = per_km2
        self._cache: OrderedDict[tuple[int, int], tuple[Window, RunningSums]] = OrderedDict()
        self._lock = threading.Lock()

    def under(self, boxes: FloatArray) -> Iterator[tuple[BoolArray, RunningSums]]:
        """For each block that some boxes (in cells) touch, yield those boxes and sums that cover them there.

        The first table sums people. The second counts nodata cells, and is left out where there are none.
        """
        limits = (self.raster.width, self.raster.height) * 2
        cells = np.clip(np.hstack([np.floor(boxes[:, :2]), np.ceil(boxes[:, 2:])]), 0, limits).astype(np.intp)
        solid = (cells[:, 2:] > cells[:, :2]).all(axis=1)
        if not solid.any():
            return
        whole = _enclosing(cells[solid])
        for top in range(whole.top // BLOCK * BLOCK, whole.bottom, BLOCK):
            for left in range(whole.left // BLOCK * BLOCK, whole.right, BLOCK):
                parts = np.clip(cells, (left, top) * 2, (left + BLOCK, top + BLOCK) * 2)
                touching = (parts[:, 2:] > parts[:, :2]).all(axis=1)
                if touching.any():
                    yield touching, self._sums((left, top), _enclosing(parts[touching]))

    def cell_area_km2(self, column: FloatArray, row: FloatArray) -> FloatArray:
        """Return the true area of the cells centred on these points, from their sides on the ellipsoid."""

        def lonlat(right: float, down: float) -> FloatArray:
            return np.radians(convert(*self.raster.map_xy(column + right, row + down), self.raster.crs, WGS84))

        # Cells off the globe, as in the corners of a Mollweide map, come out as NaN and get no area.
        with np.errstate(invalid="ignore"):
            across, along = lonlat(0.25, 0) - lonlat(-0.25, 0), lonlat(0, 0.25) - lonlat(0, -0.25)
            for step in (across, along):
                step[0] = (step[0] + np.pi) % (2 * np.pi) - np.pi
            lat = lonlat(0, 0)[1]
            flattening = (1 - _ECCENTRICITY_SQUARED) / (1 - _ECCENTRICITY_SQUARED * np.sin(lat) ** 2) ** 2
            area = 4 * np.abs(across[0] * along[1] - across[1] * along[0]) * np.cos(lat) * flattening
        return np.asarray(np.nan_to_num(area) * _EQUATORIAL_RADIUS_KM**2)

    def _sums(self, block: tuple[int, int], window: Window) -> RunningSums:
        with self._lock:
            if block in self._cache:
                self._cache.move_to_end(block)
                held = self._cache[block][0]
                if held.joined(window) == held:
                    return self._cache[block][1]
                window = held.joined(window)
                del self._cache[block]
            while self._cache and window.cells + sum(w.cells for w, _ in self._cache.values()) > _MOST_CACHED_CELLS:
                self._cache.popitem(last=False)
            self._cache[block] = window, self._build(window)
            return self._cache[block][1]

    def _build(self, window: Window) -> RunningSums:
        people = self.raster.read(window)
        missing = np.isnan(people)
        has_gaps = bool(missing.any())
        if has_gaps:
            people[missing] = 0
        for extreme in (people.min(), people.max()):
            if not 0 <= extreme <= _MOST_PEOPLE_IN_A_CELL:
                raise refuse("impossible_people", path=self.raster.file.name, value=f"{extreme:.9g}")
        if self.per_km2:
            people *= self._areas_km2(window)
        return RunningSums.of(window.left, window.top, people, *([missing] if has_gaps else []))

    def _areas_km2(self, window: Window) -> FloatArray:
        """Measure a lattice of cells and interpolate, since area varies slowly."""
        columns, rows = np.arange(window.left, window.right) + 0.5, np.arange(window.top, window.bottom) + 0.5
        some_columns = np.linspace(columns[0], columns[-1], min(len(columns), _AREA_LATTICE))
        some_rows = np.linspace(rows[0], rows[-1], min(len(rows), math.ceil(len(rows) / 8) + _AREA_LATTICE))
        areas = self.cell_area_km2(*np.meshgrid(some_columns, some_rows))
        by_row = np.column_stack([np.interp(rows, some_rows, column) for column in areas.T])
        return np.array([np.interp(columns, some_columns, row) for row in by_row])


def _enclosing(cells: IntArray) -> Window:
    return Window(*cells[:, :2].min(axis=0).tolist(), *cells[:, 2:].max(axis=0).tolist())
