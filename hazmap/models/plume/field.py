"""A cloud's effect over the ground, and its contours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from hazmap.arrays import FloatArray, enumerate_runs
from hazmap.models.plume.cloud import DISTANCES, FARTHEST_M
from hazmap.models.plume.spread import Spread

NOTHING = -1e4
"""A logarithm that stands for no effect at all."""

_THINNEST_M = 1e-3
_NARROWEST = 1e-7
# Crowded towards the ends of a part, where its outline turns fastest.
_ALONG = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2
_WIDEST_STEP = math.radians(4)
_IN_SIGMAS = np.concatenate([[-4.0, -3.0], np.arange(-2.4, 4.3, 0.3), [5.0, 6.0, 8.0]])
_ALL_ROUND = np.linspace(0, np.pi, 7)
_REFINING = np.linspace(0, 1, 9)


@dataclass(frozen=True, eq=False)
class Field:
    """The logarithm of a sum over a cloud's pieces, each of which has its own value on the axis and its own spread."""

    terms: FloatArray
    """Logarithms, by piece and by `DISTANCES`."""
    spreads: Sequence[Spread]
    power: float = 1.0
    """The power of the concentration that the effect goes as."""
    floors: FloatArray | None = None
    """What each piece gives alone, where the effect is never less than that."""

    @cached_property
    def axis(self) -> FloatArray:
        return self.on_arcs(DISTANCES, np.zeros(1))

    def at(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return self.on_arcs(np.hypot(x, y), np.abs(np.arctan2(y, x)))

    def on_arcs(self, radius: FloatArray, angle: FloatArray) -> FloatArray:
        """Return its value at points given by their distance from the source and their angle from downwind."""
        splits = [spread.split(radius, angle) for spread in self.spreads]

        def pieces(axes: FloatArray) -> list[FloatArray]:
            return [
                np.interp(distance, DISTANCES, axis, right=NOTHING) + self.power * share
                for axis, (distance, share) in zip(axes, splits, strict=True)
            ]

        total: FloatArray = reduce(np.logaddexp, pieces(self.terms))
        return total if self.floors is None else reduce(np.maximum, pieces(self.floors), total)

    def angles(self, radii: FloatArray) -> FloatArray:
        """Return a rising row of angles for each ring, close enough together to follow the cloud's edges."""
        halves, sigmas = np.transpose([spread.edge(radii) for spread in self.spreads], (1, 2, 0))
        rings = np.arange(len(radii))[:, None]
        # The other pieces' edges lie between those of the narrowest and the widest.
        chosen = np.column_stack([halves.argmin(axis=1), halves.argmax(axis=1)])[:, : len(self.spreads)]
        half, sigma = halves[rings, chosen], sigmas[rings, chosen]
        near_edges = (half[..., None] + sigma[..., None] * _IN_SIGMAS).reshape(len(radii), -1)
        between = half[:, :1] + np.diff(half) * _REFINING[1:-1] if len(self.spreads) > 1 else half[:, :0]
        all_round = np.broadcast_to(_ALL_ROUND, (len(radii), len(_ALL_ROUND)))
        return np.sort(np.clip(np.hstack([near_edges, between, all_round]), 0, np.pi))

    def angle_of(self, level: float, radii: FloatArray) -> FloatArray:
        """Return the angle from downwind within which each ring is above a level."""
        angles, rings = self.angles(radii), np.arange(len(radii))
        # A few angles find the stretch that holds the level, and a second pass finds the level within it.
        angles = np.column_stack([angles[:, :-1:4], angles[:, -1]])
        for is_last in (False, True):
            excess = self.on_arcs(radii[:, None], angles) - level
            outside = np.where((excess <= 0).any(axis=1), (excess <= 0).argmax(axis=1), angles.shape[1] - 1)
            inside = np.maximum(outside - 1, 0)
            first, step = angles[rings, inside], angles[rings, outside] - angles[rings, inside]
            if not is_last:
                angles = first[:, None] + step[:, None] * _REFINING
        above, below = excess[rings, inside], excess[rings, outside]
        share = np.where(below > 0, 1.0, np.clip(above / np.maximum(above - below, 1e-300), 0, 1))
        return np.asarray(first + step * share)

    def contour(self, level: float) -> "Contour":
        """Return where the field is above `level`: one part for each stretch of the axis that is."""
        reached = np.concatenate([[False], self.axis > level, [False]])
        changes = np.flatnonzero(reached[1:] != reached[:-1])
        stretches = np.reshape([self._crossing(index, level) for index in changes.tolist()], (-1, 2)).tolist()
        return Contour(self, level, tuple((near, far) for near, far in stretches if far - near > _THINNEST_M))

    def _crossing(self, index: int, level: float) -> float:
        if index in (0, len(DISTANCES)):
            return FARTHEST_M if index else 0.0
        share = (level - self.axis[index - 1]) / (self.axis[index] - self.axis[index - 1])
        return float(DISTANCES[index - 1] + share * (DISTANCES[index] - DISTANCES[index - 1]))


@dataclass(frozen=True, eq=False)
class Contour:
    """A shape of any number of parts. Its outline is traced only when it is needed, since most are never drawn."""

    field: Field
    level: float
    stretches: tuple[tuple[float, float], ...]
    """The distances from the source between which each part lies."""
    kind = "contour"

    @property
    def reach_m(self) -> float:
        return self.stretches[-1][1] if self.stretches else 0.0

    @cached_property
    def area_m2(self) -> float:
        return float(sum(np.diff(side[:, 0]) @ (side[1:, 1] + side[:-1, 1]) for side in self._sides))

    def outlines(self) -> list[FloatArray]:
        return [np.vstack([side * (1, -1), side[-2:0:-1]]) for side in self._sides]

    @cached_property
    def _sides(self) -> list[FloatArray]:
        """Each part's side at y ≥ 0, from the axis back to the axis."""
        return [self._side(near, far) for near, far in self.stretches]

    def _side(self, near: float, far: float) -> FloatArray:
        radii = near + (far - near) * _ALONG[1:-1]
        # Near the source the cloud's angle changes over distances far smaller than its reach.
        close = DISTANCES[1::6]
        radii = np.union1d(radii, close[(close > max(1.01 * near, far / 2000)) & (close < far / 10)])
        angles = np.maximum(self.field.angle_of(self.level, radii), _NARROWEST)
        closed = np.append(angles >= np.pi - 1e-9, False)
        if near:
            start = near, 0.0
        elif whole := int(closed.argmin()):
            start, radii, angles = (radii[whole - 1], np.pi), radii[whole:], angles[whole:]
        else:
            start = min(_THINNEST_M, radii[0] / 2), np.pi
        radii = np.concatenate([[start[0]], radii, [far]])
        angles = np.concatenate([[start[1]], np.minimum(angles, np.pi - 1e-4), [0.0]])
        # A long chord would cut off the round end of a wide cloud.
        parts = np.maximum(np.ceil(np.abs(np.diff(angles)) / _WIDEST_STEP), 1).astype(np.intp)
        segment, within = enumerate_runs(parts)
        steps = np.append(segment + within / parts[segment], len(parts))
        radii, angles = (np.interp(steps, np.arange(len(radii)), values) for values in (radii, angles))
        side = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        side[[0, -1], 1] = 0
        return np.asarray(side)
