"""Where on the Earth a layer lies, as west, south, east and north in degrees."""

import numpy as np
import shapely
from pyproj import CRS

from hazmap.arrays import FloatArray
from hazmap.geo.antimeridian import unwrap
from hazmap.geo.crs import WGS84, convert
from hazmap.layers.raster.geotiff import Raster
from hazmap.layers.vector.shapes import Features

_LATTICE = 41


def raster_extent(raster: Raster) -> list[float] | None:
    column, row = np.meshgrid(np.linspace(0, raster.width, _LATTICE), np.linspace(0, raster.height, _LATTICE))
    return _extent(*raster.map_xy(column.ravel(), row.ravel()), raster.crs)


def features_extent(features: Features) -> list[float] | None:
    outline = shapely.get_coordinates(features.shapes)
    if len(outline) > 100_000:
        outline = shapely.get_coordinates(shapely.segmentize(hull := _hull(outline), hull.length / 1000 or 1))
    return _extent(outline[:, 0], outline[:, 1], features.crs)


def _hull(vertices: FloatArray) -> shapely.Geometry:
    return shapely.convex_hull(shapely.linestrings(vertices))


def _extent(x: FloatArray, y: FloatArray, crs: CRS) -> list[float] | None:
    """Across the 180th meridian, east runs past 180."""
    lon, lat = convert(x, y, crs, WGS84)
    if not (on_earth := np.isfinite(lon) & np.isfinite(lat)).any():
        return None
    lon, lat = lon[on_earth], np.clip(lat[on_earth], -90, 90)
    if np.ptp(lon) > 180 > np.ptp(across := unwrap(lon, 180)):
        lon = across
    return [float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())]
