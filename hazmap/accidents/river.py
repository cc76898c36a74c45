"""A flood that runs down a river from a dam. It does not depend on the wind, and has only one possible place."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import ClassVar

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.accidents.flood.deaths import flood_deaths, flood_fatalities
from hazmap.accidents.flood.field import FloodField
from hazmap.accidents.flood.inundation import Inundation
from hazmap.accidents.placement import Effects, Placement
from hazmap.arrays import BoolArray, FloatArray
from hazmap.exposure.places.named import sample_points
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import Shapes
from hazmap.geo.river import RiverLine
from hazmap.models.dam_break.wave import Wave
from hazmap.models.footprint import Footprint
from hazmap.models.shapes import Shape
from hazmap.risk.death_map import DeathMap
from hazmap.risk.surface import RiskField
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

BESIDE_RIVER_M = 3000.0
"""Farther from the line than this, only the terrain can tell whether the wave concerns a point."""


@dataclass(frozen=True, eq=False)
class DownRiver(Placement):
    river: RiverLine
    wave: Wave
    inundation: Inundation | None
    """The flooded ground, or None for a site with no terrain."""

    follows_wind: ClassVar[bool] = False
    allows_trials: ClassVar[bool] = False

    @property
    def frame(self) -> Frame:
        return self.river.frame

    @property
    def origin(self) -> Hashable:
        """Each flood covers its own ground, so it shares no grid."""
        return self

    @property
    def extent_is_known(self) -> bool:
        return self.inundation is not None

    @property
    def deadly_width_m(self) -> float:
        return self.inundation.widest_m + self.inundation.grid.cell_m if self.inundation else 0.0

    @property
    def vertices(self) -> tuple[FloatArray, FloatArray]:
        return self.frame.to_lonlat(*self.river.vertices.T)

    def distances_m(self, lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Return the distances from the dam along the river, or NaN for points that are not beside it."""
        return self._locate(lon, lat)[0]

    def outline(self, shape: Shape, downwind_deg: float) -> shapely.Geometry:
        assert isinstance(shape, Inundation)
        return shape.area

    def effects_at(self, footprint: Footprint, lon: FloatArray, lat: FloatArray, downwind_deg: float) -> Effects:
        """On dry ground the depth is zero, and there is no time of arrival."""
        assert footprint.flood
        along, depth, stays_dry = self._locate(lon, lat)
        effects = footprint.flood.effects(along, depth)
        return effects | {key: np.where(stays_dry, np.nan, effects[key]) for key in ("arrival_h", "crest_h")}

    def out_of_range_notices(self, names: Sequence[str], effects: Effects) -> list[Notice]:
        off_river = list(compress(names, np.isnan(effects["depth_m" if self.inundation else "wave_height_m"])))
        return [warn("outside_method_range.off_river", receptors=first_few(off_river))] if off_river else []

    def first_contact(
        self, footprint: Footprint, shapes: Shapes, zones: shapely.Geometry, downwind_deg: float
    ) -> tuple[FloatArray, FloatArray]:
        """Only the flooded part of each shape counts."""
        flooded = shapely.intersection(shapes, zones)
        lon, lat, owner = sample_points(np.where(shapely.is_empty(flooded), shapes, flooded))
        distances, arrivals = np.full((2, len(shapes)), np.nan)
        np.fmin.at(distances, owner, self.distances_m(lon, lat))
        np.fmin.at(arrivals, owner, self.effects_at(footprint, lon, lat, downwind_deg)["arrival_h"])
        return distances, arrivals

    def risk_fields(self, accidents: Sequence[Accident]) -> list[RiskField]:
        rates = [accident.frequency_per_year for accident in accidents if accident.frequency_per_year]
        return [FloodField(self.frame, self.inundation, rate) for rate in rates] if self.inundation else []

    def risk_at(self, accidents: Sequence[Accident], lon: FloatArray, lat: FloatArray) -> FloatArray:
        return np.array(
            [
                (each.frequency_per_year or 0) * np.nan_to_num(each.effects_at(lon, lat)["lethality"])
                for each in accidents
            ]
        )

    def deaths(
        self,
        zones: Mapping[Accident, CountedZones],
        population: Population,
        death_map: DeathMap,
        report: Callable[[float], None],
    ) -> dict[Accident, Fatalities]:
        flood = self.inundation
        return {each: flood_fatalities(each, flood, population, death_map) if flood else Fatalities() for each in zones}

    def deaths_on_ground(self, population: Population) -> FloatArray | None:
        return flood_deaths(self.frame, self.inundation, population) if self.inundation else None

    def _locate(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray, BoolArray]:
        """Return the distance down the river, the depth, and whether the water is known to stay away."""
        east, north = self.frame.from_lonlat(lon, lat)
        along, offset = self.river.locate(east, north)
        depth, reached = np.full(len(east), np.nan), np.zeros(len(east), dtype=bool)
        if self.inundation:
            along = self.inundation.entry_m(east, north, along)
            depth = np.where(np.isnan(along), np.nan, self.inundation.depth_at(east, north))
            reached = self.inundation.reaches(east, north)
        return np.where(reached | (offset <= BESIDE_RIVER_M), along, np.nan), depth, (depth == 0) & ~reached
