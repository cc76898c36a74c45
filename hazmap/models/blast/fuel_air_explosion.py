"""A fuel-air explosion (взрыв ТВС), in the six regimes of Orders 404 and 533."""

import math
from dataclasses import replace
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition, order533
from hazmap.inputs.spec import Number
from hazmap.models.blast.cloud_explosion import VapourCloud
from hazmap.models.blast.wave import AMBIENT_PA, blast_footprint
from hazmap.models.footprint import FireMethod, Footprint
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

SOUND_M_S = 340.0
# Rows are the substance's class, and columns the class of the space.
_REGIMES = ((1, 1, 2, 3), (1, 2, 3, 4), (2, 3, 4, 5), (3, 4, 5, 6))
_TOP_SPEEDS_M_S = {2: 500.0, 3: 300.0, 4: 200.0}
_FIT_FROM, _FIT_TO = 0.2, 24.0


def detonation(scaled: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the scaled pressure and impulse at a scaled distance, by Order 404's fit.

    ln Px = −1.124 − 1.66 l + 0.26 l² and ln Ix = −3.4217 − 0.898 l − 0.0096 l², with l = ln Rx. Nearer than 0.2,
    Px = 18 and Ix is that at 0.14. Beyond 24 the fit would turn upward, so both go on as 1/Rx.
    """
    near = scaled < _FIT_FROM
    log = np.log(np.where(near, 0.14, np.minimum(scaled, _FIT_TO)))
    decay = np.minimum(_FIT_TO / scaled, 1)
    pressure = np.where(near, 18.0, np.exp(-1.124 - 1.66 * log + 0.26 * log**2))
    return pressure * decay, np.exp(-3.4217 - 0.898 * log - 0.0096 * log**2) * decay


def deflagration(scaled: FloatArray, speed_m_s: float, expansion: float) -> tuple[FloatArray, FloatArray]:
    """Return the scaled pressure and impulse of a flame; nearer than Rx = 0.34 they stay level (П3.44 to П3.46)."""
    r, mach, push = np.maximum(scaled, 0.34), speed_m_s / SOUND_M_S, (expansion - 1) / expansion
    pressure = mach**2 * push * (0.83 / r - 0.14 / r**2)
    return pressure, mach * push * (1 - 0.4 * mach * push) * (0.06 / r + 0.01 / r**2 - 0.0025 / r**3)


class FuelAirExplosion(VapourCloud):
    """A cloud whose flame speed follows from the substance's sensitivity and the congestion round it."""

    starter: ClassVar = {"fuel": None, "mass_kg": 1000, "space_class": 3, "participation": None}

    weather_inputs = ()

    model: Literal["fuel_air_explosion"] = "fuel_air_explosion"
    substance_class: int | None = Field(None, ge=1, le=4)
    space_class: int | None = Field(None, ge=1, le=4)
    regime: int | None = Field(None, ge=1, le=6)
    on_ground: bool = True
    dust: bool = False
    concentration_kg_m3: Number | None = Field(None, gt=0, le=100)
    stoichiometric_kg_m3: Number | None = Field(None, ge=0.001, le=10)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.require_one("space_class", "regime") == "regime":
            self.forbid(["substance_class"], beside="regime")
        self.require_together("concentration_kg_m3", "stoichiometric_kg_m3")
        return self

    @property
    def needs_vapour(self) -> bool:
        """A dust needs none, nor does a mist whose concentration is given."""
        return not self.dust and self.concentration_kg_m3 is None

    def is_volatile(self) -> bool | None:
        return False if self.dust else super().is_volatile()

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        edition = self.newest_if_lacking(sheet)
        if not self.forms_in(weather):
            return self.no_explosion(weather, {"energy_mj": 0.0, "regime": None, "flame_speed_m_s": None}, edition)
        mass, regime = self.burning_kg(sheet), self._regime(edition, sheet)
        expansion = 4.0 if self.dust else 7.0
        energy = mass * self.heat_j_kg(sheet) * (2 if self.on_ground else 1)
        if self.concentration_kg_m3 and self.stoichiometric_kg_m3:
            energy *= min(1, self.stoichiometric_kg_m3 / self.concentration_kg_m3)
        if self.dust and regime > 1:
            energy *= (expansion - 1) / expansion
        sheet.record("energy", "E", energy, "J", self.clause("П3.36"))
        speed = None
        if regime > 1:
            speed = max(_TOP_SPEEDS_M_S.get(regime, 0), (26 if regime == 6 else 43) * math.pow(mass, 1 / 6))
            sheet.record("flame_speed", "u", speed, "m/s", self.clause("П3.37"))
        scale_m = math.cbrt(energy / AMBIENT_PA)

        def wave(distance: FloatArray) -> tuple[FloatArray, FloatArray]:
            scaled = distance / scale_m
            pressure, impulse = deflagration(scaled, speed, expansion) if speed else detonation(scaled)
            if speed and edition == "533":
                most_pressure, most_impulse = detonation(scaled)
                pressure, impulse = np.minimum(pressure, most_pressure), np.minimum(impulse, most_impulse)
            return pressure * AMBIENT_PA, impulse * AMBIENT_PA * scale_m / SOUND_M_S

        label = self.label(say("unit.kilograms", value=self.mass_kg))
        footprint = blast_footprint(wave, self.thresholds, sheet, self.clause("П3.42"), label)
        if beyond := [zone.name for zone in footprint.zones if zone.shape.reach_m > _FIT_TO * scale_m]:
            sheet.warn("outside_method_range.far_field", zones=beyond, far=_FIT_TO * scale_m)
        values = {"energy_mj": energy / 1e6, "regime": regime, "flame_speed_m_s": speed}
        return replace(
            footprint,
            values=values,
            fire_method=FireMethod(edition),
            trusted_from_m=0.0 if speed else _FIT_FROM * scale_m,
        )

    def clause(self, formula: str) -> Message:
        """The GOST has no such method, so its steps follow Order 533 and cite it."""
        return order533(formula) if self.edition == "gost98" else super().clause(formula)

    def _regime(self, edition: Edition, sheet: Worksheet) -> int:
        if self.space_class is None:
            return int(sheet.record("regime", "regime", self.regime or 0, "", say("clause.given")))
        sensitivity = int(self.own_or_fuels("substance_class", "class", "", sheet))
        if edition == "533" and sensitivity == 1 and self.space_class > 2:
            sheet.warn("disputed_coefficient.regime")
        regime = _REGIMES[sensitivity - 1][self.space_class - 1]
        return int(sheet.record("regime", "regime", regime, "", say("clause.order533_paragraph", number=24)))
