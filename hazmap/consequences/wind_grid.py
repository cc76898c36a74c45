"""The people round one source, on a polar grid whose first column starts downwind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hazmap.arrays import FloatArray, IntArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, PolarGrid
from hazmap.models.lethality import Lethality
from hazmap.risk.rings import grid_for

HALF_TURN = np.linspace(0, np.pi, ANGLES // 2 + 1)
_TRACE = 1e-9


@dataclass(frozen=True, eq=False)
class WindGrid:
    """Nothing is binned until it is asked for."""

    frame: Frame
    population: Population
    downwind_deg: float
    fields: Sequence[Lethality]
    """All that it must resolve."""

    def radii_within(self, reach_m: float) -> FloatArray:
        """Return the rings that hold anybody. They are the first rows of `folded`."""
        radii = self._grid.radii[self._lived_in]
        return radii[radii <= reach_m]

    @cached_property
    def folded(self) -> FloatArray:
        """People by layer, ring and angle from downwind, with both sides added up."""
        people = self._people[:, self._lived_in]
        return np.asarray(people[:, :, : ANGLES // 2] + people[:, :, : ANGLES // 2 - 1 : -1])

    def under_every_wind(self, shares: FloatArray) -> FloatArray:
        """Weigh people by `shares`, given by ring and angle from downwind, as the wind turns: by layer and column."""
        mask = np.fft.rfft(np.hstack([shares, shares[:, ::-1]])).conj()
        return np.fft.irfft((self._spectrum[:, : len(shares)] * mask).sum(axis=1), ANGLES)

    @cached_property
    def _spectrum(self) -> NDArray[np.complex128]:
        return np.fft.rfft(self._people[:, self._lived_in])

    @cached_property
    def _grid(self) -> PolarGrid:
        return grid_for(self.fields, float(np.radians(self.downwind_deg)))

    @cached_property
    def _people(self) -> FloatArray:
        return self.population.on_grid(self.frame, self._grid)

    @cached_property
    def _lived_in(self) -> IntArray:
        return np.flatnonzero(self._people.sum(axis=(0, 2)) > _TRACE)
