"""A cloud that the air carries and does not feel: surface-layer similarity, joined to the Gaussian plume."""

import math
from dataclasses import replace

import numpy as np

from hazmap.models.plume.air import KARMAN, Air
from hazmap.models.plume.cloud import DISTANCES, Cloud, GasSource, integral, level, ramp

NEAR_GROUND_M, STACK_M = 2.0, 10.0
PUFF_WIDTH_SHARE = 0.5
_SIMILARITY_TRIED_TO_M = 800.0
_SURFACE_LAYER_M = 100.0
_JOIN_RATIO = 10
_LEAST_HEIGHT_IN_ROUGHNESS = 5
_LEAST_SIGMA_M = 0.01
_SIGMA_X_PER_M = 0.13
_BRIGGS_AVERAGING_S = 600
_GROWTH = np.geomspace(1, 1e6, 700)


def meander_share(averaging_s: float) -> float:
    """Return the share of Briggs's ten-minute width that a shorter time sees: (t/600)^0.2, and half for a puff.

    >>> meander_share(1), round(meander_share(60), 3), meander_share(3600)
    (0.5, 0.631, 1.0)
    """
    return min(max(math.pow(averaging_s / _BRIGGS_AVERAGING_S, 0.2), PUFF_WIDTH_SHARE), 1.0)


def stack_weight(height_m: float) -> float:
    return float(ramp(height_m, NEAR_GROUND_M, STACK_M))


def passive_cloud(source: GasSource, air: Air, meander: float) -> Cloud:
    wind = air.stack_wind(source.height_m)
    # The size at which a plume, or else a puff, would be pure gas.
    pure = min(math.sqrt(source.flow_m3_s / (math.tau * wind)), math.cbrt(source.volume_m3) / math.sqrt(math.tau))
    start = max(pure, _LEAST_SIGMA_M)
    gaussian = Cloud(
        speed_m_s=level(wind),
        sigma_x_m=np.hypot(_SIGMA_X_PER_M * DISTANCES, start),
        sigma_y_m=np.hypot(meander * air.sigma_y(DISTANCES), start),
        spread_m=level(source.radius_m),
        depth_m=math.sqrt(2) * np.hypot(air.sigma_z(DISTANCES), start),
        shape=level(2.0),
        centre_m=level(source.height_m),
        upwind_m=source.radius_m,
    )
    if source.height_m >= STACK_M:
        return gaussian
    surface, holds_to = _surface_cloud(gaussian, air, max(source.height_m, start))
    weight = (1 - stack_weight(source.height_m)) * (1 - ramp(DISTANCES, holds_to, _JOIN_RATIO * holds_to))
    return gaussian.towards(surface, weight)


def _surface_cloud(gaussian: Cloud, air: Air, start_m: float) -> tuple[Cloud, float]:
    """Return the cloud of van Ulden 1978, and the distance to which it holds.

    Its mean height Z grows as dZ/dx = k u*/(φ(1.55 Z) u(0.6 Z)), which is integrated for x.
    """
    heights = max(start_m, _LEAST_HEIGHT_IN_ROUGHNESS * air.roughness_m) * _GROWTH
    run_per_rise = air.heat_gradient(1.55 * heights) * air.surface_wind(0.6 * heights) / (KARMAN * air.friction_m_s)
    reached_at = integral(run_per_rise, heights)
    mean_height = np.interp(DISTANCES, reached_at, heights)
    leaves_layer = float(np.interp(max(_SURFACE_LAYER_M, 2 * heights[0]), heights, reached_at))
    cloud = replace(
        gaussian,
        speed_m_s=air.surface_wind(0.6 * mean_height),
        depth_m=mean_height / 0.66,
        shape=level(1.5),
        centre_m=level(0.0),
    )
    return cloud, min(leaves_layer, _SIMILARITY_TRIED_TO_M)
