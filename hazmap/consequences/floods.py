"""A flood's isochrones and depths. Its zone is placed and counted with all the others."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.river import DownRiver
from hazmap.exposure.population import Population
from hazmap.geo.crs import WGS84
from hazmap.risk.raster import RiskRaster

_ISOCHRONES_H = (0.1, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 6.0, 12.0, 24.0, 48.0)
_DEPTHS_M = (1.0, 2.0, 4.0, 8.0)


@dataclass(frozen=True, eq=False)
class FloodMap:
    """What a dam break has besides its zone. Without terrain there is only the wave."""

    wave: list[dict[str, float | None]]
    """Rows down the river: `distance_km`, `wave_height_m`, `wave_speed_m_s`, `arrival_h`, `crest_h`,
    `bank_duration_h` and `bank_damage_grade`."""
    isochrones: gpd.GeoDataFrame
    """The ground reached by each time: `scenario`, `arrival_h`, `distance_m`, `area_m2`, `people`, `people_band`."""
    depth: RiskRaster | None
    """In metres; zero on dry ground, NaN where unknown."""
    deeper_than: dict[float, shapely.Geometry]
    """The ground under more than so many metres of water, in longitude and latitude."""


def flood_maps(accidents: Iterable[Accident], population: Population) -> dict[Accident, FloodMap]:
    return {
        accident: _flood_map(accident.name, accident.placement, population)
        for accident in accidents
        if isinstance(accident.placement, DownRiver)
    }


def _flood_map(scenario: str, place: DownRiver, population: Population) -> FloodMap:
    wave, isochrones = place.wave.profile(place.river.length_m), _isochrones(scenario, place, population)
    if (flood := place.inundation) is None:
        return FloodMap(wave, isochrones, None, {})
    grid, depth = flood.grid, np.maximum(flood.depth_m, 0).astype(np.float32)
    deep = {level: place.frame.place(area) for level in _DEPTHS_M if not (area := flood.deeper_than(level)).is_empty}
    return FloodMap(wave, isochrones, RiskRaster(depth, place.frame, grid.west_m, grid.north_m, grid.cell_m), deep)


def _isochrones(scenario: str, place: DownRiver, population: Population) -> gpd.GeoDataFrame:
    """Return the ground that the front has reached by each time; the last is all of the zone."""
    rows = []
    if (flood := place.inundation) and math.isfinite(last := float(flood.wave.front_h(np.array([flood.reach_m]))[0])):
        for hours in [*(hours for hours in _ISOCHRONES_H if hours < last - 0.01), math.ceil(100 * last) / 100]:
            reach = min(flood.wave.front_reach_m(hours), flood.reach_m)
            if not (area := flood.down_to(reach)).is_empty:
                rows.append((hours, reach, area))
    areas = [place.frame.place(area) for *_, area in rows]
    counts = population.tally([*areas, *([place.frame.place(flood.area)] if flood and rows else [])]).people
    # Each is traced by itself, so the last may reach slightly beyond the zone.
    people = np.minimum(counts[:-1], counts[-1:])
    columns = {
        "scenario": [scenario] * len(rows),
        "arrival_h": np.array([hours for hours, *_ in rows]),
        "distance_m": np.array([reach for _, reach, _ in rows]),
        "area_m2": np.array([area.area for *_, area in rows]),
        "people": people,
        "people_band": np.maximum(people - np.nan_to_num([0, *people])[:-1], 0),
    }
    return gpd.GeoDataFrame(columns, geometry=areas, crs=WGS84)
