"""How far a spill spreads, and how much of it evaporates, by annex 3 of Order 533."""

import math
from dataclasses import dataclass
from typing import Literal

from hazmap.substances.gas_laws import AIR_MOLAR_MASS, ZERO_C_K, gas_density

Surface = Literal["ungraded_soil", "graded_soil", "concrete"]

SPREAD_PER_M: dict[Surface, float] = {"ungraded_soil": 5.0, "graded_soil": 20.0, "concrete": 150.0}
EFFUSIVITY: dict[Surface, float] = {"ungraded_soil": 2270.0, "graded_soil": 2270.0, "concrete": 1600.0}
"""The ground's k/√α, in W √s/(m² K). Soil is taken as wet, which boils a pool faster than dry soil does."""
LONGEST_EVAPORATION_S = 3600.0
HIGHEST_BUND_WALL_M = 4.0
"""A limit of plausibility, which is hazmap's own."""


@dataclass(frozen=True)
class Pool:
    area_m2: float
    is_bund: bool
    centre: tuple[float, float] | None = None
    """In the site's coordinates; None for the source's own location."""
    elongated: bool = False


def evaporation_rate(molar_mass: float, vapour_pressure_kpa: float) -> float:
    """W = 1e-6 η √M Ps, in kg/(m² s), with η = 1 outdoors (П3.67).

    >>> f"{evaporation_rate(58.08, 50.03):.4e}"  # acetone, in example 37 to SP 12.13130
    '3.8128e-04'
    """
    return 1e-6 * math.sqrt(molar_mass) * vapour_pressure_kpa


def evaporation_time(spilled_kg: float) -> float:
    return 900.0 if spilled_kg <= 20 else LONGEST_EVAPORATION_S


def boiled_off(
    effusivity: float, ground_c: float, boiling_c: float, latent_j_kg: float, wind_m_s: float, diameter_m: float
) -> float:
    """Return the kg/m² that a pool of liquefied gas loses in an hour to the ground and the wind (П3.69, integrated).

    `effusivity` is the ground's √(λ c ρ). The formula holds its first 10 s at the rate of the tenth.
    Air's viscosity and conductivity are those of the US Standard Atmosphere 1976.

    >>> round(boiled_off(1000, 20, -80, 500_000, 0, 10), 2)  # 2 × 1000 × 100 × (60 − √10/2)/(500000 √π)
    13.18
    """
    kelvin = ground_c + ZERO_C_K
    viscosity = 1.458e-6 * math.pow(kelvin, 1.5) / (kelvin + 110.4) / gas_density(AIR_MOLAR_MASS, ground_c)
    conductivity = 2.64638e-3 * math.pow(kelvin, 1.5) / (kelvin + 245.4 * math.pow(10, -12 / kelvin))
    from_ground = effusivity * (2 * math.sqrt(LONGEST_EVAPORATION_S) - math.sqrt(10)) / math.sqrt(math.pi)
    from_air = 0.035 * math.pow(wind_m_s / viscosity, 0.8) * conductivity / math.pow(diameter_m, 0.2)
    return (from_ground + from_air * LONGEST_EVAPORATION_S) * max(ground_c - boiling_c, 0) / latent_j_kg
