"""A cloud heavier than air, by the workbook of Britter and McQuaid (1988), and its passive sequel."""

import math
from dataclasses import replace

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import DISTANCES, HALF_WIDTH_PER_SIGMA, Cloud, GasSource, ramp
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet

Curves = dict[float, tuple[tuple[float, ...], tuple[float, ...]]]
"""For each C/C0, the corners (α, log10 of the scaled distance) of the lines that CCPS 1999 fits to the charts."""

_PLUME: Curves = {
    0.1: ((-0.55, -0.14, 1), (1.75, 1.85, 1.28)),
    0.05: ((-0.68, -0.29, -0.18, 1), (1.92, 2.06, 2.06, 1.40)),
    0.02: ((-0.69, -0.31, -0.16, 1), (2.08, 2.25, 2.25, 1.62)),
    0.01: ((-0.70, -0.29, -0.20, 1), (2.25, 2.45, 2.45, 1.83)),
    0.005: ((-0.67, -0.28, -0.15, 1), (2.40, 2.63, 2.63, 2.08)),
    0.002: ((-0.69, -0.25, -0.13, 1), (2.60, 2.77, 2.77, 2.21)),
}
_PUFF: Curves = {
    0.1: ((-0.44, 0.43, 1), (0.70, 0.93, 0.93)),
    0.05: ((-0.56, 0.31, 1), (0.85, 1.08, 1.00)),
    0.02: ((-0.66, 0.32, 1), (0.95, 1.30, 1.12)),
    0.01: ((-0.71, 0.37, 1), (1.15, 1.52, 1.28)),
    0.005: ((-0.52, 0.24, 1), (1.48, 1.68, 1.45)),
    0.002: ((0.27, 1), (1.83, 1.60)),
    0.001: ((-0.10, 1), (2.075, 1.78)),
}
_PLUME_NEAR_FIELD, _PUFF_NEAR_FIELD = 306, 3.24
_NEAR_FIELD_ENDS = 30
_DENSE_PLUME, _DENSE_PUFF = 0.15, 0.2
# In u T/x: a release looks like a puff below the first, and like a steady plume above the second.
_PUFF_BELOW, _PLUME_ABOVE = 0.6, 2.5
_PASSIVE_AT = 0.002
_DRIFT_SHARE = 0.4


def dense_weight(source: GasSource, wind: float, sheet: Worksheet) -> float:
    """Return 1 where the workbook's criterion is met near the ground, fading to 0 at half of it or far above."""
    gravity, size = max(source.gravity_m_s2, 0), math.cbrt(source.volume_m3)
    scale, buoyancy_length = math.sqrt(source.flow_m3_s / wind), gravity * source.flow_m3_s / wind**3
    criterion = min(math.cbrt(buoyancy_length / scale) / _DENSE_PLUME, math.sqrt(gravity * size) / wind / _DENSE_PUFF)
    sheet.record("plume_criterion", "Kd", criterion, "", say("plume.workbook"))
    sinks_from = min(scale + buoyancy_length, size)
    aloft = float(ramp(source.height_m, sinks_from, 4 * sinks_from))
    if criterion >= 1 and aloft > 0:
        sheet.warn("assumed.plume_aloft")
    return float(ramp(criterion, 0.5, 1)) * (1 - aloft)


def dense_cloud(source: GasSource, wind: float, passive: Cloud, sheet: Worksheet) -> Cloud:
    """Return the cloud that has the workbook's concentration and width, then grows as `passive` does on the ground."""
    steadiness = ramp(wind * source.duration_s / np.maximum(DISTANCES, 1e-9), _PUFF_BELOW, _PLUME_ABOVE)
    log_ratio = _log_dilution(source, wind, steadiness, sheet)
    end = float(np.interp(-math.log(_PASSIVE_AT), -log_ratio, DISTANCES))
    sheet.record("plume_dense_end", "xd", end, "m", say("plume.charts_end"))
    slumping = np.minimum(DISTANCES, end)
    radius = _puff_radius(source, wind, slumping)
    spread, upwind = _gravity_spread(source, wind, slumping)
    spread = np.minimum(spread, radius[-1])
    half_length = np.interp(slumping, DISTANCES, 1 - steadiness) * np.minimum(radius, spread)
    drift = _DRIFT_SHARE * wind
    cloud = replace(
        passive,
        speed_m_s=passive.speed_m_s + (drift - passive.speed_m_s) * end / np.maximum(DISTANCES, end),
        sigma_x_m=np.hypot(passive.sigma_x_m, half_length / HALF_WIDTH_PER_SIGMA),
        spread_m=np.maximum(spread, source.radius_m),
        upwind_m=max(min(upwind, float(spread[0])), source.radius_m),
    )
    # The workbook's correction for a cold source turns C/C0 into a share by volume.
    ratio = np.exp(log_ratio)
    share = ratio / (ratio + (1 - ratio) * source.warm_density_kg_m3 / source.density_kg_m3)
    as_passive = cloud.steady_kg_m3(source.rate_kg_s, 0) * cloud.peak_share(source.duration_s)
    depth = cloud.depth_m * as_passive / (share * source.warm_density_kg_m3)
    beyond = _deepening(float(np.interp(end, DISTANCES, depth)), end, np.maximum.accumulate(passive.depth_m))
    return replace(cloud, depth_m=np.where(end >= DISTANCES, depth, beyond))


def _deepening(depth_m: float, from_m: float, passive_depth_m: FloatArray) -> FloatArray:
    """Grow as a passive cloud of the same depth does, or as the one at the same distance if that is shallower."""
    origin = min(float(np.interp(depth_m, passive_depth_m, DISTANCES)), from_m)
    grown = np.interp(DISTANCES - from_m + origin, DISTANCES, passive_depth_m)
    passively = depth_m + grown - np.interp(origin, DISTANCES, passive_depth_m)
    # The layering does not vanish at once, so even in convection the cloud thins no faster than the charts' x⁻².
    return np.asarray(np.minimum(passively, depth_m * (DISTANCES / from_m) ** 2))


def _log_dilution(source: GasSource, wind: float, steadiness: FloatArray, sheet: Worksheet) -> FloatArray:
    """Return ln(C/C0): the plume's while the release looks steady, and then the lower of the plume's and the puff's."""
    gravity, flow, size = source.gravity_m_s2, source.flow_m3_s, math.cbrt(source.volume_m3)
    clause = say("plume.workbook")
    plume_alpha = sheet.record("plume_alpha", "α", 0.2 * math.log10(gravity**2 * flow / wind**5), "", clause)
    puff_alpha = sheet.record("plume_puff_alpha", "αi", 0.5 * math.log10(gravity * size / wind**2), "", clause)
    if min(plume_alpha, puff_alpha) > 1:
        sheet.warn("outside_method_range.plume_charts")
    plume = _read_chart(_PLUME, _PLUME_NEAR_FIELD, plume_alpha, DISTANCES / math.sqrt(flow / wind))
    puff = _read_chart(_PUFF, _PUFF_NEAR_FIELD, puff_alpha, DISTANCES / size)
    return np.asarray(steadiness * plume + (1 - steadiness) * np.minimum(plume, puff))


def _read_chart(curves: Curves, near_field: float, alpha: float, scaled: FloatArray) -> FloatArray:
    """Return ln(C/C0): k/(k + x²) near the source, log-log between the curves, and as x⁻² past the last."""
    nodes = [math.log(10) * float(np.interp(alpha, *corners)) for corners in curves.values()]
    near_end = min(_NEAR_FIELD_ENDS, 0.6 * math.exp(nodes[0]))
    ratios = [near_field / (near_field + near_end**2), *curves]
    log_distance = np.log(np.maximum(scaled, near_end))
    charted = np.interp(log_distance, [math.log(near_end), *nodes], np.log(ratios))
    charted -= 2 * np.maximum(log_distance - nodes[-1], 0)
    return np.where(scaled < near_end, -np.log1p(scaled**2 / near_field), charted)


def _slump(source: GasSource, wind: float) -> tuple[float, float]:
    """Return R0 and s in R² = R0² + s xc, which is the workbook's R0² + 1.2 √(g0 V) t with the centre at 0.4 u t."""
    growth = 1.2 * math.sqrt(source.gravity_m_s2 * source.volume_m3)
    return math.cbrt(3 * source.volume_m3 / (4 * math.pi)), growth / (_DRIFT_SHARE * wind)


def _puff_radius(source: GasSource, wind: float, front_m: FloatArray) -> FloatArray:
    start, slump = _slump(source, wind)
    area = start**2 + slump * np.maximum(front_m, start)
    return np.asarray(area / (slump / 2 + np.sqrt(slump**2 / 4 + area)))


def _gravity_spread(source: GasSource, wind: float, x: FloatArray) -> tuple[FloatArray, float]:
    """Return the half-width and the reach upwind: the plume's, or those of the ground that a puff sweeps if less."""
    scale, buoyancy_length = math.sqrt(source.flow_m3_s / wind), source.gravity_m_s2 * source.flow_m3_s / wind**3
    start, slump = _slump(source, wind)
    plume = scale + 8 * buoyancy_length + 2.5 * np.cbrt(buoyancy_length * x**2)
    swept = np.sqrt(start**2 + slump * x + slump**2 / 4)
    return np.minimum(plume, swept), min(scale / 2 + 2 * buoyancy_length, start + slump / 4)
