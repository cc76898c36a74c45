"""Taking arrays of shapes apart."""

from typing import Any, NamedTuple

import numpy as np
import shapely
import shapely.affinity
from numpy.typing import NDArray

from hazmap.arrays import FloatArray, IntArray

Shapes = NDArray[Any]
"""An array of shapely geometries."""


class Edges(NamedTuple):
    x0: FloatArray
    y0: FloatArray
    x1: FloatArray
    y1: FloatArray


def single_parts(shapes: Shapes | shapely.Geometry) -> tuple[Shapes, IntArray]:
    """Return every point, line and polygon in the shapes, however nested, with the index of its owner."""
    parts = np.atleast_1d(np.asarray(shapes, dtype=object))
    owner = np.arange(len(parts))
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owner = owner[index]
    solid = ~(shapely.is_missing(parts) | shapely.is_empty(parts))
    return parts[solid], owner[solid]


def polygons_of(shapes: Shapes | shapely.Geometry) -> tuple[Shapes, IntArray]:
    parts, owner = single_parts(shapes)
    is_polygon = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    return parts[is_polygon], owner[is_polygon]


def ring_vertices(polygons: Shapes) -> tuple[FloatArray, IntArray, IntArray]:
    """Return the vertices of closed rings, each vertex's ring, and each ring's polygon. Outer rings come first."""
    if not shapely.get_num_interior_rings(polygons).any():
        vertices, ring = shapely.get_coordinates(polygons, return_index=True)
        return vertices, ring, np.arange(len(polygons))
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    vertices, ring = shapely.get_coordinates(rings, return_index=True)
    return vertices, ring, polygon


def ring_edges(x: FloatArray, y: FloatArray, ring: IntArray, polygon: IntArray) -> tuple[Edges, IntArray, FloatArray]:
    """Return the edges of rings, each edge's ring, and the sign that makes outer rings count and holes discount."""
    start = np.flatnonzero(ring[:-1] == ring[1:])
    edges, edge_ring = Edges(*(axis.take(start) for axis in (x, y, x[1:], y[1:]))), ring.take(start)
    # Measured from the ring's own first vertex, lest a small ring far from the origin lose its sign to round-off.
    origin = x[np.searchsorted(ring, np.arange(len(polygon)))].take(edge_ring)
    area = np.bincount(edge_ring, (edges.x0 + edges.x1 - 2 * origin) * (edges.y1 - edges.y0), len(polygon))
    is_outer = np.ones(len(polygon), dtype=bool)
    is_outer[1:] = polygon[1:] != polygon[:-1]
    return edges, edge_ring, np.where(is_outer == (area > 0), 1.0, -1.0)
