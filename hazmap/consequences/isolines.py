"""The areas within isolines of individual risk, and the people in them."""

from collections.abc import Mapping

import geopandas as gpd
import numpy as np
import shapely

from hazmap.exposure.population import Population
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import true_area_m2


def isoline_table(areas: Mapping[float, shapely.Geometry], population: Population) -> gpd.GeoDataFrame:
    tally = population.tally(list(areas.values()))
    columns = {
        "level_per_year": np.array(list(areas)),
        "area_m2": np.array([true_area_m2(area) for area in areas.values()]),
        "people": tally.people,
        "coverage": tally.coverage,
    }
    return gpd.GeoDataFrame(columns, geometry=list(areas.values()), crs=WGS84)
