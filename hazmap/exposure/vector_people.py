"""People in polygons and at points, measured in an equal-area projection centred on the layer."""

import threading
from functools import cached_property

import numpy as np
import shapely
from pyproj import CRS

from hazmap.arrays import BoolArray, FloatArray, IntArray, sum_by
from hazmap.exposure.homes import Homes
from hazmap.exposure.layer import Tally
from hazmap.exposure.polar_binning import bin_points, bin_polygons
from hazmap.geo.crs import WGS84, convert, convert_shapes
from hazmap.geo.frame import Frame
from hazmap.geo.polar import PolarGrid
from hazmap.geo.polygons import Shapes, polygons_of, ring_edges, ring_vertices, single_parts
from hazmap.geo.warp import fit_warp
from hazmap.inputs.errors import refuse
from hazmap.layers.vector.shapes import Features
from hazmap.text.catalogue import first_few
from hazmap.text.notices import warn

_WARP_TOLERANCE_M = 1e-4
_MOST_PEOPLE_IN_A_FEATURE = 2e9
# Beyond this the projection nears its antipode, where it turns shapes inside out.
_FARTHEST_M = 1.2e7
_CENSUS_UNIT_M2 = 250_000


class VectorPeople:
    def __init__(
        self, features: Features, per_km2: bool, nodata: float | None, coverage: shapely.Geometry | None = None
    ) -> None:
        """`coverage` is the ground on which the layer says that it is complete, in longitude and latitude."""
        self._coverage = coverage
        self.file = features.file
        self.notices = features.notices
        self.crs = features.centre.equal_area_crs
        values = self._values(features, nodata)
        known = np.flatnonzero(~np.isnan(values))
        self.parts, owner = self._parts(features, known)
        self.areas = shapely.area(self.parts)
        is_point = self.areas == 0
        if per_km2 and is_point.any():
            raise refuse("density_at_points", "units", path=self.file.name)
        weights = np.where(is_point, 1.0, self.areas)
        shares = self.areas / 1e6 if per_km2 else weights / sum_by(owner, weights, len(known))[owner]
        self.people: FloatArray = values[known][owner] * shares
        self._lived_in = np.flatnonzero(self.people > 0)
        self._homes = Homes(self.parts[self._lived_in])
        # A prepared geometry builds its indexes as it is used, so only one thread may use the extent at a time.
        self._extent_lock = threading.Lock()

    @cached_property
    def bounds(self) -> list[float] | None:
        if not len(self.parts):
            return None
        x, y = shapely.get_coordinates(shapely.box(*shapely.total_bounds(self.parts))).T
        return [*shapely.total_bounds(shapely.points(*convert(x, y, self.crs, WGS84)))]

    @cached_property
    def _extent(self) -> shapely.Geometry:
        """The ground on which the layer knows the population."""
        if self._coverage is None:
            extent = self._apparent_extent()
        else:
            extent = _valid(convert_shapes(np.array([self._coverage]), WGS84, self.crs))[0]
        shapely.prepare(extent)
        return extent

    def _apparent_extent(self) -> shapely.Geometry:
        """Return the census units themselves, or the convex hull of scattered houses."""
        hull = _hull(shapely.get_coordinates(self.parts))
        tiles_ground = self.areas.all() and (
            self.areas.sum() > hull.area / 2 or np.median(self.areas) > _CENSUS_UNIT_M2
        )
        return shapely.union_all(self.parts) if tiles_ground else hull

    def tally(self, shapes: Shapes, crs: CRS) -> Tally:
        zones, owner = polygons_of(convert_shapes(shapes, crs, self.crs))
        on_map = np.abs(shapely.bounds(zones)).max(axis=1, initial=0) < _FARTHEST_M
        # Mending may break a polygon into several.
        zones, mended = polygons_of(_valid(zones[on_map]))
        owner = owner[on_map][mended]
        zone, home, share = self._homes.shares_in(zones)
        if (owner[1:] == owner[:-1]).any():
            # A point where two parts of one shape meet is counted once.
            touched = np.flatnonzero((self._homes.areas[home] == 0) & (share > 0))
            first = np.unique(owner[zone[touched]] * len(self.parts) + home[touched], return_index=True)[1]
            share[np.delete(touched, first)] = 0
        people = sum_by(owner[zone], share * self.people[self._lived_in[home]], len(shapes))
        covered = shapely.area(zones)
        whole = sum_by(owner, covered, len(shapes))
        with self._extent_lock:
            extent = self._extent
            partly, meets = ~shapely.contains_properly(extent, zones), shapely.intersects(extent, zones)
        if partly.any():
            covered[partly] = shapely.area(shapely.intersection(zones[partly], extent))
        coverage = np.minimum(sum_by(owner, covered, len(shapes)) / np.maximum(whole, 1e-300), 1).round(7)
        touching = sum_by(owner, meets * 1.0, len(shapes)) > 0
        return Tally(np.where(touching | (people > 0), people, np.nan), coverage, coverage, self.notices)

    def knows(self, lon: FloatArray, lat: FloatArray) -> tuple[BoolArray, BoolArray]:
        x, y = convert(lon, lat, WGS84, self.crs)
        with self._extent_lock:
            inside = shapely.intersects_xy(self._extent, x, y)
        return inside, inside

    def parts_near(self, frame: Frame, radius_m: float) -> IntArray:
        """Return the parts, lived in or not, that a map of this radius may show."""
        if (square := self._square(frame, radius_m)) is None:
            return np.zeros(0, dtype=np.intp)
        bounds, view = shapely.bounds(self.parts), np.array(square.bounds)
        return np.flatnonzero((bounds[:, :2] < view[2:]).all(axis=1) & (bounds[:, 2:] > view[:2]).all(axis=1))

    def _square(self, frame: Frame, radius_m: float) -> shapely.Polygon | None:
        """Return a square in the layer's projection that holds a circle round the frame's centre."""
        rim = shapely.get_coordinates(shapely.Point(0, 0).buffer(radius_m * 1.01))
        x, y = convert(*frame.to_lonlat(*rim.T), WGS84, self.crs)
        if not np.hypot(x, y).max() < _FARTHEST_M:
            return None
        half = max(np.ptp(x), np.ptp(y)) / 2
        east, north = (x.min() + x.max()) / 2, (y.min() + y.max()) / 2
        return shapely.box(east - half, north - half, east + half, north + half)

    def on_grid(self, frame: Frame, grid: PolarGrid) -> FloatArray:
        square = self._square(frame, float(grid.radii[-1]))
        if square is None or not len(near := self._lived_in[self._homes.tree.query(square)]):
            return np.zeros(grid.shape)

        def exact(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
            return frame.from_lonlat(*convert(x, y, self.crs, WGS84))

        west, south, east, north = square.bounds
        centre = (west + east) / 2, (south + north) / 2
        to_frame = fit_warp(exact, centre, (east - west) / 2, _WARP_TOLERANCE_M) or exact
        points, areas = near[self.areas[near] == 0], near[self.areas[near] > 0]
        people = bin_points(grid, *to_frame(*shapely.get_coordinates(self.parts[points]).T), self.people[points])
        if len(areas):
            clipped = self.parts[areas]
            shapely.prepare(square)
            beyond = ~shapely.contains_properly(square, clipped)
            clipped[beyond] = shapely.intersection(clipped[beyond], square)
            polygons, index = polygons_of(clipped)
            vertices, ring, polygon = ring_vertices(polygons)
            edges, edge_ring, sign = ring_edges(*to_frame(*vertices.T), ring, polygon)
            density = (self.people[areas] / self.areas[areas])[index][polygon]
            people += bin_polygons(grid, edges, (-sign * density)[edge_ring])
        return people

    def _values(self, features: Features, nodata: float | None) -> FloatArray:
        values = features.numbers()
        if nodata is not None:
            values[values == nodata] = np.nan
        if len(wrong := np.flatnonzero((values < 0) | (values > _MOST_PEOPLE_IN_A_FEATURE))):
            where = {"path": self.file.name, "field": features.field, "row": int(features.row_numbers[wrong[0]])}
            raise refuse("impossible_people_in_row", value=f"{values[wrong[0]]:.9g}", **where)
        blank = features.row_numbers[np.isnan(values)]
        if len(blank) == len(values):
            raise refuse("blank_field", "field", path=self.file.name, field=features.field)
        if len(blank):
            rows = first_few(blank[:13].tolist())
            notice = warn("missing_population", count=len(blank), field=features.field, rows=rows)
            self.notices += (notice.about(self.file.name),)
        return values

    def _parts(self, features: Features, known: IntArray) -> tuple[Shapes, IntArray]:
        """Return single polygons and points. Where a feature has polygons, its people live in those alone."""
        shapes = convert_shapes(features.shapes[known], features.crs, self.crs)
        if not np.abs(shapely.bounds(shapes)).max() < _FARTHEST_M:
            raise refuse("layer_spans_the_globe", "path", path=self.file.name)
        parts, owner = single_parts(_valid(shapes))
        dimension = shapely.get_dimensions(parts)
        highest = np.zeros(len(shapes), dtype=dimension.dtype)
        np.maximum.at(highest, owner, dimension)
        if len(lines := np.flatnonzero(highest == 1)):
            raise refuse("people_on_lines", "path", path=self.file.name, row=int(features.row_numbers[known[lines[0]]]))
        keep = dimension == highest[owner]
        return parts[keep], owner[keep]


def _valid(shapes: Shapes) -> Shapes:
    """Mend shapes that a change of projection has pinched."""
    if (broken := ~shapely.is_valid(shapes)).any():
        shapes[broken] = shapely.make_valid(shapes[broken], method="structure")
    return shapes


def _hull(vertices: FloatArray) -> shapely.Geometry:
    # As one line, since a geometry for each vertex would cost far more than the hull.
    return shapely.convex_hull(shapely.linestrings(np.vstack([vertices, vertices[:1]])))
