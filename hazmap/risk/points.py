"""Individual risk at given points, from the models themselves and not from a grid."""

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.climate.wind_classes import Climate
from hazmap.geo.frame import turn
from hazmap.geo.polar import ANGLES, STEP
from hazmap.risk.rings import Outcome

_HALF_TURN = np.linspace(0, np.pi, ANGLES + 1)
_CHUNK_POINTS = 500


def risk_at(outcome: Outcome, climate: Climate, east: FloatArray, north: FloatArray) -> FloatArray:
    """Return the outcome's risk per year at points in its source's frame."""
    if outcome.wind.steady:
        return outcome.frequency * outcome.lethality.at(*turn(east, north, float(np.degrees(climate.origin))))
    distance, bearing = np.hypot(east, north), np.arctan2(east, north)
    chance = np.zeros(len(distance))
    near = np.flatnonzero(distance <= outcome.lethality.reach_m)
    for start in range(0, len(near), _CHUNK_POINTS):
        chunk = near[start : start + _CHUNK_POINTS]
        rings = outcome.lethality.on_rings(distance[chunk], _HALF_TURN)
        if rings.shape[1] == 1:
            chance[chunk] = rings[:, 0]
        else:
            offset = (bearing[chunk, None] - climate.origin + STEP / 2) % (2 * np.pi)
            chance[chunk] = (rings * _chance_of_angles(outcome.wind.directions, offset)).sum(axis=1)
    return outcome.frequency * chance


def _chance_of_angles(directions: FloatArray, offset: FloatArray) -> FloatArray:
    """Return the chance that the wind blows past each point, on either side, at an angle within each bin."""
    edges = STEP * np.arange(-ANGLES, 2 * ANGLES + 1)
    cumulative = np.concatenate([[0], np.cumsum(np.tile(directions, 3))])
    within = np.interp(offset + _HALF_TURN, edges, cumulative) - np.interp(offset - _HALF_TURN, edges, cumulative)
    return np.asarray(np.diff(within, axis=1))
