"""Features as tables, and the plane in which a town's shapes are measured."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import Transformer

from hazmap.arrays import IntArray
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import Frame
from hazmap.geo.polygons import Shapes
from hazmap.town.making.osm.features import Feature


@dataclass(frozen=True)
class Plane:
    """Metres with true areas."""

    transformer: Transformer

    @classmethod
    def at(cls, frame: Frame) -> "Plane":
        return cls(Transformer.from_crs(WGS84, frame.equal_area_crs, always_xy=True))

    def metres(self, shapes: Any) -> Any:
        return shapely.transform(shapes, self.transformer.transform, interleaved=False)

    def degrees(self, shapes: Any) -> Any:
        return shapely.transform(
            shapes, lambda x, y: self.transformer.transform(x, y, direction="INVERSE"), interleaved=False
        )


def table_of(rows: Iterable[Mapping[str, Any]]) -> gpd.GeoDataFrame:
    """Each row has its shape as `geometry`."""
    listed = list(rows)
    return gpd.GeoDataFrame(listed, crs=WGS84) if listed else gpd.GeoDataFrame(geometry=[], crs=WGS84)


def tag_table(features: Sequence[Feature], keys: Iterable[str]) -> pd.DataFrame:
    return pd.DataFrame({key: pd.Series([each.tags.get(key) for each in features], dtype=object) for key in keys})


def shapes_of(features: Sequence[Feature]) -> Shapes:
    return np.array([each.shape for each in features], dtype=object)


def holder_of(points: Shapes, areas: Shapes) -> IntArray:
    """Return for each point the first of the areas that holds it, or -1."""
    holder = np.full(len(points), -1)
    area, point = shapely.STRtree(points).query(np.asarray(areas, dtype=object), predicate="intersects")
    held, first = np.unique(point, return_index=True)
    holder[held] = area[first]
    return holder
