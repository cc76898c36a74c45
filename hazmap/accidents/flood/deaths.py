"""The deaths in a flood, if nobody has left."""

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.accidents.flood.inundation import Inundation
from hazmap.arrays import FloatArray, sum_by
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.risk.death_map import DeathMap
from hazmap.risk.deaths import DeathDistribution


def flood_deaths(frame: Frame, flood: Inundation, population: Population) -> FloatArray:
    """Return each layer's deaths if all its people are there. NaN stands for unknown."""
    if not population.layers:
        return np.zeros(0)
    areas, lethalities = flood.lethal_areas
    within = population.people_by_layer([frame.place(area) for area in areas])
    nested = np.minimum.accumulate(np.nan_to_num(within), axis=1)
    return np.where(np.isnan(within[:, 0]), np.nan, -np.diff(nested, axis=1, append=0) @ lethalities)


def flood_fatalities(accident: Accident, flood: Inundation, population: Population, death_map: DeathMap) -> Fatalities:
    """Being indoors changes nothing, since the mortality curves already allow for the shelter of houses."""
    by_layer = flood_deaths(accident.frame, flood, population)
    if np.isnan(by_layer).all():
        return Fatalities()
    by_layer, presence = np.nan_to_num(by_layer), population.presence.sum(axis=2)
    deaths = presence @ by_layer
    day = float(np.clip(sum(wind.share * wind.day_share for wind in accident.climate.classes), 0, 1))
    periods = np.array([day, 1 - day])
    if (per_year := (accident.frequency_per_year or 0) * (periods @ presence.sum(axis=1)) * by_layer).any():
        _map_deaths(accident.frame, flood, per_year, population, death_map)
    drawn = float(np.dot([accident.weather.day_share, 1 - accident.weather.day_share], deaths.sum(axis=1)))
    return Fatalities(drawn, drawn, DeathDistribution(periods, deaths.sum(axis=1), deaths[:, 1]))


def _map_deaths(
    frame: Frame, flood: Inundation, per_year: FloatArray, population: Population, death_map: DeathMap
) -> None:
    """Share each layer's deaths among the map's cells, by their people and their mean lethality."""
    every = max(int(death_map.cell_m / flood.grid.cell_m / 3), 1)
    sampled = flood.lethality[::every, ::every]
    row, column = np.nonzero(sampled)
    points = np.column_stack(
        death_map.frame.from_lonlat(*frame.to_lonlat(*flood.grid.centres(row * every, column * every)))
    )
    height, width = death_map.values.shape
    x, y = np.clip(points // death_map.cell_m - death_map.first, 0, (width - 1, height - 1)).astype(np.intp).T
    cells, cell = np.unique(y * width + x, return_inverse=True)
    corners = (np.column_stack([cells % width, cells // width]) + death_map.first) * death_map.cell_m
    boxes = death_map.frame.place_all(shapely.box(*corners.T, *(corners + death_map.cell_m).T))
    weights = np.nan_to_num(population.people_by_layer(list(boxes)))
    weights *= sum_by(cell, sampled[row, column].astype(np.float64), len(cells))
    death_map.add((cells, per_year @ (weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300))))
