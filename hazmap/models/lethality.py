"""The probability of death (условная вероятность гибели) round a source, in the forms that models need."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from hazmap.arrays import FloatArray
from hazmap.models.falloff import Profile, by_side, distance_to
from hazmap.models.shapes import EDGE_TOLERANCE_M, Ellipse, Sector, arc_shares, contains

# A probit never reaches zero. Below this, even a yearly accident stays a tenth under the lowest isoline.
NEGLIGIBLE = 1e-9
# Towards its tip a rounded zone narrows like a square root, which evenly spaced rings would cut short.
TIP_SHARES = (0.975, 0.988, 0.995, 0.9985, 1.0)


class Lethality(Protocol):
    """A field that is symmetric about the wind's axis."""

    @property
    def peak(self) -> float:
        """Its value at its deadliest."""

    @property
    def reach_m(self) -> float:
        """The distance beyond which it is zero or negligible."""

    @property
    def core_m(self) -> float:
        """The size of its deadliest part, which a map must resolve."""

    @property
    def edges_m(self) -> tuple[float, ...]:
        """The distances at which it changes abruptly."""

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray: ...

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Return its mean on each ring between the angles, which run from 0 to π; one column if the angle is moot."""


@dataclass(frozen=True)
class Uniform:
    """One value inside a shape, and zero outside."""

    shape: Sector | Ellipse
    peak: float

    @property
    def reach_m(self) -> float:
        return self.shape.reach_m + EDGE_TOLERANCE_M

    @property
    def core_m(self) -> float:
        return self.shape.reach_m

    @property
    def edges_m(self) -> tuple[float, ...]:
        if isinstance(self.shape, Sector):
            return (self.reach_m,)
        return tuple(self.shape.reach_m * share for share in TIP_SHARES)

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return np.where(contains(self.shape, x, y), self.peak, 0.0)

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        bins = np.array([0, np.pi]) if self.shape.kind == "circle" else angle_edges
        return self.peak * arc_shares(*self.shape.arc(radii), bins)


@dataclass(frozen=True)
class Radial:
    """A value that falls with distance, the same in every direction."""

    profile: Profile
    edges_m: tuple[float, ...] = ()

    @cached_property
    def peak(self) -> float:
        return float(self.profile(np.zeros(1))[0])

    @cached_property
    def reach_m(self) -> float:
        return distance_to(self.profile, NEGLIGIBLE)

    @cached_property
    def core_m(self) -> float:
        return distance_to(self.profile, self.peak / 2)

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return self.profile(np.hypot(x, y))

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        return self.profile(radii)[:, None]


@dataclass(frozen=True)
class Sectored:
    """One curve within a sector that points downwind, and another outside it."""

    downwind: Radial
    elsewhere: Radial
    angle_deg: float

    @property
    def peak(self) -> float:
        return max(self.downwind.peak, self.elsewhere.peak)

    @property
    def reach_m(self) -> float:
        return max(self.downwind.reach_m, self.elsewhere.reach_m)

    @property
    def core_m(self) -> float:
        return min(side.core_m for side in (self.downwind, self.elsewhere))

    @property
    def edges_m(self) -> tuple[float, ...]:
        return self.downwind.edges_m + self.elsewhere.edges_m

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return by_side(self.downwind.profile, self.elsewhere.profile, self.angle_deg, x, y)

    def on_rings(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        share = arc_shares(np.zeros(1), np.radians([self.angle_deg / 2]), angle_edges)
        inside = self.downwind.profile(radii)
        outside = np.where(radii < EDGE_TOLERANCE_M, inside, self.elsewhere.profile(radii))
        return np.asarray(np.outer(inside, share) + np.outer(outside, 1 - share))


def probability(probit: FloatArray) -> FloatArray:
    """Turn a probit into a probability, Φ(Pr − 5).

    >>> probability(np.array([5.0, 7.33])).round(2).tolist()
    [0.5, 0.99]
    """
    return np.asarray(ndtr(probit - 5), dtype=np.float64)
