"""One source's individual risk (потенциальный риск) on its polar grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.climate.wind_classes import Climate
from hazmap.geo.frame import Frame, turn
from hazmap.geo.polar import ANGLES, PolarGrid
from hazmap.models.lethality import Uniform
from hazmap.risk.rings import Outcome, grid_for, sum_over_directions, turns_with_wind


@dataclass(frozen=True, eq=False)
class SourceField:
    frame: Frame
    grid: PolarGrid
    rings: np.ndarray
    """Risk per year at the middle of each column; a single column if it is the same all round."""
    exact: tuple[Outcome, ...]
    """Sharp shapes in a steady wind. The grid would blur their flanks, so they are tested point by point."""
    core_m: float

    @property
    def reach_m(self) -> float:
        return float(self.grid.radii[-1])

    def at(self, east: FloatArray, north: FloatArray) -> FloatArray:
        radii, distance = self.grid.radii, np.sqrt(east * east + north * north)
        if self.rings.shape[1] == 1:
            risk = np.interp(distance, radii, self.rings[:, 0], right=0)
        else:
            # The outermost ring is beyond every outcome's reach, and so holds zeros.
            ring = np.interp(distance, radii, np.arange(len(radii)))
            inner = np.minimum(ring.astype(np.intp), len(radii) - 2)
            column = self.grid.column(east, north) + (2 * ANGLES - 0.5)
            before = column.astype(np.intp)
            onward, outward = column - before, ring - inner
            before %= ANGLES
            first = inner * ANGLES + before
            second = first + np.where(before == ANGLES - 1, 1 - ANGLES, 1)
            near, far = (
                self.rings.take(first + row) * (1 - onward) + self.rings.take(second + row) * onward
                for row in (0, ANGLES)
            )
            risk = near + (far - near) * outward
        if self.exact:
            x, y = turn(east, north, float(np.degrees(self.grid.origin)))
            risk += sum(outcome.frequency * outcome.lethality.at(x, y) for outcome in self.exact)
        return np.asarray(risk)

    def survey(self, east: FloatArray, north: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        distance = np.hypot(east, north)
        nearest = np.maximum(distance - radius, 0)
        least = np.interp(distance + radius, self.grid.radii, self._envelopes[0], right=0)
        return least, self.most_beyond(nearest), np.maximum(nearest, self.core_m)

    def most_beyond(self, distance: FloatArray) -> FloatArray:
        return np.interp(distance, self.grid.radii, self._envelopes[1], right=0)

    def size_above(self, risk: float) -> float:
        return self.reach_above(risk)

    def reach_above(self, risk: float) -> float:
        most = self._envelopes[1]
        return float(self.grid.radii[min((most >= min(risk, most[0] / 1000)).sum(), len(most) - 1)])

    @cached_property
    def _envelopes(self) -> tuple[FloatArray, FloatArray]:
        most = self.rings.max(axis=1).astype(np.float64)
        for outcome in self.exact:
            most[self.grid.radii <= outcome.lethality.reach_m] += outcome.frequency
        return np.minimum.accumulate(self.rings.min(axis=1)), np.maximum.accumulate(most[::-1])[::-1]


def source_field(frame: Frame, outcomes: Sequence[Outcome], climate: Climate) -> SourceField:
    grid = grid_for((outcome.lethality for outcome in outcomes), climate.origin)
    exact, turned = [], []
    for outcome in outcomes:
        if outcome.wind.steady and isinstance(outcome.lethality, Uniform) and turns_with_wind(outcome.lethality):
            exact.append(outcome)
        else:
            turned.append((outcome.frequency, outcome.lethality, outcome.wind.directions))
    risk = sum_over_directions(grid, turned)
    core = min(outcome.lethality.core_m for outcome in outcomes)
    return SourceField(frame, grid, risk.astype(np.float32), tuple(exact), max(core, 0.1))
