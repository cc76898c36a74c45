"""The dispersion of a toxic or flammable gas (рассеяние облака)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import KEYWORD, Name, Number
from hazmap.inputs.unused import typed_keys, unused
from hazmap.models.base import Model, ModelRun
from hazmap.models.footprint import FireMethod, Footprint, Zone
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.hazards.toxic import Toxic
from hazmap.models.plume.air import Air, Terrain, describe_air
from hazmap.models.plume.cloud import MG_PER_KG, GasSource, warn_if_far
from hazmap.models.plume.dense import dense_cloud, dense_weight
from hazmap.models.plume.gases import Gas, Probit, find_gas, gas_titles
from hazmap.models.plume.harm import Flash, Poisoning
from hazmap.models.plume.passage import Passage
from hazmap.models.plume.passive import NEAR_GROUND_M, PUFF_WIDTH_SHARE, meander_share, passive_cloud, stack_weight
from hazmap.models.shapes import Sector
from hazmap.models.thresholds import Thresholds, zones_at_levels
from hazmap.models.vapour import NO_HARM, is_too_lean, record_too_lean
from hazmap.release.discharge import GRAVITY
from hazmap.release.source_term import Flow, Release, SourceTerm
from hazmap.release.stated import StatedRelease
from hazmap.substances.fuels import FuelProperties, find_fuel, fuel_id
from hazmap.substances.gas_laws import AIR_MOLAR_MASS, ZERO_C_K, gas_density
from hazmap.substances.poisons import poison_named
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Notice
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

_AIR_HEAT_CAPACITY_KJ_KG_K = 1.005
_AMMONIA_DRY_ABOVE_C = -33
_INSTANT_S = 0.1
_BREATHING_HEIGHT_M = 1.5
# The farthest arc of any field trial but those with chlorine.
_TRIED_TO_M = 800.0
_FLASH_FIRE = FireMethod("533", outcome="flash_fire")


class Plume(Model):
    """A gas that the wind carries away, released at a steady rate or all at once."""

    starter: ClassVar = {"substance": None, "rate_kg_s": 1, "duration_s": 600, "height_m": None, "terrain": None}

    model: Literal["plume"] = "plume"
    substance: Name
    rate_kg_s: Number | None = Field(None, ge=1e-9, le=1e6)
    mass_kg: Number | None = Field(None, ge=1e-6, le=1e8)
    duration_s: Number | None = Field(None, ge=_INSTANT_S, le=1e6)
    height_m: Number = Field(0, ge=0, le=500)
    source_diameter_m: Number = Field(0, ge=0, le=3500)
    release_temp_c: Number | None = Field(None, ge=-260, le=1000)
    receptor_height_m: Number | None = Field(None, ge=0, le=500)
    terrain: Annotated[Terrain, KEYWORD] = "rural"
    regime: Annotated[Literal["auto", "passive", "dense"], KEYWORD] = "auto"
    air_changes_per_h: Number = Field(1, ge=0.01, le=100)
    molar_mass_g_mol: Number | None = Field(None, ge=1, le=1000)
    lfl_pct: Number | None = Field(None, ge=0.1, le=50)
    probit: Probit | None = None
    flash_fire: bool = False
    thresholds: Thresholds | None = None

    @model_validator(mode="after")
    def _whole_release(self) -> Self:
        if self.require_one("rate_kg_s", "mass_kg") == "rate_kg_s":
            self.require_together("rate_kg_s", "duration_s")
        gas = self._gas()
        if self.flash_fire:
            self.forbid(("thresholds", "probit"), "flash_fire")
            if gas.lfl_pct is None:
                raise refuse("no_flammable_limit", "flash_fire", substance=gas.name)
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"substance": gas_titles()}

    def footprint(self, weather: Weather) -> Footprint:
        sheet = Worksheet()
        gas = self._gas()
        term = self._release(gas).source_term(weather, sheet)
        source = self._gas_source(term, gas, weather.air_temp_c, sheet)
        passage = self._passage(source, describe_air(weather, self.terrain, sheet), sheet)
        mass = term.airborne_kg
        common = Footprint(
            zones=(),
            lethality=None,
            effects=passage.effects,
            label=say("label.plume_fire" if self.flash_fire else "label.plume", substance=gas.name, mass=float(mass)),
            worksheet=sheet,
        )
        if self._is_too_lean(gas, weather, sheet):
            method = replace(_FLASH_FIRE, lacks_cloud=True)
            return replace(common, lethality=NO_HARM, values={"flammable_radius_m": 0.0}, fire_method=method)
        footprint = (self._burnt if self.flash_fire else self._breathed)(common, gas, passage)
        warn_if_far(max((zone.shape.reach_m for zone in footprint.zones), default=0), sheet)
        if weather.wind_speed_m_s:
            return footprint
        # Calm air has no downwind side, so no side may be shown as safe.
        circles = tuple(replace(zone, shape=Sector(zone.shape.reach_m)) for zone in footprint.zones)
        return replace(footprint, zones=circles, drifts_any_way=True)

    @property
    def substance_name(self) -> str:
        return self.substance

    @property
    def toxic_substances(self) -> list[str]:
        gas = self._gas()
        has_levels = self.thresholds or self.probit or gas.aegl_ppm or gas.probit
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

    def _release(self, gas: Gas) -> Release:
        mass_kg = self.mass_kg or (self.rate_kg_s or 0) * (self.duration_s or 0)
        temperature_c = gas.boils_off_at_c if self.release_temp_c is None else self.release_temp_c
        return StatedRelease(mass_kg, self.duration_s, temperature_c)

    def _gas_source(self, term: SourceTerm, gas: Gas, air_temp_c: float, sheet: Worksheet) -> GasSource:
        given, flow = say("source.site"), term.from_opening or Flow(term.at_once_kg, _INSTANT_S)
        rate, duration, temperature = flow.rate_kg_s, flow.duration_s, term.temperature_c
        sheet.record("plume_rate", "Q", rate, "kg/s", given)
        sheet.record("plume_duration", "T", duration, "s", given if term.from_opening else say("plume.instant"))
        sheet.record(
            "molar_mass_g_mol", "M", gas.molar_mass, "g/mol", given if self.molar_mass_g_mol else say("plume.table")
        )
        density = gas_density(gas.molar_mass, temperature)
        sheet.record("plume_density", "ρ0", density, "kg/m3", say("plume.ideal_gas", temperature=float(temperature)))
        # Droplets chill the air that they evaporate in, which weighs on the cloud as a heavier gas would.
        wet = self.release_temp_c is None or self.release_temp_c <= _AMMONIA_DRY_ABOVE_C
        droplets = gas.droplet_heat_kj_kg if wet else 0
        weight = density * (1 + droplets / (_AIR_HEAT_CAPACITY_KJ_KG_K * (air_temp_c + ZERO_C_K)))
        gravity = GRAVITY * (weight / gas_density(AIR_MOLAR_MASS, air_temp_c) - 1)
        sheet.record("plume_gravity", "g0", gravity, "m/s2", say("plume.droplets" if droplets else "plume.workbook"))
        if self.regime == "dense" and gravity <= 0:
            raise refuse("not_dense", "regime", substance=gas.name, temperature=float(temperature))
        warm = gas_density(gas.molar_mass, air_temp_c)
        return GasSource(rate, duration, self.height_m, self.source_diameter_m / 2, density, warm, gravity)

    def _passage(self, source: GasSource, air: Air, sheet: Worksheet) -> Passage:
        # A flame finds the cloud as it is at one moment, not its mean over the wind's swings.
        meander = PUFF_WIDTH_SHARE if self.flash_fire else meander_share(source.duration_s)
        sheet.record("plume_meander", "kt", meander, "", say("plume.averaging"))
        sheet.record("plume_stack_weight", "wh", stack_weight(source.height_m), "", say("plume.join"))
        cloud = passive = passive_cloud(source, air, meander)
        weight = dense_weight(source, air.wind_m_s, sheet) if self.regime == "auto" else float(self.regime == "dense")
        sheet.record(
            "plume_dense_weight", "wd", weight, "", say("plume.join" if self.regime == "auto" else "source.site")
        )
        if weight > 0:
            grounded = passive_cloud(replace(source, height_m=0), air, meander) if source.height_m else passive
            cloud = passive.towards(dense_cloud(source, air.wind_m_s, grounded, sheet), weight)
        height = self.receptor_height_m
        if height is None:
            height = 0 if self.flash_fire else _BREATHING_HEIGHT_M
        # The workbook gives the value on the ground, and a depth too uncertain to say that a head is above the cloud.
        height -= weight * min(height, NEAR_GROUND_M)
        return Passage(source, cloud, height, np.maximum(cloud.speed_m_s, passive.speed_m_s), self.air_changes_per_h)

    def _breathed(self, common: Footprint, gas: Gas, passage: Passage) -> Footprint:
        sheet = common.worksheet
        footprint = replace(common, zones=self._zones(gas, passage, sheet))
        self._warn_of_trials(gas, passage, footprint, sheet)
        if gas.aegl_ppm or gas.probit or self.probit or not gas.lfl_pct:
            severe = next((level for level, tier in gas.aegl_mg_m3().items() if tier == 2), None)
            footprint = replace(footprint, hazards=(Toxic(partial(self._indoor_doses, gas, passage), severe),))
        if not (probit := self.probit or gas.probit):
            return footprint
        given = say("source.site")
        for symbol, value in probit.model_dump().items():
            sheet.record("plume_probit", symbol, value, "", given if self.probit else say(f"plume.{gas.probit_source}"))
        clause = given if "air_changes_per_h" in self.model_fields_set else say("plume.assumed")
        sheet.record("plume_air_changes", "λ", self.air_changes_per_h, "1/h", clause)
        outdoors, indoors = passage.probits(probit)
        return replace(footprint, lethality=Poisoning(outdoors), indoor_lethality=Poisoning(indoors))

    def _warn_of_trials(self, gas: Gas, passage: Passage, footprint: Footprint, sheet: Worksheet) -> None:
        """Chlorine's shortfall is measured. Another heavy gas goes through the same formulas, so it may share it."""
        if poison_named(self.substance) == "chlorine":
            sheet.warn("reads_low.chlorine")
        elif passage.source.gravity_m_s2 > 0 and any(zone.shape.reach_m > _TRIED_TO_M for zone in footprint.zones):
            sheet.warn("reads_low.heavy_gas", substance=gas.name)

    def _indoor_doses(self, gas: Gas, passage: Passage, distance_m: FloatArray, air_changes_per_h: float) -> FloatArray:
        if "air_changes_per_h" not in self.model_fields_set:
            passage = replace(passage, air_changes_per_h=air_changes_per_h)
        dose = passage.effects(distance_m, 0 * distance_m)["indoor_dose_mg_min_m3"]
        return dose / (gas.threshold_dose_mg_min_m3 or math.nan)

    def _zones(self, gas: Gas, passage: Passage, sheet: Worksheet) -> tuple[Zone, ...]:
        meanings: dict[float, Message] = {}
        if self.thresholds:
            clause = say("source.site")
        elif gas.aegl_ppm:
            clause = say("plume.aegl")
            meanings = {level: say(f"plume.aegl{tier}") for level, tier in gas.aegl_mg_m3().items()}
        elif gas.lfl_pct:
            return _flammable_zones(self._flash(gas, passage, sheet), sheet)
        else:
            sheet.warn("no_zone.plume_no_levels", substance=gas.name)
            return ()
        levels = self.thresholds or tuple(meanings)
        field = passage.log_concentration
        zones = zones_at_levels("concentration", levels, lambda level: field.contour(math.log(level)), sheet, clause)
        named = {f"concentration_{level:g}": meaning for level, meaning in meanings.items()}
        return tuple(
            replace(zone, title=say("zone.with_meaning", amount=zone.title, meaning=named[zone.name]))
            if named
            else zone
            for zone in zones
        )

    def _burnt(self, common: Footprint, gas: Gas, passage: Passage) -> Footprint:
        flash = self._flash(gas, passage, common.worksheet)
        zones = _flammable_zones(flash, common.worksheet)
        values = {"flammable_radius_m": flash.reach_m}
        return replace(
            common, zones=zones, lethality=flash, values=values, hazards=(Thermal("flash"),), fire_method=_FLASH_FIRE
        )

    def _flash(self, gas: Gas, passage: Passage, sheet: Worksheet) -> Flash:
        assert gas.lfl_pct is not None
        source = say("source.site" if self.lfl_pct else "plume.fuel_table")
        share = sheet.record("lfl_pct", "LFL", gas.lfl_pct, "%", source) / 100
        return Flash(passage.log_concentration, math.log(share * passage.source.warm_density_kg_m3 * MG_PER_KG))


def _flammable_zones(flash: Flash, sheet: Worksheet) -> tuple[Zone, ...]:
    if not sheet.record("zone_reach", "R(LFL)", flash.reach_m, "m", say("clause.geometry")):
        sheet.warn("no_zone.below_thresholds")
        return ()
    return (Zone("flammable", flash.extent, say("zone.flammable")),)
