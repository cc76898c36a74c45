"""From a source term and the weather to the cloud's passage, by the regime that the user chose."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hazmap.inputs.errors import refuse
from hazmap.models.plume.air import Air
from hazmap.models.plume.cloud import GasSource
from hazmap.models.plume.dense import dense_cloud, dense_weight
from hazmap.models.plume.gases import Gas
from hazmap.models.plume.mixture import Mixture, mixture_table
from hazmap.models.plume.passage import Passage
from hazmap.models.plume.passive import NEAR_GROUND_M, meander_share, passive_cloud, stack_weight
from hazmap.models.plume.pulse import Portion, Pulse, pulse_of_cloud, pulse_of_slug
from hazmap.models.plume.slug import Slug, follow
from hazmap.release.discharge import GRAVITY
from hazmap.release.source_term import Flow, SourceTerm
from hazmap.substances.gas_laws import AIR_HEAT_CAPACITY_J_KG_K, AIR_MOLAR_MASS, ZERO_C_K, gas_density
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather

Regime = Literal["auto", "passive", "dense", "charts"]

INSTANT_S = 0.1
BREATHING_HEIGHT_M = 1.5
_USUAL_HUMIDITY_PCT = 50.0
# A cloud counts as dense from where its weight halves the mixing at its top.
_DENSE_LAYERING = 0.5


@dataclass(frozen=True, kw_only=True)
class Dispersion:
    gas: Gas
    term: SourceTerm
    weather: Weather
    air: Air
    regime: Regime = "auto"
    receptor_height_m: float
    averaging_s: float | None = None
    """None for the length of the release."""
    air_changes_per_h: float

    def passage(self, sheet: Worksheet) -> Passage:
        if self.regime in ("auto", "dense"):
            humidity = self.weather.humidity_pct
            given, assumed = say("source.site"), say("plume.assumed")
            sheet.record("humidity_pct", "RH", self._humidity_pct, "%", assumed if humidity is None else given)
            pressure_kpa = self.weather.pressure_pa / 1000
            sheet.record("air_pressure", "Pa", pressure_kpa, "kPa", given if self.weather.pressure_kpa else assumed)
            pulses = [pulse for stream in self.term.streams for pulse in self._slugs(stream, sheet)]
        else:
            pulses = [self._by_formulas(_as_one(stream), sheet) for stream in self.term.streams]
        return Passage(pulses, self.air_changes_per_h)

    def by_charts(self) -> Passage:
        """Return the second opinion, with its steps and warnings left out."""
        return replace(self, regime="charts").passage(Worksheet())

    def is_heavy(self) -> bool:
        """Tell whether the gas leaves its source heavier than the air, with the chill of its droplets counted."""
        return any(self._gas_source(_as_one(stream), Worksheet()).gravity_m_s2 > 0 for stream in self.term.streams)

    @property
    def _humidity_pct(self) -> float:
        return _USUAL_HUMIDITY_PCT if self.weather.humidity_pct is None else self.weather.humidity_pct

    def _meander(self, duration_s: float, sheet: Worksheet) -> float:
        meander = meander_share(self.averaging_s or duration_s)
        return sheet.record("plume_meander", "kt", meander, "", say("plume.averaging"))

    def _slugs(self, stream: tuple[Flow, ...], sheet: Worksheet) -> Iterator[Pulse]:
        """Follow each piece as if the whole stream left at its rate, so that only the stream's two ends slump."""
        whole_kg, before_kg = sum(flow.mass_kg for flow in stream), 0.0
        meander = self._meander(_as_one(stream).duration_s, sheet)
        for flow in stream:
            mixture, share = self._mixture(flow), flow.mass_kg / whole_kg
            whole = replace(flow, mass_kg=whole_kg, duration_s=flow.duration_s / share)
            slug = follow(whole, mixture_table(mixture), self.air, meander, sinks=self.regime == "dense")
            if self.regime == "dense" and slug.track.density_kg_m3.max() <= mixture.air_kg_m3:
                raise refuse("not_dense", "regime", substance=self.gas.name, temperature=float(flow.temperature_c))
            if flow is max(stream, key=lambda each: each.mass_kg):
                if slug.is_jet:
                    sheet.record_once("jet_speed", "u0", flow.speed_m_s, "m/s", say("source.site"))
                _record_slug(slug, sheet)
            portion = Portion(flow.start_s, flow.duration_s, before_kg / whole_kg, share)
            yield pulse_of_slug(slug, mixture, self.receptor_height_m, self.air.lid_m(flow.height_m), portion)
            before_kg += flow.mass_kg

    def _mixture(self, flow: Flow) -> Mixture:
        fluid, molar_mass = self.gas.fluid, self.gas.molar_mass
        # A gas that the table lacks is given the air's heat capacity by the mole.
        capacity = fluid.gas_heat_capacity_j_kg_k if fluid else AIR_HEAT_CAPACITY_J_KG_K * AIR_MOLAR_MASS / molar_mass
        return Mixture(
            molar_mass_kg_mol=molar_mass / 1000,
            gas_heat_capacity_j_kg_k=capacity,
            fluid=fluid,
            source_k=flow.temperature_c + ZERO_C_K,
            liquid_share=flow.liquid_share,
            air_k=self.weather.air_k,
            pressure_pa=self.weather.pressure_pa,
            humidity_pct=self._humidity_pct,
        )

    def _by_formulas(self, flow: Flow, sheet: Worksheet) -> Pulse:
        """Take the passive plume, and for `charts` join Britter and McQuaid's cloud to it."""
        source, air = self._gas_source(flow, sheet), self.air
        meander = self._meander(source.duration_s, sheet)
        sheet.record("plume_stack_weight", "wh", stack_weight(source.height_m), "", say("plume.join"))
        cloud = passive = passive_cloud(source, air, meander)
        weight = dense_weight(source, air.wind_m_s, sheet) if self.regime == "charts" else 0.0
        clause = say("plume.join" if self.regime == "charts" else "source.site")
        if sheet.record("plume_dense_weight", "wd", weight, "", clause) > 0:
            grounded = passive_cloud(replace(source, height_m=0), air, meander) if source.height_m else passive
            cloud = passive.towards(dense_cloud(source, air.wind_m_s, grounded, sheet), weight)
        # The workbook gives the value on the ground, and a depth too uncertain to say that a head is above the cloud.
        height = self.receptor_height_m - weight * min(self.receptor_height_m, NEAR_GROUND_M)
        front = np.maximum(cloud.speed_m_s, passive.speed_m_s)
        return pulse_of_cloud(source, cloud, height, front, air.lid_m(source.height_m), flow.start_s)

    def _gas_source(self, flow: Flow, sheet: Worksheet) -> GasSource:
        gas, air_c, duration = self.gas, self.weather.air_temp_c, max(flow.duration_s, INSTANT_S)
        temperature = air_c if flow.liquid_share else flow.temperature_c
        density = gas_density(gas.molar_mass, temperature)
        sheet.record("plume_density", "ρ0", density, "kg/m3", say("plume.ideal_gas", temperature=float(temperature)))
        # Droplets chill the air that they evaporate in, which weighs on the cloud as a heavier gas would.
        latent = gas.fluid.saturated(flow.temperature_c + ZERO_C_K).latent_heat_j_kg if gas.fluid else 0.0
        weight = density * (1 + flow.liquid_share * latent / (AIR_HEAT_CAPACITY_J_KG_K * self.weather.air_k))
        gravity = GRAVITY * (weight / gas_density(AIR_MOLAR_MASS, air_c) - 1)
        clause = say("plume.droplets" if flow.liquid_share else "plume.workbook")
        sheet.record("plume_gravity", "g0", gravity, "m/s2", clause)
        warm = gas_density(gas.molar_mass, air_c)
        return GasSource(flow.mass_kg / duration, duration, flow.height_m, flow.diameter_m / 2, density, warm, gravity)


def _as_one(stream: tuple[Flow, ...]) -> Flow:
    """Return one steady flow of the same mass, at the rate at which the average kilogram leaves."""
    if len(stream) == 1:
        return stream[0]
    mass = sum(flow.mass_kg for flow in stream)
    rate = sum(flow.mass_kg * flow.rate_kg_s for flow in stream) / mass
    largest = max(stream, key=lambda flow: flow.mass_kg)
    return replace(largest, mass_kg=mass, duration_s=mass / rate, start_s=stream[0].start_s)


def _record_slug(slug: Slug, sheet: Worksheet) -> None:
    track, clause = slug.track, say("plume.slug")
    sheet.record("plume_jet_length", "x1", float(slug.jet.distance_m[-1]), "m", say("plume.jet"))
    sheet.record("plume_first_concentration", "c1", float(slug.jet.concentration_kg_m3[-1]), "kg/m3", say("plume.jet"))
    sheet.record("plume_first_density", "ρ1", float(track.density_kg_m3[0]), "kg/m3", say("plume.mixture"))
    sheet.record("plume_first_depth", "H1", float(track.depth_m[0]), "m", clause)
    sheet.record("plume_first_width", "b1", float(track.half_width_m[0]), "m", clause)
    dense = np.flatnonzero(track.layering * track.grounded > _DENSE_LAYERING)
    sheet.record("plume_dense_end", "xd", float(track.x_m[dense[-1]]) if len(dense) else 0.0, "m", clause)
    if track.height_m[0]:
        landed = np.flatnonzero(track.height_m < track.depth_m / 2)
        sheet.record("plume_touchdown", "xt", float(track.x_m[landed[0]]) if len(landed) else math.inf, "m", clause)
