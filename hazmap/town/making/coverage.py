"""The ground on which an extract holds all the houses that are mapped.

The distances and shares here are hazmap's own working rules, and come from no standard.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import osmium
import shapely

from hazmap.arrays import FloatArray
from hazmap.town.making.osm.pbf import STANDS_FOR, UNITS_PER_DEGREE, Extract
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.progress import Stage

NEARLY_ALL = 0.95
_DEGREE_M = 111_320.0
_MOST_SAMPLED = 400_000
_LARGEST_HOUSE_M, _HALF_A_HOUSE_M, _ALONG_EDGE_M, _OUTSKIRTS_M = 400.0, 20.0, 70.0, 1000.0
_HOUSES_ALONG_A_CUT = 8


@dataclass(frozen=True)
class Coverage:
    ground: shapely.Geometry
    houses: FloatArray | None = None
    """Where the extract does not state its box: the houses from which the ground was inferred."""

    @property
    def is_stated(self) -> bool:
        return self.houses is None

    def share_of(self, outline: shapely.Geometry) -> float:
        shapely.prepare(self.ground)
        return 1.0 if self.ground.covers(outline) else float(outline.intersection(self.ground).area / outline.area)

    def holds(self, outline: shapely.Geometry) -> bool:
        """Tell whether all the houses within an outline are in the extract.

        An inferred ground ends at the last house, and a settlement's outline may rightly go on over its fields.
        """
        if (share := self.share_of(outline)) >= NEARLY_ALL or self.houses is None or not share:
            return share >= NEARLY_ALL
        return (share >= 0.5 or self.is_near(outline)) and not self._is_cut_across(outline, self.houses)

    def is_near(self, outline: shapely.Geometry) -> bool:
        return bool(shapely.box(*widened(self.ground.bounds, _OUTSKIRTS_M)).covers(outline))

    def _is_cut_across(self, outline: shapely.Geometry, houses: FloatArray) -> bool:
        """Houses stand all along the line where a box has cut a settlement, and much of its outline lies beyond."""
        inner, (west, south, east, north) = widened(self.ground.bounds, -_ALONG_EDGE_M), self.ground.bounds
        x, y = houses[shapely.contains_xy(outline, *houses.T)].T
        sides = (
            (x < inner[0], (-180, -90, west, 90)),
            (y < inner[1], (-180, -90, 180, south)),
            (x > inner[2], (east, -90, 180, 90)),
            (y > inner[3], (-180, north, 180, 90)),
        )
        return any(
            along.sum() >= _HOUSES_ALONG_A_CUT and outline.intersection(shapely.box(*beyond)).area > outline.area / 3
            for along, beyond in sides
        )


def widened(box: Box, metres: float) -> Box:
    west, south, east, north = box
    up = metres / _DEGREE_M
    aside = up / max(math.cos(math.radians(max(abs(south), abs(north)))), 0.01)
    return max(west - aside, -180), max(south - up, -90), min(east + aside, 180), min(north + up, 90)


def find_coverage(extract: Extract, boundaries: Sequence[shapely.Geometry], stage: Stage) -> Coverage:
    """Take the box that the extract states, or else that of its houses: roads and borders trail far out of a cut."""
    boxes = [shapely.box(*box) for box in extract.header.boxes if box[0] < box[2] and box[1] < box[3]]
    # Some tools state the whole world, whatever the file holds.
    if boxes and (ground := shapely.union_all(boxes)).area < 360 * 170:
        filling = [each for each in boundaries if each.envelope.intersection(ground).area > 0.6 * ground.area]
        if filling and not extract.header.fills_boxes:
            ground = _within_boundary(ground, filling, _some_nodes(extract, stage), NEARLY_ALL)
        return Coverage(ground)
    houses = _some_houses(extract, stage)
    if not len(houses):
        return Coverage(shapely.Polygon(), houses)
    ground = shapely.box(*widened(_box_without_strays(houses), _HALF_A_HOUSE_M))
    return Coverage(_within_boundary(ground, boundaries, houses, 0.995), houses)


def _within_boundary(
    ground: shapely.Geometry, boundaries: Sequence[shapely.Geometry], points: FloatArray, share: float
) -> shapely.Geometry:
    """A region's extract is cut along its border, so the corners of its box are unknown and not empty."""
    points = points[shapely.contains_xy(ground, *points.T)]
    points = points[:: len(points) // 20_000 + 1]
    for boundary in sorted(boundaries, key=shapely.area) if len(points) else ():
        if shapely.contains_xy(boundary, *points.T).mean() >= share:
            return ground.intersection(boundary)
    return ground


def _some_nodes(extract: Extract, stage: Stage) -> FloatArray:
    some = [
        np.column_stack([nodes["x"], nodes["y"]])[:: len(nodes) // 2000 + 1].copy() for nodes in extract.nodes(stage)
    ]
    return np.asarray(np.concatenate([np.zeros((0, 2)), *some]) / UNITS_PER_DEGREE)


def _some_houses(extract: Extract, stage: Stage) -> FloatArray:
    """Return the middles of the buildings, thinned out evenly if there are very many."""
    buildings, stride = osmium.filter.KeyFilter("building"), 1
    corners: list[tuple[int, int]] = []
    for count, way in enumerate(extract.elements("way", stage.part(0, 0.6), buildings)):
        if not count % stride and (length := len(nodes := way.nodes)):
            corners.append((nodes[0].ref, nodes[length // 2].ref))
            if len(corners) > _MOST_SAMPLED:
                corners, stride = corners[::2], stride * 2
    ends = extract.locate(np.array(corners, dtype=np.int64).ravel(), stage.part(0.6, 0.8)).reshape(-1, 2, 2)
    across = (ends[:, 0] - ends[:, 1]) * _DEGREE_M
    is_house = np.hypot(across[:, 0] * np.cos(np.radians(ends[:, 0, 1])), across[:, 1]) < _LARGEST_HOUSE_M
    if is_house.any():
        return np.asarray(ends[is_house].mean(axis=1))
    points = extract.elements("node", stage.part(0.8, 1), osmium.filter.KeyFilter("building", STANDS_FOR))
    return np.array([(node.lon, node.lat) for node in points if "building" in node.tags]).reshape(-1, 2)


def _box_without_strays(houses: FloatArray) -> Box:
    """A relation may bring in a building from far outside the cut."""
    strays, ordered = min(len(houses) // 100, 2), np.sort(houses, axis=0)
    low, high = ordered[strays], ordered[-1 - strays]
    slack = (high - low) / 4
    near = houses[((houses >= low - slack) & (houses <= high + slack)).all(axis=1)]
    (west, south), (east, north) = near.min(axis=0).tolist(), near.max(axis=0).tolist()
    return west, south, east, north
