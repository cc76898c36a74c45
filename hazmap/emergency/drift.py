"""The ground that a cloud has covered at each moment, in a wind that may turn. All in metres east and north.

The rule for a turning wind is hazmap's own, and docs/sheet.md states it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.frame import ground_shape
from hazmap.geo.polygons import Shapes
from hazmap.models.shapes import Sector

SOURCE = shapely.Point(0, 0)
_ARC_STEP_DEG = 5.0
# After a turn, arrivals are found to the minute for an hour and then to five minutes, and always rounded down.
_MINUTES_AFTER_TURN = np.r_[0:60, 60:1445:5]


@dataclass(frozen=True)
class Leg:
    """One steady wind, and what it would do to the cloud if it blew all the time."""

    start_h: float
    downwind_deg: float
    swing_deg: float
    """The angle through which the wind may swing."""
    speed_m_h: float
    """Of the cloud's front."""
    depth_m: float
    """How far the gas travels before it is too thin to harm."""

    @cached_property
    def fan(self) -> FloatArray:
        """The vertices of its sector of unit radius, whose chords lie just outside the arc."""
        chords = math.ceil(self.swing_deg / _ARC_STEP_DEG)
        bearings = np.radians(self.downwind_deg + self.swing_deg * np.linspace(-0.5, 0.5, chords + 1))
        radius = 1 / math.cos(math.radians(self.swing_deg / chords) / 2)
        return np.vstack([[0, 0], radius * np.column_stack([np.sin(bearings), np.cos(bearings)])])

    @property
    def sector(self) -> shapely.Geometry:
        return ground_shape(Sector(self.depth_m, self.swing_deg).outlines(), self.downwind_deg)


@dataclass(frozen=True, eq=False)
class Drift:
    legs: Sequence[Leg]
    """The first starts at the release."""
    ground: shapely.Geometry
    """What the cloud would cover if the first wind held."""
    front: tuple[FloatArray, FloatArray]
    """In the first wind, rising distances from the source, and the hour at which the front passes each."""
    source_h: float
    """For how long the source gives off gas."""
    _covered: dict[float, shapely.Geometry] = field(default_factory=dict)

    @property
    def turn_h(self) -> float:
        return self.legs[1].start_h if len(self.legs) > 1 else math.inf

    @property
    def whole(self) -> shapely.Geometry:
        return self.covered(math.inf)

    def covered(self, hours: float) -> shapely.Geometry:
        """Return all the ground that the cloud may have reached so many hours after the release."""
        if hours not in self._covered:
            if hours <= self.turn_h:
                distances_m, passed_h = self.front
                circle = ground_shape(Sector(max(float(np.interp(hours, passed_h, distances_m)), 1)).outlines(), 0)
                ground = self.ground if hours >= passed_h[-1] else self.ground.intersection(circle)
            else:
                ground = shapely.union_all([self.covered(self.turn_h), *self._swept(hours)])
            shapely.prepare(ground)
            self._covered[hours] = ground
        return self._covered[hours]

    def arrival_h(self, shapes: Shapes) -> FloatArray:
        """Return when the cloud may first touch each shape, or infinity if it never does."""
        arrival, early = np.full(len(shapes), math.inf), self.covered(self.turn_h)
        is_early = shapely.intersects(early, shapes)
        arrival[is_early] = np.interp(shapely.distance(shapes[is_early] & early, SOURCE), *self.front)
        if len(late := np.flatnonzero(~is_early & shapely.intersects(self.whole, shapes))):
            moments = np.concatenate(
                [
                    (hours := leg.start_h + _MINUTES_AFTER_TURN / 60)[hours < end_h]
                    for leg, end_h in zip(self.legs[1:], self._ends_h[1:], strict=True)
                ]
            )
            self._bisect(shapes, late, moments, arrival)
        return arrival

    def _bisect(self, shapes: Shapes, chosen: IntArray, moments: FloatArray, arrival: FloatArray) -> None:
        """Give each of the chosen shapes the last of the moments at which it is still clear."""
        if len(moments) == 1 or not len(chosen):
            arrival[chosen] = moments[0]
            return
        middle = len(moments) // 2
        is_reached = shapely.intersects(self.covered(float(moments[middle])), shapes[chosen])
        self._bisect(shapes, chosen[is_reached], moments[:middle], arrival)
        self._bisect(shapes, chosen[~is_reached], moments[middle:], arrival)

    @property
    def _ends_h(self) -> list[float]:
        return [*(leg.start_h for leg in self.legs[1:]), math.inf]

    def _spent(self, hours: float) -> float:
        """Return how many depths the air has travelled since the release. Gas is harmless once it has gone one."""
        return sum(
            max(min(hours, end_h) - leg.start_h, 0) * leg.speed_m_h / max(leg.depth_m, 1)
            for leg, end_h in zip(self.legs, self._ends_h, strict=True)
        )

    def _swept(self, hours: float) -> list[shapely.Geometry]:
        """Join the ground of all the gas, whenever it left the source.

        A parcel's distances in each wind are linear in the time of its release, but for a few kinks. So the ground of
        all the parcels between two kinks is the convex hull of those two parcels' own.
        """
        now, turns = self._spent(hours), [self._spent(leg.start_h) for leg in self.legs]
        # In a wind that no longer changes, later parcels only repeat the path of the first.
        last = min(now, self._spent(self.source_h), turns[-1])
        kinks = sorted({min(max(kink, 0), last) for edge in (*turns, now) for kink in (edge, edge - 1)})
        parcels = [self._parcel(start, min(start + 1, now), turns) for start in kinks]
        return [_hull(np.vstack(pair)) for pair in pairwise([parcels[0], *parcels])]

    def _parcel(self, start: float, end: float, turns: Sequence[float]) -> FloatArray:
        """Return the corners of the ground that one parcel may cross: the Minkowski sum of its sectors."""
        corners = np.zeros((1, 2))
        for leg, (since, until) in zip(self.legs, pairwise([*turns, math.inf]), strict=True):
            if (share := min(end, until) - max(start, since)) > 0:
                moved = corners[:, None] + share * leg.depth_m * leg.fan
                corners = shapely.get_coordinates(_hull(moved.reshape(-1, 2)))
        return corners


def _hull(points: FloatArray) -> shapely.Geometry:
    # A line is far quicker to build than a set of points.
    return shapely.convex_hull(shapely.linestrings(np.vstack([points, points[:1]])))
