"""The weather at each moment of an incident."""

from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from hazmap.climate.stability import daylight_at
from hazmap.climate.sun import J2000
from hazmap.geo.frame import Frame
from hazmap.models.toxic_rd52.tables import STRONGEST_LAYERED_WIND_M_S
from hazmap.site.incident import Incident, LaterWind
from hazmap.site.weather import SiteWeather
from hazmap.weather import Sky, TimeOfDay


class Wind(NamedTuple):
    start_h: float
    weather: SiteWeather


def time_of_day(moment: str, place: Frame) -> TimeOfDay:
    """Tell it by the sun at that place, and not by the clock."""
    utc = datetime.fromisoformat(moment).astimezone(UTC).replace(tzinfo=None)
    days = (np.datetime64(utc) - J2000) / np.timedelta64(1, "D")
    return daylight_at(np.array([days]), place.lon, place.lat)[0].time_of_day


def worst_sky(when: TimeOfDay) -> Sky:
    """Return the sky that gives the more stable air, and so the longer zone."""
    return "overcast" if when == "day" else "clear"


def winds_of(weather: SiteWeather, incident: Incident | None, place: Frame) -> list[Wind]:
    if incident is None:
        return [Wind(0.0, weather)]
    later = (Wind(incident.hours_to(w.since), _later(weather, w, incident, place)) for w in incident.later_winds)
    return [Wind(0.0, weather), *later]


def _later(first: SiteWeather, wind: LaterWind, incident: Incident, place: Frame) -> SiteWeather:
    """What was typed of the first wind's turbulence does not hold for another wind."""
    changes: dict[str, object] = dict.fromkeys(("planning", "pasquill", "obukhov_m"))
    changes |= {"wind_from_deg": wind.wind_from_deg, "wind_speed_m_s": wind.wind_speed_m_s}
    if first.sky:
        when = time_of_day(wind.since, place)
        changes |= {"time_of_day": when, "sky": worst_sky(when) if "sky" in incident.assumed else first.sky}
    elif wind.wind_speed_m_s > STRONGEST_LAYERED_WIND_M_S:
        changes["stability"] = "isothermy"
    return first.model_copy(update=changes)
