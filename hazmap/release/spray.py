"""A liquid that leaves its vessel: how much flashes to vapour, how much stays up as spray, and how much rains out."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from hazmap.release.discharge import GRAVITY
from hazmap.substances.fluids import Fluid
from hazmap.substances.gas_laws import AIR_HEAT_CAPACITY_J_KG_K, AIR_MOLAR_MASS, gas_density
from hazmap.weather import Weather

_CRITICAL_WEBER, _LARGEST_DROP_M = 15.0, 4e-3
_AIR_VISCOSITY_M2_S, _AIR_CONDUCTIVITY_W_M_K, _AIR_PRANDTL, _DROP_DRAG = 1.5e-5, 0.025, 0.7, 0.44
_FALL_STEPS = 30
# The share of the expansion's work that a burst turns into the cloud's motion.
BURST_EFFICIENCY = 0.04


@dataclass(frozen=True)
class Spray:
    fluid: Fluid
    stored_k: float
    weather: Weather

    @cached_property
    def kelvin(self) -> float:
        """Once it has flashed."""
        return min(self.stored_k, self.fluid.boiling_k(self.weather.pressure_pa))

    @cached_property
    def flashed_share(self) -> float:
        """x = (hl(T0) − hl(Tb))/L(Tb)."""
        heat = self.fluid.liquid_enthalpy_j_kg(self.stored_k, self.kelvin)
        return min(heat / self.fluid.saturated(self.kelvin).latent_heat_j_kg, 1.0)

    @property
    def burst_m_s(self) -> float:
        """u = √(2 × 0.04 Δh), where Δh = cl (T0 − T1 − T1 ln(T0/T1)) is the isentropic fall of enthalpy."""
        capacity = self.fluid.saturated((self.stored_k + self.kelvin) / 2).heat_capacity_j_kg_k
        work = capacity * (self.stored_k - self.kelvin - self.kelvin * math.log(self.stored_k / self.kelvin))
        return math.sqrt(2 * BURST_EFFICIENCY * max(work, 0.0))

    def drop_m(self, speed_m_s: float) -> float:
        """d = 15 σ/(ρa u²), and at most 4 mm."""
        return min(
            _CRITICAL_WEBER * self.fluid.surface_tension_n_m / max(self._air_kg_m3 * speed_m_s**2, 1e-9),
            _LARGEST_DROP_M,
        )

    def rain_out_share(self, speed_m_s: float, height_m: float) -> float:
        """Return the share of the outflow that reaches the ground, from one drop that evaporates as it falls."""
        liquid, first = self.fluid.saturated(self.kelvin), self.drop_m(speed_m_s)
        warming = max(self.weather.air_k - self._drop_k, 0.0)
        constant = 4 * _AIR_CONDUCTIVITY_W_M_K * warming / (liquid.latent_heat_j_kg * liquid.liquid_kg_m3)
        weight = liquid.liquid_kg_m3 * GRAVITY / self._air_kg_m3

        def loss_per_m(square: float) -> float:
            drop = math.sqrt(square)
            fall = min(weight * square / (18 * _AIR_VISCOSITY_M2_S), math.sqrt(4 * weight * drop / (3 * _DROP_DRAG)))
            return (
                2
                * constant
                * (1 + 0.28 * math.sqrt(fall * drop / _AIR_VISCOSITY_M2_S) * math.cbrt(_AIR_PRANDTL))
                / fall
            )

        square, step = first**2, height_m / _FALL_STEPS
        for _ in range(_FALL_STEPS):
            if (midway := square - loss_per_m(square) * step / 2) <= 0 or (
                square := square - loss_per_m(midway) * step
            ) <= 0:
                return 0.0
        return (1 - self.flashed_share) * math.pow(square / first**2, 1.5)

    @property
    def _air_kg_m3(self) -> float:
        return gas_density(AIR_MOLAR_MASS, self.weather.air_temp_c) * self.weather.pressure_pa / 101_325

    @cached_property
    def _drop_k(self) -> float:
        """The temperature at which the last drop goes in dry air, which has then given all the latent heat."""
        fluid, weather = self.fluid, self.weather
        boiling_k = fluid.boiling_k(weather.pressure_pa)
        latent = (1 - self.flashed_share) * fluid.saturated(self.kelvin).latent_heat_j_kg

        def spare_heat(kelvin: float) -> float:
            vapour = min(float(fluid.vapour_pressure_pa(np.array(kelvin))) / weather.pressure_pa, 1.0)
            taken = 1000 * fluid.molar_mass_kg_mol * (latent + fluid.gas_heat_capacity_j_kg_k * (kelvin - self.kelvin))
            return (1 - vapour) * AIR_MOLAR_MASS * AIR_HEAT_CAPACITY_J_KG_K * (weather.air_k - kelvin) - vapour * taken

        coldest_k = min(boiling_k, weather.air_k) / 2
        return float(brentq(spare_heat, coldest_k, boiling_k, xtol=0.01)) if spare_heat(boiling_k) < 0 else boiling_k
