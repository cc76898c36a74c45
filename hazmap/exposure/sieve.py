"""Sorting boxes in bulk into those inside a polygon, those outside, and those that its edge may cross."""

import numpy as np

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.exposure.running_sums import split_at_integers
from hazmap.geo.overlap import Outlines

_BANDS_PER_ROOT, _MOST_BANDS = 6, 500
_ANY_ROW = 0, 2**31
# Few enough for the working arrays to stay in the processor's cache.
_CHUNK_BOXES = 8192


def sieve(zones: Outlines, zone: IntArray, boxes: FloatArray) -> tuple[BoolArray, BoolArray]:
    """Tell which boxes lie wholly inside their zone, and which are in doubt. `boxes` has rows of W, S, E and N.

    Each zone is cut into level bands, and all the bands are laid end to end on one line. There a piece of an edge is
    an interval, and so is a piece of a box, and a search of the sorted ends tells whether they meet.
    """
    first_edge, edges = zones.starts[:-1], zones.edges
    west, south, east, north = (
        pick.reduceat(axis, first_edge) for pick in (np.minimum, np.maximum) for axis in edges[:2]
    )
    bands = np.minimum(_BANDS_PER_ROOT * np.sqrt(np.bincount(zone, minlength=len(west))), _MOST_BANDS) // 1 + 1
    # Scale each zone to the middle of its interval on the line. Boxes that reach farther are clipped inside the
    # interval.
    scales = np.array(
        [west, 0.5 / (east - west), south, (bands - 0.5) / (north - south), bands.cumsum() - bands, bands]
    )

    owner = np.arange(len(west)).repeat(np.diff(zones.starts))
    x0, y0, x1, y1 = _in_bands(np.array(edges), scales.take(owner, axis=1))
    low, rise = np.minimum(y0, y1), y1 - y0
    edge, row, bottom, top = split_at_integers(low, np.maximum(y0, y1), *_ANY_ROW)
    is_level = rise == 0
    slope, start, height = ((x1 - x0) / (rise + is_level)).take(edge), x0.take(edge) + row, y0.take(edge)
    enters, leaves = start + (bottom - height) * slope, start + (top - height + is_level.take(edge)) * slope
    begun, ended = np.sort(np.minimum(enters, leaves)), np.sort(np.maximum(enters, leaves))
    crossings = np.sort(enters[row > low.take(edge)])

    is_inside, in_doubt = np.zeros((2, len(zone)), dtype=bool)
    for first in range(0, len(zone), _CHUNK_BOXES):
        chunk = slice(first, first + _CHUNK_BOXES)
        left, lower, right, upper = _in_bands(boxes[:, chunk], scales.take(zone[chunk], axis=1))
        box, band, _, _ = split_at_integers(lower, upper, *_ANY_ROW)
        meets = begun.searchsorted(band + right.take(box), "right") > ended.searchsorted(band + left.take(box))
        in_doubt[chunk][box[meets]] = True
        # A box is inside if the rings cross its band's lower border an odd number of times to its left.
        is_inside[chunk] = crossings.searchsorted(np.floor(lower) + left) & 1
    return is_inside & ~in_doubt, in_doubt


def _in_bands(corners: FloatArray, scales: FloatArray) -> FloatArray:
    """Turn rows of x, y, x, y into shares of the way along a band, and into bands counted over all the zones."""
    west, across, south, upward, below, bands = scales
    placed = np.empty_like(corners)
    placed[::2] = ((corners[::2] - west) * across + 0.25).clip(0.1, 0.9)
    placed[1::2] = np.minimum(np.maximum((corners[1::2] - south) * upward + 0.25, 0.1), bands - 0.1) + below
    return placed
