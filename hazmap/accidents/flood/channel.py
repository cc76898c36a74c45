"""The river's normal level, found on the terrain beside a line that may be drawn roughly."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.geo.grid import Grid, Values, interpolate
from hazmap.geo.river import RiverLine
from hazmap.inputs.errors import refuse
from hazmap.models.dam_break.wave import Wave
from hazmap.text.notices import Notice, warn

SEARCH_M = 250.0
"""The channel is the lowest ground this near the line or, if the ground still falls there, the foot of that slope."""
_FARTHEST_DESCENT_M = 1000.0
_MOST_SECTIONS, _MOST_STEPS = 5000, 200
# A line that starts on the dam's crest must not take that for the river: over so long a stretch the level falls
# at no more than this many times the given slope.
_DAM_BODY_M, _STEEPEST_BELOW_DAM = 500.0, 2.0
_UPHILL_M, _OFF_CHANNEL_M, _OFF_CHANNEL_SHARE, _SLOPE_RATIO = 5.0, 3.0, 0.2, 3.0


@dataclass(frozen=True, eq=False)
class Channel:
    along_m: FloatArray
    level_m: FloatArray
    lowest: tuple[FloatArray, FloatArray]
    """East and north of each section's lowest point."""
    notices: tuple[Notice, ...]


def find_channel(river: RiverLine, wave: Wave, grid: Grid, ground: Values) -> Channel:
    along = np.linspace(0, river.length_m, min(int(river.length_m / grid.cell_m) + 2, _MOST_SECTIONS))
    step = max(grid.cell_m / 2, _FARTHEST_DESCENT_M / _MOST_STEPS)
    steps = max(int(_FARTHEST_DESCENT_M / step), 2)
    across = np.arange(-steps, steps + 1) * step
    (east, north), (to_east, to_north) = river.at(along), river.heading(along, SEARCH_M / 2)
    east, north = east[:, None] + np.outer(to_north, across), north[:, None] - np.outer(to_east, across)
    sections = np.nan_to_num(interpolate(ground, *grid.position(east, north)), nan=np.inf)
    lowest = np.arange(len(along)), _foot(sections, np.abs(across) <= max(SEARCH_M, 2 * step))
    if (known := np.isfinite(sections[lowest])).sum() < 2:
        raise refuse("river_off_terrain")
    along, heights = along[known], sections[lowest][known]
    fifth = max(len(along) // 5, 1)
    if (rise := float(np.median(heights[-fifth:]) - np.median(heights[:fifth]))) > _UPHILL_M:
        raise refuse("river_runs_uphill", rise=round(rise))
    level = _falling_fit(heights)
    off_channel = float(np.mean(np.abs(heights - level) > _OFF_CHANNEL_M))
    body = min(_DAM_BODY_M, river.length_m / 2)
    ceiling = np.interp(body, along, level) + _STEEPEST_BELOW_DAM * wave.slope * (body - along)
    level = np.where(along < body, np.minimum(level, ceiling), level)
    notices = _doubts(along, level, off_channel, wave)
    return Channel(along, level, (east[lowest][known], north[lowest][known]), tuple(notices))


def _foot(sections: FloatArray, searched: BoolArray) -> IntArray:
    """Return the place of each section's lowest point."""
    rows, last = np.arange(len(sections)), sections.shape[1] - 1
    place = np.where(searched, sections, np.inf).argmin(axis=1)
    found = np.isfinite(sections[rows, place]) & searched[place]
    sections[~found] = np.inf
    for side in (-1, 1):
        while (lower := sections[rows, (place + side).clip(0, last)] < sections[rows, place]).any():
            place += side * lower
    return np.asarray(place)


def _falling_fit(heights: FloatArray) -> FloatArray:
    """Fit a level that never rises, by least absolute deviations: a bridge, a pit or a cut-off bend does not move it.

    >>> _falling_fit(np.array([8, 8, 30, 8, 8, 7, 7, -20, 7, 7.0])).round().tolist()
    [8.0, 8.0, 8.0, 8.0, 8.0, 7.0, 7.0, 7.0, 7.0, 7.0]
    """
    weights = np.ones(len(heights))
    for _ in range(40):
        level: FloatArray = isotonic_regression(heights, weights=weights, increasing=False).x
        weights = 1 / np.maximum(np.abs(heights - level), 0.05)
    return level


def _doubts(along: FloatArray, level: FloatArray, off_channel: float, wave: Wave) -> list[Notice]:
    notices = []
    if off_channel > _OFF_CHANNEL_SHARE:
        notices.append(warn("doubtful_river.off_channel", percent=round(100 * off_channel), height=_OFF_CHANNEL_M))
    drops = level - np.interp(along + _DAM_BODY_M, along, level)
    if drops.max() > wave.head_m / 2:
        notices.append(warn("doubtful_river.step", drop=round(drops.max()), km=round(along[drops.argmax()] / 1000, 1)))
    slope = float((level[0] - level[-1]) / (along[-1] - along[0]))
    if not wave.slope / _SLOPE_RATIO <= slope <= wave.slope * _SLOPE_RATIO:
        notices.append(warn("doubtful_river.slope", found=round(slope, 6), given=wave.slope))
    return notices
