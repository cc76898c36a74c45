"""Sorting boxes in bulk into those inside a polygon, those outside, and those that its edge may cross."""

import numpy as np

from hazmap.arrays import BoolArray, FloatArray
from hazmap.exposure.running_sums import split_at_integers
from hazmap.geo.polygons import Edges

_MOST_CELLS = 1000


def sieve(edges: Edges, boxes: FloatArray) -> tuple[BoolArray, BoolArray]:
    """Tell which boxes lie wholly inside closed rings, and which are in doubt. `boxes` has rows of W, S, E and N.

    The rings are drawn on a grid, and a box that meets no drawn cell is on the same side as any one of its cells.
    """
    cells = min(int(3 * np.sqrt(boxes.shape[1])) + 1, _MOST_CELLS)
    # The rings are closed, so the edges' starts and ends have the same bounds.
    ends = np.array(edges)
    corner = ends.min(axis=1, keepdims=True)
    scale = (cells - 0.5) / (ends.max(axis=1, keepdims=True) - corner)
    # A rim of cells stands for all beyond the rings.
    side = cells + 2
    x0, y0, x1, y1 = (ends - corner) * scale + 1.25
    west, south, east, north = ((boxes - corner) * scale + 1.25).clip(0.0, side - 1.0).astype(np.intp)

    low, rise = np.minimum(y0, y1), y1 - y0
    edge, row, bottom, top = split_at_integers(low, np.maximum(y0, y1), 0, side - 1)
    is_level, slope = (rise == 0)[edge], ((x1 - x0) / np.where(rise == 0, 1, rise))[edge]
    enters = x0[edge] + (bottom - y0[edge]) * slope
    leaves = np.where(is_level, x1[edge], x0[edge] + (top - y0[edge]) * slope)
    piece, column, _, _ = split_at_integers(np.minimum(enters, leaves), np.maximum(enters, leaves), 0, side - 1)
    drawn = np.zeros((side + 1, side + 1), np.int32)
    drawn[row[piece] + 1, column + 1] = 1
    below = drawn.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32).ravel()
    upper, lower = (north + 1) * (side + 1), south * (side + 1)
    in_doubt = below[upper + east + 1] - below[upper + west] > below[lower + east + 1] - below[lower + west]

    # A cell is inside if the rings cross its row's lower border an odd number of times to its left.
    crossing = row > low[edge]
    crossings = np.sort(row[crossing] * side + enters[crossing].astype(np.intp))
    borders = np.concatenate([[0], crossings, [side * side]])
    is_inside = (np.arange(len(crossings) + 1) % 2 == 1).repeat(borders[1:] - borders[:-1])
    return is_inside[south * side + west] & ~in_doubt, in_doubt
