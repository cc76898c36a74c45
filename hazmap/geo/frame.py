"""A local frame in metres: azimuthal equidistant on WGS 84, so distances and bearings from its centre are true."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import CRS, Geod

from hazmap.arrays import FloatArray
from hazmap.geo.antimeridian import split_at_antimeridian, unwrap
from hazmap.geo.polygons import Shapes, polygons_of

LonLat = tuple[float, float]
GEOD = Geod(ellps="WGS84")
# GeoJSON edges are straight in degrees. One of this length strays a centimetre from the true line at 60° N.
_LONGEST_EDGE_M = 500.0
_DEGREE_DECIMALS = 9


@dataclass(frozen=True)
class Frame:
    lon: float
    lat: float

    @classmethod
    def amid(cls, lon: FloatArray, lat: FloatArray) -> "Frame":
        """Return the frame at the centre of some points, on whichever side of 180° they lie."""
        lam, phi = np.radians(lon), np.radians(lat)
        x, y, z = np.mean(np.cos(phi) * np.cos(lam)), np.mean(np.cos(phi) * np.sin(lam)), np.mean(np.sin(phi))
        centre = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).round(_DEGREE_DECIMALS)
        return cls(float(centre[0]), float(centre[1]))

    @property
    def crs(self) -> CRS:
        return CRS.from_proj4(f"+proj=aeqd +lat_0={self.lat!r} +lon_0={self.lon!r} +datum=WGS84 +units=m")

    @property
    def equal_area_crs(self) -> CRS:
        return CRS.from_proj4(f"+proj=laea +lat_0={self.lat!r} +lon_0={self.lon!r} +datum=WGS84 +units=m")

    @property
    def pole_distance_m(self) -> float:
        return float(GEOD.inv(self.lon, self.lat, self.lon, 90 if self.lat > 0 else -90)[2])

    def to_lonlat(self, east: FloatArray, north: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return longitudes that run on past ±180°, so that shapes stay in one piece."""
        bearing, distance = np.degrees(np.arctan2(east, north)), np.hypot(east, north)
        lon, lat, _ = GEOD.fwd(np.full(east.shape, self.lon), np.full(east.shape, self.lat), bearing, distance)
        return unwrap(np.asarray(lon), self.lon), np.asarray(lat)

    def from_lonlat(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        bearing, _, distance = GEOD.inv(np.full(lon.shape, self.lon), np.full(lon.shape, self.lat), lon, lat)
        angle = np.radians(bearing)
        return distance * np.sin(angle), distance * np.cos(angle)

    def localise(self, geometry: shapely.Geometry) -> shapely.Geometry:
        """Carry a shape, or an array of them, from longitude and latitude into this frame."""
        return shapely.transform(geometry, self.from_lonlat, interleaved=False)

    def place(self, area: shapely.Geometry) -> shapely.Geometry:
        """Carry a (multi)polygon from this frame onto the globe, by the rules of RFC 7946."""
        return self.place_all(np.array([area], dtype=object))[0]

    def place_all(self, areas: Shapes) -> Shapes:
        dense = shapely.segmentize(areas, _LONGEST_EDGE_M)
        placed = shapely.transform(
            dense, lambda *xy: np.round(self.to_lonlat(*xy), _DEGREE_DECIMALS), interleaved=False
        )
        if (broken := ~shapely.is_valid(placed)).any():
            placed[broken] = shapely.make_valid(placed[broken], method="structure", keep_collapsed=False)
        for index in np.flatnonzero((np.abs(shapely.bounds(placed)) > 180).any(axis=1)):
            placed[index] = split_at_antimeridian(placed[index])
        return np.asarray(shapely.orient_polygons(placed))

    def circle(self, radius_m: float) -> shapely.Geometry:
        return self.place(shapely.Point(0, 0).buffer(radius_m, quad_segs=32))


def true_area_m2(area: shapely.Geometry) -> float:
    """Return the area of a placed (multi)polygon, whose holes run clockwise and so count against it."""
    rings = shapely.get_rings(polygons_of(area)[0])
    return float(sum(GEOD.polygon_area_perimeter(*shapely.get_coordinates(ring).T)[0] for ring in rings))


def turn(x: FloatArray, y: FloatArray, downwind_deg: float) -> tuple[FloatArray, FloatArray]:
    """Go from the wind's frame (x downwind, y to its right) to (east, north), or back: the map is its own inverse.

    >>> [round(float(value)) for value in turn(np.array(10.0), np.array(0.0), downwind_deg=90)]
    [10, 0]
    """
    sin, cos = np.sin(np.radians(downwind_deg)), np.cos(np.radians(downwind_deg))
    return x * sin + y * cos, x * cos - y * sin


def ground_shape(outlines: Sequence[FloatArray], downwind_deg: float) -> shapely.Geometry:
    """Turn outlines in the wind's frame into a (multi)polygon in (east, north)."""
    parts = [shapely.polygons(np.column_stack(turn(ring[:, 0], ring[:, 1], downwind_deg))) for ring in outlines]
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)


def turn_from_north(shapes: Shapes, downwind_deg: float) -> Shapes:
    """Turn shapes that point north, so that they point downwind."""
    return np.asarray(shapely.transform(shapes, lambda east, north: turn(north, east, downwind_deg), interleaved=False))
