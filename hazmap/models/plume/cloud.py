"""Where clouds are tabulated, and the sizes along the wind of one that is passive or is read from the charts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.special import erf, gamma

from hazmap.arrays import FloatArray
from hazmap.text.worksheet import Worksheet

MG_PER_KG = 1e6
FARTHEST_M = 1e5
DISTANCES = np.concatenate([[0.0], np.geomspace(0.1, FARTHEST_M, 601)])
"""Where a cloud is tabulated. Steps of 2.3 % keep the error of interpolation near 0.02 %."""
HALF_WIDTH_PER_SIGMA = math.sqrt(math.pi / 2)
"""Of a top hat with the same peak and area as a Gaussian."""

_TRUSTED_TO_M = 1e4
# A cloud this many times as deep as the mixing layer fills it evenly, and these reflections then carry all its mass.
_WELL_MIXED, _REFLECTIONS = 4.0, np.arange(-10, 11)[:, None]
_FEELS_LID = 0.1


@dataclass(frozen=True)
class GasSource:
    """A source term as the dispersion formulas take it: one steady flow of gas, with its density."""

    rate_kg_s: float
    duration_s: float
    height_m: float
    radius_m: float
    density_kg_m3: float
    """Of the pure gas as it leaves the source."""
    warm_density_kg_m3: float
    """Of the pure gas at the air's temperature."""
    gravity_m_s2: float
    """Reduced: g (ρ − ρa)/ρa."""

    @property
    def flow_m3_s(self) -> float:
        return self.rate_kg_s / self.density_kg_m3

    @property
    def volume_m3(self) -> float:
        return self.flow_m3_s * self.duration_s


@dataclass(frozen=True, kw_only=True)
class Cloud:
    """Arrays over `DISTANCES`. Across: a flat core with Gaussian edges. Upwards: exp(−|(z − centre)/depth|^shape)."""

    speed_m_s: FloatArray
    sigma_x_m: FloatArray
    sigma_y_m: FloatArray
    spread_m: FloatArray
    """The half-width that the source's size or gravity gives it, before turbulence adds its own."""
    depth_m: FloatArray
    shape: FloatArray
    centre_m: FloatArray
    upwind_m: float

    @property
    def half_width_m(self) -> FloatArray:
        return np.hypot(self.spread_m, HALF_WIDTH_PER_SIGMA * self.sigma_y_m)

    @property
    def core_m(self) -> FloatArray:
        return self.half_width_m - HALF_WIDTH_PER_SIGMA * self.sigma_y_m

    def steady_kg_m3(self, rate_kg_s: float, height_m: float, lid_m: float = math.inf) -> FloatArray:
        """Return the concentration on the axis for an endless release."""
        per_m = vertical_share(height_m, self.centre_m, self.depth_m, self.shape, lid_m)
        return np.asarray(rate_kg_s * per_m / (2 * self.half_width_m * self.speed_m_s))

    def length_in_sigmas(self, duration_s: float) -> FloatArray:
        return self.speed_m_s * duration_s / self.sigma_x_m

    def peak_share(self, duration_s: float) -> FloatArray:
        """Return the share of the steady value that a finite release reaches: erf(u T/(2√2 σx)) (Palazzi 1982)."""
        return np.asarray(erf(self.length_in_sigmas(duration_s) / math.sqrt(8)))

    def towards(self, other: "Cloud", weight: FloatArray | float) -> "Cloud":
        """Blend the sizes and not the concentrations, so that the blend still carries the whole release."""

        def linear(own: FloatArray, others: FloatArray) -> FloatArray:
            return own + weight * (others - own)

        def geometric(own: FloatArray, others: FloatArray) -> FloatArray:
            return np.asarray(own * (others / own) ** weight)

        return Cloud(
            speed_m_s=geometric(self.speed_m_s, other.speed_m_s),
            sigma_x_m=geometric(self.sigma_x_m, other.sigma_x_m),
            sigma_y_m=geometric(self.sigma_y_m, other.sigma_y_m),
            spread_m=linear(self.spread_m, other.spread_m),
            depth_m=geometric(self.depth_m, other.depth_m),
            shape=linear(self.shape, other.shape),
            centre_m=linear(self.centre_m, other.centre_m),
            upwind_m=self.upwind_m + float(np.ravel(weight)[0]) * (other.upwind_m - self.upwind_m),
        )


def vertical_share(
    height_m: FloatArray | float, centre_m: FloatArray, depth_m: FloatArray, shape: FloatArray, lid_m: float
) -> FloatArray:
    """Return the share of a column's gas that lies in each metre of height, with the ground and the lid reflecting it.

    Unreflected, the profile is exp(−|(z − centre)/depth|^shape).

    >>> vertical_share(0.0, np.zeros(1), np.array([1e4]), np.array([2.0]), lid_m=100).round(5).tolist()
    [0.01]
    """
    depth = np.minimum(depth_m, _WELL_MIXED * lid_m)
    feels_lid = np.max(depth + centre_m) + np.max(height_m) > _FEELS_LID * lid_m
    heights = np.minimum(height_m, lid_m) + (2 * lid_m * _REFLECTIONS if feels_lid else np.zeros((1, 1)))
    total = sum(np.exp(-((np.abs(heights - side * centre_m) / depth) ** shape)).sum(axis=0) for side in (1, -1))
    return np.asarray(total / (2 * depth * gamma(1 + 1 / shape)))


def warn_if_far(reach_m: float, sheet: Worksheet) -> None:
    if reach_m > _TRUSTED_TO_M:
        sheet.warn("outside_method_range.plume_cut" if reach_m >= FARTHEST_M else "outside_method_range.plume_far")


def level(value: float) -> FloatArray:
    """Return the same value at every distance."""
    return np.full(len(DISTANCES), value)


def ramp(value: FloatArray | float, start: float, end: float) -> FloatArray:
    """Rise from 0 at `start` to 1 at `end` along the logarithm, with no kink.

    >>> ramp(np.array([0.0, 1, 10, 100, 500]), 1, 100).round(3).tolist()
    [0.0, 0.0, 0.5, 1.0, 1.0]
    """
    share = np.log(np.clip(value, start, end) / start) / math.log(end / start)
    return np.asarray(np.clip(share * share * (3 - 2 * share), 0, 1))


def integral(values: FloatArray, over: FloatArray) -> FloatArray:
    """Return the running integral, which starts at zero."""
    return np.asarray(cumulative_trapezoid(values, over, initial=0))
