"""Noticing a layer that lies far from every source: one of another town, or read in the wrong coordinate system."""

from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np
import shapely

from hazmap.accidents.accident import PlacedScenario
from hazmap.arrays import FloatArray
from hazmap.exposure.places.named import Places
from hazmap.exposure.population import Population
from hazmap.geo.boxes import distances_to_boxes
from hazmap.site.marks import source_lines, source_points
from hazmap.site.schema import Site
from hazmap.text.notices import Caveat, Notice, warn

# Beyond the zones' reach. The limit is hazmap's own.
_FAR_M = 30_000.0
# Few enough to keep a drag quick. All of a layer's shapes are measured only if none of these is near.
_FIRST_SHAPES = 16
_LINE_STEP_M = 5000.0


def far_population_notices(site: Site, scenarios: Collection[PlacedScenario], population: Population) -> list[Notice]:
    boxes = {layer.file.name: np.array([layer.bounds]) for layer in population.layers if layer.file and layer.bounds}
    return _notices(site, scenarios, boxes)


def far_place_notices(site: Site, scenarios: Collection[PlacedScenario], layers: Iterable[Places]) -> list[Notice]:
    boxes: dict[str, list[FloatArray]] = {}
    for layer in layers:
        boxes.setdefault(layer.file.name, []).append(shapely.bounds(layer.shapes))
    return _notices(site, scenarios, {name: np.concatenate(own) for name, own in boxes.items()})


def _notices(
    site: Site, scenarios: Collection[PlacedScenario], boxes_by_file: Mapping[str, FloatArray]
) -> list[Notice]:
    if not (scenarios and boxes_by_file):
        return []
    limit_m = _FAR_M + max(scenario.reach_m for scenario in scenarios)
    first = next(iter(scenarios)).frame
    first_lon, first_lat = np.array([first.lon]), np.array([first.lat])
    notices = []
    for name, every in boxes_by_file.items():
        boxes = every[np.isfinite(every).all(axis=1)]
        few = boxes[:: len(boxes) // _FIRST_SHAPES + 1]
        if not len(few) or distances_to_boxes(first_lon, first_lat, few).min() <= limit_m:
            continue
        nearest_m = np.inf
        for lon, lat in _places_of_sources(site):
            if (nearest_m := min(nearest_m, distances_to_boxes(lon, lat, boxes).min())) <= limit_m:
                break
        else:
            notices.append(warn("layer_far_away.layer", Caveat.FAR_LAYER, km=round(nearest_m / 1000)).about(name))
    return notices


def _places_of_sources(site: Site) -> Iterator[FloatArray]:
    """Yield a longitude and a latitude for each point source, and for places along each line."""
    yield from (np.array([[point.lon], [point.lat]]) for point in source_points(site).values())
    for line in (each.polyline for each in source_lines(site).values()):
        along = np.linspace(0, line.length_m, int(line.length_m / _LINE_STEP_M) + 2)
        yield from np.column_stack(line.at(along))[..., None]
