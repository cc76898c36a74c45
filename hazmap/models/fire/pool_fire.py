"""A pool fire (пожар пролива)."""

import math
from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.editions import order533
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name, Number
from hazmap.inputs.unused import unused
from hazmap.models.base import ModelRun
from hazmap.models.burning import Burning
from hazmap.models.fire.cylinder import Flame
from hazmap.models.fire.heat import STANDARD_THRESHOLDS_KW_M2, effects_on_escape, lethality_on_escape
from hazmap.models.footprint import FireMethod, Footprint
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.lethality import Radial, Sectored
from hazmap.models.shapes import Keyhole, Sector, Shape
from hazmap.models.thresholds import Thresholds, zones_at_levels
from hazmap.release.discharge import GRAVITY, circle_area, circle_diameter
from hazmap.substances.fuels import EmissivePower
from hazmap.substances.gas_laws import AIR_MOLAR_MASS, gas_density
from hazmap.substances.substance import Substance
from hazmap.text.catalogue import say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

TILT_SECTOR_DEG = 90.0
# Measured LNG fires of 35 and 56 m gave about twice the flux of the method; one of 21 m agreed with it.
_LARGEST_CONFIRMED_LNG_M = 21.0
_GOST_OIL_POWER_KW_M2 = 40.0


class PoolFire(Burning):
    """A round pool that burns with a cylindrical flame, which leans within 45° of downwind."""

    starter: ClassVar = {"fuel": None, "area_m2": 300}

    weather_inputs = ("wind_speed_m_s", "air_temp_c")

    model: Literal["pool_fire"] = "pool_fire"
    fuel: Name
    area_m2: Number | None = Field(None, ge=0.01, le=1e7)
    diameter_m: Number | None = Field(None, ge=0.1, le=3500)
    air_density_kg_m3: Number | None = Field(None, ge=0.5, le=2)
    vapour_density_kg_m3: Number | None = Field(None, ge=0.05, le=50)
    emissive_power_kw_m2: EmissivePower | None = None
    escape_distance_m: Number | None = Field(None, ge=0, le=10_000)
    thresholds: Thresholds | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        # Neither is needed where the source has a bund or a spill to take the size from.
        self.allow_one("area_m2", "diameter_m")
        return self

    def footprint(self, weather: Weather) -> Footprint:
        self.require_one("area_m2", "diameter_m")
        sheet, fuel = Worksheet(), self.substance()
        diameter = self.diameter_m or circle_diameter(self.area_m2 or 0)
        sheet.record("pool_diameter", "d", diameter, "m", self.clause("П3.58"))
        upright, leaning = self._flames(diameter, fuel, weather, sheet)
        upright.warn_if_duller(self.thresholds or STANDARD_THRESHOLDS_KW_M2, sheet)

        def outline(level: float) -> Shape:
            around = upright.reach_m(level)
            return Sector(around) if leaning is upright else Keyhole(leaning.reach_m(level), around, TILT_SECTOR_DEG)

        def harm(flame: Flame) -> Radial:
            return Radial(
                lethality_on_escape(flame.flux, diameter / 2, self.edition, self.escape_distance_m), (diameter / 2,)
            )

        return Footprint(
            zones=zones_at_levels(
                "heat", self.thresholds or STANDARD_THRESHOLDS_KW_M2, outline, sheet, self.clause("П3.52")
            ),
            lethality=harm(upright) if leaning is upright else Sectored(harm(leaning), harm(upright), TILT_SECTOR_DEG),
            effects=effects_on_escape(leaning.flux, upright.flux, TILT_SECTOR_DEG, self.escape_distance_m),
            values={
                "diameter_m": diameter,
                "flame_length_m": leaning.length_m,
                "flame_tilt_deg": math.degrees(leaning.tilt),
                "emissive_power_kw_m2": leaning.emissive_power,
            },
            label=self.label(say("unit.square_metres", value=circle_area(diameter))),
            worksheet=sheet,
            fire_method=FireMethod(self.edition),
            hazards=(Thermal("lasting", diameter / 2, None if leaning is upright else TILT_SECTOR_DEG),),
        )

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if completed.edition == "gost98" or not run.has_wind:
            yield from unused(self, "upright_flame", "vapour_density_kg_m3")

    def _flames(self, diameter: float, fuel: Substance, weather: Weather, sheet: Worksheet) -> tuple[Flame, Flame]:
        """Return the flame as seen from most sides, and as seen from downwind."""
        rate = self._burning_rate(fuel, weather, sheet)
        air = self.air_density_kg_m3 or gas_density(AIR_MOLAR_MASS, weather.air_temp_c)
        sheet.record(
            "air_density", "ρa", air, "kg/m3", say("clause.given") if self.air_density_kg_m3 else self.clause("П3.29")
        )
        burn = rate / (air * math.sqrt(GRAVITY * diameter))
        length = sheet.record("upright_length", "L0", 42 * diameter * burn**0.61, "m", self.clause("П3.59.1"))
        upright = Flame(diameter, length, self._emissive_power(fuel, diameter, rate, length, sheet))
        if self.edition == "gost98" or not weather.wind_speed_m_s:
            return upright, upright
        wind = weather.wind_speed_m_s / math.cbrt(rate * GRAVITY * diameter / self._vapour_density(fuel, sheet))
        if sheet.record("scaled_wind", "u*", wind, "", self.clause("П3.60")) < 1:
            return upright, upright
        # Order 404 was applied with the opposite sign to Thomas's, which makes the flame grow with the wind.
        length = 55 * diameter * burn**0.67 * wind ** (0.21 if self.edition == "404" else -0.21)
        sheet.record("leaning_length", "L", length, "m", self.clause("П3.59"))
        tilt = math.acos(wind**-0.5)
        sheet.record("tilt", "θ", math.degrees(tilt), "deg", self.clause("П3.61"))
        return upright, Flame(diameter, length, upright.emissive_power, tilt)

    def _burning_rate(self, fuel: Substance, weather: Weather, sheet: Worksheet) -> float:
        """Return the fuel's own, else m′ = 0.001 Hc/(Lv + cp (Tb − Ta)) for a pure liquid."""
        if fuel.get("burning_rate_kg_m2_s") or not fuel.get("heat_of_vaporisation_kj_kg"):
            return fuel.need("burning_rate_kg_m2_s", sheet)
        heat = fuel.need("heat_of_vaporisation_kj_kg", sheet)
        if (warming := fuel.need("boiling_point_c", sheet) - weather.air_temp_c) > 0:
            heat += fuel.need("heat_capacity_kj_kg_k", sheet) * warming
        rate = fuel.need("heat_of_combustion_mj_kg", sheet) / heat
        return sheet.record("burning_rate_kg_m2_s", "m′", rate, "kg/(m2 s)", self.clause("П3.53.2"))

    def _vapour_density(self, fuel: Substance, sheet: Worksheet) -> float:
        """Return the density of the saturated vapour at the boiling point."""
        if self.vapour_density_kg_m3 or fuel.get("vapour_density_kg_m3") or not fuel.get("molar_mass_g_mol"):
            return self.own_or_fuels("vapour_density_kg_m3", "ρv", "kg/m3", sheet)
        density = gas_density(fuel.need("molar_mass_g_mol", sheet), fuel.need("boiling_point_c", sheet))
        return sheet.record("vapour_density_kg_m3", "ρv", density, "kg/m3", self.clause("П3.29"))

    def _emissive_power(self, fuel: Substance, diameter: float, rate: float, length: float, sheet: Worksheet) -> float:
        source = fuel.source("emissive_power_kw_m2")
        if self.emissive_power_kw_m2:
            power, clause = self.emissive_power_kw_m2, say("clause.given")
        # The Orders have no row for crude oil, and take their formula for oil instead.
        elif (listed := fuel.emissive_power(diameter)) and (source != "gost98" or self.edition == "gost98"):
            power, clause = listed, say(f"source.{source}")
            if fuel.id == "hydrogen" and source != "site":
                sheet.warn("disputed_coefficient.hydrogen_pool")
            if fuel.id == "lng" and source != "site" and diameter > _LARGEST_CONFIRMED_LNG_M:
                sheet.warn("outside_method_range.large_lng_pool")
        elif fuel.get("oil_product"):
            smoky = 140 * math.exp(-0.12 * diameter) + 20 * (1 - math.exp(-0.12 * diameter))
            power, clause = _GOST_OIL_POWER_KW_M2 if self.edition == "gost98" else smoky, self.clause("П3.53")
        elif fuel.get("heat_of_combustion_mj_kg"):
            heat = 1000 * fuel.need("heat_of_combustion_mj_kg", sheet)
            power, clause = 0.4 * rate * heat / (1 + 4 * length / diameter), order533("П3.53.1")
        else:
            raise refuse("missing_property", fuel=fuel.name, key="emissive_power_kw_m2")
        return sheet.record("emissive_power", "Ef", power, "kW/m2", clause)
