"""Areas where a field reaches a level, traced on a quadtree so that features of any size are resolved."""

import math
from collections.abc import Sequence
from typing import Protocol

import contourpy
import numpy as np
import shapely

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.geo.dissolve import dissolve_tiles
from hazmap.geo.polygons import Shapes

_CELLS = 16
_NODES = np.arange(_CELLS + 1) / _CELLS
# A tile that a contour crosses is split until it is this share of the local scale: about 100 cells to the radius.
_FINE_SHARE = 0.2
_BISECTIONS = 7
_QUADRANTS = np.array([[0, 0], [0.5, 0], [0, 0.5], [0.5, 0.5]])


class Field(Protocol):
    def at(self, x: FloatArray, y: FloatArray) -> FloatArray: ...

    def survey(self, x: FloatArray, y: FloatArray, radius: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For discs round the points, return bounds below and above the field, and the size of its local features."""


def areas_at_least(field: Field, half_size: float, levels: Sequence[float]) -> list[shapely.Geometry]:
    """Return a (multi)polygon for each level, empty if it is not reached. The field is zero beyond `half_size`."""
    ascending = np.sort(levels)
    corners, sizes, bands = _leaves(field, half_size, ascending)
    lowest, highest = bands.min(axis=(1, 2)), bands.max(axis=(1, 2))
    areas = []
    for level in levels:
        band = int(np.searchsorted(ascending, level, side="right"))
        full, crossed = lowest >= band, (lowest < band) & (highest >= band)
        boxes = shapely.box(*corners[full].T, *(corners[full] + sizes[full, None]).T)
        pieces = _trace(field, level, corners[crossed], sizes[crossed], bands[crossed] >= band)
        areas.append(dissolve_tiles(np.concatenate([boxes, pieces])))
    return areas


def _leaves(field: Field, half_size: float, levels: FloatArray) -> tuple[FloatArray, FloatArray, IntArray]:
    """Return the tiles' corners and sizes, and at each of their nodes the number of levels reached."""
    # Powers of two keep shared edges exactly equal, so that the tiles dissolve cleanly.
    size = 2.0 ** math.ceil(math.log2(2.01 * half_size))
    corners = np.full((1, 2), -size / 2)
    leaves = []
    while len(corners):
        x, y = corners.T
        least, most, scale = field.survey(x + size / 2, y + size / 2, size / math.sqrt(2))
        floor = np.searchsorted(levels, least, side="right")
        in_doubt = floor < np.searchsorted(levels, most, side="right")
        split = in_doubt & (size > scale)
        sampled = in_doubt & ~split
        bands = np.empty((len(corners), _CELLS + 1, _CELLS + 1), dtype=np.int8)
        bands[:] = floor[:, None, None]
        nodes = np.broadcast_arrays(
            x[sampled, None, None] + size * _NODES, y[sampled, None, None] + size * _NODES[:, None]
        )
        values = field.at(nodes[0].ravel(), nodes[1].ravel()).reshape(nodes[0].shape)
        bands[sampled] = np.searchsorted(levels, values, side="right")
        split |= (np.ptp(bands, axis=(1, 2)) > 0) & (size > _FINE_SHARE * scale)
        leaves.append((corners[~split], np.full((~split).sum(), size), bands[~split]))
        corners = (corners[split, None] + size * _QUADRANTS).reshape(-1, 2)
        size /= 2
    all_corners, all_sizes, all_bands = (np.concatenate(column) for column in zip(*leaves, strict=True))
    return all_corners, all_sizes, all_bands


def _trace(field: Field, level: float, corners: FloatArray, sizes: FloatArray, inside: BoolArray) -> Shapes:
    """Contour all tiles in one call, stacked with a blank row between them."""
    if not len(corners):
        return np.empty(0, dtype=object)
    pitch = _CELLS + 2
    stack = np.pad(inside * 1.0, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, _CELLS + 1)
    generator = contourpy.contour_generator(z=stack, fill_type="ChunkCombinedOffsetOffset", corner_mask=False)
    (points,), (ring_offsets,), (polygon_offsets,) = generator.filled(0.5, 2)  # type: ignore[misc]
    assert points is not None
    low, high = np.floor(points).astype(int), np.ceil(points).astype(int)
    tile = low[:, 1] // pitch

    def on_ground(node: IntArray) -> FloatArray:
        return np.asarray(corners[tile] + (node - np.outer(tile, [0, pitch])) * (sizes[tile, None] / _CELLS))

    low_is_inside = (stack[low[:, 1], low[:, 0]] == 1)[:, None]
    vertices = on_ground(np.where(low_is_inside, low, high))
    between = (low != high).any(axis=1)
    vertices[between] = _bisect(field, level, vertices[between], on_ground(np.where(low_is_inside, high, low))[between])
    offsets = (np.asarray(ring_offsets, dtype=np.int64), np.asarray(polygon_offsets, dtype=np.int64))
    return np.asarray(shapely.from_ragged_array(shapely.GeometryType.POLYGON, vertices, offsets))


def _bisect(field: Field, level: float, inside: FloatArray, outside: FloatArray) -> FloatArray:
    """Find the crossing on each grid edge. Interpolation would misplace it where the field jumps or spans decades."""
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        reached = (field.at(middle[:, 0], middle[:, 1]) >= level)[:, None]
        inside, outside = np.where(reached, middle, inside), np.where(reached, outside, middle)
    return (inside + outside) / 2
