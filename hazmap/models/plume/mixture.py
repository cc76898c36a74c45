"""A released gas mixed with humid air: its temperature and density once its droplets and the fog have settled.

It is an equilibrium of ideal gases with two liquids that do not mix. Temperatures are in kelvins, and all else in SI.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.substances.fluids import Fluid
from hazmap.substances.gas_laws import AIR_HEAT_CAPACITY_J_KG_K, AIR_MOLAR_MASS, GAS_CONSTANT, ZERO_C_K

PUREST = 0.999
"""The mass fraction of the gas in a cloud that has yet to take in any air."""

_AIR_KG_MOL, _WATER_KG_MOL = AIR_MOLAR_MASS / 1000, 0.018015
_STEAM_J_KG_K, _WATER_KG_M3 = 1860.0, 1000.0
_CONDENSING_J_KG, _FREEZING_J_KG, _FROZEN_BELOW_K = 2.501e6, 3.34e5, 10.0
# Even in ln(Y/(1 − Y)). Below the first, the cloud's weight and chill are simply proportional to its concentration.
_FRACTIONS = 1 / (1 + np.exp(-np.linspace(math.log(1e-4), math.log(PUREST / (1 - PUREST)), 110)))
_WARMED = np.linspace(0, 1, 7)
_HALVINGS = 26
_LOOKUP_STEPS = 160


class State(NamedTuple):
    kelvin: FloatArray
    density_kg_m3: FloatArray
    heat_capacity_j_kg_k: FloatArray


@dataclass(frozen=True)
class Mixture:
    molar_mass_kg_mol: float
    gas_heat_capacity_j_kg_k: float
    fluid: Fluid | None
    """None for a gas that never condenses."""
    source_k: float
    liquid_share: float
    air_k: float
    pressure_pa: float
    humidity_pct: float

    @cached_property
    def enthalpy_j_kg(self) -> float:
        """Of the source, counted from its vapour at the air's temperature. It is negative for a cold or wet one."""
        latent = self.liquid_share * float(self._latent_heat(np.array(self.source_k))) if self.fluid else 0.0
        return self.gas_heat_capacity_j_kg_k * (self.source_k - self.air_k) - latent

    @cached_property
    def air_kg_m3(self) -> float:
        return self.pressure_pa / (GAS_CONSTANT * self.air_k * self._air_moles_per_kg)

    def state(self, fraction: FloatArray, warmed: FloatArray | float = 0.0) -> State:
        """Solve the balance of heat for a kilogram of cloud with this mass fraction of the gas.

        `warmed` is the share of the source's cold that the ground has made good.
        """
        water = (1 - fraction) * self._water_share
        moles = ((1 - fraction - water) / _AIR_KG_MOL, fraction / self.molar_mass_kg_mol, water / _WATER_KG_MOL)
        capacity = (
            (1 - fraction - water) * AIR_HEAT_CAPACITY_J_KG_K
            + water * _STEAM_J_KG_K
            + fraction * self.gas_heat_capacity_j_kg_k
        )
        enthalpy = fraction * self.enthalpy_j_kg * (1 - warmed)
        # Condensing only warms the cloud, so it is no colder than if all of it were vapour.
        low = np.maximum(self.air_k + enthalpy / capacity, min(self.source_k, self.air_k) / 2)
        high = np.maximum(low, max(self.air_k, self.source_k))
        high = np.minimum(high, low + (fraction * self._most_latent_heat + water * 2 * _CONDENSING_J_KG) / capacity)
        for _ in range(_HALVINGS):
            kelvin = (low + high) / 2
            _, droplets, fog = self._phases(kelvin, *moles)
            frozen = np.clip((ZERO_C_K - kelvin) / _FROZEN_BELOW_K, 0, 1)
            latent = fog * (_CONDENSING_J_KG + frozen * _FREEZING_J_KG) + droplets * self._latent_heat(kelvin)
            too_warm = capacity * (kelvin - self.air_k) - latent > enthalpy
            low, high = np.where(too_warm, low, kelvin), np.where(too_warm, kelvin, high)
        vapour, droplets, fog = self._phases(low, *moles)
        liquid_m3 = fog / _WATER_KG_M3 + (droplets / self._at_boiling[1] if self.fluid else 0)
        return State(low, 1 / (vapour * GAS_CONSTANT * low / self.pressure_pa + liquid_m3), capacity + 0 * low)

    def mole_fraction(self, fraction: FloatArray) -> FloatArray:
        """Droplets are counted in."""
        gas = fraction / self.molar_mass_kg_mol
        return np.asarray(gas / (gas + (1 - fraction) * self._air_moles_per_kg))

    def _phases(
        self, kelvin: FloatArray, air: FloatArray, gas: FloatArray, water: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return the moles of vapour, and the kilograms of droplets and of fog."""
        most_water = np.minimum(water_pressure_pa(kelvin) / self.pressure_pa, 1.0)
        most_gas = np.minimum(self.fluid.vapour_pressure_pa(kelvin) / self.pressure_pa, 1.0) if self.fluid else 1.0
        if self.fluid:
            most_gas = np.where(kelvin < self.fluid.critical_k, most_gas, 1.0)
        # The vapour is least in whichever case holds: nothing condenses, the gas does, the water does, or both do.
        vapour = np.minimum(
            np.minimum(air + gas + water, (air + water) / np.maximum(1 - most_gas, 1e-12)),
            np.minimum(
                (air + gas) / np.maximum(1 - most_water, 1e-12), air / np.maximum(1 - most_gas - most_water, 1e-12)
            ),
        )
        droplets = self.molar_mass_kg_mol * np.maximum(gas - most_gas * vapour, 0)
        return vapour, droplets, _WATER_KG_MOL * np.maximum(water - most_water * vapour, 0)

    def _latent_heat(self, kelvin: FloatArray) -> FloatArray:
        boiling_k, _, liquid_capacity, latent = self._at_boiling
        return np.asarray(latent + (self.gas_heat_capacity_j_kg_k - liquid_capacity) * (kelvin - boiling_k))

    @property
    def _most_latent_heat(self) -> float:
        return 2 * self._at_boiling[3]

    @cached_property
    def _at_boiling(self) -> tuple[float, float, float, float]:
        """The boiling point, and there the liquid's density, heat capacity and latent heat."""
        if not self.fluid:
            return 0.0, 1.0, self.gas_heat_capacity_j_kg_k, 0.0
        boiling_k = self.fluid.boiling_k(self.pressure_pa)
        liquid = self.fluid.saturated(boiling_k)
        return boiling_k, liquid.liquid_kg_m3, liquid.heat_capacity_j_kg_k, liquid.latent_heat_j_kg

    @cached_property
    def _water_share(self) -> float:
        """Of the air's mass."""
        by_volume = self.humidity_pct / 100 * float(water_pressure_pa(np.array(self.air_k))) / self.pressure_pa
        return by_volume * _WATER_KG_MOL / (by_volume * _WATER_KG_MOL + (1 - by_volume) * _AIR_KG_MOL)

    @property
    def _air_moles_per_kg(self) -> float:
        return self._water_share / _WATER_KG_MOL + (1 - self._water_share) / _AIR_KG_MOL


class MixtureTable:
    """A mixture's states by the gas's concentration, which is what the cloud's equations know."""

    def __init__(self, mixture: Mixture) -> None:
        self.mixture, self.fractions = mixture, _FRACTIONS
        kelvin, density, capacity = mixture.state(_FRACTIONS, _WARMED[:, None])
        self.unwarmed_kg_m3: FloatArray = density[0]
        gas = density * _FRACTIONS
        logarithms = np.linspace(math.log(gas.min()), math.log(gas.max()), _LOOKUP_STEPS)
        self._first, self._step = float(logarithms[0]), float(logarithms[1] - logarithms[0])

        def by_concentration(rows: FloatArray) -> FloatArray:
            return np.array([np.interp(logarithms, np.log(own), row) for own, row in zip(gas, rows, strict=True)])

        # Weight and chill change slowly once they are divided by the concentration. Past the purest cloud they stay.
        held = np.minimum(gas[:, -1:] / np.exp(logarithms), 1)
        self._weight: list[float] = (held * by_concentration((density - mixture.air_kg_m3) / gas)).ravel().tolist()
        self._chill: list[float] = (held * by_concentration((mixture.air_k - kelvin) / gas)).ravel().tolist()
        self._capacity: list[float] = by_concentration(capacity)[0].tolist()
        self._most_kg_m3 = float(gas.max())

    def at(self, concentration_kg_m3: float, warmed: float) -> tuple[float, float, float]:
        """Return the cloud's density over the air's in kg/m³, its kelvins below the air, and its heat capacity.

        It is plain arithmetic, since the integrator asks for one state at a time.
        """
        across = min(max(warmed, 0.0), 0.999999) * (len(_WARMED) - 1)
        row, up = int(across), across % 1
        gas = min(concentration_kg_m3, self._most_kg_m3)
        along = min(max((math.log(gas) - self._first) / self._step, 0.0), _LOOKUP_STEPS - 1.000001)
        on = along % 1
        i = row * _LOOKUP_STEPS + int(along)
        j = i + _LOOKUP_STEPS
        a, b, c, d = (1 - up) * (1 - on), (1 - up) * on, up * (1 - on), up * on
        weight, chill = self._weight, self._chill
        return (
            gas * (a * weight[i] + b * weight[i + 1] + c * weight[j] + d * weight[j + 1]),
            gas * (a * chill[i] + b * chill[i + 1] + c * chill[j] + d * chill[j + 1]),
            self._capacity[int(along)] + on * (self._capacity[int(along) + 1] - self._capacity[int(along)]),
        )


@lru_cache(maxsize=256)
def mixture_table(mixture: Mixture) -> MixtureTable:
    return MixtureTable(mixture)


def water_pressure_pa(kelvin: FloatArray) -> FloatArray:
    """Return the pressure of saturated water vapour by Magnus's formulas: over water, and below 0 °C over ice.

    >>> water_pressure_pa(np.array([293.15, 263.15])).round().tolist()
    [2333.0, 260.0]
    """
    celsius = np.maximum(kelvin - ZERO_C_K, -200)
    exponent = np.where(celsius < 0, 22.46 * celsius / (272.62 + celsius), 17.62 * celsius / (243.12 + celsius))
    return np.asarray(611.2 * np.exp(exponent))
