"""The people round one source, and how many of them an accident kills in each direction of the wind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hazmap.arrays import FloatArray, IntArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.models.lethality import Lethality
from hazmap.risk.deaths import DeathDistribution
from hazmap.risk.rings import Outcome, sample, without_round_off

_TRACE = 1e-9
_SOMEBODY = 1e-7
# A field that is symmetric about the wind has a real spectrum, once this half-column shift is taken out.
_HALF_COLUMN = np.exp(-1j * np.pi * np.arange(ANGLES // 2 + 1) / ANGLES)

Spectra = dict[int, FloatArray]
"""Lethalities already transformed on one grid, by their `id`. The stations of a route share them."""


@dataclass(frozen=True, eq=False)
class BinnedPopulation:
    frame: Frame
    grid: PolarGrid
    people: FloatArray
    """By layer, ring and column."""
    presence: FloatArray
    """As `Population.presence`."""
    spectra: Spectra | None = None

    @classmethod
    def around(
        cls, frame: Frame, grid: PolarGrid, population: Population, spectra: Spectra | None = None
    ) -> "BinnedPopulation":
        return cls(frame, grid, population.on_grid(frame, grid), population.presence, spectra)

    @property
    def is_empty(self) -> bool:
        return not len(self._lived_in)

    def deaths(self, outdoors: Lethality, indoors: Lethality | None, within_m: float = np.inf) -> FloatArray:
        """Return deaths by day and night, public and staff, and direction (just one, if all agree)."""
        exposed = self._deaths_by_layer(outdoors, within_m)
        sheltered = self._deaths_by_layer(indoors, within_m) if indoors and self.presence[:, :, 1].any() else exposed
        return np.asarray(self.presence[:, :, 0] @ exposed + self.presence[:, :, 1] @ sheltered)

    def death_distribution(self, outcomes: Sequence[Outcome]) -> DeathDistribution:
        """Return what may come of one accident, over the classes of weather, the time of day and the directions."""
        parts = []
        for outcome in outcomes:
            wind, deaths = outcome.wind, self.deaths(outcome.lethality, outcome.indoor_lethality)
            directions = wind.directions if deaths.shape[2] > 1 else np.ones(1)
            alike = np.array_equal(*self.presence)
            for period, share in enumerate([1.0] if alike else [wind.day_share, 1 - wind.day_share]):
                chances = wind.share * share * directions
                public, staff = deaths[period][:, chances > 0]
                parts.append(DeathDistribution(chances[chances > 0], public + staff, staff))
        return DeathDistribution.joined(parts)

    def nearest_homes(self, directions: int) -> FloatArray:
        """Return the public's nearest point in each direction that has one, as rows of longitude and latitude."""
        people = self.people[self.presence[:, 0].any(axis=(0, 1))].sum(axis=0)
        inhabited = people > _SOMEBODY
        column = np.flatnonzero(inhabited.any(axis=0))
        ring = np.minimum(inhabited.argmax(axis=0)[column], len(self.grid.radii) - 2)
        # People between two rings were shared between them, so the shares tell where they stand.
        inner, outer = people[ring, column], people[ring + 1, column]
        squares = self.grid.radii**2
        distance = np.sqrt((inner * squares[ring] + outer * squares[ring + 1]) / (inner + outer))
        order = np.argsort(distance)
        kept = order[np.unique(column[order] * directions // ANGLES, return_index=True)[1]]
        bearing = self.grid.origin + (column[kept] + 0.5) * STEP
        return np.column_stack(self.frame.to_lonlat(distance[kept] * np.sin(bearing), distance[kept] * np.cos(bearing)))

    def _deaths_by_layer(self, lethality: Lethality, within_m: float) -> FloatArray:
        rows = self._lived_in[self.grid.radii[self._lived_in] <= min(within_m, lethality.reach_m)]
        if self.spectra is None:
            spectrum = _spectrum(lethality, self.grid.radii[rows])
        else:
            if id(lethality) not in self.spectra:
                self.spectra[id(lethality)] = _spectrum(lethality, self.grid.radii)
            spectrum = self.spectra[id(lethality)][rows]
        if spectrum.shape[1] == 1:
            deaths = self._by_ring[:, : len(rows)] @ spectrum
        else:
            real, imaginary = (np.einsum("lij,ij->lj", part[:, : len(rows)], spectrum) for part in self._spectrum)
            deaths = without_round_off(np.fft.irfft((real + 1j * imaginary) * _HALF_COLUMN, ANGLES))
        return np.where(deaths > _TRACE, deaths, 0)

    @cached_property
    def _lived_in(self) -> IntArray:
        """The rings that hold anybody. Round a plant most do not, and need no evaluation."""
        return np.flatnonzero(self.people.sum(axis=(0, 2)) > _TRACE)

    @cached_property
    def _by_ring(self) -> FloatArray:
        return np.asarray(self.people.sum(axis=2)[:, self._lived_in])

    @cached_property
    def _spectrum(self) -> tuple[FloatArray, FloatArray]:
        spectrum = np.fft.rfft(self.people[:, self._lived_in])
        return spectrum.real.copy(), spectrum.imag.copy()


def _spectrum(lethality: Lethality, radii: FloatArray) -> FloatArray:
    """Return each ring's spectrum or, where the angle makes no difference, just its value."""
    rings = sample(lethality, radii)
    return rings if rings.shape[1] == 1 else (np.fft.rfft(rings) * _HALF_COLUMN).real.copy()
