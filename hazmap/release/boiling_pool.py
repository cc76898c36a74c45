"""A pool that spreads to its bund, boils while the ground is warm, and then cools as it evaporates. All in SI."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.release.discharge import GRAVITY, circle_diameter
from hazmap.release.source_term import Flow
from hazmap.substances.fluids import Fluid
from hazmap.substances.gas_laws import AIR_HEAT_CAPACITY_J_KG_K, AIR_MOLAR_MASS, GAS_CONSTANT, ZERO_C_K, gas_density
from hazmap.weather import Weather

_SCHMIDT, _PRANDTL = 0.8, 0.7
_RADIATION_W_M2_K4 = 0.95 * 5.67e-8
_FIRST_STEP_S, _GROWTH, _LEAST_STEPS = 0.2, 1.2, 50
_LEAST_WIND_M_S = 1.0


class PoolHistory(NamedTuple):
    edges_s: FloatArray
    vapour_kg: FloatArray
    """In each step."""
    kelvin: FloatArray
    area_m2: FloatArray
    left_kg: float


@dataclass(frozen=True, kw_only=True)
class BoilingPool:
    fluid: Fluid
    weather: Weather
    effusivity: float
    """The ground's √(k ρ c). The ground starts at the air's temperature."""
    least_depth_m: float
    most_area_m2: float = math.inf
    least_area_m2: float = 0.0

    def history(self, feeds: Sequence[Flow], until_s: float) -> PoolHistory:
        """Follow the liquid that these flows pour onto the ground. The wetted area never shrinks, which errs high."""
        edges = _steps(until_s)
        poured = np.array([feed.mass_by(edges) for feed in feeds])
        fed = np.diff(poured.sum(axis=0))
        heat_fed = np.diff(np.array([feed.temperature_c + ZERO_C_K for feed in feeds]) @ poured)
        last_feed = int(np.flatnonzero(fed > 0)[-1]) if fed.any() else 0
        # Conduction is linear, so each rise in area × chill draws heat from the ground on its own clock.
        rises, rows = np.zeros(len(fed)), []
        ages = np.sqrt(np.maximum(edges[:, None] - edges[:-1], 0))
        drawn = 2 * self.effusivity / math.sqrt(math.pi) * np.diff(ages, axis=0)
        mass = area = chilled = rate = 0.0
        kelvin = feeds[0].temperature_c + ZERO_C_K
        for step, seconds in enumerate(np.diff(edges).tolist()):
            if (liquid := mass + float(fed[step])) <= 0:
                if step > last_feed:
                    break
                rows.append((0.0, kelvin, area))
                continue
            mixed_k = (mass * kelvin + float(heat_fed[step])) / liquid
            area = self._spread(area, max(liquid - rate * seconds / 2, liquid / 2), mixed_k, seconds)
            own = float(drawn[step, step])
            earlier_j = float(drawn[step] @ rises) - own * chilled
            kelvin, vapour = self._balance(liquid, mixed_k, area, seconds, earlier_j, own)
            vapour = min(vapour, liquid)
            rises[step] = area * (self.weather.air_k - kelvin) - chilled
            chilled, mass, rate = chilled + float(rises[step]), liquid - vapour, vapour / seconds
            rows.append((vapour, kelvin, area))
        vapours, kelvins, areas = np.transpose(rows)
        return PoolHistory(edges[: len(rows) + 1], vapours, kelvins, areas, mass)

    def _spread(self, area: float, mass_kg: float, kelvin: float, seconds: float) -> float:
        """dr/dt = √(2 g (depth − least depth)), from a heap as high as its radius."""
        volume = mass_kg / self.fluid.saturated(kelvin).liquid_kg_m3
        radius = max(math.sqrt(area / math.pi), math.cbrt(volume / math.pi))
        radius += seconds * math.sqrt(2 * GRAVITY * max(volume / (math.pi * radius**2) - self.least_depth_m, 0.0))
        return max(area, self.least_area_m2, min(math.pi * radius**2, volume / self.least_depth_m, self.most_area_m2))

    def _balance(
        self, mass_kg: float, first_k: float, area: float, seconds: float, earlier_j: float, ground_j_m2_k: float
    ) -> tuple[float, float]:
        """Return the temperature at the end of a step, and the vapour given off. The step is implicit."""
        fluid, air_k = self.fluid, self.weather.air_k
        boiling_k, liquid = self._boiling_k, fluid.saturated(first_k)
        latent, capacity = liquid.latent_heat_j_kg, mass_kg * liquid.heat_capacity_j_kg_k
        # Mackay and Matsugu's coefficient of mass transfer, and by analogy that of heat.
        wind = max(self.weather.wind_speed_m_s, _LEAST_WIND_M_S)
        transfer = 0.004786 * math.pow(wind, 0.78) * math.pow(circle_diameter(area), -0.11) * math.pow(_SCHMIDT, -0.67)
        air_j_m3_k = gas_density(AIR_MOLAR_MASS, self.weather.air_temp_c) * AIR_HEAT_CAPACITY_J_KG_K
        warming = area * (ground_j_m2_k + seconds * transfer * air_j_m3_k * math.pow(_SCHMIDT / _PRANDTL, 0.67))
        radiating = area * seconds * _RADIATION_W_M2_K4

        kelvin = min(first_k, boiling_k)
        for _ in range(30):
            vapour_kg_m3 = fluid.saturated(kelvin).pressure_pa * fluid.molar_mass_kg_mol / (GAS_CONSTANT * kelvin)
            vapour = area * seconds * transfer * vapour_kg_m3
            gained = earlier_j + warming * (air_k - kelvin) + radiating * (air_k**4 - kelvin**4)
            spare = gained - capacity * (kelvin - first_k) - vapour * latent
            # Newton's step, with the slope of the vapour pressure by Clausius and Clapeyron.
            of_vapour = vapour * latent**2 * fluid.molar_mass_kg_mol / (GAS_CONSTANT * kelvin**2)
            change = min(spare / (capacity + warming + 4 * radiating * kelvin**3 + of_vapour), boiling_k - kelvin)
            if abs(change) < 1e-3:
                break
            kelvin = max(kelvin + change, kelvin / 2)
        # At the boiling point, spare heat boils off more.
        return kelvin, vapour + (max(spare, 0.0) / latent if kelvin > boiling_k - 1e-3 else 0.0)

    @cached_property
    def _boiling_k(self) -> float:
        return self.fluid.boiling_k(self.weather.pressure_pa)


def _steps(until_s: float) -> FloatArray:
    """Return times that begin close together, since the ground gives most of its heat at first."""
    edges = [0.0, min(_FIRST_STEP_S, until_s / _LEAST_STEPS)]
    while edges[-1] < until_s:
        edges.append(min(edges[-1] * _GROWTH, edges[-1] + until_s / _LEAST_STEPS))
    return np.array([*(edge for edge in edges if edge < until_s * (1 - 1e-9)), until_s])
