"""The dispersion of a toxic or flammable gas (рассеяние облака)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hazmap.inputs.editions import Edition
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number, Share
from hazmap.inputs.unused import typed_keys, unused
from hazmap.models.base import Model, ModelRun
from hazmap.models.footprint import FireMethod, Footprint, Zone
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.plume.air import Terrain, describe_air
from hazmap.models.plume.dispersion import BREATHING_HEIGHT_M, INSTANT_S, Dispersion, Regime
from hazmap.models.plume.finishing import finished, second_opinion
from hazmap.models.plume.gases import Gas, Probit, find_gas, gas_titles
from hazmap.models.plume.harm import Flash
from hazmap.models.plume.toxic import ToxicCloud, Toxodoses
from hazmap.models.thresholds import Thresholds, zones_at_levels
from hazmap.models.vapour import NO_HARM, is_too_lean, record_too_lean
from hazmap.release.source_term import Flow
from hazmap.release.stated import StatedRelease
from hazmap.substances.fuels import FuelProperties, find_fuel, fuel_id
from hazmap.substances.gas_laws import ZERO_C_K
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_AMMONIA_DRY_ABOVE_C = -33
_PPM_PER_PCT = 1e4
_FLASH_FIRE = FireMethod("533", outcome="flash_fire")


class Plume(Model):
    """A gas that the wind carries away, released at a steady rate or all at once."""

    starter: ClassVar = {"substance": None, "rate_kg_s": 1, "duration_s": 600, "height_m": None, "terrain": None}

    model: Literal["plume"] = "plume"
    substance: Name
    rate_kg_s: Number | None = Field(None, ge=1e-9, le=1e6)
    mass_kg: Number | None = Field(None, ge=1e-6, le=1e8)
    duration_s: Number | None = Field(None, ge=INSTANT_S, le=1e6)
    height_m: Number = Field(0, ge=0, le=500)
    source_diameter_m: Number = Field(0, ge=0, le=3500)
    release_temp_c: Number | None = Field(None, ge=-260, le=1000)
    liquid_share: Share | None = None
    jet_m_s: Number | None = Field(None, ge=0, le=3000)
    jet: Annotated[Literal["horizontal", "down"], KEYWORD] = "horizontal"
    averaging_s: Number | None = Field(None, ge=INSTANT_S, le=1e6)
    receptor_height_m: Number | None = Field(None, ge=0, le=500)
    terrain: Annotated[Terrain, KEYWORD] = "rural"
    regime: Annotated[Regime, KEYWORD] = "auto"
    air_changes_per_h: Number = Field(1, ge=0.01, le=100)
    molar_mass_g_mol: Number | None = Field(None, ge=1, le=1000)
    lfl_pct: Number | None = Field(None, ge=0.1, le=50)
    probit: Probit | None = None
    flash_fire: bool = False
    thresholds: Thresholds | None = None
    toxodoses: Toxodoses | None = None
    concentration_zones: bool = True

    @model_validator(mode="after")
    def _whole_release(self) -> Self:
        if self.require_one("rate_kg_s", "mass_kg") == "rate_kg_s":
            self.require_together("rate_kg_s", "duration_s")
        gas = self._gas()
        if self.liquid_share and gas.fluid is None:
            raise refuse("no_liquid_properties", "liquid_share", substance=gas.name)
        if self.flash_fire:
            self.forbid(("thresholds", "probit", "toxodoses"), "flash_fire")
            if gas.lfl_pct is None:
                raise refuse("no_flammable_limit", "flash_fire", substance=gas.name)
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"substance": gas_titles()}

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        gas = self._gas()
        dispersion = self._dispersion(gas, weather, sheet)
        mass = float(dispersion.term.airborne_kg)
        label = say("label.plume_fire" if self.flash_fire else "label.plume", substance=gas.name, mass=mass)
        if self._is_toxic(gas):
            return finished(ToxicCloud(dispersion, self, sheet).footprint(label), weather)
        return finished(self._flammable(dispersion, label, weather, sheet), weather)

    @property
    def substance_name(self) -> str:
        return self.substance

    @property
    def toxic_substances(self) -> list[str]:
        gas = self._gas()
        has_levels = self.thresholds or self.probit or self.toxodoses or gas.aegl_ppm or gas.probit or gas.toxodoses
        return [self.substance] if has_levels and not self.flash_fire else []

    def inputs_from_site(self, edition: Edition, shared: FuelProperties | None) -> dict[str, Any]:
        if shared is None:
            return {}
        fuel = find_fuel(self.substance, shared)
        changed = [key for key in ("molar_mass_g_mol", "lfl_pct") if shared.given(key, "based_on")]
        return {key: fuel.get(key) for key in changed if not self.given(key)}

    def shared_figures_read(self, footprint: Footprint, asked: frozenset[str]) -> set[str]:
        return ({"molar_mass_g_mol", "lfl_pct"} & footprint.worksheet.step_names).difference(typed_keys(self))

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        if "lfl_pct" not in run.footprint.worksheet.step_names:
            yield from unused(self, "toxic_zones", "lfl_pct")
        if self.regime in ("passive", "charts"):
            yield from unused(self, "no_jet_in_regime", "jet_m_s", "jet")
        elif self.jet_m_s and "jet_speed" not in run.footprint.worksheet.step_names:
            yield from unused(self, "slow_jet", "jet_m_s", "jet")
        elif not (self.jet_m_s and self.duration_s):
            yield from unused(self, "no_jet", "jet")
        if self.regime == "passive":
            yield from unused(self, "no_jet_in_regime", "liquid_share")
        if self.regime == "dense":
            yield from unused(self, "sunk_source", "height_m")
        if run.footprint.values.get("threshold_dose_reach_m") is None:
            yield from unused(self, "no_dose_zone", "concentration_zones")

    def _is_toxic(self, gas: Gas) -> bool:
        """A gas that is not known to burn can only have been named for its poison."""
        return not self.flash_fire and bool(gas.is_poison or self.probit or self.toxodoses or not gas.lfl_pct)

    def _gas(self) -> Gas:
        gas = find_gas(self.substance, self.molar_mass_g_mol)
        return replace(gas, lfl_pct=self.lfl_pct) if self.lfl_pct else gas

    def _is_too_lean(self, gas: Gas, weather: Weather, sheet: Worksheet) -> bool:
        """Tell, with a warning, whether it is the flash fire of a liquid that is too cold to give one."""
        if not (self.flash_fire and fuel_id(self.substance)):
            return False
        fuel = find_fuel(self.substance, FuelProperties(lfl_pct=gas.lfl_pct))
        warmest_c = max(weather.air_temp_c, -ZERO_C_K if self.release_temp_c is None else self.release_temp_c)
        if lean := is_too_lean(fuel, warmest_c):
            record_too_lean(fuel, warmest_c, sheet, "no_flammable_cloud.plume")
        return lean

    def _flow(self, gas: Gas, weather: Weather, sheet: Worksheet) -> Flow:
        temperature_c = gas.boils_off_at_c if self.release_temp_c is None else self.release_temp_c
        liquid_share = self.liquid_share
        if liquid_share is None:
            is_dry = self.release_temp_c is not None and self.release_temp_c > _AMMONIA_DRY_ABOVE_C
            liquid_share = 0.0 if is_dry else gas.usual_liquid_share
        if gas.fluid and (liquid_share or (gas.boils_off_at_c and self.release_temp_c is None)):
            # Droplets in the open air are no warmer than their boiling point.
            boiling_c = gas.fluid.boiling_k(weather.pressure_pa) - ZERO_C_K
            stored_c = weather.air_temp_c if self.release_temp_c is None else self.release_temp_c
            temperature_c = min(boiling_c, stored_c)
        if liquid_share:
            clause = say("plume.usual_droplets" if self.liquid_share is None else "source.site")
            sheet.record("liquid_share", "fl", liquid_share, "", clause)
        return Flow(
            mass_kg=self.mass_kg or (self.rate_kg_s or 0) * (self.duration_s or 0),
            duration_s=self.duration_s or 0.0,
            temperature_c=weather.air_temp_c if temperature_c is None else temperature_c,
            diameter_m=self.source_diameter_m,
            height_m=self.height_m,
            liquid_share=liquid_share,
            speed_m_s=self.jet_m_s or 0.0,
            is_carried=self.jet == "horizontal" and self.duration_s is not None,
        )

    def _dispersion(self, gas: Gas, weather: Weather, sheet: Worksheet) -> Dispersion:
        term = StatedRelease(self._flow(gas, weather, sheet)).source_term(weather, sheet)
        clause = say("source.site" if self.molar_mass_g_mol else "plume.table")
        sheet.record("molar_mass_g_mol", "M", gas.molar_mass, "g/mol", clause)
        usual_height_m = 0.0 if self.flash_fire else BREATHING_HEIGHT_M
        return Dispersion(
            gas=gas,
            term=term,
            weather=weather,
            air=describe_air(weather, self.terrain, sheet),
            regime=self.regime,
            receptor_height_m=usual_height_m if self.receptor_height_m is None else self.receptor_height_m,
            # A flame finds the cloud as it is at one moment, not its mean over the wind's swings.
            averaging_s=self.averaging_s or (INSTANT_S if self.flash_fire else None),
            air_changes_per_h=self.air_changes_per_h,
        )

    def _flammable(self, dispersion: Dispersion, label: Message, weather: Weather, sheet: Worksheet) -> Footprint:
        gas, passage = dispersion.gas, dispersion.passage(sheet)
        cloud = Footprint(zones=(), lethality=None, effects=passage.effects, label=label, worksheet=sheet)
        if self._is_too_lean(gas, weather, sheet):
            method = replace(_FLASH_FIRE, lacks_cloud=True)
            return replace(cloud, lethality=NO_HARM, values={"flammable_radius_m": 0.0}, fire_method=method)
        if self.thresholds:
            field, given = passage.concentration, say("source.site")
            zones = zones_at_levels(
                "concentration", self.thresholds, lambda at: field.contour(math.log(at)), sheet, given
            )
            lowest = min(self.thresholds)
            title = say("zone.concentration", level=float(lowest))
            values = second_opinion(dispersion, passage, "concentration", math.log(lowest), title, sheet)
            return replace(cloud, zones=zones, values=values)
        assert gas.lfl_pct is not None
        clause = say("source.site" if self.lfl_pct else "plume.fuel_table")
        limit, title = (
            math.log(_PPM_PER_PCT * sheet.record("lfl_pct", "LFL", gas.lfl_pct, "%", clause)),
            say("zone.flammable"),
        )
        extent = passage.ppm.contour(limit)
        if sheet.record("zone_reach", "R(LFL)", extent.reach_m, "m", say("clause.geometry")):
            cloud = replace(cloud, zones=(Zone("flammable", extent, title),))
        else:
            sheet.warn("no_zone.below_thresholds")
        cloud = replace(cloud, values=second_opinion(dispersion, passage, "ppm", limit, title, sheet))
        if not self.flash_fire:
            return cloud
        values = {"flammable_radius_m": extent.reach_m, **cloud.values}
        return replace(
            cloud, lethality=Flash(extent), values=values, hazards=(Thermal("flash"),), fire_method=_FLASH_FIRE
        )
