"""A flash fire (пожар-вспышка) in still air."""

import math
from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from pydantic import Field

from hazmap.inputs.spec import Name, Number
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.footprint import FireMethod, Footprint, Zone
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.lethality import Uniform
from hazmap.models.shapes import Sector
from hazmap.models.vapour import BurningCloud
from hazmap.release.pools import LONGEST_EVAPORATION_S
from hazmap.substances.gas_laws import gas_density
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_HOT_GAS_REACH = 1.2
_LEAST_RADIUS_M = 0.3
_JUST_BOILING_K = 5.0


class FlashFire(BurningCloud):
    """A cloud that burns with no blast, and kills everyone whom its hot gases reach."""

    starter: ClassVar = {"fuel": None, "mass_kg": 1000}

    weather_inputs = ("air_temp_c",)

    model: Literal["flash_fire"] = "flash_fire"
    fuel: Name
    mass_kg: Number = Field(ge=1e-9, le=1e8)
    pool_diameter_m: Number | None = Field(None, gt=0, le=3500)
    evaporation_s: Number = Field(LONGEST_EVAPORATION_S, gt=0, le=LONGEST_EVAPORATION_S)

    def footprint(self, weather: Weather) -> Footprint:
        if not self.forms_in(weather):
            return self.no_cloud(weather, self.mass_kg, {"flammable_radius_m": 0.0}, self.edition)
        sheet = Worksheet()
        radius = max(self._flammable_radius(weather, sheet), _LEAST_RADIUS_M)
        # A cloud smaller than the pool is measured from its edge. A larger one must not then reach less far.
        if (pool := self.pool_diameter_m) and radius < 1.5 * pool:
            radius = sheet.record(
                "from_pool_edge",
                "R + d/2",
                min(radius, pool) + pool / 2,
                "m",
                say("clause.order533_paragraph", number=15),
            )
        burnt = Sector(sheet.record("flash_radius", "RF", _HOT_GAS_REACH * radius, "m", self.clause("П3.66")))
        return Footprint(
            zones=(
                Zone("flammable", Sector(radius), say("zone.flammable")),
                Zone("flash_fire", burnt, say("zone.flash_fire")),
            ),
            lethality=Uniform(burnt, 1.0),
            hazards=(Thermal("flash"),),
            values={"flammable_radius_m": radius},
            label=self.label(say("unit.kilograms", value=self.mass_kg)),
            worksheet=sheet,
            fire_method=FireMethod(self.edition),
        )

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        yield from super().unused_inputs(completed, run)
        if "evaporation_s" not in run.footprint.worksheet.step_names:
            yield from unused(self, "not_gost_vapour", "evaporation_s")

    def _flammable_radius(self, weather: Weather, sheet: Worksheet) -> float:
        """R = 7.8 (m/(ρ C))^0.33. The older edition takes the forms of SP 12.13130, which tell vapour from gas."""
        fuel = self.substance()
        density = gas_density(fuel.need("molar_mass_g_mol", sheet), weather.air_temp_c)
        volume = self.mass_kg / sheet.record("gas_density", "ρ", density, "kg/m3", self.clause("П3.29"))
        limit = fuel.need("lfl_pct", sheet)
        if self.edition != "gost98":
            sheet.record("flammable_height", "Z", 0.26 * math.pow(volume / limit, 0.33), "m", self.clause("П3.33"))
            return sheet.record(
                "flammable_radius", "R", 7.8 * math.pow(volume / limit, 0.33), "m", self.clause("П3.32")
            )
        liquid_c, boiling_c = self.liquid_temp_c(weather), fuel.need("boiling_point_c", sheet)
        if boiling_c <= liquid_c:
            if liquid_c - boiling_c < _JUST_BOILING_K:
                sheet.warn("method_cliff.just_boiling", fuel=fuel.name, boiling=boiling_c)
            radius = 7.8 * math.pow(volume / limit, 0.333)
        else:
            pressure = max(fuel.vapour_pressure_kpa(liquid_c), 1e-12)
            clause = say("clause.given" if "evaporation_s" in self.model_fields_set else "clause.default")
            lasting = math.sqrt(
                sheet.record("evaporation_s", "T", self.evaporation_s, "s", clause) / LONGEST_EVAPORATION_S
            )
            radius = 3.1501 * lasting * math.pow(pressure / limit, 0.813) * math.pow(volume / pressure, 0.333)
        return sheet.record("flammable_radius", "R", radius, "m", say("source.sp12"))
