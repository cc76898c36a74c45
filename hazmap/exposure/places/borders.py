"""A user's districts, made into ground that no two of them share."""

from dataclasses import replace

import numpy as np
import shapely

from hazmap.exposure.places.named import Places
from hazmap.geo.polygons import Shapes, polygons_of
from hazmap.inputs.errors import refuse
from hazmap.text.catalogue import first_few
from hazmap.text.notices import warn

# About 20 cm: more than a straight border bends when it is carried into degrees.
_HAIR_DEG = 2e-6


def as_districts(rows: Places) -> Places:
    """Make one district of the rows that share a name, and give shared ground to the smaller district."""
    if (shapely.get_dimensions(rows.shapes) < 2).any():
        raise refuse("districts_not_polygons", "path", path=rows.file.name)
    groups: dict[str, list[shapely.Geometry]] = {}
    for name, shape in zip(rows.names, _stitched(rows.shapes), strict=True):
        groups.setdefault(name, []).append(shape)
    names = list(groups)
    shapes, overlaps = _apart(np.array([shapely.union_all(parts) for parts in groups.values()], dtype=object))
    notices = rows.notices
    if overlaps:
        pairs = first_few(f"{names[one]} / {names[other]}" for one, other in overlaps)
        notices += (warn("overlapping_districts", pairs=pairs).about(rows.file.name),)
    kept = np.flatnonzero(shapely.area(shapes) > 0)
    return replace(rows, names=[names[index] for index in kept], shapes=shapes[kept], notices=notices, numbers=None)


def filled_in(own: Places, others: Places) -> Places:
    """Return one layer's districts whole, and another's on the ground that those leave."""
    rest = np.array([_polygonal(shape) for shape in shapely.difference(others.shapes, own.union)], dtype=object)
    kept = np.flatnonzero(~shapely.is_empty(shapely.buffer(rest, -_HAIR_DEG)))
    names, shapes = [*own.names, *(others.names[index] for index in kept)], np.concatenate([own.shapes, rest[kept]])
    return as_districts(replace(own, names=names, shapes=shapes, notices=own.notices + others.notices))


def _stitched(shapes: Shapes) -> Shapes:
    """Give each border its neighbours' vertices, so that no sliver opens where a third district meets it."""
    stitched = np.array([_polygonal(shape) for shape in shapes], dtype=object)
    vertices = [shapely.get_coordinates(shape) @ np.array([1, 1j]) for shape in stitched]
    tree = shapely.STRtree(stitched)
    for index, shape in enumerate(stitched.copy()):
        near = tree.query(shapely.box(*(shapely.bounds(shape) + _HAIR_DEG * np.array([-1, -1, 1, 1]))))
        foreign = np.setdiff1d(np.concatenate([[], *(vertices[other] for other in near)]), vertices[index])
        points, border = shapely.points(np.real(foreign), np.imag(foreign)), shape.boundary
        shapely.prepare(border)
        if len(beside := points[shapely.dwithin(border, points, _HAIR_DEG)]):
            snapped = shapely.snap(shape, shapely.multipoints(beside), _HAIR_DEG)
            stitched[index] = shapely.make_valid(snapped, method="structure", keep_collapsed=False)
    return stitched


def _apart(shapes: Shapes) -> tuple[Shapes, list[tuple[int, int]]]:
    """Return shapes that do not overlap, and the pairs that did by more than a sliver."""
    rank = np.argsort(np.argsort(shapely.area(shapes), kind="stable"))
    smaller, larger = shapely.STRtree(shapes).query(shapes, predicate="intersects")
    apart, overlaps = shapes.copy(), []
    for one, other in zip(smaller.tolist(), larger.tolist(), strict=True):
        if rank[one] < rank[other] and (shared := shapes[one].intersection(shapes[other])).area > 0:
            apart[other] = _polygonal(apart[other].difference(shapes[one]))
            if not shared.buffer(-_HAIR_DEG).is_empty:
                overlaps.append((one, other))
    return apart, overlaps


def _polygonal(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all(polygons_of(shape)[0]) if shape.geom_type == "GeometryCollection" else shape
