"""How much gets out, and how much of it becomes vapour, by annex 3 of Order 533. SI units."""

import math
from typing import Literal

from hazmap.models.fuels import AIR_MOLAR_MASS, AMBIENT_KPA, ZERO_C_K, gas_density

Surface = Literal["ungraded_soil", "graded_soil", "concrete"]

GRAVITY = 9.81
SPREAD_PER_M: dict[Surface, float] = {"ungraded_soil": 5.0, "graded_soil": 20.0, "concrete": 150.0}
SHUTOFF_S = {"automatic": 120.0, "manual": 300.0}
LONGEST_EVAPORATION_S = 3600.0
WHOLLY_FLASHING_SHARE = 0.35
HIGHEST_BUND_WALL_M = 4.0
"""A limit of plausibility, which is hazmap's own."""
_AMBIENT_PA = AMBIENT_KPA * 1000


def circle_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def circle_diameter(area: float) -> float:
    return math.sqrt(4 * area / math.pi)


def liquid_leak_rate(hole_m: float, density: float, gauge_pa: float, head_m: float, discharge: float) -> float:
    """G = μ ρ A √(2ΔP/ρ + 2gh), in kg/s (П3.10).

    >>> round(liquid_leak_rate(0.1, 1000, 0, 5, 0.62), 1)
    48.2
    """
    return discharge * density * circle_area(hole_m) * math.sqrt(2 * gauge_pa / density + 2 * GRAVITY * head_m)


def gas_leak_rate(hole_m: float, density: float, gauge_pa: float, gamma: float, discharge: float) -> float:
    """Return the flow of a gas, whose density is that in the vessel: choked, or below the critical ratio (П3.11-14).

    Air at 10 bar and 20 °C is choked at 0.0404 P/√T kg/(m² s), by Fliegner's formula:

    >>> round(gas_leak_rate(0.1, 11.88, 1e6 - 101_325, 1.4, 1), 1)
    18.5
    """
    pressure = gauge_pa + _AMBIENT_PA
    # Choked flow is the subcritical formula at the critical ratio.
    ratio = max(_AMBIENT_PA / pressure, math.pow(2 / (gamma + 1), gamma / (gamma - 1)))
    flux = 2 * gamma / (gamma - 1) * math.pow(ratio, 2 / gamma) * (1 - math.pow(ratio, (gamma - 1) / gamma))
    return discharge * circle_area(hole_m) * math.sqrt(pressure * density * flux)


def evaporation_rate(molar_mass: float, vapour_pressure_kpa: float) -> float:
    """W = 1e-6 η √M Ps, in kg/(m² s), with η = 1 outdoors (П3.67).

    >>> f"{evaporation_rate(58.08, 50.03):.4e}"  # acetone, in example 37 to SP 12.13130
    '3.8128e-04'
    """
    return 1e-6 * math.sqrt(molar_mass) * vapour_pressure_kpa


def evaporation_time(spilled_kg: float) -> float:
    return 900.0 if spilled_kg <= 20 else LONGEST_EVAPORATION_S


def flashing_share(heat_capacity: float, superheat_k: float, latent_heat: float) -> float:
    """Return 1 − exp(−cp ΔT/L), or 1 from 0.35 upward, when the rest is carried off as spray (П3.68).

    >>> round(flashing_share(2, 20, 400), 4), flashing_share(2, 100, 400), flashing_share(2, -5, 400)
    (0.0952, 1.0, 0.0)
    """
    share = 1 - math.exp(-heat_capacity * max(superheat_k, 0) / latent_heat)
    return 1.0 if share >= WHOLLY_FLASHING_SHARE else share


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
