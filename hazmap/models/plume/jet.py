"""A release's first moments, while its own speed and not the wind mixes it with the air."""

import math
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.plume.mixture import PUREST, MixtureTable
from hazmap.release.discharge import GRAVITY
from hazmap.release.source_term import Flow

FRONT_FROUDE = 1.15
"""A heavy cloud's front runs at this times √(g′H)."""
SHORTEST_S = 1e-6
# Ricou and Spalding's 0.282 for a free jet, over √2 for one that runs along the ground.
_ENTRAINMENT = 0.2
_POINTS = 24


@dataclass(frozen=True)
class Jet:
    """Arrays along the jet, from the opening to its end. A release that is no jet has one point."""

    distance_m: FloatArray
    age_s: FloatArray
    concentration_kg_m3: FloatArray


def jet_of(flow: Flow, table: MixtureTable, wind_m_s: float) -> Jet:
    """Follow the balance of momentum until the jet's excess speed falls to the wind's, or to that of its own slumping.

    At mass fraction Y the excess speed is (u0 − ua) Y, and the jet has run x = q (1/Y − 1)/(0.2 √(ρa q u0)).
    """
    rate, air = flow.mass_kg / max(flow.duration_s, SHORTEST_S), table.mixture.air_kg_m3

    def density_at(fraction: FloatArray) -> FloatArray:
        return np.asarray(np.interp(np.log(fraction), np.log(table.fractions), table.unwarmed_kg_m3))

    first = min(flow.mass_fraction, PUREST)
    fractions = np.geomspace(first, first * 1e-4, 200)
    density = density_at(fractions)
    excess = (flow.speed_m_s - wind_m_s) * fractions
    steady_size = np.sqrt(rate / (2 * fractions * density * np.maximum(wind_m_s + excess, wind_m_s)))
    size = np.minimum(steady_size, np.cbrt(flow.mass_kg / (4 * fractions * density)))
    margin = excess - np.maximum(wind_m_s, FRONT_FROUDE * np.sqrt(GRAVITY * np.maximum(density / air - 1, 0) * size))
    if margin[0] <= 0:
        return Jet(np.zeros(1), np.zeros(1), first * density[:1])
    ends = int(np.argmax(margin <= 0))
    last = math.exp(np.interp(0, margin[[ends, ends - 1]], np.log(fractions[[ends, ends - 1]])))
    along = np.geomspace(first, last, _POINTS)
    # A short release is spent before a steady jet would have formed, and runs less far in the same ratio.
    shortening = float(np.interp(-math.log(last), -np.log(fractions), size / steady_size))
    distance = shortening * rate * (1 / along - 1 / first) / (_ENTRAINMENT * math.sqrt(air * rate * flow.speed_m_s))
    age = distance / (wind_m_s + 2 * (flow.speed_m_s - wind_m_s) * along)
    return Jet(distance, age, along * density_at(along))
