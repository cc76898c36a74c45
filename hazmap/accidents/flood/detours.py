"""Ground that the nearest point of the river does not flood: side valleys behind a ridge, and the reservoir."""

import math

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from hazmap.accidents.flood.channel import Channel
from hazmap.arrays import BoolArray
from hazmap.geo.grid import Grid, Values

_MOST_BLOCKS = 1_000_000
# A way through cells is up to 8 % longer than the straight one, with nothing in it.
_DETOUR, _DETOUR_BLOCKS = 1.15, 3
_NEAR_DAM_M, _FLAT_M, _LEAST_SHARE_OF_HEAD = 600.0, 0.02, 0.25


def entries_m(wet: BoolArray, channel: Channel, grid: Grid) -> Values:
    """For water that comes round an obstacle, return how far down the river it leaves the channel; elsewhere -inf."""
    side = math.ceil(math.sqrt(wet.size / _MOST_BLOCKS))
    padded = np.pad(wet, [(0, -size % side) for size in wet.shape])
    blocks = np.asarray(padded.reshape(len(padded) // side, side, -1, side).any(axis=(1, 3)))
    row, column, _ = grid.cells(*channel.lowest)
    starts = np.full(blocks.shape, np.nan)
    starts[row // side, column // side] = channel.along_m
    entries = np.full(blocks.shape, -np.inf, dtype=np.float32)
    if len(sources := np.flatnonzero(~np.isnan(starts[blocks]))):
        way, _, source = dijkstra(_links(blocks), False, sources, return_predecessors=True, min_only=True)
        straight = ndimage.distance_transform_edt(np.isnan(starts))[blocks]
        hidden = np.isfinite(way) & (way > _DETOUR * straight + _DETOUR_BLOCKS)
        entries[blocks] = np.where(hidden, starts[blocks][source.clip(0)], -np.inf)
    # The shore takes the same, since it is found between a wet cell and a dry one.
    with_shore = ndimage.maximum_filter(entries, 3)
    return np.asarray(with_shore.repeat(side, axis=0).repeat(side, axis=1)[: grid.height, : grid.width])


def _links(cells: BoolArray) -> sparse.csr_matrix:
    """Join each cell to its eight neighbours."""
    count = int(cells.sum())
    numbers = np.full(np.add(cells.shape, 2), -1, dtype=np.int32)
    numbers[1:-1, 1:-1][cells] = np.arange(count)
    row, column = np.nonzero(numbers >= 0)
    steps = np.array([(0, 1), (1, -1), (1, 0), (1, 1)])
    others = np.array([numbers[row + down, column + right] for down, right in steps])
    step, own = np.nonzero(others >= 0)
    return sparse.csr_matrix((np.hypot(*steps.T)[step], (own, others[step, own])), shape=(count, count))


def reservoir(
    ground: Values, behind_dam: BoolArray, channel: Channel, grid: Grid, head_m: float
) -> tuple[BoolArray, bool]:
    """Find a level sheet just behind the dam, whose arms may reach far downstream.

    Also tell whether it stands well above the river. One that does not may as well be the flood plain.
    """
    (row,), (column,), _ = grid.cells(np.zeros(1), np.zeros(1))
    reach = max(round(_NEAR_DAM_M / grid.cell_m), 3)
    near = np.s_[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1]
    heights = np.nan_to_num(ground[near], nan=-1e4)
    flat = behind_dam[near] & ~np.isnan(ground[near])
    flat &= ndimage.maximum_filter(heights, 3) - ndimage.minimum_filter(heights, 3) < _FLAT_M
    raised = flat & (
        heights > np.interp(2 * _NEAR_DAM_M, channel.along_m, channel.level_m) + _LEAST_SHARE_OF_HEAD * head_m
    )
    flat = raised if raised.any() else flat
    if not flat.any():
        return np.zeros(grid.shape, dtype=bool), False
    level = np.quantile(heights[flat], 0.5, method="lower")
    # Eroded first, so that a mere contour at the same height is no part of it.
    sheets, _ = ndimage.label(ndimage.binary_erosion(np.abs(ground - level) < _FLAT_M))
    own = np.setdiff1d(sheets[near][flat], 0)
    return np.asarray(ndimage.binary_dilation(np.isin(sheets, own), np.ones((3, 3)), iterations=2)), bool(raised.any())
