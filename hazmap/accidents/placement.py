"""Where an accident happens, and how its footprint comes to lie on the ground."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Protocol

import numpy as np
import shapely

from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame, ground_shape, turn
from hazmap.geo.polygons import Shapes
from hazmap.models.footprint import Footprint
from hazmap.models.shapes import Shape
from hazmap.risk.death_map import DeathMap
from hazmap.risk.surface import RiskField
from hazmap.text.notices import Notice

if TYPE_CHECKING:
    from hazmap.accidents.accident import Accident

Effects = dict[str, FloatArray]
"""Each effect at some points, by its name. NaN stands for unknown."""


class Placement(Protocol):
    """All that the rest of the program may ask about an accident's place.

    The methods that take several accidents are given those with one `origin` and one climate, and work them through
    together. The defaults suit a place that is a single point.
    """

    has_one_place: ClassVar[bool] = True
    """False where the accident may happen anywhere along a line. Its zones then stand for all those places."""
    follows_wind: ClassVar[bool] = True
    """Whether its zones are in the wind's frame, and so turn with the wind."""
    allows_trials: ClassVar[bool] = True
    """Whether Monte Carlo trials can draw its accidents."""
    frequency_key: ClassVar[str] = "frequency_per_year"
    """The key under which a site file gives the frequency."""

    @property
    def frame(self) -> Frame:
        """The frame in which outlines are given."""

    @property
    def origin(self) -> Hashable:
        """Equal for accidents that can share one grid of people and of risk."""
        return self.frame

    @property
    def frequency_scale(self) -> float:
        """What the frequency in the site file is multiplied by, to give that of the whole place."""
        return 1.0

    @property
    def extent_is_known(self) -> bool:
        """False where the ground that is reached could not be found. Having no zones is then no sign of safety."""
        return True

    @property
    def deadly_width_m(self) -> float:
        """How far from `vertices` it kills, if the ground and not the wind decides who dies. Otherwise zero."""
        return 0.0

    @property
    def vertices(self) -> tuple[FloatArray, FloatArray]:
        """The longitudes and latitudes of its point, or of its line."""
        return np.array([self.frame.lon]), np.array([self.frame.lat])

    def offsets(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far east and north points lie from the nearest place where the accident may begin."""
        return self.frame.from_lonlat(lon, lat)

    def distances_m(self, lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Return how far the hazard travels to reach points, or NaN where it has no way to them."""
        return np.asarray(np.hypot(*self.offsets(lon, lat)))

    def outline(self, shape: Shape, downwind_deg: float) -> shapely.Geometry:
        """Return the ground that a zone of this shape covers, in `frame`."""
        return ground_shape(shape.outlines(), downwind_deg)

    def in_wind_frame(
        self, footprint: Footprint, lon: FloatArray, lat: FloatArray, downwind_deg: float
    ) -> tuple[FloatArray, FloatArray]:
        """Return how far downwind and across points lie. In calm air every point is in the cloud's path."""
        x, y = turn(*self.offsets(lon, lat), downwind_deg)
        return (np.hypot(x, y), np.zeros(len(x))) if footprint.drifts_any_way else (x, y)

    def effects_at(self, footprint: Footprint, lon: FloatArray, lat: FloatArray, downwind_deg: float) -> Effects:
        """Return every effect at points, `lethality` included."""
        x, y = self.in_wind_frame(footprint, lon, lat, downwind_deg)
        lethality = footprint.lethality.at(x, y) if footprint.lethality else np.full(len(x), np.nan)
        return {**footprint.effects(x, y), "lethality": lethality}

    def out_of_range_notices(self, names: Sequence[str], effects: Effects) -> list[Notice]:
        """Warn of the named points at which the effects could not be found."""
        return []

    def first_contact(
        self, footprint: Footprint, shapes: Shapes, zones: shapely.Geometry, downwind_deg: float
    ) -> tuple[FloatArray, FloatArray]:
        """For shapes that touch the zones, return the least distance in metres and the time of arrival in hours."""

    def random_point(self, random: np.random.Generator) -> "Placement":
        """Return the place of one accident, for a Monte Carlo trial."""
        return self

    def risk_fields(self, accidents: Sequence["Accident"]) -> list[RiskField]:
        """Return the individual risk that the accidents add up to."""

    def risk_at(self, accidents: Sequence["Accident"], lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Return each accident's individual risk per year (rows) at each point (columns), with no grid between."""

    def deaths(
        self,
        zones: Mapping["Accident", CountedZones],
        population: Population,
        death_map: DeathMap,
        report: Callable[[float], None],
    ) -> dict["Accident", Fatalities]:
        """Return each accident's deaths, and add their yearly rate to the map. `report` is told the share done."""

    def deaths_on_ground(self, population: Population) -> FloatArray | None:
        """Return each layer's deaths, if the ground and not the wind decides who dies."""
        return None


def nearest_offsets(local_shapes: Shapes, source: shapely.Geometry) -> FloatArray:
    """Return a row of metres east and a row of metres north, from a source to the nearest point of each shape."""
    ends = shapely.get_coordinates(shapely.shortest_line(local_shapes, source))
    return np.asarray((ends[::2] - ends[1::2]).T)


def arrival_h(footprint: Footprint, x: FloatArray, y: FloatArray) -> FloatArray:
    return footprint.effects(x, y).get("arrival_h", np.full(len(x), np.nan))
