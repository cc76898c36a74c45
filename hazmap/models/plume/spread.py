"""How a cloud falls off to the sides of its axis. Points are given by their distance and their angle from downwind."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import erf, ndtr

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import DISTANCES

_TINY_M = 1e-9
_LEAST_SHARE = 1e-300
_UPWIND_ANGLES = np.linspace(np.pi, np.pi / 2, 24, endpoint=False)


class Spread(Protocol):
    def split(self, radius: FloatArray, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the distance at which the axis is read, and the logarithm of a point's share of that value."""

    def edge(self, radii: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the angle at which each ring leaves the cloud's core, and the angle over which that edge blurs."""


@dataclass(frozen=True, eq=False)
class BlurredArc(Spread):
    """On each ring round the source the cloud is an arc with blurred ends. Near a heavy source it closes upwind."""

    half_angle: FloatArray
    sigma_angle: FloatArray

    def split(self, radius: FloatArray, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        half, sigma = self.edge(radius)
        share = ndtr((half - angle) / sigma) - ndtr((-half - angle) / sigma)
        if np.max(half + 8 * sigma, initial=0) > np.pi:
            share = share + ndtr((half + angle - math.tau) / sigma)
        return radius, np.log(np.clip(share / erf(half / sigma / math.sqrt(2)), _LEAST_SHARE, 1))

    def edge(self, radii: FloatArray) -> tuple[FloatArray, FloatArray]:
        return np.interp(radii, DISTANCES, self.half_angle), np.interp(radii, DISTANCES, self.sigma_angle)


@dataclass(frozen=True, eq=False)
class FlatCore(Spread):
    """A flat core with Gaussian edges. With no core it is the Gaussian plume.

    Within the core a point has the axis's value at the same distance from the source, so that a wide cloud reaches no
    farther sideways than downwind.
    """

    core_m: FloatArray
    sigma_m: FloatArray
    upwind_m: float

    def split(self, radius: FloatArray, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        x, across = radius * np.cos(angle), radius * np.sin(angle)
        inside = np.minimum(across, np.interp(x, DISTANCES, self.core_m))
        distance, outside = np.hypot(x, inside), across - inside
        if (upwind := x < 0).any():
            distance = np.where(upwind, np.minimum(radius, self._upwind_core(angle)), distance)
            outside = np.where(upwind, radius - distance, outside)
        return distance, -((outside / np.interp(x, DISTANCES, self.sigma_m)) ** 2) / 2

    def edge(self, radii: FloatArray) -> tuple[FloatArray, FloatArray]:
        angle = np.concatenate([_UPWIND_ANGLES, np.arctan2(self.core_m, DISTANCES)])
        distance = np.concatenate([self._upwind_core(_UPWIND_ANGLES), np.hypot(self.core_m, DISTANCES)])
        order = np.argsort(distance)
        sigma = np.interp(radii, DISTANCES, self.sigma_m) / np.maximum(radii, _TINY_M)
        return np.interp(radii, distance[order], angle[order]), np.minimum(sigma, 1.0)

    def _upwind_core(self, angle: FloatArray) -> FloatArray:
        """Upwind of the source the core is half an ellipse."""
        along, across = max(self.upwind_m, _TINY_M), max(float(self.core_m[0]), _TINY_M)
        return np.asarray(1 / np.hypot(np.cos(angle) / along, np.sin(angle) / across))
