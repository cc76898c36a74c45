"""What a room lets in. It is well mixed, so dCi/dt = λ (C − Ci)."""

from functools import lru_cache

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import integral

STAY_INDOORS_S = 1800.0
"""How long people stay in after the cloud has passed, breathing what has leaked in."""

# Past these the room is full.
_AIR_CHANGES = np.geomspace(1e-9, 30, 1500)


def indoor_seconds(
    passage_s: FloatArray, air_changes_per_h: float, power: float, stay_s: FloatArray | float = STAY_INDOORS_S
) -> FloatArray:
    """Return the time t that gives the load ∫Ciⁿ dt as Cⁿ t, under a cloud that holds C for `passage_s`."""
    rate = air_changes_per_h / 3600
    changes = rate * passage_s
    filling = np.exp(np.interp(np.log(changes), np.log(_AIR_CHANGES), _log_filling(power)))
    filling += np.maximum(changes - _AIR_CHANGES[-1], 0)
    emptying = (-np.expm1(-changes)) ** power * -np.expm1(-power * rate * stay_s) / power
    return np.asarray((filling + emptying) / rate)


def indoor_history(outdoors: FloatArray, seconds: FloatArray, air_changes_per_h: float) -> FloatArray:
    """Return the concentration indoors. Time is the first axis, and outdoors it is taken as linear between the times.

    >>> indoor_history(np.ones(2), np.array([0.0, 3600.0]), air_changes_per_h=1).round(3).tolist()
    [0.0, 0.632]
    """
    changes = np.maximum(np.diff(seconds, axis=0) * air_changes_per_h / 3600, 1e-12)
    kept, lag = np.exp(-changes), -np.expm1(-changes) / changes
    gained = outdoors[1:] * (1 - lag) + outdoors[:-1] * (lag - kept)
    indoors = np.zeros_like(outdoors)
    for step in range(len(gained)):
        indoors[step + 1] = indoors[step] * kept[step] + gained[step]
    return np.maximum(indoors, 0)


@lru_cache(maxsize=64)
def _log_filling(power: float) -> FloatArray:
    first = _AIR_CHANGES[0] ** (power + 1) / (power + 1)
    return np.asarray(np.log(first + integral((-np.expm1(-_AIR_CHANGES)) ** power, _AIR_CHANGES)))
