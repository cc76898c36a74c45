"""Each vector format to a GeoDataFrame, as it stands in the file."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any, cast

import geopandas as gpd
import pandas as pd
import pyogrio

from hazmap.inputs.decoding import known_encoding
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile, PostgisInput
from hazmap.layers.formats import ZIPPED_VECTOR_SUFFIXES, damaged, detect_format
from hazmap.layers.keys import Keys, LayerKeys, choose_layer
from hazmap.layers.limits import require_within
from hazmap.layers.opening.databases import require_inert_geopackage
from hazmap.layers.opening.parts import loose_copies, zipped_copies, zipped_layers
from hazmap.layers.vector import shapefiles
from hazmap.layers.vector.geojson import plain_collection, read_collections
from hazmap.layers.vector.kml import folder_names, read_kml
from hazmap.layers.vector.mapinfo import read_mif, read_tab
from hazmap.layers.vector.osm import THEMES, read_osm
from hazmap.layers.vector.tables import read_table_layer, sheet_names
from hazmap.text.notices import Notice, warn

Reading = tuple[gpd.GeoDataFrame, list[Notice]]

# By the main file's suffix: its reader, and the parts that are read.
_IN_PARTS = {
    ".shp": (shapefiles.read_shapefile, shapefiles.PARTS),
    ".tab": (read_tab, (".tab", ".dat", ".dbf", ".map", ".id")),
    ".mif": (read_mif, (".mif", ".mid")),
}
_UNREAD_BY = {"layer": ("geoparquet", "shapefile", "tab", "mif"), "encoding": ("geoparquet", "geopackage")}
_NOT_SHAPES = {"geotiff": "raster_for_vector", "mbtiles": "tiles_for_data"}


def read_layer(file: InputFile, spec: LayerKeys) -> Reading:
    """The frame's index is the number by which the user knows each row: for a table, its line."""
    if (kind := detect_format(file)) not in (*_READERS, "table"):
        raise refuse(_NOT_SHAPES.get(kind, "picture_for_data"), "path", path=file.name)
    if kind != "table" and (spec.east_field or spec.north_field):
        key = "east_field" if spec.east_field else "north_field"
        raise refuse("not_beside", key, key=key, other=file.name)
    with _reading(file):
        keys = _checked(spec)
        table, notices = _table(file, spec) if kind == "table" else _READERS[kind](file, keys)
    if not isinstance(table, gpd.GeoDataFrame):
        raise refuse("no_shapes", "path", path=file.name)
    table.index = table.index + 1 if kind == "table" else pd.RangeIndex(1, len(table) + 1)
    idle = [key for key, kinds in _UNREAD_BY.items() if kind in kinds and getattr(spec, key)]
    return table, [*notices, *([warn("unused_input.format", keys=idle)] if idle else [])]


def layer_names(file: InputFile, spec: LayerKeys) -> list[str]:
    """Return the names that `layer` may take; none where the format has just one layer."""
    kind, keys = detect_format(file), _checked(spec)
    with _reading(file):
        if kind == "geojson":
            return [name for name in read_collections(file, keys.encoding)[0] if name]
        if isinstance(file, PostgisInput):
            # psycopg is an optional extra, and this module imports it.
            from hazmap.layers.vector.postgis import table_names

            return table_names(file)
        if kind == "geopackage":
            return _geopackage_names(file)
        if kind in ("kml", "kmz"):
            return folder_names(file, keys)
        if kind == "table":
            return sheet_names(file)
        if kind == "dxf":
            # ezdxf is slow to load, and only DXF files need it.
            from hazmap.layers.vector.dxf import cad_layer_names

            return cad_layer_names(file, keys)
        return list(_zipped(file) if kind == "zip" else THEMES if kind == "osm" else ())


def _checked(spec: LayerKeys) -> Keys:
    return replace(Keys.of(spec), encoding=spec.encoding and known_encoding(spec.encoding))


@contextmanager
def _reading(file: InputFile) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # GDAL remarks on unclosed rings and the like, which the repair reports in our own words.
            warnings.simplefilter("ignore")
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries answer a damaged file with errors of many kinds.
        raise damaged(file, error) from None


def _with_gdal(file: InputFile, source: str | io.BytesIO, **options: Any) -> gpd.GeoDataFrame:
    if isinstance(source, str):
        require_within("features", pyogrio.read_info(source, **options)["features"], file.name)
    return pyogrio.read_dataframe(source, on_invalid="fix", **options)


def _geoparquet(file: InputFile, keys: Keys) -> Reading:
    # Only GeoParquet needs pyarrow's Parquet reader.
    from hazmap.layers.vector.parquet import read_geoparquet

    return read_geoparquet(file), []


def _geopackage(file: InputFile, keys: Keys) -> Reading:
    table = _with_gdal(file, _as_geopackage(file), layer=choose_layer(file, _geopackage_names(file), keys.layer))
    undefined = table.crs is not None and table.crs.name.startswith("Undefined")
    return (table.set_crs(None, allow_override=True) if undefined else table), []


def _geopackage_names(file: InputFile) -> list[str]:
    require_inert_geopackage(file)
    return [name for name, geometry_type in pyogrio.list_layers(_as_geopackage(file)) if geometry_type]


def _as_geopackage(file: InputFile) -> str:
    """Name the driver, so that neither the file's suffix nor a "!" in its path means anything."""
    return 'GPKG:"{}"'.format(file.path.as_posix().replace("\\", "\\\\").replace('"', '\\"'))


def _geojson(file: InputFile, keys: Keys) -> Reading:
    collections, notices = read_collections(file, keys.encoding)
    if keys.layer and collections.get(""):
        notices = [*notices, warn("unused_input.format", keys="layer")]
    document = collections.get("") or collections[choose_layer(file, list(collections), keys.layer)]
    return _with_gdal(file, io.BytesIO(plain_collection(document, file))), notices


def _shapefile(file: InputFile, keys: Keys) -> Reading:
    with shapefiles.loose_parts(file) as parts:
        return shapefiles.read_shapefile(file, parts, keys)


def _mapinfo(file: InputFile, keys: Keys) -> Reading:
    read, suffixes = _IN_PARTS[main := f".{detect_format(file)}"]
    with loose_copies(file, main, suffixes) as copies:
        return read(file, copies, keys)


def _zipped(file: InputFile) -> dict[str, PurePosixPath]:
    if not (layers := zipped_layers(file, ZIPPED_VECTOR_SUFFIXES)):
        raise refuse("zip_without_shapefile", "path", path=file.name)
    return layers


def _zip(file: InputFile, keys: Keys) -> Reading:
    layers = _zipped(file)
    main = layers[choose_layer(file, list(layers), keys.layer)]
    read, suffixes = _IN_PARTS[main.suffix.lower()]
    with zipped_copies(file, main, suffixes) as copies:
        return read(file, copies, keys)


def _dxf(file: InputFile, keys: Keys) -> Reading:
    # ezdxf is slow to load, and only DXF files need it.
    from hazmap.layers.vector.dxf import read_dxf

    return read_dxf(file, keys)


def _postgis(file: InputFile, keys: Keys) -> Reading:
    # psycopg is an optional extra, and this module imports it.
    from hazmap.layers.vector.postgis import read_table

    return read_table(cast(PostgisInput, file), keys), []


def _table(file: InputFile, spec: LayerKeys) -> Reading:
    """A table gets the whole spec, to check the columns of people that it names."""
    return read_table_layer(file, spec)


_READERS: dict[str, Callable[[InputFile, Keys], Reading]] = {
    "geoparquet": _geoparquet,
    "geopackage": _geopackage,
    "geojson": _geojson,
    "shapefile": _shapefile,
    "zip": _zip,
    "tab": _mapinfo,
    "mif": _mapinfo,
    "kml": read_kml,
    "kmz": read_kml,
    "dxf": _dxf,
    "osm": read_osm,
    "postgis": _postgis,
}
