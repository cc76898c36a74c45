"""The share of each home, a polygon or a point, that lies in a zone."""

import numpy as np
import shapely

from hazmap.arrays import FloatArray, IntArray
from hazmap.exposure.sieve import sieve
from hazmap.geo.overlap import Outlines, shared_areas
from hazmap.geo.polygons import Shapes

# A point on a zone's edge, such as staff placed at the source, must not fall out through round-off.
_TOUCH_M = 0.001
_PADDING = np.array([-1, -1, 1, 1]) * _TOUCH_M


class Homes:
    """Single polygons and points, in metres. Nothing here changes after it is built, so threads may share it."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self.areas = shapely.area(shapes)
        self.tree = shapely.STRtree(shapes)
        self._boxes = np.ascontiguousarray((shapely.bounds(shapes) + _PADDING).T)
        self._outlines = Outlines(shapes[self.areas > 0])
        self._outline_of = np.cumsum(self.areas > 0) - 1

    def shares_in(self, zones: Shapes) -> tuple[IntArray, IntArray, FloatArray]:
        """Return the pairs of a valid polygon and a home near it, and the share of the home that is inside."""
        zone, home = self.tree.query(shapely.box(*(shapely.bounds(zones) + _PADDING).T))
        if not len(home):
            return zone, home, np.zeros(0)
        outlines = Outlines(zones)
        is_inside, in_doubt = sieve(outlines, zone, self._boxes.take(home, axis=1))
        share, doubted = is_inside.astype(np.float64), np.flatnonzero(in_doubt)
        is_point = self.areas[home[doubted]] == 0
        points, cut = doubted[is_point], doubted[~is_point]
        if len(points):
            shapely.prepare(zones)
            share[points] = shapely.dwithin(zones[zone[points]], self.shapes[home[points]], _TOUCH_M)
        inside, noise = shared_areas(outlines, zone[cut], self._outlines, self._outline_of[home[cut]])
        whole = self.areas[home[cut]]
        share[cut] = np.where(inside <= noise, 0, np.where(inside >= whole - noise, 1, inside / whole))
        return zone, home, share
