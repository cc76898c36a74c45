"""Distances at which an effect that weakens with distance reaches a level."""

from collections.abc import Callable

import numpy as np

from hazmap.arrays import FloatArray

Profile = Callable[[FloatArray], FloatArray]
"""An effect as a function of the distance from the source, in metres."""

NEAREST_M, FARTHEST_M = 0.1, 1e6
_DISTANCES = np.geomspace(NEAREST_M, FARTHEST_M, 256)
_STEPS = np.linspace(0, 1, 128)


def distance_to(profile: Profile, level: float) -> float:
    """Return the farthest distance at which the effect is at least `level`, or 0 if it never is.

    The search ends at `FARTHEST_M`.

    >>> round(distance_to(lambda r: 100 / r**2, 4), 6)
    5.0
    """
    distances = _DISTANCES
    for _ in range(4):
        reached = np.flatnonzero(profile(distances) >= level)
        if not len(reached):
            return 0.0
        near, far = distances[reached[-1]], distances[min(reached[-1] + 1, len(distances) - 1)]
        distances = near + (far - near) * _STEPS
    return float(near)


def by_side(downwind: Profile, elsewhere: Profile, angle_deg: float, x: FloatArray, y: FloatArray) -> FloatArray:
    """Evaluate one profile within a sector that points downwind, and another outside it."""
    in_sector = np.abs(np.arctan2(y, x)) <= np.radians(angle_deg) / 2 + 1e-9
    distance = np.hypot(x, y)
    return np.where(in_sector | (distance < 1e-3), downwind(distance), elsewhere(distance))
