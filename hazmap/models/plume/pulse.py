"""One steady piece of a release as a receptor meets it: how high its concentration rises, when, and for how long."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import erf, gamma, ndtr

from hazmap.arrays import FloatArray
from hazmap.models.plume.cloud import (
    DISTANCES,
    MG_PER_KG,
    Cloud,
    GasSource,
    integral,
    level,
    vertical_share,
)
from hazmap.models.plume.mixture import Mixture
from hazmap.models.plume.passive import NEAR_GROUND_M
from hazmap.models.plume.slug import Slug, Track
from hazmap.models.plume.spread import BlurredArc, FlatCore, Spread

_LEAST_KG_M3 = 1e-300
_SHARPEST_EDGE = 0.01
_SHARPEST_S = 1e-3
_EARLY_IN_SIGMAS = 3.0
_WIDEST_LOG_BLUR = 0.5


@dataclass(frozen=True, eq=False, kw_only=True)
class Pulse:
    """Arrays over `DISTANCES`, on the axis. In time it is a top hat whose ends are blurred."""

    log_peak_mg_m3: FloatArray
    log_peak_ppm: FloatArray
    released_s: float
    """When the piece begins to leave its source."""
    travel_s: FloatArray
    """How long its front takes to come."""
    length_s: FloatArray
    blur_s: FloatArray
    spread: Spread

    @property
    def start_s(self) -> FloatArray:
        return self.released_s + self.travel_s

    @cached_property
    def arrival_s(self) -> FloatArray:
        """When the blurred front first brings about a hundredth of the peak. People must be gone by then."""
        early = self.travel_s * np.exp(-_EARLY_IN_SIGMAS * self._log_blur)
        return self.released_s + np.maximum.accumulate(early)

    def share_at(self, distance_m: FloatArray, seconds: FloatArray) -> FloatArray:
        """Return its share of the peak at some times.

        The time of travel is taken as log-normal. That keeps the dose, and lets no gas come before it is released.
        """
        travel, blur, length, passage = (
            np.interp(distance_m, DISTANCES, values)
            for values in (self.travel_s, self._log_blur, self._spread_length_s, self.passage_s)
        )

        def come(since_s: FloatArray) -> FloatArray:
            return np.asarray(ndtr(np.log(np.maximum(since_s, 1e-30) / np.maximum(travel, _SHARPEST_S)) / blur))

        since = seconds - self.released_s
        return np.asarray((come(since) - come(since - length)) * passage / length)

    @cached_property
    def _spread_length_s(self) -> FloatArray:
        """Near the source there is too little travel for all the blur, and the rest lengthens the top hat instead."""
        rest = np.sqrt(np.maximum(self.blur_s**2 - (_WIDEST_LOG_BLUR * self.travel_s) ** 2, 1e-12))
        return self.length_s / _kept(self.length_s, rest)

    @cached_property
    def _log_blur(self) -> FloatArray:
        """The log-normal's width that gives a short release the same peak as the blur does."""
        plain = np.minimum(self.blur_s / np.maximum(self.travel_s, _SHARPEST_S), _WIDEST_LOG_BLUR)
        return np.asarray(plain * np.exp(plain**2 / 2))

    @cached_property
    def passage_s(self) -> FloatArray:
        """The dose over the peak."""
        return self.length_s / _kept(self.length_s, self.blur_s)


def pulse_of_cloud(
    source: GasSource, cloud: Cloud, height_m: float, front_m_s: FloatArray, lid_m: float, start_s: float
) -> Pulse:
    """For a passive cloud, or one that is read from the charts."""
    peak = cloud.steady_kg_m3(source.rate_kg_s, height_m, lid_m) * cloud.peak_share(source.duration_s)
    log_peak = np.log(MG_PER_KG * np.clip(peak, _LEAST_KG_M3, source.warm_density_kg_m3))
    return Pulse(
        log_peak_mg_m3=log_peak,
        log_peak_ppm=log_peak - math.log(source.warm_density_kg_m3),
        released_s=start_s,
        travel_s=integral(1 / front_m_s, DISTANCES),
        length_s=level(source.duration_s),
        blur_s=cloud.sigma_x_m / cloud.speed_m_s,
        spread=FlatCore(cloud.core_m, cloud.sigma_y_m, cloud.upwind_m),
    )


@dataclass(frozen=True)
class Portion:
    """The part of a slug that one piece of a changing release stands for."""

    start_s: float
    duration_s: float
    share_before: float = 0.0
    share: float = 1.0


def pulse_of_slug(slug: Slug, mixture: Mixture, height_m: float, lid_m: float, portion: Portion) -> Pulse:
    track = _with_jet(slug, mixture)
    gas = _at_receptor(track, height_m, lid_m)
    # The cloud's weight over the air's is in proportion to the gas that a point has.
    at_centre = _at_receptor(track._replace(layering=0 * gas), track.height_m, lid_m)
    density = mixture.air_kg_m3 + (track.density_kg_m3 - mixture.air_kg_m3) * np.minimum(gas / at_centre, 1)
    ppm = 1e6 * mixture.mole_fraction(gas / np.maximum(density, gas))

    def where(position: FloatArray, values: FloatArray) -> FloatArray:
        return np.asarray(np.interp(DISTANCES, np.maximum.accumulate(position), values))

    front = track.x_m + track.half_width_m
    overhang_s = where(track.x_m, 2 * track.half_width_m / track.speed_m_s)
    length_s = portion.duration_s + portion.share * overhang_s
    blur_s = np.maximum(where(track.x_m, track.sigma_x_m / track.speed_m_s), _SHARPEST_S)
    # A piece is shorter than the slug, so the same blur takes more off its peak.
    lowered = np.log(_kept(length_s, blur_s) / _kept(length_s / portion.share, blur_s))
    return Pulse(
        log_peak_mg_m3=_log_peak(track, MG_PER_KG * gas) + lowered,
        log_peak_ppm=_log_peak(track, ppm) + lowered,
        released_s=portion.start_s,
        travel_s=where(front, track.age_s) + portion.share_before * overhang_s,
        length_s=length_s,
        blur_s=blur_s,
        spread=_spread(track),
    )


def _kept(length_s: FloatArray, blur_s: FloatArray) -> FloatArray:
    """Return the share of a top hat's height that is left at its middle once it is blurred."""
    return np.asarray(erf(length_s / blur_s / math.sqrt(8)))


def _with_jet(slug: Slug, mixture: Mixture) -> Track:
    """Put the jet in front of the track, as a cone that ends in the slug's first size."""
    jet, track = slug.jet, slug.track
    if len(jet.distance_m) == 1:
        return track
    first = Track(*(np.full(len(jet.distance_m) - 1, column[0]) for column in track))
    size = np.maximum(jet.distance_m[:-1] / jet.distance_m[-1], 1e-3)
    richness = jet.concentration_kg_m3[:-1] / jet.concentration_kg_m3[-1]
    cone = first._replace(
        age_s=jet.age_s[:-1],
        x_m=jet.distance_m[:-1],
        half_width_m=first.half_width_m * size,
        depth_m=first.depth_m * size,
        sigma_x_m=first.sigma_x_m * size,
        column_kg_m2=first.column_kg_m2 * size * richness,
        density_kg_m3=mixture.air_kg_m3 + (first.density_kg_m3 - mixture.air_kg_m3) * richness,
        # A jet near the ground may point at anyone's head.
        layering=np.ones(len(size)),
    )
    return Track(*(np.concatenate(pair) for pair in zip(cone, track, strict=True)))


def _at_receptor(track: Track, height_m: FloatArray | float, lid_m: float) -> FloatArray:
    """A dense cloud's depth is too uncertain to put a head above it, so its value on the ground holds up to 2 m."""
    lowered = height_m - np.minimum(height_m, NEAR_GROUND_M) * track.layering * track.grounded
    shape = 2 - track.grounded / 2
    per_m = vertical_share(lowered, track.height_m, track.depth_m / gamma(1 + 1 / shape), shape, lid_m)
    return np.maximum(track.column_kg_m2 * per_m, _LEAST_KG_M3)


def _log_peak(track: Track, values: FloatArray) -> FloatArray:
    """Return the most that each distance sees, from when a puff's front reaches it until the centre does."""
    logs = np.log(values)
    front = np.maximum.accumulate(track.x_m + track.half_width_m**2 / track.half_length_m)
    ends = np.maximum(np.interp(DISTANCES, track.x_m, logs), np.interp(DISTANCES, front, logs))
    over_it = (DISTANCES[:, None] >= track.x_m) & (DISTANCES[:, None] <= front)
    return np.asarray(np.maximum(ends, np.where(over_it, logs, -np.inf).max(axis=1)))


def _spread(track: Track) -> BlurredArc:
    """The core covers all the ground that the slug's front sweeps, which is upwind too where it outruns the wind."""
    x, width, radii = track.x_m, track.half_width_m, DISTANCES[1:]
    to_side = np.maximum.accumulate(np.hypot(x, width))
    angle = np.exp(np.interp(np.log(radii), np.log(to_side), np.log(np.arctan2(width, x))))
    if (wide := width > x / 3).any():
        near = radii[radii < (x + width)[wide].max(), None]
        cosine = (near**2 + x[wide] ** 2 - width[wide] ** 2) / (2 * near * np.maximum(x[wide], 1e-9))
        angle[: len(near)] = np.maximum(angle[: len(near)], np.arccos(np.clip(cosine.min(axis=1), -1, 1)))
    sigma = np.maximum(np.interp(radii, x, track.sigma_y_m) / radii, _SHARPEST_EDGE * np.minimum(angle, 1))
    return BlurredArc(np.append(np.pi, angle), np.append(sigma[0], sigma))
