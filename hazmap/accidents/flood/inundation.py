"""The flooded ground (зона затопления), in the dam's frame."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.ndimage import maximum_filter

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.grid import Grid, Values, interpolate
from hazmap.geo.polygons import polygons_of
from hazmap.models.dam_break.mortality import mortality
from hazmap.models.dam_break.wave import Wave
from hazmap.text.notices import Notice

# People are counted between these levels of lethality, and each band takes the mean of its cells.
_LETHALITIES = (0.001, 0.003, 0.01, 0.03, 0.07, 0.15, 0.3, 0.5, 0.7, 0.9, 0.99)
# Brings distances to the size of depths, so that the lesser of the two has a clean zero line.
_DEPTH_PER_METRE = 0.01
_SAME_PLACE_CELLS = 3
_CHUNK_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class Inundation:
    """It also serves as the shape of the `flood` zone, but one that the wind does not turn."""

    grid: Grid
    depth_m: Values
    """Negative on dry ground, so that the shore falls between cells; NaN where unknown."""
    along_m: Values
    wave: Wave
    widest_m: float
    """The farthest that water gets from the river."""
    is_cut: bool
    """Whether it may go on where the terrain is not known."""
    notices: tuple[Notice, ...]
    kind = "contour"

    @cached_property
    def area(self) -> shapely.Geometry:
        return self.grid.positive_area(self.depth_m)

    @property
    def area_m2(self) -> float:
        return float(self.area.area)

    @cached_property
    def reach_m(self) -> float:
        """How far down the river it goes."""
        return float(self.along_m[self.depth_m > 0].max())

    def outlines(self) -> list[FloatArray]:
        """Return its parts' outer rings, as rows of east and north."""
        return [shapely.get_coordinates(part.exterior) for part in polygons_of(self.area)[0]]

    def deeper_than(self, depth_m: float) -> shapely.Geometry:
        return self.grid.positive_area(self.depth_m - depth_m)

    def down_to(self, along_m: float) -> shapely.Geometry:
        if along_m >= self.reach_m:
            return self.area
        return self.grid.positive_area(np.minimum(self.depth_m, (along_m - self.along_m) * _DEPTH_PER_METRE))

    def depth_at(self, east: FloatArray, north: FloatArray) -> FloatArray:
        """Return depths at points that lie beside the river, not off its ends."""
        depth = np.maximum(interpolate(self.depth_m, *self.grid.position(east, north)), 0)
        return depth if self.is_cut else np.nan_to_num(depth)

    def entry_m(self, east: FloatArray, north: FloatArray, nearest_m: FloatArray) -> FloatArray:
        """Correct points' distances down the river: a side valley's is its mouth's, and the reservoir has none."""
        row, column, inside = self.grid.cells(east, north)
        own, slack = self.along_m[row, column], _SAME_PLACE_CELLS * self.grid.cell_m
        entry = np.where(self.reaches(east, north) & (own > nearest_m + slack), own, nearest_m)
        return np.where(inside & (own < 0) & (nearest_m > slack), np.nan, entry)

    def reaches(self, east: FloatArray, north: FloatArray) -> BoolArray:
        """Tell which points lie in or next to a flooded cell, as all of the zone and its very edge do."""
        row, column, inside = self.grid.cells(east, north)
        return np.asarray(inside & self._near_water[row, column])

    def lethality_at(self, east: FloatArray, north: FloatArray) -> FloatArray:
        """Return it for the risk's map, on which unknown ground adds nothing."""
        lethality, near = np.zeros(len(east)), self.reaches(east, north)
        row, column, _ = self.grid.cells(east[near], north[near])
        lethality[near] = self._lethality(self.along_m[row, column], self.depth_at(east[near], north[near]))
        return np.nan_to_num(lethality)

    @cached_property
    def lethality(self) -> Values:
        """By cell; zero where there is no water."""
        values, wet = np.zeros(self.grid.shape, dtype=np.float32), np.flatnonzero(self.depth_m > 0)
        for cells in np.array_split(wet, len(wet) // _CHUNK_CELLS + 1):
            values.flat[cells] = self._lethality(self.along_m.flat[cells], self.depth_m.flat[cells])
        return values

    @cached_property
    def lethal_areas(self) -> tuple[list[shapely.Geometry], FloatArray]:
        """Areas that lie each within the last, and the mean lethality in each outside the next."""
        wet = self.lethality[self.depth_m > 0]
        band = np.searchsorted(np.array(_LETHALITIES, dtype=np.float32), wet, side="right")
        cells, present = np.bincount(band), np.unique(band)
        areas = [self.area]
        for level in (_LETHALITIES[index - 1] for index in present[1:].tolist()):
            sign = np.where(self.lethality >= np.float32(level), np.float32(0.5), np.float32(-0.5))
            areas.append(self.grid.positive_area(np.minimum(self.depth_m, sign)))
        return areas, np.bincount(band, wet)[present] / cells[present]

    @cached_property
    def _near_water(self) -> BoolArray:
        return np.asarray(maximum_filter(self.depth_m > 0, size=3))

    def _lethality(self, along_m: Values, depth_m: Values) -> FloatArray:
        along, depth = along_m.astype(np.float64).clip(0, self.reach_m), depth_m.astype(np.float64)
        return mortality(depth, self.wave.flow_speed_m_s(along, depth))
