"""Where collective risk arises: expected deaths per year, by cell."""

from collections.abc import Sequence

import numpy as np

from hazmap.arrays import FloatArray, IntArray, sum_by
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.risk.crowd import Crowd
from hazmap.risk.raster import RiskRaster, round_size
from hazmap.risk.rings import Outcome, sum_over_directions

_MOST_CELLS = 400
# The polar grid's rings are 2 % apart, and finer cells than that would show them as stripes.
_CELLS_PER_REACH = 40
_FAINTEST_SHARE = 1e-9

Cells = tuple[IntArray, FloatArray]
"""Some cells' numbers, and their values."""


class DeathMap:
    def __init__(self, lon: FloatArray, lat: FloatArray, reach_m: float) -> None:
        """Cover the ground within reach of some points. The little that lies beyond is added to the edge."""
        self.frame = Frame.amid(lon, lat)
        points = np.column_stack(self.frame.from_lonlat(lon, lat))
        low, high = points.min(axis=0) - reach_m, points.max(axis=0) + reach_m
        self.cell_m = round_size(max(reach_m / _CELLS_PER_REACH, (high - low).max() / _MOST_CELLS))
        self.first = np.floor(low / self.cell_m)
        width, height = (np.ceil(high / self.cell_m) - self.first).astype(int)
        self.values = np.zeros((height, width))

    def add(self, cells: Cells, weight: float = 1.0) -> None:
        self.values.flat[cells[0]] += weight * cells[1]

    def cells_of(self, crowd: Crowd, risk: FloatArray) -> Cells:
        """Return the deaths among the people round one source, under the `risk_by_layer` on their grid."""
        deaths = (crowd.people * risk).sum(axis=0)
        deaths[deaths <= _FAINTEST_SHARE * deaths.max()] = 0
        rings = np.flatnonzero(deaths.any(axis=1))
        radii = crowd.grid.radii[rings] / self.cell_m
        bearings = crowd.grid.origin + (np.arange(ANGLES) + 0.5) * STEP
        centre = self.frame.from_lonlat(np.array([crowd.frame.lon]), np.array([crowd.frame.lat]))
        height, width = self.values.shape
        x, y = (
            (middle / self.cell_m - first + np.outer(radii, turn(bearings))).clip(0, size - 1).astype(np.intp)
            for middle, turn, first, size in zip(centre, (np.sin, np.cos), self.first, (width, height), strict=True)
        )
        by_cell = sum_by((y * width + x).ravel(), deaths[rings].ravel(), self.values.size)
        return np.flatnonzero(by_cell), by_cell[by_cell != 0]

    def raster(self) -> RiskRaster:
        west, south = (self.first * self.cell_m).tolist()
        return RiskRaster(
            self.values[::-1].astype(np.float32), self.frame, west, south + len(self.values) * self.cell_m, self.cell_m
        )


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
