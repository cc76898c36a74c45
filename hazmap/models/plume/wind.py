"""The wind near the ground, one height at a time, as the cloud's integrator asks for it."""

import math

from hazmap.models.plume.air import KARMAN, WIND_HEIGHT_M, Air

SURFACE_LAYER_M = 100.0


class Wind:
    """Heights count from z0, so that there is a wind in the thinnest cloud."""

    def __init__(self, air: Air) -> None:
        self.air, self.roughness, self.inverse = air, air.roughness_m, air.inverse_length
        self._at_ground = math.log(self.roughness) - self._psi(self.roughness)
        self.friction = KARMAN * air.wind_m_s / self._profile(WIND_HEIGHT_M + self.roughness)

    def at(self, height: float) -> tuple[float, float]:
        """Return the wind's speed, and d ln u/d ln z."""
        above = min(height, SURFACE_LAYER_M) + self.roughness
        profile, scaled = max(self._profile(above), 1e-9), above * self.inverse
        gradient = 1 + 5 * scaled if scaled >= 0 else (1 - 16 * scaled) ** -0.25
        return self.friction / KARMAN * profile, gradient * (1 - self.roughness / above) / profile

    def heat_gradient(self, height: float) -> float:
        scaled = height * self.inverse
        return 1 + 5 * scaled if scaled >= 0 else 1 / math.sqrt(1 - 16 * scaled)

    def spreading(self, x: float) -> tuple[float, float]:
        """Return Briggs's σy, and the slope of his σz."""
        sigma_y = slope_z = 0.0
        for weight, (c, d, e, f, g, _) in self.air.spread_laws:
            sigma_y += weight * c * x / math.sqrt(1 + d * x)
            slope_z += weight * e * (1 + f * x) ** (g - 1) * (1 + (1 + g) * f * x)
        return sigma_y, slope_z

    def _profile(self, above: float) -> float:
        return math.log(above) - self._psi(above) - self._at_ground

    def _psi(self, height: float) -> float:
        scaled = height * self.inverse
        if scaled >= 0:
            return -5 * scaled
        root = math.pow(1 - 16 * scaled, 0.25)
        return math.log((1 + root) ** 2 * (1 + root * root) / 8) - 2 * math.atan(root) + math.pi / 2
