"""The deaths by each of a scenario's two rules of harm, to be shown side by side.

The grid and the stations of the chosen rule are never changed for the other's sake, lest its own numbers move.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.accidents.polar_deaths import deaths_as_drawn
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.risk.binned_population import BinnedPopulation, Spectra
from hazmap.risk.rings import grid_for

# A grid may end where the chance of death is below this. Those farther out are then left uncounted.
_LEFT_OUT = 1e-4
# Its first ring may be this many times the size of the deadliest part, since the people within are binned again.
_COARSEST, _INNERMOST, _INNER_RINGS = 4.0, 1 / 40, 40
_AT_SOURCE_M, _TRACE = 0.004, 1e-9
_HALF_TURN = np.linspace(0, np.pi, ANGLES // 2 + 1)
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


@dataclass(frozen=True, eq=False)
class BorrowedGrid:
    """The people round a point, as they were binned for the chosen rules. Binning them anew would take far longer."""

    people: BinnedPopulation
    population: Population

    def deaths(self, accident: Accident) -> float:
        """Return the deaths as drawn, by a lethality that the grid was not laid out for."""
        outdoors, weather, grid = accident.footprint.lethality, accident.weather, self.people.grid
        assert outdoors
        is_coarse = self._first_ring is None or grid.radii[self._first_ring] > _COARSEST * outdoors.core_m
        if is_coarse or accident.footprint.drifts_any_way or not lies_within(accident, grid):
            return deaths_at(accident, self.population)(self.people.frame)
        radii, by_ring = self._rings
        column = round((np.radians(weather.downwind_deg) - grid.origin) / STEP)
        ahead = np.arange(ANGLES // 2)
        near = by_ring[:, : np.searchsorted(radii, outdoors.reach_m, side="right")]
        folded = near.take(column + ahead, axis=2, mode="wrap") + near.take(column - 1 - ahead, axis=2, mode="wrap")
        present = np.tensordot([weather.day_share, 1 - weather.day_share], self.population.presence, 1).sum(axis=0)
        deaths = 0.0
        for field, shares in zip((outdoors, accident.footprint.indoor_lethality or outdoors), present, strict=True):
            if shares.any():
                chances = field.on_rings(radii[: near.shape[1]], _HALF_TURN)
                deaths += float(shares @ (folded * chances).sum(axis=(1, 2)))
        return deaths if deaths > _TRACE else 0.0

    @cached_property
    def _first_ring(self) -> int | None:
        """The first that does not stand at the source itself."""
        return next(iter(np.flatnonzero(self.people.grid.radii > _AT_SOURCE_M).tolist()), None)

    @cached_property
    def _rings(self) -> tuple[FloatArray, FloatArray]:
        """The rings that hold anybody, and their people. Those within the first ring are binned again, finely."""
        grid, people, first = self.people.grid, self.people.people, self._first_ring
        assert first
        radii = grid.radii
        if people[:, :first].sum() > _TRACE:
            inner = np.concatenate([radii[:first], radii[first] * np.geomspace(_INNERMOST, 1, _INNER_RINGS)])
            inner = np.unique(inner)
            fine = self.population.on_grid(self.people.frame, PolarGrid(inner, grid.origin))
            # People are shared between two rings in proportion to r², so this much of the first ring came from within.
            fine[:, -1] += people[:, first] - np.einsum("lij,i->lj", fine, (inner / radii[first]) ** 2)
            radii, people = np.append(inner, radii[first + 1 :]), np.hstack([fine, people[:, first + 1 :]])
        lived_in = people.sum(axis=(0, 2)) > _TRACE
        return radii[lived_in], people[:, lived_in]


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
        for halving in range(_MOST_HALVINGS):
            marks = sorted(tried)
            beside = marks[max(marks.index(best) - 1, 0) : marks.index(best) + 2]
            # Two stations that see the same may stand on either side of the peak, so the first gaps are always halved.
            if halving and min(tried[mark] for mark in beside) >= (1 - _LEVEL) * tried[best]:
                break
            middles = {(mark + best) / 2: count((mark + best) / 2) for mark in beside if mark != best}
            tried |= middles
            best = max([best, *middles], key=tried.__getitem__)
        most = max(most, tried[best])
    return most
