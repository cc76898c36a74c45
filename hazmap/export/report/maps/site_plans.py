"""Site plans under a map."""

import numpy as np
import shapely
from PIL import Image

from hazmap.export.report.figures import PIXELS_PER_MM
from hazmap.export.report.maps.canvas import Canvas
from hazmap.site_plans.placing import PlacedSitePlan

_TILE_PX = 128
_LEAST_AREA_MM2 = 100


def draw_site_plan(canvas: Canvas, plan: PlacedSitePlan) -> None:
    """Draw the site plan, unless it would be too small to read at the map's scale."""
    outline = canvas.on_paper(plan.outline)
    if not outline.is_valid or (seen := shapely.intersection(outline, canvas.window)).area < _LEAST_AREA_MM2:
        return
    left, bottom, right, top = seen.bounds
    width, height = (max(1, round(side * PIXELS_PER_MM)) for side in (right - left, top - bottom))
    image = plan.sheet.image()
    # Shrunk beforehand, since warping alone would drop thin lines.
    longest = max(1, round(max(map(abs, plan.sides)) * 1000 / canvas.scale * PIXELS_PER_MM))
    image.thumbnail((longest, longest))
    columns, rows = ([*range(0, size, _TILE_PX), size] for size in (width, height))
    x, y = np.meshgrid(
        left + np.array(columns) / width * (right - left), top - np.array(rows) / height * (top - bottom)
    )
    metres = canvas.scale / 1000
    lon, lat = canvas.frame.to_lonlat((x - canvas.width / 2) * metres, (y - canvas.height / 2) * metres)
    nodes = np.dstack(plan.fractions(lon, lat)) * image.size
    mesh = [
        (
            (columns[column], rows[row], columns[column + 1], rows[row + 1]),
            tuple(nodes[[row, row + 1, row + 1, row], [column, column, column + 1, column + 1]].ravel().tolist()),
        )
        for row in range(len(rows) - 1)
        for column in range(len(columns) - 1)
    ]
    warped = image.transform((width, height), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)
    canvas.axes.imshow(
        np.asarray(warped), extent=(left, right, bottom, top), aspect="auto", alpha=plan.opacity, zorder=3.5
    )
