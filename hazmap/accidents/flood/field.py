"""A flood's individual risk, in the form that isolines and rasters take."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from hazmap.accidents.flood.inundation import Inundation
from hazmap.arrays import FloatArray
from hazmap.geo.frame import Frame
from hazmap.geo.grid import Values

# Isolines are then looked for every second or third cell, and traced at about half a cell.
_FEATURE_CELLS = 48
_FEWEST_CELLS_ACROSS = 20


@dataclass(frozen=True, eq=False)
class FloodField:
    frame: Frame
    flood: Inundation
    frequency: float

    @cached_property
    def reach_m(self) -> float:
        farthest = max((float(np.hypot(*ring.T).max()) for ring in self.flood.outlines()), default=0.0)
        return farthest + 2 * self.flood.grid.cell_m

    def reach_above(self, risk: float) -> float:
        return self.reach_m

    def size_above(self, risk: float) -> float:
        return max(self.flood.widest_m, _FEWEST_CELLS_ACROSS * self.flood.grid.cell_m)

    def at(self, east: FloatArray, north: FloatArray) -> FloatArray:
        return self.frequency * self.flood.lethality_at(east, north)

    def survey(self, east: FloatArray, north: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        grid = self.flood.grid
        level = min(max(math.ceil(math.log2(radius / grid.cell_m + 2)), 1), len(self._bounds))
        row, column, _ = grid.cells(east, north)
        least, most = (bound[row >> level, column >> level] for bound in self._bounds[level - 1])
        x, y = grid.centres(row, column)
        gap = np.hypot(east - x, north - y)
        least, most = np.where(gap > grid.cell_m, 0, least), np.where(gap > radius + grid.cell_m, 0, most)
        rate = np.float64(self.frequency)
        return rate * least, rate * most, np.full(len(east), _FEATURE_CELLS * grid.cell_m)

    @cached_property
    def _bounds(self) -> list[tuple[Values, Values]]:
        """For blocks of 2, 4, 8… cells a side, the least and most lethality in each block and those round it."""
        least = most = self.flood.lethality
        bounds: list[tuple[Values, Values]] = []
        while not bounds or most.size > 1:
            least, most = _blocks(least).min(axis=(1, 3)), _blocks(most).max(axis=(1, 3))
            bounds.append((ndimage.minimum_filter(least, 3, mode="constant"), ndimage.maximum_filter(most, 3)))
        return bounds


def _blocks(values: Values) -> Values:
    even = np.pad(values, [(0, size % 2) for size in values.shape])
    return even.reshape(len(even) // 2, 2, -1, 2)
