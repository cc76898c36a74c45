"""Named shapes from a user's layer: districts, schools, hospitals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
import shapely.affinity

from hazmap.arrays import FloatArray, IntArray
from hazmap.geo.antimeridian import split_at_antimeridian
from hazmap.geo.crs import WGS84, convert_shapes
from hazmap.geo.polygons import Shapes, single_parts
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.vector.shapes import Features, read_features
from hazmap.site.layers import FacilityLayer, NamedLayer, ShelterLayer
from hazmap.text.notices import Notice
from hazmap.town.doubts import invention_notices

# A school left off the map must be known by name, so that somebody can look it up.
_MOST_NAMED = 200
_MOST_PEOPLE = 1e7


@dataclass(frozen=True, eq=False)
class Places:
    file: InputFile
    names: list[str]
    shapes: Shapes
    """In longitude and latitude."""
    notices: tuple[Notice, ...]
    numbers: FloatArray | None = None
    """A facility's people or a shelter's capacity, NaN where blank. None if the layer names no such field."""

    def touching(self, area: shapely.Geometry) -> IntArray:
        return np.sort(self._tree.query(area, predicate="intersects"))

    @cached_property
    def union(self) -> shapely.Geometry:
        return shapely.union_all(self.shapes)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)


def read_places(file: InputFile, spec: NamedLayer) -> Places:
    features = read_features(file, spec, spec.name_field, field_key="name_field", most_named=_MOST_NAMED)
    key, field = number_field(spec)
    numbers = _head_counts(features.with_field(field, key)) if field else None
    return Places(file, features.names(), on_globe(features), (*invention_notices(file), *features.notices), numbers)


def number_field(spec: NamedLayer) -> tuple[str, str | None]:
    """Return the key that names a layer's field of people, and that field."""
    if isinstance(spec, ShelterLayer):
        return "capacity_field", spec.capacity_field
    return "people_field", spec.people_field if isinstance(spec, FacilityLayer) else None


def on_globe(features: Features) -> Shapes:
    """Return valid shapes in longitude and latitude."""
    shapes = convert_shapes(features.shapes, features.crs, WGS84)
    bounds = shapely.bounds(shapes)
    for index in np.flatnonzero((bounds[:, 2] - bounds[:, 0] > 180) | (bounds[:, 2] > 180)):
        shapes[index] = _across_antimeridian(shapes[index])
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure")
    return shapes


def sample_points(shapes: Shapes) -> tuple[FloatArray, FloatArray, IntArray]:
    """Return the longitude and latitude of the shapes' vertices and of a point within each, and whose they are."""
    points, owner = shapely.get_coordinates(
        np.concatenate([shapes, shapely.point_on_surface(shapes)]), return_index=True
    )
    return points[:, 0], points[:, 1], owner % len(shapes)


def _head_counts(features: Features) -> FloatArray:
    numbers = features.numbers()
    if len(wrong := np.flatnonzero((numbers < 0) | (numbers > _MOST_PEOPLE))):
        where = {"path": features.file.name, "field": features.field, "row": int(features.row_numbers[wrong[0]])}
        raise refuse("impossible_head_count", features.field_key, value=f"{numbers[wrong[0]]:.9g}", **where)
    return numbers


def _across_antimeridian(shape: shapely.Geometry) -> shapely.Geometry:
    """Cut each part that crosses 180°, and bring all into range. Parts may lie far apart without crossing it."""
    joined = (shapely.transform(part, _without_jumps, interleaved=False) for part in single_parts(shape)[0])
    return shapely.union_all([_split(shapely.make_valid(part, method="structure")) for part in joined])


def _without_jumps(lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Take every edge the short way round, and start the part within ±180°."""
    lon = np.unwrap(lon, period=360)
    return lon - 360 * np.floor((lon.min() + 180) / 360), lat


def _split(part: shapely.Geometry) -> shapely.Geometry:
    if part.area:
        return split_at_antimeridian(part)
    within, beyond = shapely.intersection(part, shapely.box([-180, 180], -90, [180, 540], 90))
    return within.union(shapely.affinity.translate(beyond, -360))
