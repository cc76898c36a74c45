"""Tables of shapes as RFC 7946 GeoJSON."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

import geopandas as gpd
import numpy as np
import orjson
import shapely
from typing_extensions import TypedDict

from hazmap.arrays import FloatArray
from hazmap.geo.polygons import polygons_of

_WriteRing = Callable[[FloatArray], object]


class Feature(TypedDict):
    type: Literal["Feature"]
    properties: dict[str, Any]
    geometry: dict[str, Any]


class FeatureCollection(TypedDict):
    type: Literal["FeatureCollection"]
    features: list[Feature]


def feature_collection(table: gpd.GeoDataFrame) -> FeatureCollection:
    return _collection(table.drop(columns="geometry").to_dict("records"), table.geometry, np.ndarray.tolist)


def array_features(columns: Mapping[str, Sequence[Any]]) -> FeatureCollection:
    """Build features from plain columns. Rings stay NumPy arrays, which orjson writes far faster than lists."""
    names = [name for name in columns if name != "geometry"]
    rows = [dict(zip(names, row, strict=True)) for row in zip(*(columns[name] for name in names), strict=True)]
    return _collection(rows, columns["geometry"], np.ascontiguousarray)


def geojson_bytes(table: gpd.GeoDataFrame) -> bytes:
    columns = {name: table[name].tolist() for name in table.columns}
    return orjson.dumps(array_features(columns), option=orjson.OPT_SERIALIZE_NUMPY)


def _collection(
    rows: Iterable[Mapping[str, Any]], shapes: Iterable[shapely.Geometry], write: _WriteRing
) -> FeatureCollection:
    features = [
        Feature(
            type="Feature",
            properties={key: _or_null(value) for key, value in row.items()},
            geometry=_area(shape, write),
        )
        for row, shape in zip(rows, shapes, strict=True)
    ]
    return FeatureCollection(type="FeatureCollection", features=features)


def _area(shape: shapely.Geometry, write: _WriteRing) -> dict[str, Any]:
    if isinstance(shape, shapely.Polygon) and not (shape.is_empty or shapely.get_num_interior_rings(shape)):
        parts = [[write(shapely.get_coordinates(shape))]]
    else:
        parts = [[write(shapely.get_coordinates(ring)) for ring in shapely.get_rings(p)] for p in polygons_of(shape)[0]]
    return (
        {"type": "Polygon", "coordinates": parts[0]}
        if len(parts) == 1
        else {"type": "MultiPolygon", "coordinates": parts}
    )


def _or_null(value: Any) -> Any:
    return None if isinstance(value, float) and math.isnan(value) else value
