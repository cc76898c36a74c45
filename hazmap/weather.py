"""The state of the air that a model is given. Its direction belongs to the map, not to the model."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

Stability = Literal["inversion", "isothermy", "convection"]
"""Vertical stability of the air (степень вертикальной устойчивости)."""

Pasquill = Literal["A", "B", "C", "D", "E", "F"]
TimeOfDay = Literal["night", "morning", "day", "evening"]
Sky = Literal["clear", "overcast"]
_SAME_ALL_YEAR = ("roughness_m", "humidity_pct", "pressure_kpa")

Planning = Literal["rd52", "sp165"]
WeatherBasis = Literal["rd52", "sp165", "own"]


class PlanningWeather(NamedTuple):
    """The weather that a document prescribes for planning in advance."""

    wind_speed_m_s: float
    stability: Stability
    pasquill: tuple[Pasquill, ...]
    """The classes that are air of that stability."""
    air_temp_c: float = 20.0
    """Only a default. The RD is not known to name one, and SP 165's is recalled and unverified."""


PLANNING_WEATHERS: dict[Planning, PlanningWeather] = {
    "rd52": PlanningWeather(1.0, "inversion", ("E", "F")),
    "sp165": PlanningWeather(3.0, "isothermy", ("D",)),
}


@dataclass(frozen=True)
class Weather:
    wind_speed_m_s: float
    air_temp_c: float
    stability: Stability
    pasquill: Pasquill | None = None
    roughness_m: float | None = None
    obukhov_m: float | None = None
    humidity_pct: float | None = None
    pressure_kpa: float | None = None
    mixing_height_m: float | None = None

    @property
    def air_k(self) -> float:
        return self.air_temp_c + 273.15

    @property
    def pressure_pa(self) -> float:
        return 1000 * (self.pressure_kpa or 101.325)

    def at_place_of(self, drawn: "Weather") -> "Weather":
        """Return a class of the climate, with what only the site's own weather says about the place."""
        return replace(self, **{key: getattr(drawn, key) for key in _SAME_ALL_YEAR})


def stability_from_sky(wind_speed_m_s: float, time_of_day: TimeOfDay, sky: Sky, snow: bool) -> Stability:
    """Read the stability from the forecast, by the table of RD 52.04.253-90.

    Morning is the two hours after sunrise and evening the two after sunset. Broken cloud counts as clear.

    >>> stability_from_sky(1, "day", "clear", snow=False), stability_from_sky(3, "evening", "clear", snow=True)
    ('convection', 'inversion')
    """
    if sky == "overcast" or wind_speed_m_s >= 4:
        return "isothermy"
    light_wind = wind_speed_m_s < 2
    if time_of_day == "day":
        return "convection" if light_wind and not snow else "isothermy"
    if time_of_day == "night" or snow or (time_of_day == "evening" and light_wind):
        return "inversion"
    return "isothermy"
