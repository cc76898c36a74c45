"""How long a passing cloud acts. Each time t gives the toxic load ∫Cⁿ dt as (outdoor peak)ⁿ t."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import erf

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import Cloud, integral

STAY_INDOORS_S = 1800.0
"""How long people stay in after the cloud has passed, breathing what has leaked in."""

# Past these the ends of the cloud no longer overlap, and the room is full.
_LENGTHS = np.geomspace(0.02, 12, 60)
_AIR_CHANGES = np.geomspace(1e-9, 30, 1500)


def outdoor_seconds(cloud: Cloud, duration_s: float, power: float) -> FloatArray:
    """The concentration rises and falls as the difference of two error functions."""
    length = cloud.length_in_sigmas(duration_s)
    in_sigmas = np.interp(length, _LENGTHS, _passage_in_sigmas(power)) + np.maximum(length - _LENGTHS[-1], 0)
    return np.asarray(in_sigmas * cloud.sigma_x_m / cloud.speed_m_s)


def indoor_seconds(passage_s: FloatArray, air_changes_per_h: float, power: float) -> FloatArray:
    """A well-mixed room, dCi/dt = λ (C − Ci), under a cloud that holds its peak for `passage_s`."""
    rate = air_changes_per_h / 3600
    changes = rate * passage_s
    filling = np.exp(np.interp(np.log(changes), np.log(_AIR_CHANGES), _log_filling(power)))
    filling += np.maximum(changes - _AIR_CHANGES[-1], 0)
    emptying = (-np.expm1(-changes)) ** power * -math.expm1(-power * rate * STAY_INDOORS_S) / power
    return np.asarray((filling + emptying) / rate)


@lru_cache(maxsize=64)
def _passage_in_sigmas(power: float) -> FloatArray:
    offsets, step = np.linspace(-15, 15, 61, retstep=True)
    half = _LENGTHS[:, None] / 2
    history = erf((offsets + half) / math.sqrt(2)) - erf((offsets - half) / math.sqrt(2))
    return np.asarray(((history / history.max(axis=1, keepdims=True)) ** power).sum(axis=1) * step)


@lru_cache(maxsize=64)
def _log_filling(power: float) -> FloatArray:
    first = _AIR_CHANGES[0] ** (power + 1) / (power + 1)
    return np.asarray(np.log(first + integral((-np.expm1(-_AIR_CHANGES)) ** power, _AIR_CHANGES)))
