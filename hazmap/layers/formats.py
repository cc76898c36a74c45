"""The formats that are read, told by their first bytes, so that no other GDAL driver gets to open a file."""

import json
import re
import tempfile
import zipfile
from functools import lru_cache
from pathlib import Path
from typing import Literal

from hazmap.inputs.decoding import decode_head
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile, PostgisInput
from hazmap.layers.opening.databases import opened_database, table_names
from hazmap.layers.vector.tables import is_table

Format = Literal[
    "geotiff", "mbtiles", "png", "jpeg", "pdf",
    "geopackage", "shapefile", "zip", "geoparquet", "geojson", "tab", "mif", "kml", "kmz", "dxf", "osm", "table",
    "postgis",
]  # fmt: skip
"""`geotiff` is any raster that `opened_tiff` opens: a zipped one and an ESRI ASCII grid too."""

ZIPPED_VECTOR_SUFFIXES = (".shp", ".tab", ".mif")
RASTER_SUFFIXES = (".tif", ".tiff", ".asc")
WORLD_FILE_SUFFIXES = (".pgw", ".pngw", ".jgw", ".jpgw", ".jpegw", ".tfw", ".tifw", ".tiffw", ".wld")
TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
PNG_MARK, JPEG_MARK, PDF_MARK = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"%PDF-"
BINARY_DXF_MARK = b"AutoCAD Binary DXF"
SHAPEFILE_MARK = b"\0\0\x27\x0a"
_SIGNATURES: dict[bytes | tuple[bytes, ...], Format] = {
    TIFF_MARKS: "geotiff",
    b"SQLite format 3\0": "geopackage",
    SHAPEFILE_MARK: "shapefile",
    b"PK\3\4": "zip",
    b"PAR1": "geoparquet",
    PNG_MARK: "png",
    JPEG_MARK: "jpeg",
    PDF_MARK: "pdf",
    BINARY_DXF_MARK: "dxf",
}
_PROLOGUE = r"(?>\s*(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>))*+\s*"
_OPENINGS: dict[str, Format] = {
    r"\{": "geojson",
    r"!table\b": "tab",
    r"version\s+\d+\s+(charset|delimiter|unique|index|coordsys|columns)\b": "mif",
    r"(?>999 *\r?\n[^\n]*\n\s*)*+0\s+SECTION\s": "dxf",
    r"ncols\s+\d+\s+nrows\s": "geotiff",
    rf"{_PROLOGUE}<(\w+:)?(kml|Document|Folder)[\s>]": "kml",
    rf"{_PROLOGUE}<osm[\s>]": "osm",
}


def detect_format(file: InputFile) -> Format:
    if isinstance(file, PostgisInput):
        return "postgis"
    try:
        with file.path.open("rb") as stream:
            head = stream.read(4096)
    except OSError as error:
        raise refuse("unreadable_file", "path", path=file.name, reason=error.strerror) from None
    for signature, name in _SIGNATURES.items():
        if head.startswith(signature):
            if name == "zip":
                return _zipped_format(file)
            return "mbtiles" if name == "geopackage" and _holds_tiles(file) else name
    if head[4:15] == b"\n\tOSMHeader":
        return "osm"
    text = decode_head(head).lstrip()
    for opening, name in _OPENINGS.items():
        if re.match(opening, text, re.IGNORECASE | re.DOTALL):
            return name
    if _is_table(file):
        return "table"
    raise refuse("unknown_format", "path", path=file.name)


def _is_table(file: InputFile) -> bool:
    return _was_table(file, file.signature())


@lru_cache(maxsize=64)
def _was_table(file: InputFile, signature: object) -> bool:
    """Cache the answer, since finding it opens the workbook, and every tile request asks for it."""
    return is_table(file)


def _zipped_format(file: InputFile) -> Format:
    """Detect a ZIP's format, ignoring notes and workbooks beside the layer. Its reader reports any damage."""
    try:
        with zipfile.ZipFile(file.path) as archive:
            names = [name.lower() for name in archive.namelist()]
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return "zip"

    def holds(*suffixes: str) -> bool:
        return any(name.endswith(suffixes) for name in names)

    if "[content_types].xml" in names and _is_table(file):
        return "table"
    if holds(".shp", ".mif", ".map"):
        return "zip"
    return "kmz" if holds(".kml") else "geotiff" if holds(*RASTER_SUFFIXES) else "zip"


def damaged(file: InputFile, error: Exception) -> InputError:
    reason = error.msg if isinstance(error, json.JSONDecodeError) else str(error)
    # GDAL quotes the full path, which a server must not give away.
    for folder in (file.path.parent, Path(tempfile.gettempdir())):
        for spelling in (str(folder).replace("\\", "\\\\"), str(folder), folder.as_posix()):
            reason = reason.replace(spelling, "") if folder.name else reason
    return refuse("damaged_layer", "path", path=file.name, reason=reason[:200])


def _holds_tiles(file: InputFile) -> bool:
    with opened_database(file) as database:
        names = table_names(database)
    return "tiles" in names and "gpkg_contents" not in names
