"""The weather that is drawn, and whose planning weather it is."""

from hazmap.site.weather import SiteWeather
from hazmap.study.summary.layout import WeatherSummary
from hazmap.text.phrases import Phrases


def weather_summary(weather: SiteWeather, say: Phrases) -> WeatherSummary:
    return WeatherSummary(
        planning=weather.basis,
        title=say(f"weather_basis.{weather.basis}"),
        note=say(f"weather_note.{weather.basis}"),
        wind_speed_m_s=weather.wind_speed_m_s,
        wind_from_deg=weather.wind_from_deg,
        air_temp_c=weather.air_temp_c,
        stability=weather.air.stability,
    )
