"""A release of gas whose mass and duration the user states."""

from dataclasses import dataclass

from hazmap.release.source_term import Flow, Release, SourceTerm
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


@dataclass(frozen=True)
class StatedRelease(Release):
    mass_kg: float
    duration_s: float | None = None
    """None for a release all at once."""
    temperature_c: float | None = None
    """None for the air's."""

    def source_term(self, weather: Weather, sheet: Worksheet) -> SourceTerm:
        temperature = weather.air_temp_c if self.temperature_c is None else self.temperature_c
        if self.duration_s is None:
            return SourceTerm(temperature_c=temperature, at_once_kg=self.mass_kg)
        return SourceTerm(temperature_c=temperature, from_opening=Flow(self.mass_kg, self.duration_s))
