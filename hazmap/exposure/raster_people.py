"""People on a raster. Zones are carried to the raster's own grid; its counts are never resampled."""

from functools import cached_property

import numpy as np
import shapely
from pyproj import CRS

from hazmap.arrays import BoolArray, FloatArray, IntArray, sum_by
from hazmap.exposure.layer import Tally
from hazmap.exposure.raster_blocks import RasterBlocks
from hazmap.exposure.unit_hints import unit_notices
from hazmap.geo.antimeridian import split_at_antimeridian, unwrap
from hazmap.geo.crs import WGS84, convert, datum_notices, with_short_edges
from hazmap.geo.frame import Frame
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.geo.polygons import Edges, Shapes, polygons_of, ring_edges, ring_vertices
from hazmap.geo.warp import fit_warp
from hazmap.layers.extents import raster_extent
from hazmap.layers.raster.geotiff import Raster, Window
from hazmap.layers.raster.grids import raster_names
from hazmap.text.notices import Notice, warn

_WARP_TOLERANCE_CELLS = 1e-5
_LARGEST_PICTURE = 2000
# Sums below this are round-off, where the true count is zero.
_TRACE = 1e-9


class RasterPeople:
    def __init__(self, raster: Raster, per_km2: bool, doubts: tuple[Notice, ...] = ()) -> None:
        self.raster = raster
        self.file = raster.file
        self.blocks = RasterBlocks(raster, per_km2)
        x, y = raster.map_xy(np.array([raster.width / 2]), np.array([raster.height / 2]))
        self._middle_x = float(x[0])
        lon, lat = convert(x, y, raster.crs, WGS84)
        notices = [*datum_notices(raster.crs, lon[0], lat[0]), *unit_notices(raster_names(self.file), per_km2)]
        self._notices = (*doubts, *(notice.about(self.file.name) for notice in notices))

    @cached_property
    def bounds(self) -> list[float] | None:
        return raster_extent(self.raster)

    def tally(self, shapes: Shapes, crs: CRS) -> Tally:
        same_crs = crs == self.raster.crs
        polygons, shape_of_polygon = polygons_of(shapes if same_crs else with_short_edges(shapes, crs))
        vertices, ring, polygon_of_ring = ring_vertices(polygons)
        x, y = vertices.T if same_crs else convert(vertices[:, 0], vertices[:, 1], crs, self.raster.crs)
        owner = shape_of_polygon[polygon_of_ring]
        # A shape that cannot be projected to the raster's CRS lies far outside the raster.
        if len(lost := owner[ring[~np.isfinite(x + y)]]):
            x, y = (np.where(np.isin(owner[ring], lost), 0.0, axis) for axis in (x, y))
        sums = np.zeros((4, len(owner)))
        for shift in self._turns(x):
            sums[:3] += (found := self._ring_sums(*self.raster.cell_xy(x + shift, y), ring, polygon_of_ring))[:3]
            sums[3] = found[3]
        people, with_data, on_layer, area = (sum_by(owner, row, len(shapes)) for row in sums)
        coverage, on_layer = (np.clip(part / np.maximum(area, 1e-300), 0, 1).round(7) for part in (with_data, on_layer))
        notices = self._notices
        if self.blocks.per_km2 and (coverage < on_layer).any():
            notices += (warn("coastal_overcount").about(self.file.name),)
        people = np.where(coverage > 0, np.where(people > _TRACE, people, 0), np.nan)
        return Tally(people, coverage, on_layer, notices)

    def knows(self, lon: FloatArray, lat: FloatArray) -> tuple[BoolArray, BoolArray]:
        values, inside = self._pick(*self._cells(lon, lat))
        return ~np.isnan(values), inside

    def density(self, lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Return people per km² at the pixels of a picture, NaN where unknown. Never used for counting."""
        centre, half_size = (float(lon.mean()), float(lat.mean())), max(np.ptp(lon), np.ptp(lat)) / 2
        column, row = (fit_warp(self._cells, centre, half_size, 0.02) or self._cells)(lon, lat)
        values, inside = self._pick(column, row)
        if self.blocks.per_km2 or not inside.any():
            return values
        middle = np.flatnonzero(inside)[[inside.sum() // 2]]
        return values / float(self.blocks.cell_area_km2(column.flat[middle], row.flat[middle])[0])

    def on_grid(self, frame: Frame, grid: PolarGrid) -> FloatArray:
        """Count each cell of the polar mesh exactly, by the same walk along its edges."""
        reach = float(grid.radii[-1])
        to_cells = fit_warp(
            lambda east, north: self._cells(*frame.to_lonlat(east, north)), (0, 0), reach, _WARP_TOLERANCE_CELLS
        )
        merged = 4
        if to_cells:
            column, row = to_cells(np.array([0, reach, 0.0]), np.array([0, 0.0, reach]))
            # Spokes need be no closer at the rim than the raster's own cells.
            cells_per_step = np.hypot(column[1:] - column[0], row[1:] - row[0]).max() * STEP
            merged = 4 if cells_per_step < 0.25 else 2 if cells_per_step < 0.5 else 1
        bearings = grid.origin + STEP * np.arange(0, ANGLES + 1, merged)
        east, north = np.outer(grid.radii, np.sin(bearings)), np.outer(grid.radii, np.cos(bearings))
        between = (
            self._mesh_sums(*to_cells(east, north)) if to_cells else self._torn_mesh_sums(*frame.to_lonlat(east, north))
        )
        halves = np.repeat(between / (2 * merged), merged, axis=1)
        return np.pad(halves, ((0, 1), (0, 0))) + np.pad(halves, ((1, 0), (0, 0)))

    def _turns(self, x: FloatArray) -> list[float]:
        """Return the shifts in longitude that bring shapes onto a raster that runs past 180°, as from 0 to 360."""
        if not (self.raster.crs.is_geographic and len(x)):
            return [0.0]
        half_width = abs(self.raster.to_map[0]) * self.raster.width / 2
        west, east = self._middle_x - half_width, self._middle_x + half_width
        return [0.0, *(turn for turn in (-360.0, 360.0) if x.min() + turn < east and x.max() + turn > west)]

    def _cells(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        x, y = convert(lon, lat, WGS84, self.raster.crs)
        return self.raster.cell_xy(unwrap(x, self._middle_x) if self.raster.crs.is_geographic else x, y)

    def _ring_sums(self, column: FloatArray, row: FloatArray, ring: IntArray, polygon: IntArray) -> FloatArray:
        """Return each ring's people, and its area in cells: with data, on the raster, and in all."""
        sums = np.zeros((4, len(polygon)))
        if not len(polygon):
            return sums
        edges, edge_ring, sign = ring_edges(column, row, ring, polygon)
        starts = np.searchsorted(ring, np.arange(len(polygon)))
        boxes = np.column_stack(
            [pick.reduceat(axis, starts) for pick in (np.minimum, np.maximum) for axis in (column, row)]
        )
        middle = (edges.x0 + edges.x1) / 2 - boxes[edge_ring, 0]
        sums[3] = sums[2] = sum_by(edge_ring, middle * (edges.y1 - edges.y0), len(polygon))
        extent = (0, 0, self.raster.width, self.raster.height)
        for index in np.flatnonzero((boxes[:, :2] < 0).any(axis=1) | (boxes[:, 2:] > extent[2:]).any(axis=1)):
            own = slice(starts[index], np.searchsorted(ring, index, side="right"))
            outline = shapely.make_valid(shapely.Polygon(np.column_stack([column[own], row[own]])))
            sums[2, index] = np.copysign(outline.intersection(shapely.box(*extent)).area, sums[3, index])
        sums[1] = sums[2]
        for touching, running in self.blocks.under(boxes):
            chosen = slice(None) if touching.all() else touching[edge_ring]
            integrals = running.along(Edges(*(axis[chosen] for axis in edges)))
            people, *gaps = (sum_by(edge_ring[chosen], integral, len(polygon)) for integral in integrals)
            sums[0] += people
            sums[1] -= sum(gaps)
        return sums * sign

    def _mesh_sums(self, column: FloatArray, row: FloatArray) -> FloatArray:
        """Return the people in each quadrilateral of a mesh, walking every shared edge once."""
        spokes = Edges(*(part.ravel() for part in (column[:-1], row[:-1], column[1:], row[1:])))
        chords = Edges(*(part.ravel() for part in (column[:, :-1], row[:, :-1], column[:, 1:], row[:, 1:])))
        rings, corners = column.shape
        sums = np.zeros((rings - 1, corners - 1))
        for _, running in self.blocks.under(np.array([[column.min(), row.min(), column.max(), row.max()]])):
            outward = running.first_only().along(spokes).reshape(rings - 1, corners)
            around = running.first_only().along(chords).reshape(rings, corners - 1)
            sums += np.diff(around, axis=0) - np.diff(outward, axis=1)
        return np.abs(sums)

    def _torn_mesh_sums(self, lon: FloatArray, lat: FloatArray) -> FloatArray:
        """Count a mesh cell by cell, where the raster's projection is cut beneath it."""
        nodes = np.stack([lon, lat], axis=-1)
        quads = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2)
        cells = shapely.polygons(quads.reshape(-1, 4, 2))
        for index in np.flatnonzero((np.abs(quads[..., 0]) > 180).any(axis=2).ravel()):
            cells[index] = split_at_antimeridian(shapely.make_valid(cells[index]))
        return np.nan_to_num(self.tally(cells, WGS84).people).reshape(quads.shape[:2])

    def _pick(self, column: FloatArray, row: FloatArray) -> tuple[FloatArray, BoolArray]:
        inside = (column >= 0) & (column < self.raster.width) & (row >= 0) & (row < self.raster.height)
        values = np.full(column.shape, np.nan)
        if inside.any():
            column, row = column[inside], row[inside]
            window = Window(int(column.min()), int(row.min()), int(column.max()) + 1, int(row.max()) + 1)
            height, width = window.bottom - window.top, window.right - window.left
            shape = min(height, _LARGEST_PICTURE), min(width, _LARGEST_PICTURE)
            down, right = (row - window.top) * shape[0] / height, (column - window.left) * shape[1] / width
            values[inside] = self.raster.read(window, shape)[down.astype(int), right.astype(int)]
        return values, inside
