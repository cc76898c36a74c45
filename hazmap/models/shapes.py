"""The shapes of zones, in the wind's frame. Each is symmetric about the x axis and starts at the source."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hazmap.arrays import BoolArray, FloatArray

_FEWEST_VERTICES, _MOST_VERTICES = 72, 360
_OUTLINE_TOLERANCE_M = 0.05
# A point that rounding has moved off the edge by this much is still on it.
EDGE_TOLERANCE_M = 1e-3


class Shape(Protocol):
    @property
    def kind(self) -> str: ...

    @property
    def reach_m(self) -> float: ...

    @property
    def area_m2(self) -> float: ...

    def outlines(self) -> list[FloatArray]:
        """Return the shape's parts, each as rows of (x, y)."""


@dataclass(frozen=True)
class Sector:
    """A sector whose bisector points downwind; at 360 degrees, a circle."""

    reach_m: float
    angle_deg: float = 360.0

    @property
    def kind(self) -> str:
        return "circle" if self.angle_deg == 360 else "sector"

    @property
    def area_m2(self) -> float:
        return math.pi * self.reach_m**2 * self.angle_deg / 360

    def outlines(self) -> list[FloatArray]:
        arc = _arc(self.reach_m, -self.angle_deg / 2, self.angle_deg / 2)
        return [arc[:-1] if self.kind == "circle" else np.vstack([[0.0, 0.0], arc])]

    def arc(self, radius: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the angles from the x axis between which a circle round the source runs inside the shape."""
        half = np.where(radius <= self.reach_m + EDGE_TOLERANCE_M, math.radians(self.angle_deg) / 2, 0.0)
        return np.zeros_like(radius), np.where(radius <= EDGE_TOLERANCE_M, np.pi, half)


@dataclass(frozen=True)
class Ellipse:
    """An ellipse that touches the source and runs `length_m` downwind."""

    length_m: float
    width_m: float
    kind = "ellipse"

    @property
    def reach_m(self) -> float:
        """The farthest point: the tip, unless the ellipse is so wide that its flanks lie farther.

        >>> Ellipse(100, 40).reach_m, round(Ellipse(100, 200).reach_m, 2)
        (100, 115.47)
        """
        a, b = self.length_m / 2, self.width_m / 2
        return self.length_m if b * b <= 2 * a * a else b * b / math.sqrt(b * b - a * a)

    @property
    def area_m2(self) -> float:
        return math.pi * self.length_m * self.width_m / 4

    def outlines(self) -> list[FloatArray]:
        unit = _arc(self.reach_m, -180, 180)[:-1] / self.reach_m
        return [(unit + np.array([1, 0])) * (self.length_m / 2, self.width_m / 2)]

    def arc(self, radius: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the angles from the x axis between which a circle round the source runs inside the shape.

        With c = cos φ the inside is r(b² − a²)c² − 2ab²c + ra² ≤ 0. The roots are written so as to hold for a = b.
        """
        a, b = self.length_m / 2, self.width_m / 2
        r = np.maximum(radius, EDGE_TOLERANCE_M)
        discriminant = b**4 - r * r * (b * b - a * a)
        root = b * b + np.sqrt(np.maximum(discriminant, 0))
        outer = np.arccos(np.minimum(r * a / root, 1))
        inner = np.arccos(np.minimum(a * root / (r * (b * b - a * a)), 1)) if b > a else np.zeros_like(r)
        outer = np.where(discriminant < 0, inner, outer)
        at_source = radius <= EDGE_TOLERANCE_M
        return np.where(at_source, 0.0, inner), np.where(at_source, np.pi, outer)


@dataclass(frozen=True)
class CutEllipse:
    """The part of an ellipse that lies within `reach_m` of the source."""

    whole: Ellipse
    reach_m: float
    kind = "contour"

    @property
    def area_m2(self) -> float:
        x, y = self.outlines()[0].T
        return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)

    def outlines(self) -> list[FloatArray]:
        """Follow one side out from the source, at distances that crowd where it turns, and cross by the arc."""
        radii = self.reach_m * (1 - np.cos(np.linspace(0, np.pi, _FEWEST_VERTICES)[1:])) / 2
        inner, outer = self.whole.arc(np.maximum(radii, 2 * EDGE_TOLERANCE_M))
        across = np.linspace(outer[-1], inner[-1], _FEWEST_VERTICES // 2)[1:]
        # The flanks of a very wide ellipse lie beyond its tip, so the outline comes back in to the tip.
        back = np.flatnonzero(inner[:-1])[::-1]
        angle = np.concatenate([outer, across, inner[back]])
        radius = np.concatenate([radii, np.full(len(across), self.reach_m), radii[back]])
        side = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
        side = side[angle > 0]
        return [np.vstack([[0, 0], side * (1, -1), [min(self.reach_m, self.whole.length_m), 0], side[::-1]])]


@dataclass(frozen=True)
class Keyhole:
    """One radius within a sector that points downwind, and another outside it."""

    downwind_m: float
    elsewhere_m: float
    angle_deg: float
    kind = "contour"

    @property
    def reach_m(self) -> float:
        return max(self.downwind_m, self.elsewhere_m)

    @property
    def area_m2(self) -> float:
        return Sector(self.downwind_m, self.angle_deg).area_m2 + Sector(self.elsewhere_m, 360 - self.angle_deg).area_m2

    def outlines(self) -> list[FloatArray]:
        half = self.angle_deg / 2
        return [np.vstack([_arc(self.downwind_m, -half, half), _arc(self.elsewhere_m, half, 360 - half)])]


def _arc(radius: float, first_deg: float, last_deg: float) -> FloatArray:
    """Return vertices just outside an arc, such that their chords enclose its true area."""
    per_turn = np.clip(math.tau * math.sqrt(radius / (12 * _OUTLINE_TOLERANCE_M)), _FEWEST_VERTICES, _MOST_VERTICES)
    chords = 4 * math.ceil((last_deg - first_deg) / 360 * per_turn / 4)
    angles, step = np.linspace(math.radians(first_deg), math.radians(last_deg), chords + 1, retstep=True)
    unit: FloatArray = np.column_stack([np.cos(angles), np.sin(angles)])
    return unit * radius * math.sqrt(step / math.sin(step))


def contains(shape: Sector | Ellipse, x: FloatArray, y: FloatArray) -> BoolArray:
    """Tell which points lie in the shape. Its edge, and the source itself, count as inside."""
    radius = np.hypot(x, y)
    inner, outer = shape.arc(radius)
    angle = np.abs(np.arctan2(y, x))
    slack = EDGE_TOLERANCE_M / np.maximum(radius, EDGE_TOLERANCE_M)
    return (radius <= shape.reach_m + EDGE_TOLERANCE_M) & (angle >= inner - slack) & (angle <= outer + slack)


def arc_shares(inner: FloatArray, outer: FloatArray, angle_edges: FloatArray) -> FloatArray:
    """Return, for each arc, the share of every angular bin that it covers.

    >>> arc_shares(np.array([0.0]), np.array([1.5]), np.array([0.0, 1.0, 2.0, 3.0])).tolist()
    [[1.0, 0.5, 0.0]]
    """
    return np.diff(np.clip(angle_edges, inner[:, None], outer[:, None]), axis=1) / np.diff(angle_edges)
