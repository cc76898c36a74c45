"""The dose that the depth table implies, and the chance of death that follows from it.

The standard gives no doses. But the edge of its ellipse is where the dose is the threshold, and dose goes as the mass.
So a point on the ellipse that q tonnes would give gets Q/q threshold doses from Q tonnes. The contours of the dose are
thus the standard's own ellipses, one inside another, and no law of dispersion is added to it.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from hazmap.arrays import FloatArray
from hazmap.models.lethality import NEGLIGIBLE, Uniform
from hazmap.models.plume.dose import indoor_seconds
from hazmap.models.shapes import EDGE_TOLERANCE_M, CutEllipse, Ellipse, Sector
from hazmap.models.toxic_rd52 import tables

_NEAREST_M = 1.0
_SAMPLES_PER_HALF_WIDTH, _MOST_SAMPLES = 12, 80


def indoor_share(passage_h: float, air_changes_per_h: float) -> float:
    """Return the dose in a room over the dose outdoors."""
    passage_s = np.array(max(passage_h * 3600, 1))
    return float(indoor_seconds(passage_s, air_changes_per_h, 1) / passage_s)


@dataclass(frozen=True)
class Spread:
    """How one weather spreads a cloud. A quantity is in tonnes of chlorine, scaled so that its dose of note is 1."""

    wind_m_s: float
    aspect: float
    """An ellipse's width over its length."""
    front_m: float
    """How far the air has carried the cloud. Nobody beyond has breathed any of it yet."""

    def doses_on_axis(self, quantity_t: float, distance_m: FloatArray) -> FloatArray:
        """Return the doses of the whole cloud straight downwind, wherever its front is."""
        return quantity_t / tables.equivalent_t(np.maximum(distance_m, _NEAREST_M) / 1000, self.wind_m_s)

    def length_through(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """Return the length L of the ellipse y² = aspect² x (L − x) through each point; infinite where no cloud is."""
        radius = np.hypot(x, y)
        length = x + (y / self.aspect) ** 2 / np.maximum(x, 1e-9)
        is_reached = (x > 0) & (radius <= self.front_m + EDGE_TOLERANCE_M)
        return np.where(radius <= EDGE_TOLERANCE_M, 0.0, np.where(is_reached, length, np.inf))

    def ellipse(self, quantity_t: float) -> Ellipse:
        """Return where the whole cloud gives a dose of at least 1."""
        length_m = 1000 * tables.reach_km(quantity_t, self.wind_m_s)
        return Ellipse(length_m, self.aspect * length_m)

    def contour(self, quantity_t: float) -> Ellipse | CutEllipse:
        """Return the part of that ellipse which the front has passed."""
        whole = self.ellipse(quantity_t)
        return whole if whole.reach_m <= self.front_m else CutEllipse(whole, self.front_m)

    def covered(self, quantity_t: float, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Return the share of each cell that lies within the contour, by ring and angle."""
        is_behind = radii <= self.front_m + EDGE_TOLERANCE_M
        return np.asarray(Uniform(self.ellipse(quantity_t), 1.0).on_rings(radii, angle_edges) * is_behind[:, None])

    def circle(self, quantity_t: float) -> Sector:
        """Return the ground that the contour may cover in calm air."""
        return Sector(self.contour(quantity_t).reach_m)


@dataclass(frozen=True, eq=False)
class DoseLethality:
    """P = Σ share × Φ(slope × ln(dose/lethal dose)), over groups of people who breathe different doses."""

    spread: Spread
    slope: float
    groups: tuple[tuple[float, float], ...]
    """Each group's share of the people, and the quantity that is scaled to the lethal dose as they breathe it."""

    @cached_property
    def peak(self) -> float:
        return float(self._on_axis(np.zeros(1))[0])

    @cached_property
    def reach_m(self) -> float:
        return min(self._extent.reach_m, self.spread.front_m) + EDGE_TOLERANCE_M

    @cached_property
    def core_m(self) -> float:
        """A slender cloud must be resolved across as well as along, or a route's stations would step over it."""
        reach_m = min(self.spread.contour(quantity).reach_m for _, quantity in self.groups)
        return max(reach_m * min(1, 2 * self.spread.aspect), _NEAREST_M)

    @property
    def edges_m(self) -> tuple[float, ...]:
        return (self.spread.front_m,) if self._extent.reach_m > self.spread.front_m else ()

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        lengths = self.spread.length_through(x, y)
        chances, is_near = np.zeros(lengths.shape), lengths <= self._extent.length_m
        chances[is_near] = self._on_axis(lengths[is_near])
        return chances

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Sample only the cells that the cloud touches, and a slender cloud several times in each."""
        widths = np.diff(angle_edges)
        count = min(math.ceil(_SAMPLES_PER_HALF_WIDTH * widths.max() / self.spread.aspect), _MOST_SAMPLES)
        angles = angle_edges[:-1, None] + widths[:, None] * (np.arange(count) + 0.5) / count
        # An ellipse's length goes as the distance to the point that it passes through.
        stretch = np.cos(angles) + (np.sin(angles) / self.spread.aspect) ** 2 / np.maximum(np.cos(angles), 1e-9)
        is_behind = radii <= self.spread.front_m + EDGE_TOLERANCE_M
        shortest = np.where(np.cos(angles[:, 0]) > 0, stretch.min(axis=1), 1e18)
        ring, band = np.nonzero((np.outer(radii, shortest) <= self._extent.length_m) & is_behind[:, None])
        means = np.zeros((len(radii), len(widths)))
        means[ring, band] = self._on_axis(radii[ring, None] * stretch[band]).mean(axis=1)
        means[radii <= EDGE_TOLERANCE_M] = self.peak
        return means

    def _on_axis(self, distance_m: FloatArray) -> FloatArray:
        per_tonne = np.log(self.spread.doses_on_axis(1.0, distance_m))
        chances = (share * ndtr(self.slope * (per_tonne + math.log(quantity))) for share, quantity in self.groups)
        return np.asarray(sum(chances))

    @cached_property
    def _extent(self) -> Ellipse:
        """Outside this, it is negligible."""
        most_t = max(quantity for _, quantity in self.groups)
        return self.spread.ellipse(most_t * math.exp(-ndtri(NEGLIGIBLE) / self.slope))
