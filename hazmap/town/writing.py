"""A town's layers, written as its file."""

import json
from collections.abc import Mapping
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio

from hazmap.geo.crs import WGS84
from hazmap.town.format import ABOUT_TABLE, LAYERS, About


def write_town(path: Path, about: About, layers: Mapping[str, gpd.GeoDataFrame]) -> None:
    """Write a new file. A layer that is not given is left empty, and a field that is not given is left blank."""
    for name in LAYERS:
        write_layer(path, name, layers.get(name, gpd.GeoDataFrame(geometry=[], crs=WGS84)))
    write_about(path, about)


def write_layer(path: Path, name: str, table: gpd.GeoDataFrame) -> None:
    layer = LAYERS[name]
    types = {field: "string" if kind is str else "float64" for field, kind in layer.fields.items()}
    fields = pd.DataFrame(table).reindex(columns=list(types)).astype(types)
    pyogrio.write_dataframe(
        gpd.GeoDataFrame(fields, geometry=table.geometry.to_crs(WGS84)),
        path,
        layer=name,
        driver="GPKG",
        geometry_type=layer.geometry,
        promote_to_multi=layer.geometry == "MultiPolygon",
        # Older QGIS warns of any later version.
        dataset_options={"VERSION": "1.2"},
    )


def write_about(path: Path, about: About) -> None:
    values = about.model_dump(mode="json")
    rows = {"key": list(values), "value": [json.dumps(value, ensure_ascii=False) for value in values.values()]}
    pyogrio.write_dataframe(pd.DataFrame(rows), path, layer=ABOUT_TABLE, driver="GPKG")
