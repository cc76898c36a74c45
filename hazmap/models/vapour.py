"""Whether a liquid is warm enough to give a cloud that can burn."""

from collections.abc import Iterator
from typing import Self

from hazmap.inputs.editions import Edition
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.burning import Burning
from hazmap.models.footprint import FireMethod, Footprint
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Sector
from hazmap.substances.fuels import Celsius
from hazmap.substances.gas_laws import AMBIENT_KPA
from hazmap.substances.substance import Substance
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

NO_HARM = Uniform(Sector(0.0), 0.0)


def is_too_lean(fuel: Substance, temperature_c: float) -> bool:
    """Tell whether even saturated vapour is under the lower flammable limit. Without the figures, it is not.

    >>> from hazmap.substances.fuels import find_fuel
    >>> [is_too_lean(find_fuel("diesel"), celsius) for celsius in (35, 38)]  # example 38 to SP 12.13130 is at 38 °C
    [True, False]
    """
    if not (fuel.get("antoine") and fuel.get("lfl_pct")):
        return False
    return bool(_saturated_pct(fuel, temperature_c) < fuel.get("lfl_pct"))


def record_too_lean(fuel: Substance, temperature_c: float, sheet: Worksheet, warning: str) -> None:
    """Show why no cloud forms, and warn with the temperature from which one would."""
    saturated = _saturated_pct(fuel, temperature_c)
    sheet.record("saturated_vapour", "Cs", saturated, "%", say("source.antoine"))
    limit = fuel.need("lfl_pct", sheet)
    sheet.warn(
        warning,
        fuel=fuel.name,
        temperature=float(temperature_c),
        saturated=saturated,
        limit=limit,
        onset=round(fuel.boiling_c(AMBIENT_KPA * limit / 100), 1),
    )


def _saturated_pct(fuel: Substance, temperature_c: float) -> float:
    return 100 * fuel.vapour_pressure_kpa(temperature_c) / AMBIENT_KPA


class BurningCloud(Burning):
    """A cloud of gas or vapour. `temperature_c` is that of a liquid which is hotter than the air."""

    temperature_c: Celsius | None = None

    def liquid_temp_c(self, weather: Weather) -> float:
        """A spill that is colder than the air warms up to it."""
        return weather.air_temp_c if self.temperature_c is None else max(self.temperature_c, weather.air_temp_c)

    def forms_in(self, weather: Weather) -> bool:
        return not (self.needs_vapour and self.fuel and is_too_lean(self.substance(), self.liquid_temp_c(weather)))

    def weather_key(self, weather: Weather) -> tuple[object, ...]:
        return (*super().weather_key(weather), self.forms_in(weather))

    @property
    def needs_vapour(self) -> bool:
        return True

    def no_cloud(
        self, weather: Weather, mass_kg: float, values: dict[str, float | None], edition: Edition
    ) -> Footprint:
        sheet = Worksheet()
        record_too_lean(self.substance(), self.liquid_temp_c(weather), sheet, "no_flammable_cloud.scenario")
        return Footprint(
            zones=(),
            lethality=NO_HARM,
            values=values,
            label=self.label(say("unit.kilograms", value=mass_kg)),
            worksheet=sheet,
            fire_method=FireMethod(edition, lacks_cloud=True),
        )

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if self.fuel is None or not self.needs_vapour:
            yield from unused(self, "no_liquid", "temperature_c")
        elif self.temperature_c is not None and self.temperature_c < run.weather.air_temp_c:
            yield from unused(self, "colder_than_air", "temperature_c")
