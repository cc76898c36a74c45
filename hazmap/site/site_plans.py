"""Site plans (генплан) and a plant's own grid, with the points that tie them to the world."""

from typing import ClassVar

from pydantic import Field

from hazmap.geo.crs import parse_crs
from hazmap.geo.crs_names import GRID, OWN_PLANE, is_keyword
from hazmap.geo.plant_grid import GRID_MARK, PlantGrid, fit_grid
from hazmap.inputs.errors import placed, refuse
from hazmap.inputs.spec import Number, Share, Spec
from hazmap.site.layers import CrsText, Layer
from hazmap.site.scenario_base import Point


class GridPoint(Spec):
    local: Point
    world: Point


class Grid(Spec):
    """A plant's own coordinates (строительная сетка). The site or a layer uses them as `crs: grid`."""

    crs: CrsText = "EPSG:4326"
    points: tuple[GridPoint, ...] = Field(min_length=2, max_length=100)

    def fitted(self) -> PlantGrid:
        with placed("grid", "crs"):
            if is_keyword(self.crs, GRID) or is_keyword(self.crs, OWN_PLANE):
                raise refuse("grid_on_itself")
            parse_crs(self.crs)
        with placed("grid"):
            return fit_grid(tuple(p.local for p in self.points), tuple(p.world for p in self.points), self.crs)


def resolve_crs(text: str, grid: Grid | None) -> str:
    """Turn `grid` into a PROJ definition. One made earlier is made anew, so it never outlives the grid's points."""
    return grid.fitted().definition if grid and (is_keyword(text, GRID) or text.endswith(GRID_MARK)) else text


class ControlPoint(Spec):
    pixel: Point
    """Right and down from the picture's top left corner (in a PDF, in points); in a DXF, the drawing's own x and y."""
    location: Point


class SitePlan(Layer):
    """Placed by its own georeference, by two control points or more, or by one with a scale and north."""

    # A layer, so that its file travels with the site; but these keys of a layer mean nothing for a picture.
    layer: ClassVar[None] = None  # type: ignore[misc]
    encoding: ClassVar[None] = None  # type: ignore[misc]
    east_field: ClassVar[None] = None  # type: ignore[misc]
    north_field: ClassVar[None] = None  # type: ignore[misc]

    page: int | None = Field(None, ge=1, le=10_000)
    crs: CrsText | None = None
    """Of the control points' locations, or else of the file's own coordinates. By default the file's, or the site's."""
    control_points: tuple[ControlPoint, ...] = Field((), max_length=100)
    pixel_m: Number | None = Field(None, ge=1e-5, le=1e4)
    north_deg: Number | None = Field(None, ge=-360, le=360)
    """Where the north arrow points, clockwise from the picture's top."""
    opacity: Share = 1.0
