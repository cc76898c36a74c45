"""Cutting a rate that changes into a few steady pieces, each of which the cloud's equations can follow."""

from itertools import pairwise

import numpy as np

from hazmap.arrays import FloatArray, IntArray

MOST_PIECES = 5
_KEPT_SHARE = 0.97


def steady_pieces(
    durations_s: FloatArray, masses_kg: FloatArray, most: int = MOST_PIECES, beside: float = 0.0
) -> list[slice]:
    """Return runs of steps. Averaging a run keeps its mass but lowers ∫q² dt, which a toxic load goes as.

    So runs are split where that helps most, until 97 % of that integral is kept. `beside` is the integral of another
    stream of the same release, which counts towards the whole.

    >>> steady_pieces(np.ones(4), np.array([9.0, 9.0, 1.0, 1.0]))
    [slice(0, 2, None), slice(2, 4, None)]
    """
    time, mass = (np.append(0, np.cumsum(values)) for values in (durations_s, masses_kg))
    whole, cuts = float((masses_kg**2 / durations_s).sum()), [0, len(masses_kg)]

    def kept(first: IntArray | int, last: IntArray | int) -> FloatArray:
        return np.asarray((mass[last] - mass[first]) ** 2 / (time[last] - time[first]))

    while len(cuts) <= most and beside + sum(kept(*run) for run in pairwise(cuts)) < _KEPT_SHARE * (beside + whole):
        gains = np.zeros(len(time))
        for first, last in pairwise(cuts):
            within = np.arange(first + 1, last)
            gains[within] = kept(first, within) + kept(within, last) - kept(first, last)
        if gains.max() <= 0:
            break
        cuts = sorted([*cuts, int(gains.argmax())])
    return [slice(first, last) for first, last in pairwise(cuts) if mass[last] > mass[first]]
