"""Radiation from a flame shaped as a cylinder, upright or leaning towards the target."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.falloff import distance_to
from hazmap.models.fire.heat import transmittance
from hazmap.text.worksheet import Worksheet

_POLE_WIDTH = 1e-5


@dataclass(frozen=True)
class Flame:
    diameter_m: float
    length_m: float
    emissive_power: float
    tilt: float = 0.0
    """From the vertical, in radians."""

    def flux(self, distance: FloatArray) -> FloatArray:
        """q = Ef Fq τ at a distance from the centre of the base; Ef itself within the base."""
        radius = self.diameter_m / 2
        view = view_factor(self.length_m / radius, np.maximum(distance / radius, 1 + 1e-9), self.tilt)
        return self.emissive_power * np.where(distance <= radius, 1.0, view * transmittance(distance - radius))

    def reach_m(self, level: float) -> float:
        """Return how far the flux is at least a level. The flame's base is inside every zone, however dull it is."""
        return distance_to(self.flux, level) or self.diameter_m / 2

    def warn_if_duller(self, levels: Sequence[float], sheet: Worksheet) -> None:
        if above := [float(level) for level in sorted(levels) if level > self.emissive_power]:
            sheet.warn("method_cliff.dull_flame", power=self.emissive_power, levels=above)


def view_factor(a: float, b: FloatArray, tilt: float) -> FloatArray:
    """Return Fq = √(Fv² + Fh²) for a = 2L/d and b = 2X/d > 1 (Order 533, П3.54 to П3.57).

    >>> round(float(view_factor(3.21, np.array(1.921), math.acos(0.38))), 2)  # Zemlyakov and Subachev print 0.832
    0.83
    """
    s, c = math.sin(tilt), math.cos(tilt)
    # Under the flame's tip Fv is ∞ × 0. Its limit is finite, so the target is moved a hair aside.
    b = np.where(np.abs(b - a * s) < _POLE_WIDTH * b, b * (1 + 2 * _POLE_WIDTH), b)
    far = np.sqrt((b + 1 - a * s) ** 2 + (a * c) ** 2)
    near = np.sqrt((b - 1 - a * s) ** 2 + (a * c) ** 2)
    tangent = np.sqrt((b - 1) * (b + 1))
    slant = np.sqrt(1 + (tangent * c) ** 2)
    ratio = np.sqrt((b - 1) / (b + 1))
    side = np.arctan((a * b - tangent**2 * s) / (tangent * slant)) + np.arctan(tangent * s / slant)
    top = np.arctan(far * ratio / near) / (far * near)
    lean = a * c / (b - a * s)
    vertical = lean * ((a * a + (b + 1) ** 2 - 2 * b * (1 + a * s)) * top - np.arctan(ratio)) + c / slant * side
    horizontal = np.arctan(1 / ratio) + s / slant * side - (a * a + (b + 1) ** 2 - 2 * (b + 1 + a * b * s)) * top
    return np.asarray(np.minimum(np.hypot(vertical, horizontal) / np.pi, 1))
