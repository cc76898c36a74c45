"""An accident's toxic cloud, followed through the winds that were entered."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.footprint_cache import remembered_footprint
from hazmap.arrays import FloatArray
from hazmap.emergency.drift import Drift, Leg
from hazmap.models.footprint import Footprint, Zone
from hazmap.models.toxic_rd52.tables import sector_angle_deg
from hazmap.site.incident import Incident
from hazmap.study.incident.winds import Wind
from hazmap.text.catalogue import Message, say

# Few vessels empty at once, and the RD itself counts a shorter evaporation as an hour's.
_LEAST_SOURCE_H = 1.0
LETHAL = "dose_lethal"


@dataclass(frozen=True, eq=False)
class Cloud:
    accident: Accident
    winds: Sequence[Wind]
    incident: Incident | None

    @cached_property
    def footprints(self) -> list[Footprint]:
        """In each of the winds, at the end of the forecast."""
        later = (remembered_footprint(self.accident.scenario, wind.weather.air) for wind in self.winds[1:])
        whole = (each.early_moment.at_full_time() if each.early_moment else each for each in later)
        return [self.accident.footprint, *whole]

    @property
    def direction_is_known(self) -> bool:
        return not (self.incident and "wind_direction" in self.incident.assumed)

    @cached_property
    def drift(self) -> Drift:
        legs = [self._leg(wind, footprint) for wind, footprint in zip(self.winds, self.footprints, strict=True)]
        outlines = [self.accident.outline(zone) for zone in self.accident.footprint.zones]
        ground = shapely.union_all([*outlines, *([legs[0].sector] if self._adds_swing else [])])
        return Drift(legs, ground, _front(self.accident.footprint), self.source_h)

    @property
    def source_h(self) -> float:
        """Where the model does not say when the source is spent, it never is."""
        lasting = [each.values.get("evaporation_h") for each in self.footprints]
        return max(_LEAST_SOURCE_H, *(math.inf if hours is None else hours for hours in lasting))

    @property
    def ground_to_leave(self) -> shapely.Geometry:
        """A walk out must also clear the wind's swing, and the ground where a short cloud is too strong to stand in."""
        too_strong = [
            self.accident.placement.outline(shape, wind.weather.downwind_deg)
            for wind, each in zip(self.winds, self.footprints, strict=True)
            if each.toxic and each.toxic.too_strong_to_walk_in
            if (shape := each.toxic.too_strong_to_walk_in()).reach_m
        ]
        swing = [self.drift.legs[0].sector] if self.is_bare_plume else []
        return shapely.union_all([self.drift.whole, *too_strong, *swing])

    @property
    def is_bare_plume(self) -> bool:
        """Whether it is drawn with no allowance for the wind's swing."""
        return not (self._has_sector or self._adds_swing)

    @property
    def is_as_modelled(self) -> bool:
        """Whether its zones are just those that a run of the site draws."""
        return len(self.winds) == 1 and not self._adds_swing

    def zones(self) -> list[tuple[str, Message, shapely.Geometry]]:
        """Return the ground on which the dose may be lethal, and the whole zone, in the accident's frame."""
        whole = ("possible", say("zone.possible"), self.drift.whole)
        lethal = [_lethal_zone(each) for each in self.footprints]
        if not any(lethal):
            return [whole]
        lengths_m = [zone.shape.reach_m if zone else 0.0 for zone in lethal]
        legs = [replace(leg, depth_m=length_m) for leg, length_m in zip(self.drift.legs, lengths_m, strict=True)]
        first = shapely.union_all([self.accident.outline(lethal[0]), legs[0].sector] if lethal[0] else [])
        ground = Drift(legs, first, self.drift.front, self.source_h).whole.intersection(self.drift.whole)
        return [(LETHAL, say("situation.lethal_swept"), ground), whole]

    @property
    def _adds_swing(self) -> bool:
        """A plume is drawn for a wind that holds its line, which no wind that an officer reads off a vane does."""
        return self.incident is not None and not (self.direction_is_known and self._has_sector)

    @property
    def _has_sector(self) -> bool:
        return any(zone.shape.kind in ("sector", "circle") for zone in self.accident.footprint.zones)

    def _leg(self, wind: Wind, footprint: Footprint) -> Leg:
        is_directed = self.direction_is_known or wind is not self.winds[0]
        swing_deg = sector_angle_deg(wind.weather.wind_speed_m_s) if is_directed else 360.0
        distances_m, passed_h = _front(footprint)
        speed_m_h = distances_m[-1] / max(passed_h[-1], 1e-6)
        return Leg(wind.start_h, wind.weather.downwind_deg, swing_deg, speed_m_h, depth_m(footprint))


def _lethal_zone(footprint: Footprint) -> Zone | None:
    return next((zone for zone in footprint.zones if zone.name == LETHAL), None)


def depth_m(footprint: Footprint) -> float:
    """Return how far an accident injures. A cloud's zones of concentration, such as that of discomfort, go farther."""
    of_dose = [zone for zone in footprint.zones if not zone.name.startswith("concentration_")]
    has_threshold = any(zone.name == "dose_threshold" for zone in of_dose)
    return max((zone.shape.reach_m for zone in (of_dose if has_threshold else footprint.zones)), default=0.0)


def _front(footprint: Footprint) -> tuple[FloatArray, FloatArray]:
    """Return distances along the cloud's axis, and when the front passes each: never later than a farther one."""
    distances_m = np.linspace(0, max([1.0, *(zone.shape.reach_m for zone in footprint.zones)]), 401)
    hours = np.nan_to_num(footprint.effects(distances_m, 0 * distances_m)["arrival_h"], nan=math.inf)
    hours = np.minimum.accumulate(np.r_[0, hours[1:]][::-1])[::-1]
    return distances_m, np.minimum(hours, hours[np.isfinite(hours)].max())
