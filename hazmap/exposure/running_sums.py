"""The sum of a raster inside a polygon, found by walking along the polygon's edge.

With F(x, y) the sum of a row's cells to the left of x, Green's theorem makes the sum inside a ring equal to ∮ F dy.
Each row's piece of an edge adds its rise times F at its middle. That is exact within a cell, where F is linear, and
a term for each border at which F bends makes it exact everywhere.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hazmap.arrays import FloatArray, IntArray, enumerate_runs, sum_by
from hazmap.geo.polygons import Edges

# Pieces handled at once: few enough for the working arrays to stay in the processor's cache.
_CHUNK_PIECES = 32_000


class _Lines(NamedTuple):
    """Edges within a window's rows: each is at `x` where y is `low`, and moves by `slope` per row until `high`."""

    x: FloatArray
    slope: FloatArray
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True)
class RunningSums:
    """F at every cell border of a window, with one more column on each side that stands for all beyond it."""

    tables: tuple[np.ndarray, ...]
    left: int
    top: int

    @classmethod
    def of(cls, left: int, top: int, *layers: np.ndarray) -> "RunningSums":
        """Sum each layer along its rows. A boolean one is held in 16 bits, so windows stay under 32,768 cells wide."""
        tables = []
        for cells in layers:
            table = np.zeros((cells.shape[0], cells.shape[1] + 3), np.int16 if cells.dtype == bool else np.float64)
            np.cumsum(cells, axis=1, out=table[:, 2:-1])
            table[:, -1] = table[:, -2]
            tables.append(table)
        return cls(tuple(tables), left, top)

    def first_only(self) -> "RunningSums":
        return RunningSums(self.tables[:1], self.left, self.top)

    def along(self, edges: Edges) -> FloatArray:
        """Return ∫ F dy for each table and edge. Over a closed ring they add up to the part inside the window."""
        height, width = self.tables[0].shape[0], self.tables[0].shape[1] - 3
        tops = np.minimum(edges.y0, edges.y1)
        active = np.flatnonzero((edges.y0 != edges.y1) & (tops < self.top + height))
        # Taken from the top down, the edges of all shapes meet the same rows while those are in the cache.
        active = active.take((tops.take(active) - self.top).clip(0, height).astype(np.int16).argsort(kind="stable"))
        sizes = np.minimum(np.abs(edges.x1 - edges.x0), width) + np.minimum(np.abs(edges.y1 - edges.y0), height)
        pieces = (sizes.take(active) + 1).cumsum()
        cuts = np.searchsorted(pieces, np.arange(_CHUNK_PIECES, pieces[-1] if len(pieces) else 0, _CHUNK_PIECES))
        integrals = np.zeros((len(self.tables), len(edges.x0)))
        for start, end in pairwise(np.unique([0, *cuts, len(active)])):
            chunk = active[start:end]
            x0, y0, x1, y1 = (axis.take(chunk) for axis in edges)
            rise = y1 - y0
            slope = (x1 - x0) / rise
            low, high = ((pick(y0, y1) - self.top).clip(0.0, float(height)) for pick in (np.minimum, np.maximum))
            lines = _Lines((x0 - self.left) + (low - (y0 - self.top)) * slope, slope, low, high)
            integrals[:, chunk] = np.sign(rise) * (self._at_middles(lines) + self._at_bends(lines))
        return integrals

    def _at_middles(self, lines: _Lines) -> FloatArray:
        height, stride = self.tables[0].shape
        line, row, start, end = split_at_integers(lines.low, lines.high, 0, height - 1)
        # `take` is a third faster than indexing, and these are the innermost loops of counting.
        x = ((start + end) * 0.5 - lines.low.take(line)) * lines.slope.take(line) + (lines.x + 1).take(line)
        column = x.clip(0.0, stride - 2.0, out=x).astype(np.intp)
        index, into_cell, rise = row * stride + column, x - column, end - start
        sums = []
        for table in self.tables:
            before, after = table.take(index), table.ravel()[1:].take(index)
            sums.append(sum_by(line, rise * (before + into_cell * (after - before)), len(lines.x)))
        return np.array(sums)

    def _at_bends(self, lines: _Lines) -> FloatArray:
        """Where F's gradient steps by Δ at a height d from the piece's nearer end, the middle misses Δ·|slope|·d²/2."""
        height, stride = self.tables[0].shape
        half = (lines.high - lines.low) * 0.5
        far = lines.x + 2 * half * lines.slope
        first, last = (np.ceil(pick(lines.x, far).clip(0.0, stride - 2.0)) for pick in (np.minimum, np.maximum))
        line, place = enumerate_runs((last - first).astype(np.intp))
        border = place + first.take(line)
        down = (border - lines.x.take(line)) / lines.slope.take(line)
        y, half = down + lines.low.take(line), half.take(line)
        row = np.minimum(np.floor(y), height - 1.0)
        nearer = np.minimum(0.5 - np.abs(y - row - 0.5), half - np.abs(down - half))
        index, squares = (row * stride + border).astype(np.intp), nearer * nearer
        sums = []
        for table in self.tables:
            before, at, after = (table.ravel()[shift:].take(index) for shift in range(3))
            sums.append(sum_by(line, squares * ((after - at) - (at - before)), len(lines.x)))
        return np.array(sums) * (np.abs(lines.slope) * 0.5)


def split_at_integers(
    low: FloatArray, high: FloatArray, first_cell: int, last_cell: int
) -> tuple[IntArray, IntArray, FloatArray, FloatArray]:
    """Cut intervals at whole numbers; return each piece's interval, cell, start and end. The end cells are unbounded.

    >>> [part.tolist() for part in split_at_integers(np.array([0.5]), np.array([9.0]), 0, 2)]
    [[0, 0, 0], [0, 1, 2], [0.5, 1.0, 2.0], [1.0, 2.0, 9.0]]
    """
    first, last = (np.floor(x.clip(float(first_cell), float(last_cell))).astype(np.intp) for x in (low, high))
    counts = last - first + 1
    ends = counts.cumsum()
    starts = ends - counts
    interval = np.arange(len(counts)).repeat(counts)
    cell = np.arange(len(interval)) + (first - starts).take(interval)
    start = cell.astype(np.float64)
    end = start + 1
    start[starts], end[ends - 1] = low, high
    return interval, cell, start, end
