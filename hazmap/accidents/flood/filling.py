"""Filling the valley: each cell takes the crest's level at its nearest point of the river, if water can get to it."""

import math

import numpy as np
from scipy import ndimage

from hazmap.accidents.flood.channel import SEARCH_M, Channel, find_channel
from hazmap.accidents.flood.detours import entries_m, reservoir
from hazmap.accidents.flood.inundation import Inundation
from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.grid import Grid, Values
from hazmap.geo.river import RiverLine
from hazmap.inputs.errors import refuse
from hazmap.layers.raster.terrain import Terrain
from hazmap.models.dam_break.wave import Wave
from hazmap.text.notices import Notice, warn

# The window round the river widens until it holds the flood.
_MARGINS_M = (2000.0, 6000.0, 18_000.0)
_MOST_CELLS = 12_000_000
_LATTICE = 65
_NEIGHBOURS = np.ones((3, 3), dtype=bool)
_NOTICEABLE_KM2 = 0.05
_JUST_DRY_M = -1e-3
_TOO_DEEP, _TOO_DEEP_SHARE, _FEWEST_CELLS_ACROSS = 1.5, 0.1, 4


def inundate(terrain: Terrain, river: RiverLine, wave: Wave) -> Inundation:
    east, north = river.at(np.linspace(0, river.length_m, 2001))
    if not (covered := terrain.covers(east, north)).any():
        raise refuse("river_off_terrain")
    east, north = east[covered], north[covered]
    native_m = terrain.cell_m(east[0], north[0])
    for margin in _MARGINS_M:
        grid = _window(terrain, east, north, max(margin, 4 * native_m), native_m)
        ground = terrain.heights(grid)
        channel = find_channel(river, wave, grid, ground)
        along, offset = _nearest_on_river(river, grid)
        sheet, is_reservoir = reservoir(ground, along < 0, channel, grid, wave.head_m)
        depth = _depths(wave, channel, ground, along)
        lake, sheet_km2 = sheet & is_reservoir, float((depth[sheet] > 0).sum()) * grid.cell_m**2 / 1e6
        along[lake], depth[lake] = -1, np.nan
        on_river = (along >= 0) & (along <= river.length_m)
        # Water bodies are often left blank, and a blank channel must not part the banks.
        blank = np.isnan(ground) & on_river & (offset < SEARCH_M)
        wet = _connected(depth > 0, blank, channel, grid)
        # Water that backs up a side valley stands no higher than at its mouth.
        np.maximum(along, entries_m(wet | blank, channel, grid), out=along, where=on_river)
        depth = _depths(wave, channel, ground, along)
        wet = _connected(depth > 0, blank, channel, grid)
        if not (at_border := bool(wet[[0, -1]].any() or wet[:, [0, -1]].any())):
            break
    if not wet.any():
        raise refuse("river_off_terrain")
    depth[~wet] = np.minimum(depth[~wet], _JUST_DRY_M)
    shore = ndimage.binary_dilation(wet, _NEIGHBOURS) & ~wet
    cut = at_border or bool((shore & on_river & np.isnan(depth)).any())
    cut |= bool(channel.along_m[0] > 0 or channel.along_m[-1] < river.length_m)
    notices = list(channel.notices)
    if sheet_km2 >= _NOTICEABLE_KM2:
        notices.append(warn(f"doubtful_river.{'reservoir' if is_reservoir else 'low_sheet'}", area=round(sheet_km2, 2)))
    if cut:
        notices.append(warn("flood_cut.window", km=margin / 1000) if at_border else warn("flood_cut.terrain"))
    if (shore & (along > river.length_m)).any():
        notices.append(warn("flood_cut.river_end", km=round(river.length_m / 1000, 1)))
    notices += _doubts(wave, grid, native_m, depth[wet], along[wet].astype(np.float64))
    # All of a cut flood's window is kept, to tell the dry ground from the unknown.
    box = ndimage.find_objects((wet | shore | lake | cut).view(np.int8))[0]
    return Inundation(
        grid.part(*box), depth[box].copy(), along[box].copy(), wave, float(offset[wet].max()), cut, tuple(notices)
    )


def _window(terrain: Terrain, east: FloatArray, north: FloatArray, margin: float, native_m: float) -> Grid:
    """Cover the ground within a margin of some points, but little beyond the terrain's edge."""
    x, y = (np.linspace(axis.min() - margin, axis.max() + margin, _LATTICE) for axis in (east, north))
    lattice = np.meshgrid(x, y)
    covered = terrain.covers(*lattice)
    limits = []
    for steps, nodes, own in zip((x, y), lattice, (east, north), strict=True):
        seen, slack = np.append(nodes[covered], own), 2 * max(steps[1] - steps[0], native_m)
        limits.append((max(seen.min() - slack, steps[0]), min(seen.max() + slack, steps[-1])))
    (west, right), (south, top) = limits
    cell = max(native_m, math.sqrt((right - west) * (top - south) / _MOST_CELLS))
    return Grid(float(west), float(top), cell, math.ceil((top - south) / cell), math.ceil((right - west) / cell))


def _nearest_on_river(river: RiverLine, grid: Grid) -> tuple[Values, Values]:
    """Return each cell's distance down the river, which runs on past its ends, and its distance from it."""
    marks = np.linspace(0, river.length_m, int(2 * river.length_m / grid.cell_m) + 2)
    row, column, inside = grid.cells(*river.at(marks))
    stations = np.full(grid.shape, np.nan, dtype=np.float32)
    stations[row[inside], column[inside]] = marks[inside]
    nearest = ndimage.distance_transform_edt(np.isnan(stations), return_distances=False, return_indices=True)
    along, offset = np.empty_like(stations), np.empty_like(stations)
    headings = river.heading(marks, grid.cell_m / 2)
    for tile, east, north in grid.tiles():
        first = np.rint(stations[nearest[0][tile], nearest[1][tile]] / marks[1]).astype(np.intp)
        x, y = river.at(marks[first])
        # The line is a staircase of cells, so the nearest one is slid along it to the foot of the perpendicular.
        slid = marks[first] + (east - x) * headings[0][first] + (north - y) * headings[1][first]
        new_x, new_y = river.at(slid)
        before, after = np.hypot(east - x, north - y), np.hypot(east - new_x, north - new_y)
        along[tile], offset[tile] = np.where(after <= before + 0.01, slid, marks[first]), np.minimum(before, after)
    return along, offset


def _depths(wave: Wave, channel: Channel, ground: Values, along: Values) -> Values:
    """Return the crest's level less the ground's: NaN behind the dam, beyond the river's end and without terrain."""
    crest = channel.level_m + wave.height_m(channel.along_m)
    depth = np.empty_like(ground)
    for rows, own in zip(np.array_split(depth, 16), np.array_split(along, 16), strict=True):
        rows[:] = np.interp(own, channel.along_m, crest, left=np.nan, right=np.nan)
    depth -= ground
    return depth


def _connected(under_water: BoolArray, blank: BoolArray, channel: Channel, grid: Grid) -> BoolArray:
    labels, count = ndimage.label(under_water | blank, _NEIGHBOURS)
    row, column, _ = grid.cells(*channel.lowest)
    reached = np.zeros(count + 1, dtype=bool)
    reached[labels[row, column]] = True
    return np.asarray(reached[labels] & under_water)


def _doubts(wave: Wave, grid: Grid, native_m: float, depth: Values, along: FloatArray) -> list[Notice]:
    notices = []
    if grid.cell_m > 1.5 * native_m:
        notices.append(warn("coarse_terrain.thinned", cell=round(grid.cell_m, 1), native=round(native_m, 1)))
    if len(depth) * grid.cell_m < _FEWEST_CELLS_ACROSS * np.ptp(along):
        notices.append(warn("coarse_terrain.narrow", cell=round(grid.cell_m)))
    every = len(depth) // 100_000 + 1
    if (share := np.mean(depth[::every] > _TOO_DEEP * wave.height_m(along[::every]))) > _TOO_DEEP_SHARE:
        notices.append(warn("doubtful_river.lower_ground", percent=round(100 * share)))
    return notices
