"""The population layers of a cluster's sites as one population, with nobody in it twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from hazmap.batch.layers import LAYERS, distinct, file_of
from hazmap.batch.records import LayerUse, Record
from hazmap.exposure.population import Population
from hazmap.site.layers import PopulationLayer

# Layers are compared in squares of a kilometre or more, where a raster and the houses that it was made from agree.
_LEAST_SQUARE_DEG, _MOST_SQUARES_ACROSS = 0.015, 16
_SAME_PEOPLE_SHARE = 0.9


@dataclass(frozen=True)
class JointPeople:
    population: Population
    repeated: list[str]
    """Layers left out, because an earlier one holds the same people."""
    rivals: list[str]
    """Layers that were added up, though they may hold some of the same people."""


def joint_people(records: Sequence[Record], ground: shapely.Geometry) -> JointPeople:
    """Layers add up, as in one site. Two layers of residents that no site lists together are compared first."""
    uses = distinct([use for record in records for use in record.population])
    lists = {frozenset(use.key for use in record.population) for record in records}
    residents = [use for use in uses if use.spec.get("group") != "staff"]
    pairs = [pair for pair in combinations(residents, 2) if not any({pair[0].key, pair[1].key} <= own for own in lists)]
    if not pairs:
        return JointPeople(_population(uses), [], [])
    by_layer = np.nan_to_num(_population(residents).people_by_layer(_squares(ground)))
    counts = {use.key: row for use, row in zip(residents, by_layer, strict=True)}
    repeated: list[LayerUse] = []
    rivals = []
    for first, second in pairs:
        one, other = counts[first.key], counts[second.key]
        if first in repeated or not (shared := np.minimum(one, other).sum()):
            continue
        if shared >= _SAME_PEOPLE_SHARE * np.maximum(one, other).sum():
            repeated.append(second)
        else:
            rivals.append((first, second))
    return JointPeople(
        _population([use for use in uses if use not in repeated]),
        [_title(use) for use in repeated],
        [_title(use) for pair in rivals if pair[1] not in repeated for use in pair],
    )


def _title(use: LayerUse) -> str:
    return str(use.spec.get("path") or f"per_km2: {use.spec['per_km2']:g}")


def _population(uses: Sequence[LayerUse]) -> Population:
    return Population(
        [(file_of(use) if use.path else None, PopulationLayer(**use.spec)) for use in uses], LAYERS.people
    )


def _squares(ground: shapely.Geometry) -> list[shapely.Geometry]:
    west, south, east, north = ground.bounds
    if east - west > 180:
        # Across the antimeridian, squares over the bounds would go round the globe.
        return list(shapely.get_parts(ground))
    step = max(max(east - west, north - south) / _MOST_SQUARES_ACROSS, _LEAST_SQUARE_DEG)
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.arange(west, east, step), np.arange(south, north, step)))
    squares = shapely.box(lon, lat, lon + step, lat + step)
    return list(squares[shapely.intersects(ground, squares)])
