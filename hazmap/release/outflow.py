"""What leaves an item of equipment in one event. Each figure is found only if an outcome needs it."""

import math
from dataclasses import dataclass
from functools import cached_property

from hazmap.inputs.editions import order533
from hazmap.inputs.errors import refuse
from hazmap.release.discharge import SHUTOFF_S, circle_area, gas_leak_rate, liquid_leak_rate
from hazmap.release.equipment import Equipment, Phase
from hazmap.release.flashing import flashing_share
from hazmap.release.pools import SPREAD_PER_M, Pool
from hazmap.substances.gas_laws import AMBIENT_KPA, gas_density
from hazmap.substances.substance import Substance
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

USUAL_DISCHARGE = 0.8


@dataclass(frozen=True)
class Contents:
    item: Equipment
    substance: Substance
    weather: Weather
    pool: Pool | None

    @property
    def temperature_c(self) -> float:
        return self.weather.air_temp_c if self.item.temperature_c is None else self.item.temperature_c

    @cached_property
    def phase(self) -> Phase:
        """The phase that is given, or the only one possible; one that cannot be is refused."""
        item, boiling = self.item, self.substance.get("boiling_point_c")
        boils = boiling is not None and boiling < self.temperature_c
        named = {"fuel": self.substance.name, "temperature": self.temperature_c}
        phase = item.phase or (
            "gas" if item.kind == "compressor" else None if boils and item.kind != "tank" else "liquid"
        )
        if phase is None:
            raise refuse("choose_phase", **named)
        if {"tank": phase != "liquid", "pump": phase == "gas", "compressor": phase != "gas"}.get(item.kind):
            raise refuse("not_beside", "phase", key=f"phase: {phase}", other=f"kind: {item.kind}")
        if (
            item.kind == "tank"
            and boiling is not None
            and boiling < max(self.temperature_c, self.weather.air_temp_c - 20)
        ):
            raise refuse("boils_in_tank", "substance", fuel=self.substance.name, boiling=boiling)
        critical = self.substance.get("critical_temperature_c")
        too_hot = phase != "gas" and critical is not None and self.temperature_c > critical
        if too_hot or (phase == "liquid" and boils) or (phase == "gas" and boiling is not None and not boils):
            raise refuse("impossible_phase", "phase", phase=phase, **named)
        return phase

    @property
    def may_boil_when_spilled(self) -> bool:
        """A refrigerated liquid is at rest in its pipe, but boils on the ground as a liquefied gas does."""
        boiling = self.substance.get("boiling_point_c")
        return self.phase == "liquefied_gas" or (boiling is not None and boiling < self.weather.air_temp_c)


@dataclass(frozen=True)
class Outflow:
    contents: Contents
    hole_mm: float | None
    """None for a rupture."""
    sheet: Worksheet

    @property
    def item(self) -> Equipment:
        return self.contents.item

    @property
    def is_burst(self) -> bool:
        """Whether a vessel loses all that it holds at once. A line that ruptures still flows through its bore."""
        return self.hole_mm is None and self.item.holds_stock

    @property
    def opening_mm(self) -> float:
        """A line's rupture opens its full bore, and no hole in it is wider."""
        return min(self.hole_mm or math.inf, self.item.bore_mm or math.inf)

    def figure(self, key: str) -> float:
        return self.contents.substance.need(key, self.sheet)

    @cached_property
    def rate_kg_s(self) -> float:
        rate, formula = self._through_opening
        if self.item.flow_kg_s and self.item.flow_kg_s < rate:
            return self.sheet.record("leak_rate", "G", self.item.flow_kg_s, "kg/s", say("clause.given"))
        return self.sheet.record("leak_rate", "G", rate, "kg/s", order533(formula))

    @cached_property
    def mass_kg(self) -> float:
        """A vessel loses all that it holds. A line loses what flows until it is shut off, and then its own contents."""
        item = self.item
        if item.holds_stock:
            mass, formula = self._density * item.need("volume_m3") * self.fill_share, "П3.23"
            if self.hole_mm and item.leak_duration_s:
                mass = min(mass, self.rate_kg_s * item.leak_duration_s)
        else:
            mass, formula = self.shutoff_s * self.rate_kg_s + self._in_line_kg, "П3.24"
        return self.sheet.record("released_mass", "m", mass, "kg", order533(formula))

    def leaked_kg(self, seconds: float) -> float:
        """Return what has escaped through the opening after some time, at the first instant's rate."""
        if self.item.holds_stock:
            return min(self.mass_kg, self.rate_kg_s * seconds)
        # The supply may be limited, but the line's own contents leave as fast as the opening lets them.
        supplied = min(self.shutoff_s, seconds) * self.rate_kg_s
        return min(supplied + self._in_line_kg, self._through_opening[0] * seconds)

    @cached_property
    def pool_area_m2(self) -> float:
        return self.spread_m2(None, "pool_area", "F")

    def spread_m2(self, mass_kg: float | None, step: str, symbol: str) -> float:
        """Return the pool of a mass, or with None of all that is lost.

        It is a spill's own area; else what the surface lets it spread to, within the bund; else the whole bund.
        """
        pool = self.contents.pool
        if pool and not (pool.is_bund and self.item.surface):
            return self.sheet.record(step, symbol, pool.area_m2, "m2", say("clause.given"))
        if self.item.surface is None:
            raise refuse("needs_surface")
        area = SPREAD_PER_M[self.item.surface] * (mass_kg or self.mass_kg) / self._density
        return self.sheet.record(step, symbol, min(area, pool.area_m2) if pool else area, "m2", order533("П3.27"))

    def flashing_share(self, temperature_c: float) -> float:
        superheat = temperature_c - self.figure("boiling_point_c")
        share = 0.0
        if superheat > 0:
            share = flashing_share(
                self.figure("heat_capacity_kj_kg_k"), superheat, self.figure("heat_of_vaporisation_kj_kg")
            )
        return self.sheet.record_once("flashing_share", "ξ", share, "", order533("П3.68"))

    @cached_property
    def _through_opening(self) -> tuple[float, str]:
        """The rate in kg/s with no limit of supply, and its formula."""
        item, hole = self.item, self.opening_mm / 1000
        clause = say("clause.given" if item.discharge_coefficient else "clause.default")
        discharge = self.sheet.record("discharge", "μ", item.discharge_coefficient or USUAL_DISCHARGE, "", clause)
        if self.contents.phase == "gas":
            gauge, gamma = 1000 * item.need("overpressure_kpa"), self.figure("heat_capacity_ratio")
            return gas_leak_rate(hole, self._density, gauge, gamma, discharge), "П3.11–П3.14"
        gauge, head = 1000 * self._liquid_overpressure_kpa(), self.head_m()
        if not (gauge or head):
            raise refuse("needs_one_of", keys=["overpressure_kpa", "head_m"])
        return liquid_leak_rate(hole, self._density, gauge, head, discharge), "П3.10"

    @cached_property
    def shutoff_s(self) -> float:
        item = self.item
        item.require_one("shutoff", "shutoff_s")
        clause = say("clause.given") if item.shutoff_s else say("clause.order533_paragraph", number=8)
        return self.sheet.record("shutoff", "τ", item.shutoff_s or SHUTOFF_S[str(item.shutoff)], "s", clause)

    @property
    def _in_line_kg(self) -> float:
        return circle_area(self.item.need("bore_mm") / 1000) * (self.item.length_m or 0) * self._density

    @cached_property
    def _density(self) -> float:
        if self.contents.phase != "gas":
            return self.figure("liquid_density_kg_m3")
        atmospheres = 1 + self.item.need("overpressure_kpa") / AMBIENT_KPA
        density = gas_density(self.figure("molar_mass_g_mol"), self.contents.temperature_c) * atmospheres
        return self.sheet.record("gas_density", "ρg", density, "kg/m3", order533("П3.29"))

    @cached_property
    def fill_share(self) -> float:
        if self.item.fill_share is None:
            return self.sheet.record("fill_share", "α", 1.0, "", say("clause.worst_case"))
        return self.sheet.record("fill_share", "α", self.item.fill_share, "", say("clause.given"))

    def head_m(self) -> float:
        if self.item.kind != "tank":
            return self.item.head_m or 0.0
        head = self.item.need("volume_m3") * self.fill_share / circle_area(self.item.need("diameter_m"))
        return self.sheet.record("head", "h", head, "m", say("clause.geometry"))

    def _liquid_overpressure_kpa(self) -> float:
        if self.item.overpressure_kpa or self.contents.phase == "liquid":
            return self.item.overpressure_kpa or 0.0
        saturated = max(self.contents.substance.vapour_pressure_kpa(self.contents.temperature_c) - AMBIENT_KPA, 0)
        return self.sheet.record("overpressure", "ΔP", saturated, "kPa", say("source.antoine"))
