"""A cloud's lethality, in the form that the risk field needs."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from hazmap.arrays import FloatArray, enumerate_runs
from hazmap.models.lethality import NEGLIGIBLE, TIP_SHARES, probability
from hazmap.models.plume.field import Contour, Field

_NEGLIGIBLE_PROBIT = 5 + NormalDist().inv_cdf(NEGLIGIBLE)
_MOST_SAMPLES = 16


@dataclass(frozen=True, eq=False)
class _CloudLethality(ABC):
    field: Field

    @property
    @abstractmethod
    def extent(self) -> Contour:
        """Outside this, it is zero or negligible."""

    @property
    @abstractmethod
    def _samples_per_sigma(self) -> float: ...

    @abstractmethod
    def _response(self, values: FloatArray) -> FloatArray: ...

    @cached_property
    def peak(self) -> float:
        return float(self._response(self.field.axis.max(keepdims=True))[0])

    @property
    def reach_m(self) -> float:
        return self.extent.reach_m

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return self._response(self.field.at(x, y))

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Sample only the bins that the cloud's edge can cross, each as finely as that edge needs."""
        widths = np.diff(angle_edges)
        last = np.minimum(np.searchsorted(angle_edges, self._widest_angle(radii)), len(widths))
        first = np.minimum(np.searchsorted(angle_edges, self.field.core_angle(radii), side="right") - 1, last)
        means = (np.arange(len(widths)) < first[:, None]) * self._response(self.field.on_axis(radii))[:, None]
        wanted = self._samples_per_sigma * widths.max() * radii / self.field.sigma_at(radii)
        per_bin = np.clip(np.ceil(wanted), 1, _MOST_SAMPLES).astype(np.intp)
        ring, in_ring = enumerate_runs((last - first) * per_bin)
        position = first[ring] + (in_ring + 0.5) / per_bin[ring]
        bins = position.astype(np.intp)
        angle = angle_edges[bins] + (position - bins) * widths[bins]
        values = self.at(radii[ring] * np.cos(angle), radii[ring] * np.sin(angle)) / per_bin[ring]
        np.add.at(means.reshape(-1), ring * len(widths) + bins, values)
        return np.asarray(means)

    def _widest_angle(self, radii: FloatArray) -> FloatArray:
        """Return an angle beyond which each ring lies outside the extent."""
        if not self.extent.sides:
            return np.zeros_like(radii)
        x, y = np.vstack(self.extent.sides).T
        distance, angle = np.hypot(x, y), np.arctan2(y, x)
        # A ring can cross only those stretches of the outline that end beyond it.
        farther, wider = np.maximum(distance[1:], distance[:-1]), np.maximum(angle[1:], angle[:-1])
        order = np.argsort(farther)
        widest = np.append(np.maximum.accumulate(wider[order][::-1])[::-1], 0)
        return np.asarray(widest[np.searchsorted(farther[order], radii)])


@dataclass(frozen=True, eq=False)
class Poisoning(_CloudLethality):
    """Its field is the probit."""

    @cached_property
    def extent(self) -> Contour:
        return self.field.contour(_NEGLIGIBLE_PROBIT)

    @cached_property
    def core_m(self) -> float:
        """The reach of half its peak. Where nobody dies, there is nothing for a map to resolve."""
        if self.peak <= NEGLIGIBLE:
            return 1.0
        return self.field.contour(5 + NormalDist().inv_cdf(self.peak / 2)).reach_m

    @property
    def edges_m(self) -> tuple[float, ...]:
        return ()

    @property
    def _samples_per_sigma(self) -> float:
        return 6 * math.sqrt(self.field.steepness)

    def _response(self, values: FloatArray) -> FloatArray:
        return probability(values)


@dataclass(frozen=True, eq=False)
class Flash(_CloudLethality):
    """Death wherever the field is above `limit`."""

    limit: float

    @cached_property
    def extent(self) -> Contour:
        return self.field.contour(self.limit)

    @property
    def core_m(self) -> float:
        return self.reach_m or 1.0

    @property
    def edges_m(self) -> tuple[float, ...]:
        tips = [side[-1, 0] * share for side in self.extent.sides for share in TIP_SHARES]
        return tuple(float(edge) for edge in (*tips, *(abs(side[0, 0]) for side in self.extent.sides)))

    @property
    def _samples_per_sigma(self) -> float:
        return 50

    def _response(self, values: FloatArray) -> FloatArray:
        return np.asarray(values > self.limit, dtype=np.float64)
