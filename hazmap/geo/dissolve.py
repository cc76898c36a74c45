"""The union of polygons that were cut from square tiles, and so meet only along level and upright lines.

Along each such line the edges that run one way cancel those that run the other. What is left is the union's
outline, found several times sooner than by a general overlay.
"""

import numpy as np
import shapely

from hazmap.arrays import BoolArray, FloatArray, IntArray
from hazmap.geo.polygons import Shapes, polygons_of, ring_vertices

_AREA_ROUND_OFF = 1e-9


def dissolve_tiles(pieces: Shapes) -> shapely.Geometry:
    """Return a (multi)polygon. The pieces must not overlap.

    >>> square = dissolve_tiles(shapely.box([0, 2, 2], [0, 0, 1], [2, 4, 4], [2, 1, 2]))
    >>> square.equals(shapely.box(0, 0, 4, 2))
    True
    """
    if not len(pieces):
        return shapely.MultiPolygon()
    vertices, ring, _ = ring_vertices(shapely.orient_polygons(pieces))
    is_edge = ring[:-1] == ring[1:]
    upright, level = (is_edge & (axis[:-1] == axis[1:]) for axis in vertices.T)
    outline = [
        _chains(vertices, is_edge & ~upright & ~level),
        shapely.linestrings(_uncancelled(vertices, upright)),
        shapely.linestrings(_uncancelled(vertices[:, ::-1], level)[..., ::-1]),
    ]
    faces = shapely.get_parts(shapely.polygonize(np.concatenate(outline)))
    face, _ = shapely.STRtree(pieces).query(shapely.point_on_surface(faces), predicate="intersects")
    parts = faces[np.unique(face)]
    # GEOS passes over a ring that it finds invalid, and ground must never go missing in silence.
    if not np.isclose(shapely.area(parts).sum(), shapely.area(pieces).sum(), rtol=_AREA_ROUND_OFF, atol=0):
        parts = polygons_of(shapely.union_all(pieces))[0]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))


def _runs(chosen: BoolArray) -> tuple[IntArray, IntArray]:
    """Return the first and the last vertex of each run of chosen edges."""
    bounds = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
    return bounds[::2], bounds[1::2]


def _chains(vertices: FloatArray, chosen: BoolArray) -> Shapes:
    first, last = _runs(chosen)
    on_chain = np.append(chosen, False)
    on_chain[last] = True
    return np.asarray(shapely.linestrings(vertices[on_chain], indices=np.arange(len(first)).repeat(last - first + 1)))


def _uncancelled(vertices: FloatArray, upright: BoolArray) -> FloatArray:
    """Return the two ends of each stretch of an upright line that has a piece on just one side."""
    first, last = _runs(upright)
    ends = vertices[np.concatenate([first, last])]
    order = np.lexsort(ends.T[::-1])
    # Each run begins and ends on one line, so the sum is back at zero before the next line starts.
    ends, excess = ends[order], np.cumsum(np.where(order < len(first), 1, -1))
    start = np.flatnonzero((excess[:-1] != 0) & (ends[:-1, 1] != ends[1:, 1]))
    return np.stack([ends[start], ends[start + 1]], axis=1)
