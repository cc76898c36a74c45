"""The air near the ground: its class, its wind profile, and how fast it spreads a plume."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from hazmap.arrays import FloatArray
from hazmap.release.discharge import GRAVITY
from hazmap.substances.gas_laws import AIR_HEAT_CAPACITY_J_KG_K, AIR_MOLAR_MASS, ZERO_C_K, gas_density
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Pasquill, Stability, Weather

Terrain = Literal["rural", "urban"]

KARMAN = 0.4
WIND_HEIGHT_M = 10.0
_LEAST_WIND_M_S = 1.0
_CLASS_OF: dict[Stability, Pasquill] = {"inversion": "F", "isothermy": "D", "convection": "B"}
_ROUGHNESS_M = {"rural": 0.1, "urban": 1.0}
# Clarke 1979, as HPA-RPD-058 repeats it in table 3.5(a).
_MIXING_HEIGHT_M: dict[Pasquill, float] = {"A": 1300, "B": 900, "C": 850, "D": 800, "E": 400, "F": 100}
# The most that the ground gave the air in the LNG trials at China Lake, a desert in summer (Coyote 3).
_MOST_HEAT_FLUX_W_M2 = 314.0
# Over rougher ground the fit for 1/L would give classes C and E the wrong sign.
_ROUGHEST_FIT_M = 0.5
# 1/L = a + b log10 z0 (Seinfeld and Pandis 2006, eq. 16.83).
_INVERSE_LENGTH: dict[Pasquill, tuple[float, float]] = {
    "A": (-0.096, 0.029),
    "B": (-0.037, 0.029),
    "C": (-0.002, 0.018),
    "D": (0.0, 0.0),
    "E": (0.004, -0.018),
    "F": (0.035, -0.036),
}
# Briggs 1973: σy = c x/√(1 + d x) and σz = e x (1 + f x)^g. Irwin 1979: the wind's exponent p. As (c, d, e, f, g, p).
_SPREAD = {
    ("rural", "A"): (0.22, 1e-4, 0.20, 0.0, 0.0, 0.07),
    ("rural", "B"): (0.16, 1e-4, 0.12, 0.0, 0.0, 0.07),
    ("rural", "C"): (0.11, 1e-4, 0.08, 2e-4, -0.5, 0.10),
    ("rural", "D"): (0.08, 1e-4, 0.06, 1.5e-3, -0.5, 0.15),
    ("rural", "E"): (0.06, 1e-4, 0.03, 3e-4, -1.0, 0.35),
    ("rural", "F"): (0.04, 1e-4, 0.016, 3e-4, -1.0, 0.55),
    ("urban", "A"): (0.32, 4e-4, 0.24, 1e-3, 0.5, 0.15),
    ("urban", "B"): (0.32, 4e-4, 0.24, 1e-3, 0.5, 0.15),
    ("urban", "C"): (0.22, 4e-4, 0.20, 0.0, 0.0, 0.20),
    ("urban", "D"): (0.16, 4e-4, 0.14, 3e-4, -0.5, 0.25),
    ("urban", "E"): (0.11, 4e-4, 0.08, 1.5e-3, -0.5, 0.40),
    ("urban", "F"): (0.11, 4e-4, 0.08, 1.5e-3, -0.5, 0.60),
}


@dataclass(frozen=True)
class Air:
    wind_m_s: float
    """At 10 m."""
    classes: tuple[tuple[Pasquill, float], ...]
    """The class whose widths it has, or two with their weights if it lies between them."""
    terrain: Terrain
    roughness_m: float
    inverse_length: float
    """1/L, per metre; zero in neutral air."""
    mixing_height_m: float = math.inf

    @cached_property
    def friction_m_s(self) -> float:
        return KARMAN * self.wind_m_s / float(self.profile(np.array(WIND_HEIGHT_M)))

    @cached_property
    def spread_laws(self) -> list[tuple[float, tuple[float, ...]]]:
        """Each class's weight and its coefficients."""
        return [(weight, _SPREAD[self.terrain, name]) for name, weight in self.classes]

    def lid_m(self, source_height_m: float) -> float:
        """A source above the mixing layer is taken to be at its top, so that the ground is never called safe."""
        return max(self.mixing_height_m, source_height_m)

    def surface_wind(self, height_m: FloatArray) -> FloatArray:
        """u = (u*/k) (ln(z/z0) − ψ(z/L) + ψ(z0/L))."""
        return self.friction_m_s / KARMAN * self.profile(height_m)

    def stack_wind(self, height_m: float) -> float:
        """The power law above 10 m, and the 10 m wind below."""
        return self.wind_m_s * math.pow(max(height_m / WIND_HEIGHT_M, 1), self._wind_exponent)

    @cached_property
    def _wind_exponent(self) -> float:
        return sum(weight * law[5] for weight, law in self.spread_laws)

    def heat_gradient(self, height_m: FloatArray) -> FloatArray:
        """The dimensionless gradient φ: how much the layering holds back vertical mixing."""
        scaled = height_m * self.inverse_length
        return 1 + 5 * scaled if self.inverse_length >= 0 else 1 / np.sqrt(1 - 16 * scaled)

    def sigma_y(self, x: FloatArray) -> FloatArray:
        return np.asarray(sum(weight * c * x / np.sqrt(1 + d * x) for weight, (c, d, *_) in self.spread_laws))

    def sigma_z(self, x: FloatArray) -> FloatArray:
        return np.asarray(sum(weight * e * x * (1 + f * x) ** g for weight, (_, _, e, f, g, _) in self.spread_laws))

    def profile(self, height_m: FloatArray) -> FloatArray:
        return np.log(height_m / self.roughness_m) - self._psi(height_m) + self._psi(np.array(self.roughness_m))

    def _psi(self, height_m: FloatArray) -> FloatArray:
        scaled = height_m * self.inverse_length
        if self.inverse_length >= 0:
            return -5 * scaled
        root = (1 - 16 * scaled) ** 0.25
        return np.asarray(np.log((1 + root) ** 2 * (1 + root**2) / 8) - 2 * np.arctan(root) + np.pi / 2)


def describe_air(weather: Weather, terrain: Terrain, sheet: Worksheet) -> Air:
    """Fill in what the weather leaves out, and record where each figure came from."""
    given = say("source.site")
    wind = max(weather.wind_speed_m_s, _LEAST_WIND_M_S)
    if wind > weather.wind_speed_m_s:
        sheet.warn("assumed.plume_light_wind" if weather.wind_speed_m_s else "assumed.plume_calm")
    sheet.record("plume_wind", "u10", wind, "m/s", given if wind == weather.wind_speed_m_s else say("plume.least_wind"))
    roughness = weather.roughness_m or _ROUGHNESS_M[terrain]
    sheet.record("plume_roughness", "z0", roughness, "m", given if weather.roughness_m else say(f"plume.{terrain}"))
    fitted = {name: a + b * math.log10(min(roughness, _ROUGHEST_FIT_M)) for name, (a, b) in _INVERSE_LENGTH.items()}
    measured = 1 / weather.obukhov_m if weather.obukhov_m else None
    if weather.pasquill:
        pasquill, origin = weather.pasquill, "class_given"
    elif measured is not None:
        pasquill, origin = min(fitted, key=lambda name: abs(fitted[name] - measured)), "class_from_length"
    else:
        pasquill, origin = _CLASS_OF[weather.stability], "class_from_stability"
    sheet.record("plume_class", "class", list(fitted).index(pasquill) + 1, "", say(f"plume.{origin}", name=pasquill))
    lid = weather.mixing_height_m or _MIXING_HEIGHT_M[pasquill]
    air = Air(wind, ((pasquill, 1.0),), terrain, roughness, fitted[pasquill] if measured is None else measured, lid)
    clause = given if measured else say("plume.golder")
    if measured is None and _heat_flux_w_m2(air, weather.air_temp_c) > _MOST_HEAT_FLUX_W_M2:
        air, clause = (
            _within_sunshine(air, weather.air_temp_c, fitted),
            say("plume.heat_limit", flux=_MOST_HEAT_FLUX_W_M2),
        )
    sheet.record("plume_obukhov", "L", 1 / air.inverse_length if air.inverse_length else math.inf, "m", clause)
    sheet.record("plume_friction", "u*", air.friction_m_s, "m/s", say("plume.wind_profile"))
    sheet.record("mixing_height_m", "zi", lid, "m", given if weather.mixing_height_m else say("plume.mixing_table"))
    return air


def _heat_flux_w_m2(air: Air, air_temp_c: float) -> float:
    """Return the heat that the ground must give for the air to be so unstable: −ρ cp T u*³/(k g L)."""
    heat_content = gas_density(AIR_MOLAR_MASS, air_temp_c) * AIR_HEAT_CAPACITY_J_KG_K * (air_temp_c + ZERO_C_K)
    return -heat_content * air.friction_m_s**3 * air.inverse_length / (KARMAN * GRAVITY)


def _within_sunshine(air: Air, air_temp_c: float, fitted: dict[Pasquill, float]) -> Air:
    """In a strong wind a class alone asks for more heat than the sun gives, so the air is moved towards neutral."""

    def excess(inverse: float) -> float:
        return _heat_flux_w_m2(replace(air, inverse_length=inverse), air_temp_c) - _MOST_HEAT_FLUX_W_M2

    inverse = brentq(excess, air.inverse_length, 0.0)
    names = list(fitted)
    position = float(np.interp(inverse, list(fitted.values()), range(len(names))))
    below, share = int(position), position % 1
    return replace(air, inverse_length=inverse, classes=((names[below], 1 - share), (names[below + 1], share)))
