"""What radiant heat does to people."""

from collections.abc import Callable
from functools import cache

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition
from hazmap.models.falloff import Profile, by_side, distance_to
from hazmap.models.lethality import probability

STANDARD_THRESHOLDS_KW_M2 = (13.9, 10.5, 7.0, 4.0, 1.4)
SAFE_FLUX_KW_M2 = 4.0
_REACTION_S, _ESCAPE_M_S = 5.0, 5.0


def transmittance(path_m: FloatArray) -> FloatArray:
    """τ = exp(−7e-4 × the path from the flame's surface)."""
    return np.exp(-7e-4 * np.maximum(path_m, 0))


def burn_lethality(flux: FloatArray, seconds: FloatArray | float, edition: Edition) -> FloatArray:
    """Pr = −12.8 + 2.56 ln(t q^4/3) in the Orders, and −14.9 + 2.56 ln(t q^1.33) in the GOST.

    >>> round(float(burn_lethality(np.array(25.51), 10, "404")), 2)  # Zemlyakov and Subachev print 0.198
    0.2
    """
    constant, power = (-14.9, 1.33) if edition == "gost98" else (-12.8, 4 / 3)
    return probability(constant + 2.56 * (np.log(seconds) + power * np.log(np.maximum(flux, 1e-30))))


def heat_effects(flux: FloatArray, seconds: FloatArray | float) -> dict[str, FloatArray]:
    """Return the flux, and the chances of a burn of at least the first and the second degree.

    With V = t q^4/3 and q in W/m², Pr = −39.83 + 3.0186 ln V and −43.14 + 3.0188 ln V. They are the TNO Green Book's,
    seen only as a public program quotes them.
    """
    log_dose = np.log(seconds) + 4 / 3 * np.log(np.maximum(1000 * flux, 1e-30))
    return {
        "heat_flux_kw_m2": flux,
        "first_degree_burn": probability(-39.83 + 3.0186 * log_dose),
        "second_degree_burn": probability(-43.14 + 3.0188 * log_dose),
    }


def effects_on_escape(
    downwind: Profile, elsewhere: Profile, angle_deg: float, escape_m: float | None = None
) -> Callable[[FloatArray, FloatArray], dict[str, FloatArray]]:
    """Return the effects of a lasting flame, whose flux may differ within a sector that points downwind."""
    seconds = _exposure(downwind, escape_m), _exposure(elsewhere, escape_m)
    return lambda x, y: heat_effects(by_side(downwind, elsewhere, angle_deg, x, y), by_side(*seconds, angle_deg, x, y))


def lethality_on_escape(flux: Profile, flame_m: float, edition: Edition, escape_m: float | None = None) -> Profile:
    """Return lethality by distance: 1 in the flame, and beyond it for the time that it takes to get away."""
    seconds = _exposure(flux, escape_m)
    return lambda distance: np.where(
        distance <= flame_m, 1.0, burn_lethality(flux(distance), seconds(distance), edition)
    )


def _exposure(flux: Profile, escape_m: float | None) -> Profile:
    """t = 5 + x/5 s, x being the way out to 4 kW/m²."""
    safe_m = cache(lambda: distance_to(flux, SAFE_FLUX_KW_M2))

    def seconds(distance: FloatArray) -> FloatArray:
        way = np.maximum(safe_m() - distance, 0) if escape_m is None else np.full(np.shape(distance), escape_m)
        return np.asarray(_REACTION_S + way / _ESCAPE_M_S)

    return seconds
