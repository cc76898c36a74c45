"""Labels that keep clear of each other. One that finds no room is left out."""

from typing import Any

import numpy as np
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patheffects import withStroke

from hazmap.export.report.cells import clean
from hazmap.export.report.figures import MM_PER_INCH
from hazmap.export.report.maps.canvas import Canvas

Box = tuple[float, float, float, float]
AROUND = ((1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1))
ON_THE_SPOT = ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0))


class Labels:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._renderer = FigureCanvasAgg(canvas.figure).get_renderer()
        self.taken: list[Box] = []
        self.texts: list[str] = []

    def keep_clear(self, points: Any, radius_mm: float = 1.3) -> None:
        for x, y in shapely.get_coordinates(points):
            self.taken.append((x - radius_mm, y - radius_mm, x + radius_mm, y + radius_mm))

    def add(
        self, text: str, anchors: Any, sides: tuple[tuple[int, int], ...] = AROUND, gap_mm: float = 1.6, **style: Any
    ) -> bool:
        """Write a text beside the first of the anchors that has room, and tell whether any had."""
        canvas = self._canvas
        halo = {} if "bbox" in style else {"path_effects": [withStroke(linewidth=2.8, foreground="white")]}
        lines = "\n".join(map(clean, text.split("\n")))
        label = canvas.axes.text(0, 0, lines, ha="center", va="center", zorder=30, **{"fontsize": 7, **halo, **style})
        size = label.get_window_extent(self._renderer).size / canvas.figure.dpi * MM_PER_INCH
        half = size / 2 + (1.0 if "bbox" in style else 0.25)
        taken = np.array(self.taken).reshape(-1, 4)
        for anchor in shapely.get_coordinates(anchors):
            for side in sides:
                middle = anchor + np.array(side) * (half + gap_mm)
                low, high = middle - half, middle + half
                inside = (low > 1).all() and high[0] < canvas.width - 1 and high[1] < canvas.height - 1
                if inside and not ((low < taken[:, 2:]) & (high > taken[:, :2])).all(axis=1).any():
                    label.set_position(middle)
                    self.taken.append((low[0], low[1], high[0], high[1]))
                    self.texts.append(text)
                    return True
        label.remove()
        return False

    def beside(self, text: str, line: shapely.Geometry, **style: Any) -> None:
        """Write a text by the eastern end of a line or, failing that, nearer its middle."""
        vertices = shapely.get_coordinates(line)
        self.add(text, shapely.points(vertices[np.argsort(-vertices[:, 0])[:: len(vertices) // 8 + 1]]), **style)

    def along(self, text: str, line: shapely.Geometry, **style: Any) -> None:
        """Write a text on a line, wherever there is room."""
        parts = [part for part in shapely.get_parts(line) if part.length > 12]
        if parts:
            longest = max(parts, key=lambda part: part.length)
            places = shapely.line_interpolate_point(longest, (0.4 + np.arange(24) * 0.382) % 1, normalized=True)
            self.add(text, places, ((0, 0),), **style)
