"""The flow through each square metre of an opening, and the speed of the jet once it has expanded. All in SI."""

import math
from typing import NamedTuple

from hazmap.substances.fluids import Saturation

EQUILIBRIUM_PIPE_M = 0.1
"""Within this length of pipe a liquid has the time to boil as far as it can."""


class Flux(NamedTuple):
    kg_m2_s: float
    jet_m_s: float


def gas_flux(pressure: float, density: float, gamma: float, discharge: float, ambient: float) -> Flux:
    """G = Cd √(2 ρ P γ/(γ − 1) (η^(2/γ) − η^((γ+1)/γ))), where η is the ratio of pressures, or the critical one.

    Air at 10 bar and 20 °C is choked at 0.0404 P/√T, by Fliegner's formula:

    >>> round(gas_flux(1e6, 11.88, 1.4, 1, 101_325).kg_m2_s, -1)
    2360.0
    """
    if pressure <= ambient:
        return Flux(0.0, 0.0)
    ratio = max(ambient / pressure, math.pow(2 / (gamma + 1), gamma / (gamma - 1)))
    speed = math.sqrt(2 * gamma / (gamma - 1) * pressure / density * (1 - math.pow(ratio, (gamma - 1) / gamma)))
    ideal = density * math.pow(ratio, 1 / gamma) * speed
    return Flux(discharge * ideal, speed + (ratio * pressure - ambient) / ideal)


def liquid_flux(
    liquid: Saturation, kelvin: float, pressure: float, pipe_m: float, discharge: float, ambient: float
) -> Flux:
    """Return Bernoulli's flow through a hole, and Fauske and Epstein's lower one where the liquid boils in a pipe.

    G = √(GE²/N + 2 Cd² ρl (P − Ps)), with GE = L/((1/ρv − 1/ρl) √(cl T)) and N = (GE/GS)² + min(l/0.1 m, 1). GS is
    Bernoulli's flow at the vapour pressure. Friction is left out, which errs high.
    """
    density, vapour_pressure = liquid.liquid_kg_m3, liquid.pressure_pa
    if pressure <= ambient:
        return Flux(0.0, 0.0)
    if vapour_pressure <= ambient:
        speed = math.sqrt(2 * (pressure - ambient) / density)
        return Flux(discharge * density * speed, speed)
    expansion = 1 / liquid.vapour_kg_m3 - 1 / density
    equilibrium = liquid.latent_heat_j_kg / (expansion * math.sqrt(liquid.heat_capacity_j_kg_k * kelvin))
    saturated = discharge * math.sqrt(2 * density * (vapour_pressure - ambient))
    boiled = min(pipe_m / EQUILIBRIUM_PIPE_M, 1.0)
    of_padding = 2 * discharge**2 * density * (pressure - vapour_pressure)
    flux = math.sqrt(equilibrium**2 / ((equilibrium / saturated) ** 2 + boiled) + of_padding)
    at_exit = pressure + boiled * (vapour_pressure - pressure)
    return Flux(flux, flux / density + (at_exit - ambient) / flux)
