"""The cloud in which a poison's failure ends if nothing ignites it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from hazmap.inputs.errors import refuse
from hazmap.release.discharge import circle_area
from hazmap.release.equipment import Equipment
from hazmap.release.flux import EQUILIBRIUM_PIPE_M
from hazmap.release.outflow import USUAL_DISCHARGE, Contents, Outflow
from hazmap.release.pools import Pool
from hazmap.substances.fluids import Fluid, find_fluid
from hazmap.substances.gas_laws import ZERO_C_K
from hazmap.substances.table import Entry
from hazmap.text.catalogue import say
from hazmap.weather import Weather

TOXIC_CLOUD = "toxic_cloud"


def poison_contents(item: Equipment, poison: Entry, weather: Weather, pool: Pool | None) -> Contents:
    """Return the contents of an item whose poison is not burnt. One kept cold is judged at its own temperature."""
    figures, fluid = dict(poison.figures), find_fluid(poison.id)
    if fluid:
        figures["critical_temperature_c"] = fluid.critical_k - ZERO_C_K, fluid.source
    else:
        figures["liquid_density_kg_m3"] = 1000 * figures["liquid_density_t_m3"][0], "rd52"
    temperature_c = item.temperature_c
    if temperature_c is None:
        temperature_c = figures["boiling_point_c"][0] if poison.is_refrigerated else weather.air_temp_c
    return Contents(item, replace(poison.substance, figures=figures), replace(weather, air_temp_c=temperature_c), pool)


@dataclass(frozen=True)
class ToxicEnd:
    """It gives the inputs of a scenario, which then finds its own source term in each class of weather."""

    poison: Entry
    outflow: Outflow

    @cached_property
    def inputs(self) -> dict[str, Any]:
        item, fluid = self.outflow.item, find_fluid(self.poison.id)
        if fluid is None:
            # Only RD 52.04.253-90 says how a solution evaporates.
            mass_t = self.outflow.mass_kg / 1000
            return {"model": "toxic_rd52", "substance": self.poison.id, "mass_t": mass_t, "harm": "dose"}
        is_gas = self.outflow.contents.phase == "gas"
        inputs: dict[str, Any] = {
            "model": "leak",
            "substance": self.poison.id,
            "storage_temp_c": item.temperature_c,
            "height_m": item.height_m,
            "terrain": item.terrain,
            "building": item.building,
            "cloud_feed_s": item.cloud_feed_s,
            "concentration_zones": False,
        }
        if is_gas:
            inputs |= {"phase": "gas", "overpressure_kpa": item.need("overpressure_kpa")}
        else:
            inputs |= {"surface": item.surface, "ground": item.ground, "rain_out_share": item.rain_out_share}
        inputs |= self._stock(fluid, is_gas) if item.holds_stock else self._line(fluid, is_gas)
        return inputs if self.outflow.is_burst else inputs | self._opening(is_gas)

    def _stock(self, fluid: Fluid, is_gas: bool) -> dict[str, Any]:
        item, sheet = self.outflow.item, self.outflow.sheet
        volume, fill = item.need("volume_m3"), self.outflow.fill_share
        if is_gas:
            return {"volume_m3": volume * fill}
        state = fluid.saturated(self.outflow.contents.temperature_c + ZERO_C_K)
        mass = volume * (fill * state.liquid_kg_m3 + (1 - fill) * state.vapour_kg_m3)
        sheet.record_once("stock_mass", "m0", mass, "kg", say(f"source.{fluid.source}"))
        # A vessel that is only assumed to be full would be overfull in every warmer class.
        return {"mass_kg": mass, "volume_m3": volume if fill < 1 else None}

    def _line(self, fluid: Fluid, is_gas: bool) -> dict[str, Any]:
        item = self.outflow.item
        volume = circle_area(item.need("bore_mm") / 1000) * (item.length_m or 0)
        supply = {"supply_s": self.outflow.shutoff_s, "supply_kg_s": item.flow_kg_s}
        if is_gas or not volume:
            return supply | {"volume_m3": volume or None}
        return supply | {
            "mass_kg": volume * fluid.saturated(self.outflow.contents.temperature_c + ZERO_C_K).liquid_kg_m3
        }

    def _opening(self, is_gas: bool) -> dict[str, Any]:
        outflow, item = self.outflow, self.outflow.item
        opening = {
            "hole_mm": outflow.opening_mm,
            "discharge_coefficient": item.discharge_coefficient or USUAL_DISCHARGE,
            "shutoff_s": item.leak_duration_s,
        }
        if is_gas:
            return opening
        head = outflow.head_m() if item.kind == "tank" or not item.holds_stock else item.head_m
        if outflow.contents.phase == "liquid" and head == 0 and not item.overpressure_kpa:
            raise refuse("needs_one_of", keys=["overpressure_kpa", "head_m"])
        # A line that breaks in two always has some pipe before the break.
        pipe_m = item.pipe_m if item.holds_stock else EQUILIBRIUM_PIPE_M if outflow.hole_mm is None else None
        return opening | {"head_m": head, "overpressure_kpa": item.overpressure_kpa, "pipe_m": pipe_m}
