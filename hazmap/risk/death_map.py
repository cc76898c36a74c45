"""Where collective risk arises: expected deaths per year, by cell."""

from collections.abc import Sequence

import numpy as np

from hazmap.arrays import FloatArray, IntArray, sum_by
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.risk.binned_population import BinnedPopulation
from hazmap.risk.raster import RiskRaster, round_size
from hazmap.risk.rings import Outcome, sum_over_directions

_MOST_CELLS = 400
# The polar grid's rings are 2 % apart, and finer cells than that would show them as stripes.
_CELLS_PER_REACH = 40
_FAINTEST_SHARE = 1e-9
_SHOWN_SHARE = 1 - 1e-4

Cells = tuple[IntArray, FloatArray]
"""Some cells' numbers, and their values."""


class DeathMap:
    def __init__(self, lon: FloatArray, lat: FloatArray, deadly_m: float, reach_m: float) -> None:
        """Cover all ground within `reach_m` of some points, in cells fine enough for the ground within `deadly_m`."""
        self.frame = Frame.amid(lon, lat)
        points = np.column_stack(self.frame.from_lonlat(lon, lat))
        low, high = points.min(axis=0), points.max(axis=0)
        self._sources, self._deadly_m = np.array([low, high]), deadly_m
        reach_m = max(reach_m, deadly_m)
        self.cell_m = round_size(max(deadly_m / _CELLS_PER_REACH, ((high - low).max() + 2 * reach_m) / _MOST_CELLS))
        self.first = np.floor((low - reach_m) / self.cell_m)
        width, height = (np.ceil((high + reach_m) / self.cell_m) - self.first).astype(int)
        self.values = np.zeros((height, width))

    def add(self, cells: Cells, weight: float = 1.0) -> None:
        self.values.flat[cells[0]] += weight * cells[1]

    def cells_of(self, people_around: BinnedPopulation, risk: FloatArray) -> Cells:
        """Return the deaths among the people round one source, under the `risk_by_layer` on their grid."""
        deaths = (people_around.people * risk).sum(axis=0)
        deaths[deaths <= _FAINTEST_SHARE * deaths.max()] = 0
        rings = np.flatnonzero(deaths.any(axis=1))
        radii = people_around.grid.radii[rings] / self.cell_m
        bearings = people_around.grid.origin + (np.arange(ANGLES) + 0.5) * STEP
        centre = self.frame.from_lonlat(np.array([people_around.frame.lon]), np.array([people_around.frame.lat]))
        height, width = self.values.shape
        x, y = (
            (middle / self.cell_m - first + np.outer(radii, turn(bearings))).clip(0, size - 1).astype(np.intp)
            for middle, turn, first, size in zip(centre, (np.sin, np.cos), self.first, (width, height), strict=True)
        )
        by_cell = sum_by((y * width + x).ravel(), deaths[rings].ravel(), self.values.size)
        return np.flatnonzero(by_cell), by_cell[by_cell != 0]

    def raster(self) -> RiskRaster:
        """Cut the map down to where the deaths are. The trace that lies beyond is added to the edge."""
        centres = [
            (first + 0.5 + np.arange(size)) * self.cell_m
            for first, size in zip(self.first, self.values.shape[::-1], strict=True)
        ]
        reach_m = self._deadly_m
        for axis, (low, high) in enumerate(self._sources.T):
            outside, totals = np.maximum(low - centres[axis], centres[axis] - high), self.values.sum(axis=axis)
            if totals.any():
                reach_m = max(reach_m, np.quantile(outside, _SHOWN_SHARE, weights=totals, method="inverted_cdf"))
        # Whole cells are merged, so that nobody is moved.
        cell_m = self.cell_m * max(round(reach_m / _CELLS_PER_REACH / self.cell_m), 1)
        first = np.floor((self._sources[0] - reach_m) / cell_m)
        width, height = (np.floor((self._sources[1] + reach_m) / cell_m) + 1 - first).astype(int)
        x, y = (
            (centres[axis] / cell_m - first[axis]).clip(0, size - 1).astype(np.intp)
            for axis, size in enumerate((width, height))
        )
        values = sum_by(np.add.outer(y * width, x).ravel(), self.values.ravel(), width * height).reshape(height, width)
        west, south = (first * cell_m).tolist()
        return RiskRaster(values[::-1].astype(np.float32), self.frame, west, float(south + height * cell_m), cell_m)


def risk_by_layer(grid: PolarGrid, outcomes: Sequence[Outcome], presence: FloatArray) -> FloatArray:
    """Return the risk to one counted person of each layer, given when they are there and whether indoors."""
    fields = []
    for (out_by_day, in_by_day), (out_by_night, in_by_night) in np.moveaxis(presence.sum(axis=1), -1, 0):
        terms = []
        for outcome in outcomes:
            day, frequency = outcome.wind.day_share, outcome.frequency
            outdoors, indoors = day * out_by_day + (1 - day) * out_by_night, day * in_by_day + (1 - day) * in_by_night
            terms.append((frequency * outdoors, outcome.lethality, outcome.wind.directions))
            terms.append((frequency * indoors, outcome.indoor_lethality or outcome.lethality, outcome.wind.directions))
        fields.append(np.broadcast_to(sum_over_directions(grid, [term for term in terms if term[0]]), grid.shape))
    return np.array(fields)
