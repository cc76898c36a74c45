"""The stability of the air at each report, from the sun's height, cloud and wind."""

from bisect import bisect_right
from dataclasses import dataclass
from math import isnan
from typing import Literal, cast

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.climate.sun import sun_height_deg
from hazmap.weather import Pasquill, Stability, TimeOfDay, stability_from_sky

# At sunrise the centre is this low, for refraction and the sun's radius.
_HORIZON_DEG = -0.833
_QUARTERS = np.arange(-8, 9) / 4

# Pasquill (1961), as NOAA's READY pages give it. Of a pair such as A-B, the more stable is taken.
_SPEED_STEPS_M_S = (2, 3, 5, 6)
_BY_SUNSHINE = ("DDDDD", "BCCDD", "BBCDD", "ABBCC")
_CLOUDY_NIGHT, _CLEAR_NIGHT = "EEDDD", "FFEDD"
# Turner's heights of the sun for slight, moderate and strong sunshine.
_SUNSHINE_STEPS_DEG = (15, 35, 60)


@dataclass(frozen=True)
class Daylight:
    height_deg: float
    time_of_day: TimeOfDay
    pasquill_time: Literal["night", "turn", "day"]
    """Pasquill's night runs from an hour before sunset to an hour after sunrise. The hour beside it is the turn."""

    @property
    def period(self) -> Literal["day", "night"]:
        return "day" if self.time_of_day in ("morning", "day") else "night"


def daylight_at(days: FloatArray, lon: float, lat: float) -> list[Daylight]:
    """Look two hours either way from each time, which needs no sunrise and so holds in polar day and night."""
    up = np.array([sun_height_deg(days + hours / 24, lon, lat) > _HORIZON_DEG for hours in _QUARTERS])
    now, before = up[_QUARTERS == 0][0], up[_QUARTERS < 0]
    time_of_day = np.select([now & before.all(0), now, before.any(0)], ["day", "morning", "evening"], "night")
    pasquill_time = np.select([up.all(0), up[abs(_QUARTERS) <= 1].all(0)], ["day", "turn"], "night")
    return list(map(Daylight, sun_height_deg(days, lon, lat).tolist(), time_of_day.tolist(), pasquill_time.tolist()))


def rd_stability(speed_m_s: float, light: Daylight, cloud_oktas: float, snow: bool) -> Stability:
    """Return the class of RD 52.04.253-90. Unknown cloud is whichever gives the more stable air."""
    overcast = light.time_of_day == "day" if isnan(cloud_oktas) else cloud_oktas == 8
    return stability_from_sky(speed_m_s, light.time_of_day, "overcast" if overcast else "clear", snow)


def pasquill_class(speed_m_s: float, light: Daylight, cloud_oktas: float) -> Pasquill:
    """Return Pasquill's class. Unknown cloud is whichever gives the more stable air.

    >>> pasquill_class(1, Daylight(65, "day", "day"), 0), pasquill_class(4, Daylight(-20, "night", "night"), 2)
    ('A', 'E')
    """
    if cloud_oktas == 8 or light.pasquill_time == "turn":
        return "D"
    broken = cloud_oktas > 4
    if light.pasquill_time == "night":
        classes = _CLOUDY_NIGHT if broken else _CLEAR_NIGHT
    else:
        sunshine = 0 if isnan(cloud_oktas) else bisect_right(_SUNSHINE_STEPS_DEG, light.height_deg) - broken
        classes = _BY_SUNSHINE[max(sunshine, 0)]
    return cast(Pasquill, classes[bisect_right(_SPEED_STEPS_M_S, speed_m_s)])
