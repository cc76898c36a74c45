"""Counting deaths on a polar grid, round a point or round each station of a route."""

from collections.abc import Sequence

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.exposure.population import Population
from hazmap.geo.polar import STEP, PolarGrid
from hazmap.risk.binned_population import BinnedPopulation
from hazmap.risk.rings import grid_for


def grid_for_deaths(accidents: Sequence[Accident], population: Population) -> PolarGrid | None:
    """Return a grid that resolves all the accidents, or None where no deaths can be counted."""
    fields = [
        field
        for accident in accidents
        for field in (accident.footprint.lethality, *(outcome.lethality for outcome in accident.outcomes))
        if field
    ]
    if not (population.layers and fields):
        return None
    deadly = [field for field in fields if field.peak] or fields[:1]
    return grid_for(deadly, accidents[0].climate.origin, [accident.reach_m for accident in accidents])


def deaths_as_drawn(accident: Accident, people: BinnedPopulation, within_m: float = np.inf) -> float:
    """Return the deaths in the weather that is drawn. A cloud in calm air is taken to drift the worst way."""
    footprint, weather = accident.footprint, accident.weather
    assert footprint.lethality
    by_day, by_night = people.deaths(footprint.lethality, footprint.indoor_lethality, within_m).sum(axis=1)
    deaths = weather.day_share * by_day + (1 - weather.day_share) * by_night
    if footprint.drifts_any_way:
        return float(deaths.max())
    # The drawn wind may fall between two of the grid's directions, and a narrow cloud feels the difference.
    column = (np.radians(weather.downwind_deg) - accident.climate.origin) / STEP
    return float(np.interp(column, np.arange(len(deaths)), deaths, period=len(deaths)))
