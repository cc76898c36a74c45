"""A source's bund or spill, measured."""

import math

import numpy as np
import shapely

from hazmap.geo.crs import WGS84, convert, parse_crs
from hazmap.release.pools import Pool
from hazmap.site.schema import Site
from hazmap.site.source import Source

_FARTHEST_BUND_M, _FARTHEST_SPILL_M = 10.0, 100.0
_MOST_ELONGATION = 2.0


def pool_of(site: Site, source: Source, *place: str | int) -> Pool | None:
    if (ground := source.bund or source.spill) is None:
        return None
    if ground.area_m2:
        return Pool(ground.area_m2, source.bund is not None)
    with site.locating(*place, "bund" if source.bund else "spill", "outline"):
        frame, shape = site.polygon(ground.outline or ())
    x, y = convert(*frame.to_lonlat(*np.array(shape.centroid.xy)), WGS84, parse_crs(site.resolved_crs))
    box = shapely.get_coordinates(shapely.oriented_envelope(shape))
    length = max(math.dist(box[0], box[1]), math.dist(box[1], box[2]))
    elongated = length**2 > _MOST_ELONGATION * 1.001 * shape.area
    return Pool(shape.area, source.bund is not None, (float(x[0]), float(y[0])), elongated)


def lies_apart(site: Site, source: Source, pool: Pool) -> bool:
    """Tell whether the outline is too far from its source to hold what spills there. The limits are hazmap's own."""
    if not (pool.centre and source.location):
        return False
    return metres_outside(site, source, source.location) > (_FARTHEST_BUND_M if pool.is_bund else _FARTHEST_SPILL_M)


def metres_outside(site: Site, source: Source, location: tuple[float, float]) -> float:
    """Return how far a point lies from a source's bund or spill, and 0 within it.

    One with no outline is a circle round the source. A source with neither is a point.
    """
    ground, point = source.bund or source.spill, site.frame_at(location)
    if ground and ground.outline:
        frame, shape = site.polygon(ground.outline)
        radius_m = 0.0
    else:
        frame, shape = site.frame_at(source.anchor), shapely.Point(0, 0)
        radius_m = math.sqrt((ground.area_m2 or 0) / math.pi) if ground else 0.0
    east, north = frame.from_lonlat(np.array([point.lon]), np.array([point.lat]))
    return max(float(shape.distance(shapely.Point(east[0], north[0]))) - radius_m, 0.0)
