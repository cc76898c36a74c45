"""What every cloud's footprint needs last: the doubts about rough ground and long range, and the rule for calm air."""

from dataclasses import replace
from typing import Literal

import numpy as np

from hazmap.models.footprint import Footprint
from hazmap.models.plume.cloud import warn_if_far
from hazmap.models.plume.dispersion import Dispersion
from hazmap.models.plume.passage import Passage
from hazmap.models.shapes import Sector
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

# FLADIS had the roughest ground of the trials.
_ROUGHEST_TRIED_M = 0.04
# RD 52.04.253-90 takes the weather to hold for this long. No cloud needs that time for less than this distance.
_STEADY_WEATHER_H, _NEVER_SLOWER_M = 4.0, 2000.0


def second_opinion(
    dispersion: Dispersion,
    passage: Passage,
    effect: Literal["dose", "concentration", "ppm"],
    level: float,
    zone: Message,
    sheet: Worksheet,
) -> dict[str, float | None]:
    """Over ground that no trial covers, set the charts' reach for one zone beside the cloud's own, and return it."""
    roughness = dispersion.air.roughness_m
    is_rough = roughness > _ROUGHEST_TRIED_M or dispersion.air.terrain == "urban"
    if not (dispersion.regime in ("auto", "dense") and is_rough and dispersion.is_heavy()):
        return {}
    own, charts = (getattr(each, effect).contour(level).reach_m for each in (passage, dispersion.by_charts()))
    sheet.record("plume_charts_reach", "R(charts)", charts, "m", say("plume.workbook"))
    if own or charts:
        sheet.warn("rough_ground.drawn", roughness=roughness, zone=zone, own=own, charts=charts)
    return {"charts_reach_m": charts}


def finished(footprint: Footprint, weather: Weather) -> Footprint:
    reach_m = max((zone.shape.reach_m for zone in footprint.zones), default=0.0)
    warn_if_far(reach_m, footprint.worksheet)
    if reach_m > _NEVER_SLOWER_M:
        distances = np.linspace(0, reach_m, 200)
        hours = footprint.effects(distances, 0 * distances)["arrival_h"]
        if hours[-1] > _STEADY_WEATHER_H:
            by_then_km = float(np.interp(_STEADY_WEATHER_H, hours, distances)) / 1000
            footprint.worksheet.warn("outside_method_range.slow_cloud", hours=float(hours[-1]), km=by_then_km)
    if weather.wind_speed_m_s:
        return footprint
    # Calm air has no downwind side, so no side may be shown as safe.
    circles = tuple(replace(zone, shape=Sector(zone.shape.reach_m)) for zone in footprint.zones)
    return replace(footprint, zones=circles, drifts_any_way=True)
