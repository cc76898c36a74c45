"""The exact area that many small polygons share with a few large ones, without building the shapes they share.

A polygon is a signed sum of the trapezoids under its edges. So the area common to two of them is −½ Σ ± ∫ |y₁ − y₂| dx
over the pairs of edges that share some x. No step decides which side of a line a point is on, so touching or
coincident edges need no care.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hazmap.arrays import FloatArray, IntArray, enumerate_runs, sum_by
from hazmap.geo.polygons import Edges, Shapes, ring_edges, ring_vertices

_CHUNK_EDGES = 200_000
# Few enough for the working arrays to stay in the processor's cache.
_CHUNK_PAIRS = 8192
# The terms cancel to about this share of their size.
_ROUND_OFF = 1e-13


class Outlines:
    """The edges of valid polygons, turned so that the inside is on their left, and grouped by polygon."""

    def __init__(self, polygons: Shapes) -> None:
        vertices, ring, polygon = ring_vertices(polygons)
        (x0, y0, x1, y1), edge_ring, sign = ring_edges(vertices[:, 0], vertices[:, 1], ring, polygon)
        kept = sign[edge_ring] > 0
        self.edges = Edges(*(np.where(kept, a, b) for a, b in ((x0, x1), (y0, y1), (x1, x0), (y1, y0))))
        self.starts = np.searchsorted(polygon[edge_ring], np.arange(len(polygons) + 1))

    def sizes(self, polygons: IntArray) -> IntArray:
        return self.starts[polygons + 1] - self.starts[polygons]


class _Spans(NamedTuple):
    """Edges that are not upright, from left to right, sorted by `first`."""

    owner: IntArray
    left: FloatArray
    right: FloatArray
    left_y: FloatArray
    slope: FloatArray
    sign: FloatArray
    first: FloatArray
    last: FloatArray
    """`left` and `right`, each zone's moved to a stretch of its own so that one search serves them all."""


def shared_areas(zones: Outlines, zone: IntArray, parts: Outlines, part: IntArray) -> tuple[FloatArray, FloatArray]:
    """Return the area common to each pair of a zone and a part, and a bound on its round-off.

    >>> import shapely
    >>> squares = Outlines(shapely.box([0, 1], [0, 1], [2, 4], [2, 4]))
    >>> shared_areas(squares, np.array([0, 1]), squares, np.array([1, 1]))[0].tolist()
    [1.0, 9.0]
    """
    areas, noise = np.zeros((2, len(zone)))
    if not len(zone):
        return areas, noise
    used, lane = np.unique(zone, return_inverse=True)
    window = float(zones.edges.x0.min()), float(zones.edges.x0.max())
    large = _spans(zones, used, np.arange(len(used)), window)
    for chunk in _chunks(parts.sizes(part), _CHUNK_EDGES):
        small = _spans(parts, part[chunk], lane[chunk], window)
        for one, other in _pairs(small, large):
            terms, owner = _between(small, one, large, other), small.owner[one]
            areas[chunk] -= sum_by(owner, terms * small.sign[one] * large.sign[other], len(part[chunk])) / 2
            noise[chunk] += sum_by(owner, terms, len(part[chunk])) * _ROUND_OFF
    return areas, noise


def _spans(outlines: Outlines, polygons: IntArray, lane: IntArray, window: tuple[float, float]) -> _Spans:
    owner, place = enumerate_runs(outlines.sizes(polygons))
    edge = outlines.starts[polygons][owner] + place
    x0, x1 = outlines.edges.x0[edge], outlines.edges.x1[edge]
    west, east = window
    first, last = np.maximum(np.minimum(x0, x1), west), np.minimum(np.maximum(x0, x1), east)
    wide = np.flatnonzero(first < last)
    shift = lane[owner] * (2 * (east - west) + 1)
    first, last = first + shift, last + shift
    # Edges come in sorted runs, which the stable sort makes use of.
    order = wide.take(first.take(wide).argsort(kind="stable"))
    edge = edge.take(order)
    x0, y0, x1, y1 = (axis.take(edge) for axis in outlines.edges)
    run = x1 - x0
    return _Spans(
        owner.take(order),
        np.minimum(x0, x1),
        np.maximum(x0, x1),
        np.where(run > 0, y0, y1),
        (y1 - y0) / run,
        np.sign(run),
        first.take(order),
        last.take(order),
    )


def _pairs(small: _Spans, large: _Spans) -> Iterator[tuple[IntArray, IntArray]]:
    """Yield each pair of spans that meet, once: one of the two begins within the other."""
    yield from _ranges(np.searchsorted(large.first, small.first), np.searchsorted(large.first, small.last, "right"))
    begun, ended = (np.searchsorted(small.first, end, "right") for end in (large.first, large.last))
    yield from ((one, other) for other, one in _ranges(begun, ended))


def _ranges(starts: IntArray, ends: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
    for chunk in _chunks(ends - starts, _CHUNK_PAIRS):
        run, place = enumerate_runs(ends[chunk] - starts[chunk])
        yield run + chunk.start, starts[chunk][run] + place


def _chunks(sizes: IntArray, most: int) -> Iterator[slice]:
    """Cut a list into slices whose sizes add up to about `most`."""
    totals, start = np.cumsum(sizes), 0
    while start < len(sizes):
        end = int(np.searchsorted(totals, totals[start] + most, "right"))
        yield slice(start, end)
        start = end


def _between(small: _Spans, one: IntArray, large: _Spans, other: IntArray) -> FloatArray:
    """Return the area between two edges, over the x that they share."""
    x1, x2, slope1, slope2 = small.left[one], large.left[other], small.slope[one], large.slope[other]
    left = np.maximum(x1, x2)
    width = np.maximum(np.minimum(small.right[one], large.right[other]) - left, 0)
    # Differences come first, lest coordinates far from the origin cost digits.
    gap = (small.left_y[one] - large.left_y[other]) + slope1 * (left - x1) - slope2 * (left - x2)
    far_gap = gap + (slope1 - slope2) * width
    total = np.abs(gap) + np.abs(far_gap)
    # Edges that cross enclose two triangles, and not a trapezoid.
    return np.asarray(width * (total / 2 + np.minimum(gap * far_gap, 0) / (total + 1e-300)))
