"""A cloud's lethality, in the form that the risk field needs."""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from hazmap.arrays import FloatArray, enumerate_runs
from hazmap.models.lethality import NEGLIGIBLE, TIP_SHARES, probability
from hazmap.models.plume.field import Contour, Field
from hazmap.models.plume.gases import Probit
from hazmap.models.shapes import arc_shares

_BETWEEN = np.arange(3) / 3


@dataclass(frozen=True, eq=False)
class Poisoning:
    load: Field
    """Of ∫Cⁿ dt, in ppm and minutes."""
    probit: Probit

    @cached_property
    def peak(self) -> float:
        return float(self._chance(self.load.axis.max(keepdims=True))[0])

    @cached_property
    def reach_m(self) -> float:
        return self.reach_of(NEGLIGIBLE)

    @cached_property
    def core_m(self) -> float:
        """The reach of half its peak. Where nobody dies, there is nothing for a map to resolve."""
        return (self.peak > NEGLIGIBLE and self.reach_of(self.peak / 2)) or 1.0

    @property
    def edges_m(self) -> tuple[float, ...]:
        return ()

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return self._chance(self.load.at(x, y))

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Integrate along each ring once, and read each bin's mean off the running sum."""
        means = np.zeros((len(radii), len(angle_edges) - 1))
        if not (len(radii) and self.reach_m):
            return means
        angles = self.load.angles(radii)
        load = self.load.on_arcs(radii[:, None], angles)
        # The logarithm is smooth where the chance is steep, so it is the one to interpolate.
        angles, chance = _finer(angles), self._chance(_finer(load))
        sums = np.zeros_like(angles)
        np.cumsum(np.diff(angles) * (chance[:, 1:] + chance[:, :-1]) / 2, axis=1, out=sums[:, 1:])
        widest = np.where(chance > NEGLIGIBLE / 1000, angles, 0).max(axis=1)
        ring, bin_ = enumerate_runs(np.minimum(np.searchsorted(angle_edges, widest, side="right"), means.shape[1]))
        # Laid end to end, the rings need only one interpolation.
        apart = 4.0 * np.arange(len(radii))
        laid = (angles + apart[:, None]).ravel()
        start, end = (np.interp(angle_edges[edge] + apart[ring], laid, sums.ravel()) for edge in (bin_, bin_ + 1))
        means[ring, bin_] = np.clip((end - start) / np.diff(angle_edges)[bin_], 0, 1)
        return means

    def _chance(self, log_load: FloatArray) -> FloatArray:
        return probability(self.probit.a + self.probit.b * log_load)

    def reach_of(self, chance: float) -> float:
        return self.load.contour((5 + NormalDist().inv_cdf(chance) - self.probit.a) / self.probit.b).reach_m


@dataclass(frozen=True, eq=False)
class Flash:
    """Death wherever the cloud can burn."""

    extent: Contour

    @property
    def peak(self) -> float:
        return float(bool(self.extent.stretches))

    @property
    def reach_m(self) -> float:
        return self.extent.reach_m

    @property
    def core_m(self) -> float:
        return self.reach_m or 1.0

    @property
    def edges_m(self) -> tuple[float, ...]:
        tips = (far * share for _, far in self.extent.stretches for share in TIP_SHARES)
        return (*tips, *(near for near, _ in self.extent.stretches))

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return np.asarray(self.extent.field.at(x, y) > self.extent.level, dtype=np.float64)

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        if not len(radii):
            return np.zeros((0, len(angle_edges) - 1))
        return arc_shares(np.zeros(len(radii)), self.extent.field.angle_of(self.extent.level, radii), angle_edges)


def _finer(rows: FloatArray) -> FloatArray:
    between = rows[:, :-1, None] + np.diff(rows)[..., None] * _BETWEEN
    return np.hstack([between.reshape(len(rows), -1), rows[:, -1:]])
