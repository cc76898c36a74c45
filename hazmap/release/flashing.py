"""The part of a superheated liquid that turns to vapour at once, by annex 3 of Order 533."""

import math

WHOLLY_FLASHING_SHARE = 0.35


def flashing_share(heat_capacity: float, superheat_k: float, latent_heat: float) -> float:
    """Return 1 − exp(−cp ΔT/L), or 1 from 0.35 upward, when the rest is carried off as spray (П3.68).

    >>> round(flashing_share(2, 20, 400), 4), flashing_share(2, 100, 400), flashing_share(2, -5, 400)
    (0.0952, 1.0, 0.0)
    """
    share = 1 - math.exp(-heat_capacity * max(superheat_k, 0) / latent_heat)
    return 1.0 if share >= WHOLLY_FLASHING_SHARE else share
