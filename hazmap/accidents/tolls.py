"""The deaths by each of a scenario's two rules of harm, to be shown side by side.

The grid and the stations of the chosen rule are never changed for the other's sake, lest its own numbers move.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.accidents.polar_deaths import deaths_as_drawn
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.polar import PolarGrid
from hazmap.risk.binned_population import BinnedPopulation, Spectra
from hazmap.risk.rings import grid_for

# A grid may end where the chance of death is below this. Those farther out are then left uncounted.
_LEFT_OUT = 1e-4
_MOST_PEAKS, _MOST_HALVINGS = 3, 8
# A peak is found when its neighbours are this close to it. One under this share of the highest is not followed.
_LEVEL, _MINOR_PEAK = 0.02, 0.05


def by_other_rule(accident: Accident) -> Accident | None:
    """Return the accident as it is drawn by its other rule. None if it has one rule, or the other's toll is unknown."""
    rules = accident.footprint.harm_rules
    if rules is None or (footprint := rules.by_other()).lethality is None:
        return None
    return replace(accident, footprint=footprint, outcomes=())


def lies_within(accident: Accident, grid: PolarGrid) -> bool:
    field = accident.footprint.lethality
    assert field
    return bool(field.at(grid.radii[-1:] * 1.001, np.zeros(1))[0] < _LEFT_OUT)


def deaths_at(accident: Accident, population: Population) -> Callable[[Frame], float]:
    """Return a count of its deaths as drawn, from any place, on a grid of its own."""
    field = accident.footprint.lethality
    assert field
    grid = grid_for([field], accident.climate.origin)
    spectra: Spectra = {}

    def count(frame: Frame) -> float:
        people = BinnedPopulation.around(frame, grid, population, spectra)
        return 0.0 if people.is_empty else deaths_as_drawn(accident, people)

    return count if field.peak else lambda frame: 0.0


def highest(along_m: FloatArray, deaths: FloatArray, count: Callable[[float], float]) -> float:
    """Return the most deaths on a route, given those at its stations. A narrow cloud's peak may lie between two."""
    padded = np.pad(deaths, 1)
    peaks = np.flatnonzero((deaths > padded[:-2]) & (deaths >= padded[2:]) & (deaths >= _MINOR_PEAK * deaths.max()))
    most = 0.0
    for peak in peaks[np.argsort(-deaths[peaks])][:_MOST_PEAKS].tolist():
        near = slice(max(peak - 1, 0), peak + 2)
        tried = dict(zip(along_m[near].tolist(), deaths[near].tolist(), strict=True))
        best = float(along_m[peak])
        tried[best] = count(best)
        for _ in range(_MOST_HALVINGS):
            marks = sorted(tried)
            beside = marks[max(marks.index(best) - 1, 0) : marks.index(best) + 2]
            if min(tried[mark] for mark in beside) >= (1 - _LEVEL) * tried[best]:
                break
            middles = {(mark + best) / 2: count((mark + best) / 2) for mark in beside if mark != best}
            tried |= middles
            best = max([best, *middles], key=tried.__getitem__)
        most = max(most, tried[best])
    return most
