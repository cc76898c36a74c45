"""A site's sources of noise, or its stacks, summed on the ground. Each of them shows the zones of the sum."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import shapely

from hazmap.accidents.ground import FixedShape
from hazmap.arrays import FloatArray
from hazmap.geo.contours import Field, areas_at_least
from hazmap.geo.frame import Frame, turn
from hazmap.inputs.errors import refuse
from hazmap.models.everyday.base import FARTHEST_M, Summed
from hazmap.models.footprint import Footprint
from hazmap.site.schema import Site

_MOST_SOURCES = 200


@dataclass(frozen=True)
class Sum:
    """A footprint whose zones lie in `frame`, unless it is a lone source's."""

    footprint: Footprint
    frame: Frame
    downwind_deg: float

    def seen_from(self, frame: Frame) -> Footprint:
        if frame == self.frame:
            return self.footprint

        def carry(east: FloatArray, north: FloatArray) -> tuple[FloatArray, FloatArray]:
            return frame.from_lonlat(*self.frame.to_lonlat(east, north))

        def effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
            ground = self.frame.from_lonlat(*frame.to_lonlat(*turn(x, y, self.downwind_deg)))
            return self.footprint.effects(*turn(*ground, self.downwind_deg))

        zones = tuple(
            replace(zone, shape=FixedShape(shapely.transform(zone.shape.area, carry, interleaved=False)))
            for zone in self.footprint.zones
            if isinstance(zone.shape, FixedShape)
        )
        return replace(self.footprint, zones=zones, effects=effects)


def sum_of(site: Site, model: str) -> Sum:
    """Sum every scenario of one model."""
    members = [
        (cast(Summed, scenario), site.frame_at(scenario.location or source.anchor))
        for source in site.sources
        for scenario in source.scenarios
        if scenario.model == model
    ]
    (first, frame), weather, downwind_deg = members[0], site.weather.air, site.weather.downwind_deg
    if len(members) == 1:
        return Sum(first.footprint(weather), frame, downwind_deg)
    x, y = turn(*frame.from_lonlat(*np.array([(own.lon, own.lat) for _, own in members]).T), downwind_deg)
    spread_m = float(np.hypot(x, y).max())
    if len(members) > _MOST_SOURCES or spread_m > FARTHEST_M:
        raise refuse("too_much_to_sum", most=_MOST_SOURCES, km=FARTHEST_M / 1000)
    placed = list(zip((own for own, _ in members), x, y, strict=True))

    def trace(field: Field, reach_m: float) -> FixedShape | None:
        if not reach_m or (area := areas_at_least(field, spread_m + reach_m, [1.0])[0]).is_empty:
            return None
        return FixedShape(shapely.transform(area, lambda x, y: turn(x, y, downwind_deg), interleaved=False))

    return Sum(first.summed(placed, weather, trace), frame, downwind_deg)
