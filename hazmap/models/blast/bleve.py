"""The burst of a vessel of superheated liquid (BLEVE), with or without its fireball."""

from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Number
from hazmap.models.blast.cloud_explosion import TNT_J_KG, reduced_mass_wave
from hazmap.models.blast.wave import blast_footprint
from hazmap.models.burning import Burning
from hazmap.models.fire.fireball import Fireball
from hazmap.models.footprint import FireMethod, Footprint
from hazmap.models.lethality import Radial
from hazmap.models.severity import by_harm
from hazmap.models.thresholds import Thresholds
from hazmap.substances.fuels import Celsius
from hazmap.substances.gas_laws import AMBIENT_KPA
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_USUAL_HEAT_CAPACITY_KJ_KG_K = 2.0


class Bleve(Burning):
    """A vessel that bursts in a fire. With `fireball_kg`, the wave and the fireball are one accident."""

    starter: ClassVar = {"fuel": None, "mass_kg": 10_000, "temperature_c": 60, "fireball_kg": None}

    weather_inputs = ()

    model: Literal["bleve"] = "bleve"
    mass_kg: Number = Field(ge=0.01, le=1e8)
    temperature_c: Celsius | None = None
    relief_overpressure_kpa: Number | None = Field(None, gt=0, le=1e5)
    boiling_point_c: Celsius | None = None
    heat_capacity_kj_kg_k: Number | None = Field(None, ge=0.1, le=20)
    wave_share: Number = Field(0.5, gt=0, le=1)
    fireball_kg: Number | None = Field(None, ge=0.01, le=1e8)
    thresholds: Thresholds | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require_one("temperature_c", "relief_overpressure_kpa")
        if (self.fireball_kg or 0) > self.mass_kg:
            raise refuse("bound_le", "fireball_kg", value=self.fireball_kg, bound=self.mass_kg)
        return self

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        energy = self.wave_share * self._heat_capacity(sheet) * 1000 * self.mass_kg * self._superheat_k(sheet)
        sheet.record("energy", "Eeff", energy, "J", self.clause("П3.50"))
        reduced = sheet.record("tnt_mass", "mr", energy / TNT_J_KG, "kg", self.clause("П3.49"))
        label = self.label(say("unit.kilograms", value=self.mass_kg))
        wave = blast_footprint(partial(reduced_mass_wave, reduced), self.thresholds, sheet, self.clause("П3.47"), label)
        wave = replace(wave, values={"tnt_kg": reduced}, fire_method=FireMethod(self.edition))
        if self.fireball_kg is None:
            return wave
        ball = Fireball(mass_kg=self.fireball_kg, fuel=self.fuel, properties=self.properties, edition=self.edition)
        return _together(wave, ball.footprint(weather))

    def _heat_capacity(self, sheet: Worksheet) -> float:
        if self.heat_capacity_kj_kg_k or (self.fuel and self.substance().get("heat_capacity_kj_kg_k")):
            return self.own_or_fuels("heat_capacity_kj_kg_k", "cp", "kJ/(kg K)", sheet)
        return sheet.record(
            "heat_capacity_kj_kg_k", "cp", _USUAL_HEAT_CAPACITY_KJ_KG_K, "kJ/(kg K)", say("clause.default")
        )

    def _superheat_k(self, sheet: Worksheet) -> float:
        boiling = self.own_or_fuels("boiling_point_c", "Tb", "degC", sheet)
        temperature, clause = self.temperature_c, say("clause.given")
        if temperature is None:
            pressure = (self.relief_overpressure_kpa or 0) + AMBIENT_KPA
            temperature, clause = self.substance("temperature_c").boiling_c(pressure), self.clause("П3.51")
        if temperature <= boiling:
            raise refuse("not_superheated", temperature=temperature, boiling=boiling)
        critical = self.substance().get("critical_temperature_c") if self.fuel else None
        if critical is not None and temperature > critical:
            sheet.warn("outside_method_range.supercritical", temperature=temperature, critical=critical)
        return sheet.record("liquid_temperature", "T", temperature, "degC", clause) - boiling


def _together(wave: Footprint, ball: Footprint) -> Footprint:
    """Join two effects of one accident, so that nobody dies twice. Their zones are ranked by harm."""
    harms = [part.lethality for part in (wave, ball) if part.lethality]

    def either(distance: FloatArray) -> FloatArray:
        first, second = (harm.at(distance, np.zeros_like(distance)) for harm in harms)
        return first + second - first * second

    return replace(
        wave,
        zones=by_harm(wave, ball),
        lethality=Radial(either),
        hazards=wave.hazards + ball.hazards,
        effects=lambda x, y: wave.effects(x, y) | ball.effects(x, y),
        values={**wave.values, **{f"fireball_{name}": value for name, value in ball.values.items()}},
        worksheet=Worksheet(
            wave.worksheet.steps + ball.worksheet.steps, wave.worksheet.notices + ball.worksheet.notices
        ),
    )
