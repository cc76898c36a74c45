"""Districts and facilities as GeoJSON, light enough for a browser to draw."""

from typing import Literal

import numpy as np
import shapely
from typing_extensions import TypedDict

from hazmap.export.geojson import Feature
from hazmap.exposure.places.named import Places
from hazmap.geo.polygons import Shapes

MOST_PLACES = 5000
MOST_VERTICES = 200_000
_FINEST_DEG = 1e-5
_ATTEMPTS = 6


class PlaceCollection(TypedDict):
    type: Literal["FeatureCollection"]
    features: list[Feature]
    count: int
    """How many places the layer has."""
    truncated: bool


def place_collection(places: Places) -> PlaceCollection:
    shapes = _simplified(places.shapes[:MOST_PLACES])
    shapes = shapes[np.cumsum(shapely.get_num_coordinates(shapes)) <= MOST_VERTICES]
    labels = shapely.point_on_surface(places.shapes[: len(shapes)])
    rounded = shapely.transform(shapely.orient_polygons(shapes), lambda vertices: vertices.round(6))
    features = [
        Feature(
            type="Feature",
            properties={"name": name, "label_at": [round(label.x, 6), round(label.y, 6)]},
            geometry=shape.__geo_interface__,
        )
        for name, label, shape in zip(places.names, labels, rounded, strict=False)
        if not label.is_empty
    ]
    count = len(places.names)
    return PlaceCollection(type="FeatureCollection", features=features, count=count, truncated=len(features) < count)


def _simplified(shapes: Shapes) -> Shapes:
    """Start from about a metre, and grow coarser until the shapes fit."""
    for attempt in range(_ATTEMPTS):
        shapes = shapely.simplify(shapes, _FINEST_DEG * 4**attempt)
        if shapely.get_num_coordinates(shapes).sum() <= MOST_VERTICES:
            break
    return shapes
