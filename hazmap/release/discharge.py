"""The flow through an opening, by annex 3 of Order 533."""

import math

from hazmap.substances.gas_laws import AMBIENT_KPA

GRAVITY = 9.81
SHUTOFF_S = {"automatic": 120.0, "manual": 300.0}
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
