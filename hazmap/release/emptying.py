"""A vessel that empties through an opening. No heat comes through its wall, and its liquid does not swell."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hazmap.release.discharge import GRAVITY
from hazmap.release.flux import Flux, gas_flux, liquid_flux
from hazmap.substances.fluids import Fluid, Saturation

_LIQUID_STEPS, _GAS_STEPS = 50, 30
TRACE_KG = 1e-9
"""A line with a supply and no stated contents still needs some, to have a state."""


class Spurt(NamedTuple):
    """What leaves in one short step."""

    duration_s: float
    mass_kg: float
    kelvin: float
    jet_m_s: float
    is_liquid: bool


@dataclass(frozen=True, kw_only=True)
class Vessel:
    fluid: Fluid
    volume_m3: float
    mass_kg: float
    """Liquid and vapour together."""
    kelvin: float
    holds_liquid: bool
    padding_pa: float
    """The absolute pressure of a gas, or that which other gas keeps up over a liquid."""
    head_m: float = 0.0
    """Of the liquid over the opening, at first. It falls in step with the liquid's mass."""

    @property
    def has_stock(self) -> bool:
        return self.mass_kg > TRACE_KG

    def liquid_kg(self, mass_kg: float, state: Saturation) -> float:
        """Return how much of a mass is liquid, if its vapour fills the rest of the vessel."""
        in_vapour = state.vapour_kg_m3 * self.volume_m3
        return min(max((mass_kg - in_vapour) / (1 - state.vapour_kg_m3 / state.liquid_kg_m3), 0.0), mass_kg)


@dataclass(frozen=True, kw_only=True)
class Emptying:
    vessel: Vessel
    area_m2: float
    pipe_m: float
    above_liquid: bool
    liquid_discharge: float
    gas_discharge: float
    ambient_pa: float

    def first_spurt(self, duration_s: float) -> Spurt:
        """Return what leaves while nothing in the vessel changes, as when a supply keeps it full."""
        vessel = self.vessel
        if not vessel.holds_liquid:
            flux = self._of_gas(vessel.padding_pa, vessel.mass_kg / vessel.volume_m3)
        else:
            flux = self._from_liquid(vessel.fluid.saturated(vessel.kelvin), vessel.kelvin, 1.0)
        return Spurt(
            duration_s, flux.kg_m2_s * self.area_m2 * duration_s, vessel.kelvin, flux.jet_m_s, self._runs_liquid
        )

    def spurts(self) -> Iterator[Spurt]:
        """Yield all that leaves until the pressure is spent: the liquid, if any, and then the gas."""
        vessel = self.vessel
        if not vessel.holds_liquid:
            yield from self._blowdown(vessel.mass_kg, vessel.padding_pa, vessel.kelvin)
            return
        mass, kelvin = vessel.mass_kg, vessel.kelvin
        state = vessel.fluid.saturated(kelvin)
        liquid = first_liquid = vessel.liquid_kg(mass, state)
        first_fall = max(kelvin - vessel.fluid.boiling_k(self.ambient_pa), 0.0)
        while liquid > 1e-9 * first_liquid:
            # Each kilogram that leaves is replaced by vapour, whose latent heat the liquid gives.
            boils = 1.0 if self.above_liquid else state.vapour_kg_m3 / (state.liquid_kg_m3 - state.vapour_kg_m3)
            cooling = boils * state.latent_heat_j_kg / state.heat_capacity_j_kg_k
            leaves = min(first_liquid / _LIQUID_STEPS, liquid / (1 + boils) if not self.above_liquid else liquid)
            if self.above_liquid:
                leaves = min(leaves, liquid * first_fall / _GAS_STEPS / cooling)
            fall = min(cooling * leaves / liquid, max(kelvin - vessel.fluid.boiling_k(self.ambient_pa), 0.0))
            midway = vessel.fluid.saturated(kelvin - fall / 2)
            flux = self._from_liquid(midway, kelvin - fall / 2, (liquid - leaves / 2) / first_liquid)
            if not (flux.kg_m2_s and leaves) or (self.above_liquid and fall < first_fall / _GAS_STEPS / 100):
                return
            duration = leaves / (flux.kg_m2_s * self.area_m2)
            yield Spurt(duration, leaves, kelvin - fall / 2, flux.jet_m_s, self._runs_liquid)
            if leaves < first_liquid / _LIQUID_STEPS and not self.above_liquid:
                mass -= leaves
                break
            mass, kelvin = mass - leaves, kelvin - fall
            state = vessel.fluid.saturated(kelvin)
            liquid = vessel.liquid_kg(mass, state)
        yield from self._blowdown(
            mass, state.pressure_pa * min(mass / (state.vapour_kg_m3 * vessel.volume_m3), 1), kelvin
        )

    @property
    def _runs_liquid(self) -> bool:
        return self.vessel.holds_liquid and not self.above_liquid

    def _from_liquid(self, state: Saturation, kelvin: float, level: float) -> Flux:
        if self.above_liquid:
            return self._of_gas(state.pressure_pa, state.vapour_kg_m3)
        # Where the vapour pressure is below the air's, air is taken to come in, which errs high.
        above = max(state.pressure_pa, self.vessel.padding_pa, self.ambient_pa)
        pressure = above + state.liquid_kg_m3 * GRAVITY * self.vessel.head_m * level
        return liquid_flux(state, kelvin, pressure, self.pipe_m, self.liquid_discharge, self.ambient_pa)

    def _of_gas(self, pressure_pa: float, density: float) -> Flux:
        return gas_flux(
            pressure_pa, density, self.vessel.fluid.heat_capacity_ratio, self.gas_discharge, self.ambient_pa
        )

    def _blowdown(self, mass_kg: float, pressure_pa: float, kelvin: float) -> Iterator[Spurt]:
        """The gas is taken to keep its temperature, which lets more of it out than if it cooled."""
        if pressure_pa <= self.ambient_pa * (1 + 1e-9):
            return
        kept = math.pow(self.ambient_pa / pressure_pa, 1 / _GAS_STEPS)
        for step in range(_GAS_STEPS):
            share, midway = kept**step * (1 - kept), kept ** (step + 0.5)
            flux = self._of_gas(midway * pressure_pa, midway * mass_kg / self.vessel.volume_m3)
            yield Spurt(share * mass_kg / (flux.kg_m2_s * self.area_m2), share * mass_kg, kelvin, flux.jet_m_s, False)
