"""Roads and railways, and where zones cut them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hazmap.exposure.places.named import Places, on_globe
from hazmap.geo.frame import GEOD, LonLat
from hazmap.geo.polygons import Shapes, polygons_of, single_parts
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.vector.shapes import read_shapes
from hazmap.site.layers import RoadLayer

# About a centimetre.
_DECIMALS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class Roads(Places):
    """A name may be blank."""

    kind: str

    @cached_property
    def outermost_points(self) -> shapely.Geometry:
        """The corners of the layer's convex hull, where its roads were most likely cut off."""
        vertices = shapely.get_coordinates(self.shapes)
        return shapely.extract_unique_points(shapely.convex_hull(shapely.linestrings(vertices)))


@dataclass(frozen=True)
class Cut:
    """All the segments of one name and kind that run through the zones."""

    name: str
    kind: str
    zone: str
    length_m: float


def read_roads(file: InputFile, spec: RoadLayer) -> Roads:
    features = read_shapes(file, spec)
    # A segment of no length has been mended into a point, and cuts nothing.
    as_drawn = shapely.get_dimensions(np.asarray(features.table.geometry.values)[features.rows])
    if len(wrong := features.row_numbers[as_drawn != 1]):
        raise refuse("roads_not_lines", "path", path=file.name, row=int(wrong[0]))
    names = features.with_field(spec.name_field, "name_field").texts() if spec.name_field else [""] * len(as_drawn)
    return Roads(file, names, on_globe(features), features.notices, kind=spec.kind)


def roads_cut(layers: Sequence[Roads], zones: Mapping[str, shapely.Geometry], whole: shapely.Geometry) -> list[Cut]:
    """List the roads within `whole`, the union of the zones: the most severe zone first, and then the longest."""
    shapely.prepare(whole)
    cuts = []
    for (name, kind), lines in _roads_touching(layers, whole).items():
        crossing = ~shapely.contains_properly(whole, lines)
        lines[crossing] = shapely.intersection(lines[crossing], whole)
        # The union takes out a segment that is drawn once for each direction.
        road = shapely.union_all(_lines_of(lines))
        if length := _length_m(road):
            zone = next((title for title, area in zones.items() if area.intersects(road)), list(zones)[-1])
            cuts.append(Cut(name, kind, zone, length))
    return sorted(cuts, key=lambda cut: (list(zones).index(cut.zone), -cut.length_m))


def posts_round(layers: Sequence[Roads], ground: shapely.Geometry) -> dict[tuple[str, str], list[LonLat]]:
    """Return, by name and kind, the points at which roads enter some ground."""
    # Nobody drives in from an island within it, so only the outer edge is closed.
    filled = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(polygons_of(ground)[0])))
    if not (roads := _roads_touching(layers, filled.boundary)):
        return {}
    # A road is closed where a part inside meets a part outside, which the mere end of a segment does not.
    leading_out = _ends(shapely.difference(np.concatenate(list(roads.values())), filled))
    posts = {road: sorted(_ends(shapely.intersection(lines, filled)) & leading_out) for road, lines in roads.items()}
    return {road: points for road, points in posts.items() if points}


def _roads_touching(layers: Sequence[Roads], shape: shapely.Geometry) -> dict[tuple[str, str], Shapes]:
    """Group the segments by name and kind."""
    roads: dict[tuple[str, str], list[shapely.Geometry]] = {}
    for layer in layers:
        for index in layer.touching(shape).tolist():
            roads.setdefault((layer.names[index], layer.kind), []).append(layer.shapes[index])
    return {road: np.array(lines, dtype=object) for road, lines in roads.items()}


def _lines_of(shapes: Shapes | shapely.Geometry) -> Shapes:
    parts = single_parts(shapes)[0]
    return np.asarray(parts[shapely.get_dimensions(parts) == 1])


def _ends(shapes: Shapes) -> set[LonLat]:
    ends = shapely.get_coordinates(shapely.get_point(_lines_of(shapes)[:, None], [0, -1]).ravel())
    return {(lon, lat) for lon, lat in ends.round(_DECIMALS).tolist()}


def _length_m(road: shapely.Geometry) -> float:
    vertices, line = shapely.get_coordinates(_lines_of(road), return_index=True)
    return float(np.array(GEOD.line_lengths(*vertices.T.tolist()))[line[1:] == line[:-1]].sum()) if len(line) else 0.0
