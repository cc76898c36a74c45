"""Lethality on the polar grid, and its sums over the wind's directions as products of spectra."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.climate.wind_classes import WindClass
from hazmap.geo.polar import ANGLES, PolarGrid
from hazmap.models.lethality import Lethality

_RING_RATIO = 1.02
_INNERMOST_SHARE = 1 / 40
_FEW_OUTCOMES = 30
_SOURCE_M = 0.002
_HALF_TURN = np.linspace(0, np.pi, ANGLES // 2 + 1)
# Relative to a ring's largest value: far above the FFT's round-off, and far below anything that matters.
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Outcome:
    """One scenario in one class of weather."""

    frequency: float
    """Per year, for this class alone."""
    wind: WindClass
    lethality: Lethality
    indoor_lethality: Lethality | None = None


def grid_for(lethalities: Iterable[Lethality], origin: float, extra_radii: Iterable[float] = ()) -> PolarGrid:
    """Space rings by a constant ratio, so that every size is resolved alike, and double them at sharp edges."""
    fields = list(lethalities)
    reach = max(1.0, *(field.reach_m for field in fields))
    innermost = max(min(reach, *(field.core_m for field in fields)), 0.2) * _INNERMOST_SHARE
    rings = np.geomspace(innermost, reach, math.ceil(math.log(reach / innermost, _RING_RATIO)) + 1)
    # Among many outcomes no single tip shows, and each keeps only its outermost edges.
    kept = slice(None) if len(fields) <= _FEW_OUTCOMES else slice(-2, None)
    edges = np.array([_SOURCE_M / 2, reach, *extra_radii, *(edge for field in fields for edge in field.edges_m[kept])])
    edges = edges[(edges > 0) & (edges <= reach)]
    # An edge that two models computed by different routes must not leave a ring of no width.
    radii = np.unique(np.concatenate([[0], rings, edges - 1e-6, edges + _SOURCE_M]).round(7))
    return PolarGrid(radii, origin)


def sample(lethality: Lethality, radii: FloatArray) -> FloatArray:
    """Return the rings within reach, by angle from downwind; a single column where the angle makes no difference."""
    return _mirrored(_half_turn(lethality, radii))


def turns_with_wind(lethality: Lethality) -> bool:
    return lethality.on_rings(np.ones(1), _HALF_TURN).size > 1


def sum_over_directions(grid: PolarGrid, terms: Iterable[tuple[float, Lethality, FloatArray]]) -> FloatArray:
    """Return Σ weight × lethality, each turned through its directions; a single column if it is the same all round.

    Terms that share their directions are added first, and then turned together by one convolution.
    """
    all_round = np.zeros((len(grid.radii), 1))
    pointed: dict[int, tuple[FloatArray, FloatArray]] = {}
    for weight, lethality, directions in terms:
        half = _half_turn(lethality, grid.radii)
        if half.shape[1] == 1 or np.ptp(directions) == 0:
            all_round[: len(half), 0] += weight * half.mean(axis=1)
            continue
        if id(directions) not in pointed:
            pointed[id(directions)] = np.zeros((len(grid.radii), ANGLES // 2)), directions
        pointed[id(directions)][0][: len(half)] += weight * half
    if not pointed:
        return all_round
    spectrum = sum(np.fft.rfft(_mirrored(total)) * np.fft.rfft(directions) for total, directions in pointed.values())
    return all_round + without_round_off(np.fft.irfft(spectrum, ANGLES))


def _half_turn(lethality: Lethality, radii: FloatArray) -> FloatArray:
    return lethality.on_rings(radii[: np.searchsorted(radii, lethality.reach_m, side="right")], _HALF_TURN)


def _mirrored(half: FloatArray) -> FloatArray:
    return half if half.shape[1] == 1 else np.hstack([half, half[:, ::-1]])


def without_round_off(values: FloatArray) -> FloatArray:
    values[values < _ROUND_OFF * np.abs(values).max(axis=-1, keepdims=True)] = 0
    return values
