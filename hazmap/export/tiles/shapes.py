"""Vector layers as tiles. A layer is flattened to plain arrays once, so drawing needs neither GEOS nor PROJ."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image
from pyproj import CRS

from hazmap.arrays import FloatArray, IntArray, enumerate_runs
from hazmap.export.tiles.grid import PIXELS, Tile, as_png, blank, to_world
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84, convert, with_short_edges
from hazmap.geo.polygons import Shapes, single_parts
from hazmap.layers.raster.mbtiles import TileImage

Colour = tuple[float, float, float]

_POINT, _LINE, _POLYGON = 0, 1, 2
_SPECK_PX = 1.5
_MARGIN_PX = 6
# Agg holds Python's lock while it draws, and overflows on a very long path.
_VERTICES_AT_ONCE = 20_000


@dataclass(frozen=True)
class Style:
    fill: Colour
    edge: Colour
    opacity: float = 1.0

    @classmethod
    def of(cls, colour: str, edge_shade: float) -> "Style":
        red, green, blue = fill = to_rgb(colour)
        return cls(fill, (red * edge_shade, green * edge_shade, blue * edge_shade))


class Drawing:
    """Single points, lines and polygons, each in the style of its class. Higher classes lie on top."""

    def __init__(self, parts: Shapes, crs: CRS, classes: IntArray, styles: Sequence[Style]) -> None:
        self._styles = styles
        self._classes = classes
        self._dimensions = shapely.get_dimensions(parts)
        # Agg fills by winding, so holes must run against their outer rings.
        parts = shapely.orient_polygons(with_short_edges(parts, crs))
        vertices, owner = shapely.get_coordinates(parts, return_index=True)
        self._counts = np.bincount(owner, minlength=len(parts))
        self._starts = np.cumsum(self._counts) - self._counts
        self._codes = _path_codes(parts, self._starts, len(vertices))
        lon, lat = convert(vertices[:, 0], vertices[:, 1], crs, WGS84)
        with np.errstate(invalid="ignore"):
            self._vertices = to_world(lon if crs.is_geographic else unwrap(lon, lon[self._starts][owner]), lat)
            self._low = np.minimum.reduceat(self._vertices, self._starts)
            self._high = np.maximum.reduceat(self._vertices, self._starts)
            self._sizes = (self._high - self._low).max(axis=1)
        self._turns = [
            0,
            *([-1] if (self._low[:, 0] < 0).any() else []),
            *([1] if (self._high[:, 0] > 1).any() else []),
        ]

    @classmethod
    def plain(cls, shapes: Shapes, crs: CRS, style: Style) -> "Drawing":
        parts = single_parts(shapes)[0]
        return cls(parts, crs, np.zeros(len(parts), dtype=np.intp), [style])

    def tile(self, tile: Tile) -> TileImage:
        canvas = None
        for turn in self._turns:
            corner = np.array([tile.x / 2**tile.z + turn, tile.y / 2**tile.z])
            low, high = corner - _MARGIN_PX / tile.world_pixels, corner + (PIXELS + _MARGIN_PX) / tile.world_pixels
            shown = np.flatnonzero((self._high[:, 0] >= low[0]) & (self._low[:, 0] <= high[0]))
            shown = shown[(self._high[shown, 1] >= low[1]) & (self._low[shown, 1] <= high[1])]
            if len(shown):
                canvas = canvas or _Canvas(tile.z)
                for index, style in enumerate(self._styles):
                    self._draw(canvas, shown[self._classes[shown] == index], style, corner, tile.world_pixels)
        return as_png(canvas.image()) if canvas else blank()

    def _draw(self, canvas: "_Canvas", parts: IntArray, style: Style, corner: FloatArray, scale: float) -> None:
        is_speck = self._sizes[parts] * scale < _SPECK_PX
        for dimension, stroke in ((_POLYGON, canvas.polygons), (_LINE, canvas.lines)):
            large = parts[~is_speck & (self._dimensions[parts] == dimension)]
            batch = np.cumsum(self._counts[large]) // _VERTICES_AT_ONCE
            for some in np.split(large, np.flatnonzero(np.diff(batch)) + 1) if len(large) else ():
                part, place = enumerate_runs(self._counts[some])
                picked = self._starts[some][part] + place
                stroke(Path((self._vertices[picked] - corner) * scale, self._codes[picked]), style)
        small = parts[is_speck]
        centres = ((self._low[small] + self._high[small]) / 2 - corner) * scale
        is_point = self._dimensions[small] == _POINT
        canvas.specks(centres[~is_point], style)
        canvas.points(centres[is_point], style)


class _Canvas:
    """Draws in pixels from the top left corner."""

    def __init__(self, zoom: int) -> None:
        self._renderer = RendererAgg(PIXELS, PIXELS, 72)
        self._flip = Affine2D().scale(1, -1).translate(0, PIXELS)
        self._nearness = float(np.clip((zoom - 10) / 7, 0, 1))

    def image(self) -> Image.Image:
        return Image.fromarray(np.array(self._renderer.buffer_rgba()))

    def polygons(self, path: Path, style: Style) -> None:
        self._path(path, style, 0, (*style.fill, style.opacity))
        self._path(path, style, 0.5 + 0.4 * self._nearness)

    def lines(self, path: Path, style: Style) -> None:
        self._path(path, style, 0.7 + 1.3 * self._nearness)

    def specks(self, centres: FloatArray, style: Style) -> None:
        """Give a shape too small to draw a dot that can still be seen."""
        self._dots(centres, 0.65, style, style.edge, 0)

    def points(self, centres: FloatArray, style: Style) -> None:
        self._dots(centres, 1.5 + 2.5 * self._nearness, style, style.fill, 0.8)

    def _dots(self, centres: FloatArray, radius: float, style: Style, fill: Colour, edge_width: float) -> None:
        if not len(centres):
            return
        # Draw at most one dot per pixel, so that the cost is bounded by the tile's size.
        border = 2 * _MARGIN_PX
        taken = np.zeros((PIXELS + 2 * border,) * 2, dtype=bool)
        taken[tuple((centres + border).astype(np.intp).T)] = True
        # Agg centres a marker on the pixel whose corner it is given.
        corners, size = Path(np.argwhere(taken) - border), Affine2D().scale(radius)
        pen = self._pen(style, edge_width)
        self._renderer.draw_markers(pen, Path.unit_circle(), size, corners, self._flip, fill)

    def _path(
        self, path: Path, style: Style, width: float, fill: tuple[float, float, float, float] | None = None
    ) -> None:
        self._renderer.draw_path(self._pen(style, width), path, self._flip, fill)

    def _pen(self, style: Style, width: float) -> GraphicsContextBase:
        pen = GraphicsContextBase()
        pen.set_foreground(style.edge)
        pen.set_linewidth(width)
        pen.set_joinstyle("round")
        pen.set_capstyle("round")
        pen.set_snap(False)
        return pen


def _path_codes(parts: Shapes, starts: IntArray, size: int) -> np.ndarray:
    """Return matplotlib's path codes, with a MOVETO at the start of each part and each hole."""
    codes = np.full(size, Path.LINETO, dtype=np.uint8)
    codes[starts] = Path.MOVETO
    holed = np.flatnonzero(shapely.get_num_interior_rings(parts) > 0)
    rings, polygon = shapely.get_rings(parts[holed], return_index=True)
    lengths = shapely.get_num_coordinates(rings)
    before = np.cumsum(lengths) - lengths
    codes[starts[holed][polygon] + before - before[np.searchsorted(polygon, polygon)]] = Path.MOVETO
    return codes
