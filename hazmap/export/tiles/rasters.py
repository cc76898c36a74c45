"""Rasters as tiles: population, pictures and risk. What is sampled here is for the eye, never for counting."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageColor
from scipy.ndimage import map_coordinates

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.export.population_classes import DENSITY
from hazmap.export.tiles.grid import PIXELS, Tile, as_png, blank
from hazmap.export.web_map import colours
from hazmap.exposure.raster_people import RasterPeople
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84, convert
from hazmap.geo.warp import fit_warp
from hazmap.layers.raster.geotiff import Raster, Window
from hazmap.layers.raster.mbtiles import TileImage
from hazmap.layers.raster.pictures import read_colours

RISK_OPACITY = 0.4
_LARGEST_READ = 1024
_WARP_TOLERANCE_CELLS = 0.01
_AREA_SAMPLES = 32
# Six nodes determine a polynomial of degree five, the highest degree of a fitted warp.
_NODES = np.linspace(0, PIXELS, 6)
_FAINTEST_RISK = 1e-10
# A level stored as float32 may fall just short of itself.
_ROUND_OFF = 1e-6


@dataclass(frozen=True)
class _Samples:
    """Where a square lattice over a tile falls on a raster, and the part of the raster to read for it."""

    column: FloatArray
    row: FloatArray
    inside: BoolArray
    window: Window
    shape: tuple[int, int]

    def places(self) -> tuple[FloatArray, FloatArray]:
        """Return fractional rows and columns, in what was read, of the samples on the raster."""
        left, top, right, bottom = self.window
        down = (self.row[self.inside] - top) * (self.shape[0] / (bottom - top))
        return down, (self.column[self.inside] - left) * (self.shape[1] / (right - left))

    def nearest(self, values: np.ndarray) -> np.ndarray:
        down, right = (
            np.minimum(axis.astype(np.intp), n - 1) for axis, n in zip(self.places(), self.shape, strict=True)
        )
        picked = np.zeros(self.inside.shape + values.shape[2:], dtype=values.dtype)
        picked[self.inside] = values[down, right]
        return picked


def population_tile(layer: RasterPeople, tile: Tile) -> TileImage:
    if (samples := _sample(layer.raster, tile)) is None:
        return blank()
    values = layer.raster.read(samples.window, samples.shape)
    if not layer.blocks.per_km2:
        values = values / _cell_areas_km2(layer, samples)
    return _coloured(samples.nearest(DENSITY.classes(values)), colours.POPULATION, 1)


def picture_tile(raster: Raster, tile: Tile) -> TileImage:
    if (samples := _sample(raster, tile)) is None:
        return blank()
    return as_png(Image.fromarray(samples.nearest(read_colours(raster, samples.window, samples.shape))))


def risk_tile(raster: Raster, tile: Tile) -> TileImage:
    """Draw a tile of risk. Each decade gets the colour of the isoline at its lower bound."""
    if (samples := _sample(raster, tile)) is None:
        return blank()
    # Risk falls off by decades, so it is interpolated as a logarithm.
    decades = np.log10(np.fmax(raster.read(samples.window, samples.shape), _FAINTEST_RISK))
    smooth = map_coordinates(decades, np.array(samples.places()) - 0.5, order=1, mode="nearest")
    levels = sorted(colours.ISOLINES)
    classes = np.zeros(samples.inside.shape, dtype=np.intp)
    classes[samples.inside] = np.searchsorted(np.log10(levels) - _ROUND_OFF, smooth)
    return _coloured(classes, [colours.ISOLINES[level] for level in levels], RISK_OPACITY)


def _sample(raster: Raster, tile: Tile) -> _Samples | None:
    middle_x = float(raster.map_xy(np.array(raster.width / 2), np.array(raster.height / 2))[0])

    def exact(right: FloatArray, down: FloatArray) -> tuple[FloatArray, FloatArray]:
        x, y = convert(*tile.lonlat(right, down), WGS84, raster.crs)
        return raster.cell_xy(unwrap(x, middle_x) if raster.crs.is_geographic else x, y)

    fitted = fit_warp(exact, (PIXELS / 2, PIXELS / 2), PIXELS / 2, _WARP_TOLERANCE_CELLS)
    # Four samples per pixel smooth the edges. Without a fitted warp each sample is costly, so one is taken.
    side = 2 * PIXELS if fitted else PIXELS
    steps = (np.arange(side) + 0.5) * (PIXELS / side)
    if fitted:
        column, row = (_spread(axis, steps) for axis in fitted(*np.meshgrid(_NODES, _NODES)))
    else:
        column, row = exact(*np.meshgrid(steps, steps))
    inside = (column >= 0) & (column < raster.width) & (row >= 0) & (row < raster.height)
    if not inside.any():
        return None
    columns, rows = column[inside], row[inside]
    # Read one extra cell on each side, so that neighbouring tiles interpolate to the same values.
    left, top = max(int(columns.min()) - 1, 0), max(int(rows.min()) - 1, 0)
    right, bottom = min(int(columns.max()) + 2, raster.width), min(int(rows.max()) + 2, raster.height)
    shape = min(bottom - top, _LARGEST_READ), min(right - left, _LARGEST_READ)
    return _Samples(column, row, inside, Window(left, top, right, bottom), shape)


def _spread(at_nodes: FloatArray, steps: FloatArray) -> FloatArray:
    """Carry a polynomial from the nodes to the whole lattice, by two products of small matrices."""
    weights = np.vander(steps / PIXELS, len(_NODES)) @ np.linalg.inv(np.vander(_NODES / PIXELS))
    return np.asarray(np.einsum("ik,jk->ij", np.einsum("ij,jk->ik", weights, at_nodes), weights))


def _cell_areas_km2(layer: RasterPeople, samples: _Samples) -> FloatArray:
    """Measure a few cells of the window and stretch them over it; NaN off the globe."""
    left, top, right, bottom = samples.window
    steps = (np.arange(_AREA_SAMPLES) + 0.5) / _AREA_SAMPLES
    areas = layer.blocks.cell_area_km2(*np.meshgrid(left + (right - left) * steps, top + (bottom - top) * steps))
    areas = np.where(areas > 0, areas, areas.max() or np.nan).astype(np.float32)
    return np.asarray(Image.fromarray(areas).resize(samples.shape[::-1], Image.Resampling.BILINEAR), dtype=np.float64)


def _coloured(classes: IntArray, scale: Sequence[str], opacity: float) -> TileImage:
    """Class 0 is left clear."""
    palette = [(0, 0, 0, 0), *((*ImageColor.getrgb(colour), round(255 * opacity)) for colour in scale)]
    return as_png(Image.fromarray(np.array(palette, dtype=np.uint8).take(classes, axis=0)))
