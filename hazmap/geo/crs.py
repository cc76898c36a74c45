"""Users' coordinate systems. Coordinates are always east first, whatever a system's own axis order."""

import math
import re
from functools import lru_cache

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from hazmap.arrays import FloatArray
from hazmap.geo.crs_names import named_crs
from hazmap.geo.msk import UNOFFICIAL
from hazmap.geo.polygons import Shapes
from hazmap.inputs.errors import refuse
from hazmap.text.notices import Notice, warn

WGS84 = CRS.from_epsg(4326)
# Regions often keep one zone's grid some way into the next; a point farther out than this is a slip.
_AREA_MARGIN_DEG = 6.0
_ROUND_TRIP_DEG = 0.01
_LONGEST_EDGE_M = 1000.0
_METRES_PER_DEGREE = 111_000.0
_OWN_PLANE = re.compile(r"(\+proj=(?:laea|aeqd) \+lat_0=[-.\d]+ \+lon_0=[-.\d]+) \+datum=WGS84 \+units=m \+type=crs")
_NAMES_A_PATH = re.compile(r"(grids|init|file)\s*=\s*\S*[/\\]|(PARAMETERFILE|PROJ4_GRIDS)[^\]]*[/\\]", re.IGNORECASE)


@lru_cache(maxsize=64)
def parse_crs(text: str) -> CRS:
    require_no_paths(text)
    try:
        crs = named_crs(text) or CRS.from_user_input(int(text) if text.isdecimal() else text)
    except (CRSError, UnicodeError):
        raise refuse("unknown_crs", crs=text[:200]) from None
    # The very same object, so that `convert` sees there is nothing to do.
    return WGS84 if crs.srs == WGS84.srs else require_on_earth(crs)


def require_no_paths(text: str) -> None:
    """Refuse a system whose grids or definition PROJ would look for at a path."""
    if _NAMES_A_PATH.search(text):
        raise refuse("crs_names_file")


def require_on_earth(crs: CRS) -> CRS:
    # Whatever the notation, a grid shows in the WKT, and it is not opened before the transformer is built.
    require_no_paths(crs.to_wkt())
    try:
        if crs.is_geographic or crs.is_projected:
            transformer(crs, WGS84)
            return crs
    except ProjError:
        pass
    raise refuse("crs_not_on_earth", crs=crs.name)


def transformer(source: CRS, target: CRS) -> Transformer:
    # Kept by their texts, since hashing a CRS writes out all its WKT.
    return _transformer(source.srs, target.srs)


@lru_cache(maxsize=256)
def _transformer(source: str, target: str) -> Transformer:
    # PROJ would search its database for 10 ms, only to find that there is no datum to shift.
    if source == WGS84.srs and (own := _OWN_PLANE.fullmatch(target)):
        return Transformer.from_pipeline(
            f"+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step {own[1]} +ellps=WGS84"
        )
    if target == WGS84.srs and (own := _OWN_PLANE.fullmatch(source)):
        return Transformer.from_pipeline(
            f"+proj=pipeline +step +inv {own[1]} +ellps=WGS84 +step +proj=unitconvert +xy_in=rad +xy_out=deg"
        )
    return Transformer.from_crs(source, target, always_xy=True)


def convert(x: FloatArray, y: FloatArray, source: CRS, target: CRS) -> tuple[FloatArray, FloatArray]:
    """Convert coordinates. Those that have no image come back infinite."""
    if source is target or not x.size:
        return x, y
    # pyproj takes an array of one element for a scalar, which NumPy deprecates.
    new_x, new_y = transformer(source, target).transform(*((x.tolist(), y.tolist()) if x.shape == (1,) else (x, y)))
    return np.asarray(new_x), np.asarray(new_y)


def with_short_edges(shapes: Shapes, crs: CRS) -> Shapes:
    """Add vertices to long edges, which would otherwise cut corners in another system."""
    metres = _METRES_PER_DEGREE if crs.is_geographic else crs.axis_info[0].unit_conversion_factor
    longest = _LONGEST_EDGE_M / metres
    lengths = shapely.length(shapes)
    long = np.flatnonzero((lengths > 2 * longest) & np.isfinite(lengths))
    dense = shapes.copy()
    if len(long):
        dense[long] = shapely.segmentize(shapes[long], np.maximum(longest, lengths[long] / 100_000))
    return dense


def convert_shapes(shapes: Shapes, source: CRS, target: CRS) -> Shapes:
    dense = with_short_edges(shapes, source)
    return np.asarray(shapely.transform(dense, lambda x, y: convert(x, y, source, target), interleaved=False))


def point_to_lonlat(x: float, y: float, crs: CRS) -> tuple[float, float]:
    """Convert a typed point, refusing one that cannot be meant in this system."""
    typed = {"x": f"{x:.10g}", "y": f"{y:.10g}", "crs": crs.name}
    could_be_degrees = abs(x) <= 180 and abs(y) <= 90
    if crs.is_geographic and not could_be_degrees:
        raise refuse("latitude_first" if abs(x) <= 90 and abs(y) <= 180 else "metres_for_degrees", **typed)
    if crs.is_projected and could_be_degrees and _has_large_numbers(crs):
        raise refuse("degrees_for_metres", **typed)
    if (point := _within_area(x, y, crs)) is None:
        raise refuse("northing_first" if _within_area(y, x, crs) else "outside_crs", **typed)
    return point


def point_from_lonlat(lon: float, lat: float, crs: CRS) -> tuple[float, float]:
    """Convert a point, refusing one that a site file in this system could not hold."""
    x, y = transformer(WGS84, crs).transform(lon, lat)
    back = _within_area(x, y, crs) if np.isfinite(x + y) else None
    # Far from its axis a projection folds over, and gives the numbers of some other place.
    if back is None or abs(back[1] - lat) + abs(math.remainder(back[0] - lon, 360)) > _ROUND_TRIP_DEG:
        raise refuse("beyond_crs", lon=f"{lon:.10g}", lat=f"{lat:.10g}", crs=crs.name)
    return float(x), float(y)


def datum_notices(crs: CRS, lon: float, lat: float) -> list[Notice]:
    """Warn where PROJ knows no shift between this datum and WGS 84, and so applies none; and of an МСК."""
    if _unbound(crs).remarks == UNOFFICIAL:
        return [warn("unofficial_crs", crs=_unbound(crs).name)]
    if crs.ellipsoid is None or abs(crs.ellipsoid.semi_major_metre - 6_378_137) < 1.5:
        return []
    to_crs = transformer(WGS84, crs)
    to_crs.transform(lon, lat)
    try:
        operation = to_crs.get_last_used_operation()
    except ProjError:
        operation = to_crs
    return [warn("no_datum_shift", crs=crs.name)] if "ballpark" in operation.description.lower() else []


def _unbound(crs: CRS) -> CRS:
    """Return a system without the datum shift that wraps it."""
    return _source_of(crs.srs) if crs.is_bound else crs


@lru_cache(maxsize=64)
def _source_of(definition: str) -> CRS:
    bound = CRS(definition)
    return bound.source_crs or bound


def _has_large_numbers(crs: CRS) -> bool:
    """Tell whether numbers that could be degrees are out of the question. A grid of one's own may start at zero."""
    return _unbound(crs).area_of_use is not None


def _within_area(x: float, y: float, crs: CRS) -> tuple[float, float] | None:
    lon, lat = transformer(crs, WGS84).transform(x, y)
    if not (math.isfinite(lon) and abs(lat) <= 90):
        return None
    if (area := _unbound(crs).area_of_use) is not None:
        width = (area.east - area.west) % 360 or 360
        off_centre = abs(math.remainder(lon - area.west - width / 2, 360))
        if off_centre - width / 2 > _AREA_MARGIN_DEG or max(area.south - lat, lat - area.north) > _AREA_MARGIN_DEG:
            return None
    return float(lon), float(lat)
