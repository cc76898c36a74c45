"""Shapes and longitudes across 180°."""

import numpy as np
import shapely

from hazmap.arrays import FloatArray
from hazmap.geo.polygons import polygons_of, single_parts


def unwrap(lon: FloatArray, centre: float) -> FloatArray:
    """Move longitudes by whole turns to within 180° of the centre.

    >>> unwrap(np.array([-179.0, 170.0]), 175).tolist()
    [181.0, 170.0]
    """
    return lon - 360 * np.round((lon - centre) / 360)


def goes_long_way(shape: shapely.Geometry) -> bool:
    """Tell an edge that was meant to cross 180°, but runs round the world. One from -180° to 180° is meant so.

    >>> goes_long_way(shapely.box(179.9, 66, -179.9, 67)), goes_long_way(shapely.box(-180, 66, 180, 67))
    (True, False)
    """
    parts = single_parts(shape)[0]
    lines = [*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == 1]]
    steps = (np.abs(np.diff(shapely.get_coordinates(line)[:, 0])) for line in lines)
    return any(((step > 300) & (step < 360)).any() for step in steps)


def split_at_antimeridian(area: shapely.Geometry) -> shapely.Geometry:
    """Cut a (multi)polygon whose longitudes run past ±180°, and bring each part back into range."""
    west, _, east, _ = area.bounds
    if area.is_empty or (west >= -180 and east <= 180):
        return area
    parts: list[shapely.Polygon] = []
    for shift in (-360, 0, 360):
        side = area.intersection(shapely.box(-180 - shift, -90, 180 - shift, 90))
        parts.extend(polygons_of(shapely.affinity.translate(side, shift))[0])
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
