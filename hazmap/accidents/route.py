"""An accident that may happen anywhere along a route, such as a railway or a pipeline."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.accidents.placement import Placement, arrival_h, nearest_offsets
from hazmap.accidents.point import AtPoint
from hazmap.accidents.route_deaths import deaths_along
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame, ground_shape
from hazmap.geo.polygons import Shapes
from hazmap.geo.polyline import Polyline
from hazmap.models.footprint import Footprint
from hazmap.models.shapes import Shape
from hazmap.risk.death_map import DeathMap
from hazmap.risk.route_field import risk_beside, route_fields
from hazmap.risk.surface import RiskField


@dataclass(frozen=True)
class OnRoute(Placement):
    line: Polyline

    has_one_place: ClassVar[bool] = False
    frequency_key: ClassVar[str] = "frequency_per_km_year"

    def at(self, km: float) -> AtPoint:
        """Return the place so far from the route's start, which is a point like any other."""
        return AtPoint(self.line.frame_at(1000 * km))

    @property
    def frame(self) -> Frame:
        return self.line.frame

    @property
    def origin(self) -> Hashable:
        return self.line

    @property
    def frequency_scale(self) -> float:
        return self.line.length_m / 1000

    @property
    def vertices(self) -> tuple[FloatArray, FloatArray]:
        return self.line.lon, self.line.lat

    def offsets(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self.line.offsets(lon, lat)

    def outline(self, shape: Shape, downwind_deg: float) -> shapely.Geometry:
        """Return the corridor that the zone sweeps along the line."""
        return self.line.swept(ground_shape(shape.outlines(), downwind_deg))

    def first_contact(
        self, footprint: Footprint, shapes: Shapes, zones: shapely.Geometry, downwind_deg: float
    ) -> tuple[FloatArray, FloatArray]:
        """The accident may be anywhere, so it is taken to be at the line's nearest point, and upwind."""
        distances = np.hypot(*nearest_offsets(self.frame.localise(shapes), self.line.line_in(self.frame)))
        return distances, arrival_h(footprint, distances, np.zeros(len(distances)))

    def random_point(self, random: np.random.Generator) -> AtPoint:
        return self.at(random.uniform(0, self.line.length_m / 1000))

    def risk_fields(self, accidents: Sequence[Accident]) -> list[RiskField]:
        """Each accident is integrated along the line by itself, out to its own edge."""
        deadly = (accident for accident in accidents if accident.deadly_outcomes)
        return [piece for each in deadly for piece in route_fields(self.line, each.deadly_outcomes, each.climate)]

    def risk_at(self, accidents: Sequence[Accident], lon: FloatArray, lat: FloatArray) -> FloatArray:
        risk = np.zeros((len(accidents), len(lon)))
        for row, accident in zip(risk, accidents, strict=True):
            if accident.deadly_outcomes:
                row += risk_beside(self.line, accident.deadly_outcomes, accident.climate, lon, lat)
        return risk

    def deaths(
        self,
        zones: Mapping[Accident, CountedZones],
        population: Population,
        death_map: DeathMap,
        report: Callable[[float], None],
    ) -> dict[Accident, Fatalities]:
        return deaths_along(self.line, list(zones), population, death_map, report)
