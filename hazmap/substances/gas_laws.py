"""The density of an ideal gas, and the boiling point of a liquid."""

import math

AMBIENT_KPA = 101.325
AIR_MOLAR_MASS = 28.96
AIR_HEAT_CAPACITY_J_KG_K = 1005.0
ZERO_C_K = 273.15
GAS_CONSTANT = 8.314462


def gas_density(molar_mass: float, temperature_c: float) -> float:
    """Return M/(22.413 (1 + 0.00367 t)), in kg/m³ at one atmosphere.

    >>> round(gas_density(AIR_MOLAR_MASS, 34), 4)
    1.1488
    """
    return molar_mass / (22.413 * (1 + 0.00367 * max(temperature_c, -270)))


def antoine_boiling_c(antoine: tuple[float, float, float], pressure_kpa: float = AMBIENT_KPA) -> float:
    a, b, c = antoine
    return b / (a - math.log10(pressure_kpa)) - c
