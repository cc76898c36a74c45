"""The standard's tables of weather and depth, read linearly between their rows."""

import math
from functools import cache, lru_cache

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.tables import read_table
from hazmap.weather import Stability

K5: dict[Stability, float] = {"inversion": 1.0, "isothermy": 0.23, "convection": 0.08}
K8: dict[Stability, float] = {"inversion": 0.081, "isothermy": 0.133, "convection": 0.235}
LEAST_QUANTITY_T, GREATEST_QUANTITY_T = 0.01, 2000.0
STRONGEST_WIND_M_S = 15.0
STRONGEST_LAYERED_WIND_M_S = 4.0

_K4 = {1: 1.0, 2: 1.33, 3: 1.67, 4: 2.0, 5: 2.34, 6: 2.67, 7: 3.0, 8: 3.34, 9: 3.67, 10: 4.0, 15: 5.68}
# km/h at winds of 1, 2, 3 … m/s.
_FRONT_SPEEDS: dict[Stability, tuple[int, ...]] = {
    "inversion": (5, 10, 16, 21),
    "isothermy": (6, 12, 18, 24, 29, 35, 41, 47, 53, 59, 65, 71, 76, 82, 88),
    "convection": (7, 14, 21, 28),
}


def wind_factor(wind_m_s: float) -> float:
    """Return K4. Wind under 1 m/s counts as 1, and over 15 as 15, here and in every table."""
    return float(np.interp(wind_m_s, list(_K4), list(_K4.values())))


def front_speed_km_h(wind_m_s: float, stability: Stability) -> float:
    speeds = _FRONT_SPEEDS[stability]
    return float(np.interp(wind_m_s, range(1, len(speeds) + 1), speeds))


def sector_angle_deg(wind_m_s: float) -> float:
    """Return the angle through which the wind may swing.

    >>> [sector_angle_deg(wind) for wind in (0.5, 1, 2, 2.1)]
    [360.0, 180.0, 90.0, 45.0]
    """
    return next((angle for bound, angle in ((0.5, 360.0), (1, 180.0), (2, 90.0)) if wind_m_s <= bound), 45.0)


def cloud_depth_km(equivalent_t: float, wind_m_s: float) -> float:
    """Return how far a cloud of this much chlorine stays harmful. Below the table, its square-root law goes on.

    >>> cloud_depth_km(1, 5), cloud_depth_km(0.0025, 1)
    (1.68, 0.19)
    """
    winds, quantities, depths = _depth_table()
    depth = float(np.interp(wind_m_s, winds, [np.interp(equivalent_t, quantities, row) for row in depths]))
    return depth * min(1.0, math.sqrt(equivalent_t / LEAST_QUANTITY_T))


def equivalent_t(depth_km: FloatArray, wind_m_s: float) -> FloatArray:
    """Return the chlorine whose cloud reaches so far: the depth table, read backwards.

    >>> equivalent_t(np.array([1.68, 0.085]), 5).round(4).tolist()
    [1.0, 0.0025]
    """
    quantities, depths = _depths_in_wind(wind_m_s)
    beyond = depth_km / np.clip(depth_km, depths[0], depths[-1])
    return np.asarray(np.interp(depth_km, depths, quantities) * beyond**2)


def reach_km(quantity_t: float, wind_m_s: float) -> float:
    """Return the inverse of `equivalent_t`: the depth, with the square-root law going on past both ends of the table.

    >>> reach_km(1, 5), reach_km(8000, 5)
    (1.68, 258.0)
    """
    quantities, depths = _depths_in_wind(wind_m_s)
    within = min(max(quantity_t, LEAST_QUANTITY_T), GREATEST_QUANTITY_T)
    return float(np.interp(within, quantities, depths)) * math.sqrt(quantity_t / within)


@lru_cache(maxsize=256)
def _depths_in_wind(wind_m_s: float) -> tuple[FloatArray, FloatArray]:
    winds, quantities, by_wind = _depth_table()
    return quantities, np.array([np.interp(wind_m_s, winds, column) for column in np.transpose(by_wind)])


@cache
def _depth_table() -> tuple[FloatArray, FloatArray, FloatArray]:
    rows = read_table("rd52_depth")
    cells = np.array([list(row.values()) for row in rows], dtype=float)
    return cells[:, 0], np.array(list(rows[0])[1:], dtype=float), cells[:, 1:]
