"""A vapour cloud's explosion by its TNT equivalent, as in GOST R 12.3.047-98 and SP 12.13130."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal, Self

from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition
from hazmap.inputs.spec import Number
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.blast.wave import blast_footprint, no_wave
from hazmap.models.footprint import FireMethod, Footprint
from hazmap.models.hazards.blast import Blast
from hazmap.models.thresholds import Thresholds
from hazmap.models.vapour import BurningCloud
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

TNT_J_KG = 4.52e6


def reduced_mass_wave(reduced_kg: float, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """ΔP = 101 kPa × (0.8 m^0.33/r + 3 m^0.66/r² + 5 m/r³) and I = 123 m^0.66/r, in Pa and Pa·s.

    The exponents are as printed: exact thirds would add 5 % at a few hundred tonnes.

    >>> import numpy as np
    >>> round(float(reduced_mass_wave(1940.7, np.array(30.0))[1]), 1)  # example 36 to SP 12.13130
    606.5
    """
    terms = 0.8 * reduced_kg**0.33 / distance + 3 * reduced_kg**0.66 / distance**2 + 5 * reduced_kg / distance**3
    return 101_000 * terms, 123 * reduced_kg**0.66 / distance


class VapourCloud(BurningCloud):
    """The inputs that both methods for a cloud share."""

    mass_kg: Number = Field(ge=1e-9, le=1e8)
    heat_of_combustion_mj_kg: Number | None = Field(None, ge=1, le=150)
    participation: Number = Field(0.1, ge=0.001, le=1)
    thresholds: Thresholds | None = None

    def burning_kg(self, sheet: Worksheet) -> float:
        clause = say("clause.given" if "participation" in self.model_fields_set else "clause.default")
        return self.mass_kg * sheet.record("participation", "Z", self.participation, "", clause)

    def no_explosion(self, weather: Weather, values: dict[str, float | None], edition: Edition) -> Footprint:
        return replace(self.no_cloud(weather, self.mass_kg, values, edition), effects=no_wave, hazards=(Blast(),))

    def heat_j_kg(self, sheet: Worksheet) -> float:
        return 1e6 * self.own_or_fuels("heat_of_combustion_mj_kg", "Hc", "MJ/kg", sheet)


class CloudExplosion(VapourCloud):
    """A cloud that explodes like its equivalent in TNT. The method is the GOST's, whichever edition is asked for."""

    starter: ClassVar = {"fuel": None, "mass_kg": 1000, "participation": None}

    weather_inputs = ()

    model: Literal["cloud_explosion"] = "cloud_explosion"

    def footprint(self, weather: Weather) -> Footprint:
        if not self.forms_in(weather):
            return self.no_explosion(weather, {"tnt_kg": 0.0}, "gost98")
        sheet, clause = Worksheet(), say("source.sp12")
        reduced = sheet.record(
            "tnt_mass", "mr", self.burning_kg(sheet) * self.heat_j_kg(sheet) / TNT_J_KG, "kg", clause
        )
        label = self.label(say("unit.kilograms", value=self.mass_kg))
        footprint = blast_footprint(partial(reduced_mass_wave, reduced), self.thresholds, sheet, clause, label)
        return replace(footprint, values={"tnt_kg": reduced}, fire_method=FireMethod("gost98"))

    def follows_edition(self, edition: Edition) -> bool:
        return edition == "gost98"

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        yield from super().unused_inputs(completed, run)
        if self.edition != "gost98":
            yield from unused(self, "one_edition", "edition")
