"""Zones that are given on the ground, by another program or by a survey, and that the wind does not turn."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import shapely

from hazmap.accidents.point import AtPoint
from hazmap.arrays import FloatArray
from hazmap.geo.polygons import polygons_of
from hazmap.models.shapes import Shape


@dataclass(frozen=True, eq=False)
class FixedShape:
    """The shape of such a zone, in metres east and north of its source."""

    area: shapely.Geometry
    kind = "contour"

    @property
    def reach_m(self) -> float:
        return float(np.hypot(*shapely.get_coordinates(self.area).T).max())

    @property
    def area_m2(self) -> float:
        return float(self.area.area)

    def outlines(self) -> list[FloatArray]:
        return [shapely.get_coordinates(part.exterior) for part in polygons_of(self.area)[0]]


@dataclass(frozen=True)
class OnGround(AtPoint):
    """Distances are measured from the source's point, as for any other source."""

    follows_wind: ClassVar[bool] = False

    def outline(self, shape: Shape, downwind_deg: float) -> shapely.Geometry:
        assert isinstance(shape, FixedShape)
        return shape.area
