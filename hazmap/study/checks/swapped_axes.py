"""Noticing a source whose north was typed first, as surveyors write it."""

from collections.abc import Iterable

import numpy as np
import shapely

from hazmap.exposure.population import Population
from hazmap.geo.boxes import distances_to_boxes
from hazmap.geo.crs import WGS84, convert, parse_crs
from hazmap.geo.polygons import Shapes
from hazmap.site.schema import Site
from hazmap.text.notices import Notice, warn

_NEAR_M = 2000.0
# More than that in latitude, for a first look that spares most drags the geodesics.
_NEAR_DEG = 0.02
_NEARER_BY = 5


def swap_notices(site: Site, population: Population, others: Iterable[Shapes]) -> list[Notice]:
    """`others` are the shapes of each further layer, in longitude and latitude."""
    boxes = (shapely.total_bounds(shapes).tolist() for shapes in others if len(shapes))
    extents = [
        box for box in (*(layer.bounds for layer in population.layers), *boxes) if box and np.isfinite(box).all()
    ]
    # A live drawing empties the sources that it was not asked for.
    sources = [source for source in site.sources if source.scenarios or source.equipment]
    if not (sources and extents):
        return []
    crs = parse_crs(site.resolved_crs)
    x, y = np.array([source.anchor for source in sources], dtype=float).T
    lon, lat = convert(y, x, crs, WGS84)
    if not any(south - _NEAR_DEG <= own <= north + _NEAR_DEG for own in lat.tolist() for _, south, _, north in extents):
        return []
    swapped, typed = distances_to_boxes(lon, lat, extents), distances_to_boxes(*convert(x, y, crs, WGS84), extents)
    # A layer that holds both readings, such as a world raster, speaks for neither.
    for_swap = (swapped <= _NEAR_M) & (typed > np.maximum(_NEAR_M, _NEARER_BY * swapped))
    against = (typed <= _NEAR_M) & (swapped > _NEAR_M)
    notices = []
    for index in np.flatnonzero(for_swap.any(axis=0) & ~against.any(axis=0)):
        distance = round(float(typed[for_swap[:, index], index].min()) / 1000, 1)
        key = "swapped_coordinates.degrees" if crs.is_geographic else "swapped_coordinates.metres"
        notice = warn(key, distance=distance, x=f"{x[index]:.10g}", y=f"{y[index]:.10g}")
        notices.append(notice.about(sources[index].id))
    return notices
