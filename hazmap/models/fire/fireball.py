"""A fireball (огненный шар)."""

import math
from dataclasses import replace
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from hazmap.arrays import FloatArray
from hazmap.inputs.spec import Number
from hazmap.models.burning import Burning
from hazmap.models.falloff import distance_to
from hazmap.models.fire.heat import STANDARD_THRESHOLDS_KW_M2, burn_lethality, heat_effects, transmittance
from hazmap.models.footprint import FireMethod, Footprint, Zone
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.lethality import Radial
from hazmap.models.shapes import Sector
from hazmap.models.thresholds import Thresholds, zones_at_levels
from hazmap.substances.fuels import EmissivePower
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_NAMED_CHANCE = 0.01


class Fireball(Burning):
    """A ball of burning vapour above the source. `mass_kg` is the mass in the ball."""

    starter: ClassVar = {"fuel": None, "mass_kg": 10_000}

    weather_inputs = ()

    model: Literal["fireball"] = "fireball"
    mass_kg: Number = Field(ge=0.01, le=1e8)
    emissive_power_kw_m2: EmissivePower | None = None
    thresholds: Thresholds | None = None

    def footprint(self, weather: Weather) -> Footprint:
        sheet, old = Worksheet(), self.edition == "gost98"
        diameter = 5.33 * math.pow(self.mass_kg, 0.327) if old else 6.48 * math.pow(self.mass_kg, 0.325)
        sheet.record("ball_diameter", "Ds", diameter, "m", self.clause("П3.64"))
        height = sheet.record("ball_height", "H", diameter / 2 if old else diameter, "m", self.clause("П3.64"))
        seconds = (
            0.852 * math.pow(self.mass_kg, 0.26) if self.edition == "404" else 0.92 * math.pow(self.mass_kg, 0.303)
        )
        sheet.record("exposure", "t", seconds, "s", say(f"edition.{self.edition}"))
        power = self._emissive_power(sheet)

        def flux(distance: FloatArray) -> FloatArray:
            slant = np.hypot(distance, height)
            # The GOST's y/(4 (y² + (r/Ds)²)^1.5) has y = H/Ds + 0.5 = 1.
            view = (1 + (distance / diameter) ** 2) ** -1.5 / 4 if old else (diameter / slant) ** 2 / 4
            return np.asarray(power * view * transmittance(slant - diameter / 2))

        def effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
            heat = flux(np.hypot(x, y))
            return {**heat_effects(heat, seconds), "heat_dose_kj_m2": heat * seconds}

        levels = self.thresholds or STANDARD_THRESHOLDS_KW_M2
        # The levels' usual meanings are for long exposure, which a fireball does not give.
        zones = zones_at_levels(
            "heat", levels, lambda level: Sector(distance_to(flux, level)), sheet, self.clause("П3.52"), explained=False
        )
        inner_edges = np.array([0.0, *(zone.shape.reach_m for zone in zones)])[:-1]
        return Footprint(
            zones=tuple(
                self._with_harm(zone, heat, seconds) for zone, heat in zip(zones, flux(inner_edges), strict=True)
            ),
            lethality=Radial(lambda distance: burn_lethality(flux(distance), seconds, self.edition)),
            hazards=(Thermal("brief"),),
            effects=effects,
            values={"diameter_m": diameter, "duration_s": seconds, "emissive_power_kw_m2": power},
            label=self.label(say("unit.kilograms", value=self.mass_kg)),
            worksheet=sheet,
            fire_method=FireMethod(self.edition),
        )

    def _with_harm(self, zone: Zone, highest_kw_m2: float, seconds: float) -> Zone:
        """Add to a zone's title the worst harm that is likely enough outside the more severe zones."""
        flux = np.array(highest_kw_m2)
        chances = {"death": burn_lethality(flux, seconds, self.edition), **heat_effects(flux, seconds)}
        for harm in ("death", "second_degree_burn", "first_degree_burn"):
            if chances[harm] >= _NAMED_CHANCE:
                return replace(
                    zone, title=say("zone.with_meaning", amount=zone.title, meaning=say(f"meaning.ball.{harm}"))
                )
        return zone

    def _emissive_power(self, sheet: Worksheet) -> float:
        if self.emissive_power_kw_m2:
            return sheet.record("emissive_power", "Ef", self.emissive_power_kw_m2, "kW/m2", say("clause.given"))
        # Only Order 533 tells fuels apart.
        source = self.substance().source("fireball_emissive_power_kw_m2") if self.fuel else None
        if source == "site" or (source and self.edition == "533"):
            return self.substance().need("fireball_emissive_power_kw_m2", sheet)
        power = 450.0 if self.edition == "gost98" else 350.0
        return sheet.record("emissive_power", "Ef", power, "kW/m2", say(f"edition.{self.edition}"))
