"""A map sheet measured in millimetres of paper, with the ground drawn on it at a known scale."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path

from hazmap.arrays import FloatArray
from hazmap.export.report.figures import MM_PER_INCH
from hazmap.export.report.paper import Paper, Size, sheet_size
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import Shapes, single_parts

PANEL_MM = 66
_ROUND_SCALES = (1, 1.5, 2, 2.5, 4, 5, 7.5, 10)
_LARGEST_SCALE, _MARGIN_MM = 500, 10


def round_scale(least: float) -> int:
    """Return the first round denominator that is no less than `least`.

    >>> round_scale(10_000), round_scale(10_001), round_scale(3)
    (10000, 15000, 500)
    """
    least = max(least, _LARGEST_SCALE)
    power = 10 ** math.floor(math.log10(least))
    return int(next(step * power for step in _ROUND_SCALES if step * power >= least))


def coats(style: dict[str, Any]) -> list[dict[str, Any]]:
    """Split an area's style into its hatching and its outline, since older matplotlib gives the two one colour."""
    if "hatchcolor" not in style:
        return [style]
    rest = {name: value for name, value in style.items() if name != "hatchcolor"}
    return [rest | {"edgecolor": style["hatchcolor"], "linewidth": 0}, rest | {"facecolor": "none", "hatch": None}]


@dataclass(frozen=True)
class Key:
    """A line of the legend."""

    text: str
    kind: str
    """`area`, `line`, `marker` or `ramp`."""
    style: dict[str, Any]


class Canvas:
    """The frame is centred on the map, so north is up and distances from the middle are true."""

    def __init__(self, paper: Paper | Size, subject: Shapes, scale: int | None, focus: Frame) -> None:
        """Fit `subject`. Where a given scale is too large for it, centre on `focus`."""
        self.sheet_width, self.height = sheet_size(paper)
        self.width = self.sheet_width - PANEL_MM
        corners = shapely.get_coordinates(focus.localise(subject))
        low, high = corners.min(axis=0), corners.max(axis=0)
        room = np.array([self.width, self.height])
        self.scale = scale or round_scale(float(((high - low) * 1000 / (room - 2 * _MARGIN_MM)).max()))
        self.is_cut = bool(((high - low) * 1000 / self.scale > room).any())
        lon, lat = focus.to_lonlat(*((low + high) / 2)[:, None])
        self.frame = focus if self.is_cut else Frame((float(lon[0]) + 180) % 360 - 180, float(lat[0]))
        self.figure = Figure(((self.sheet_width + 0.01) / MM_PER_INCH, (self.height + 0.01) / MM_PER_INCH))
        self.axes: Any = self._axes(0, self.width)
        self.panel: Any = self._axes(self.width, PANEL_MM)
        self.panel.set_axis_off()
        self.keys: list[Key] = []
        self.window = shapely.box(0, 0, self.width, self.height)

    def _axes(self, left: float, width: float) -> Any:
        box = (left / self.sheet_width, 0, width / self.sheet_width, 1)
        axes = self.figure.add_axes(box, xlim=(0, width), ylim=(0, self.height), xticks=[], yticks=[])
        axes.spines[:].set(visible=True, linewidth=1.4, zorder=50)
        # The sheet's edge cuts off half the width of the other three borders, so this one is halved to match.
        axes.spines["right"].set_linewidth(0.7)
        axes.set_autoscale_on(False)
        return axes

    @property
    def radius_m(self) -> float:
        return math.hypot(self.width, self.height) / 2 * self.scale / 1000

    def on_paper(self, shapes: Any) -> Any:
        """Carry a shape, or an array of them, from longitude and latitude to millimetres."""
        middle = np.array([self.width, self.height]) / 2
        return shapely.transform(self.frame.localise(shapes), lambda metres: metres * 1000 / self.scale + middle)

    def lonlat_of_pixels(self, per_mm: float) -> tuple[FloatArray, FloatArray]:
        """Return where the pixels of a picture over the whole map lie, from its top row down."""
        columns, rows = round(self.width * per_mm), round(self.height * per_mm)
        east = ((np.arange(columns) + 0.5) / columns - 0.5) * self.width * self.scale / 1000
        north = (0.5 - (np.arange(rows) + 0.5) / rows) * self.height * self.scale / 1000
        return self.frame.to_lonlat(*np.meshgrid(east, north))

    def picture(self, pixels: Any, **style: Any) -> None:
        self.axes.imshow(
            pixels, extent=(0, self.width, 0, self.height), aspect="auto", interpolation="nearest", **style
        )

    def areas(self, shapes: Any, key: str | None = None, **style: Any) -> None:
        parts = self._visible(shapes, dimensions=2)
        if not len(parts):
            return
        rings, owner = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
        vertices, ring = shapely.get_coordinates(rings, return_index=True)
        codes = np.where(np.diff(ring, prepend=-1) != 0, Path.MOVETO, Path.LINETO).astype(np.uint8)
        cuts = np.flatnonzero(np.diff(owner[ring])) + 1
        paths = [Path(*pair) for pair in zip(np.split(vertices, cuts), np.split(codes, cuts), strict=True)]
        for coat in coats(style):
            self.axes.add_collection(PathCollection(paths, **coat), autolim=False)
        self.key(key, "area", style)

    def lines(self, shapes: Any, key: str | None = None, **style: Any) -> None:
        if len(parts := self._visible(shapes, dimensions=1)):
            self.axes.add_collection(LineCollection(list(map(shapely.get_coordinates, parts)), **style), autolim=False)
            self.key(key, "line", style)

    def markers(self, shapes: Any, key: str | None = None, **style: Any) -> None:
        if len(parts := self._visible(shapes, dimensions=0)):
            self.axes.plot(*shapely.get_coordinates(parts).T, linestyle="none", **style)
            self.key(key, "marker", style)

    def key(self, text: str | None, kind: str, style: dict[str, Any]) -> None:
        if text and all(text != known.text or kind != known.kind for known in self.keys):
            self.keys.append(Key(text, kind, {name: value for name, value in style.items() if name != "zorder"}))

    def _visible(self, shapes: Any, dimensions: int) -> Shapes:
        parts = single_parts(shapes)[0]
        return np.asarray(parts[(shapely.get_dimensions(parts) == dimensions) & shapely.intersects(parts, self.window)])
