"""Words for a site's weather and outcomes, as the terminal, the map and the report all give them."""

from hazmap.site.weather import SiteWeather
from hazmap.text.catalogue import is_known
from hazmap.text.phrases import Phrases


def wind_and_air(weather: SiteWeather, say: Phrases) -> tuple[str, str]:
    wind = say("map.wind", direction=weather.wind_from_deg, speed=weather.wind_speed_m_s)
    air = say("map.air", temperature=weather.air_temp_c, stability=say(f"stability.{weather.air.stability}"))
    return wind if weather.wind_speed_m_s else say("map.calm"), f"{air} ({say(f'weather_basis.{weather.basis}')})"


def outcome_title(name: str, say: Phrases) -> str:
    """An outcome is named by a standard tree, after its model, or by the user."""
    return next((say(key) for key in (f"report.outcome.{name}", f"model.{name}") if is_known(key)), name)
