"""Which files of a folder are layers, told from their first bytes."""

import os
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Literal

from hazmap.inputs.decoding import decode_head
from hazmap.inputs.errors import InputError
from hazmap.inputs.files import Folder, InputFile
from hazmap.inputs.tables.workbooks import WORKBOOK_MARK
from hazmap.layers.formats import WORLD_FILE_SUFFIXES, ZIPPED_VECTOR_SUFFIXES, Format, detect_format
from hazmap.layers.weather.isd import is_isd
from hazmap.layers.weather.sheets import sheet_of_text
from hazmap.layers.weather.unpacking import first_bytes

Kind = Literal["vector", "raster", "tiles", "weather", "picture"]

WEATHER_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".gz")
_SUFFIXES = (
    *(".tif", ".tiff", ".asc", ".mbtiles", ".png", ".jpg", ".jpeg", ".pdf", ".zip", ""),
    *(".gpkg", ".geojson", ".json", ".shp", ".parquet", ".geoparquet"),
    *(".tab", ".mif", ".kml", ".kmz", ".dxf", ".osm", ".pbf"),
)
SIDECAR_SUFFIXES = (
    *(".shx", ".dbf", ".prj", ".cpg", ".map", ".id", ".mid", ".xml", ".ovr", ".msk", ".aux"),
    *WORLD_FILE_SUFFIXES,
)
_KINDS: dict[Format, Kind] = {
    "geotiff": "raster",
    "mbtiles": "tiles",
    "png": "picture",
    "jpeg": "picture",
    "pdf": "picture",
}
_MOST_ENTRIES, _MOST_FILES = 20_000, 1000
_HEAD_BYTES = 65_536
_GEOJSON_WORDS = re.compile(r'"type"\s*:\s*"Feature(Collection)?"')


def kind_of(format: Format) -> Kind:
    return _KINDS.get(format, "vector")


def find_layers(folder: Folder, checked: Path) -> Iterator[tuple[InputFile, Kind]]:
    """Yield the layers, nearest the top first. Under `checked` a file counts whatever its suffix."""
    wanted = (
        path
        for path in islice(_walk(folder, checked), _MOST_ENTRIES)
        if path.suffix.lower() in (*_SUFFIXES, *WEATHER_SUFFIXES)
        or (path.is_relative_to(checked) and path.suffix.lower() not in SIDECAR_SUFFIXES)
    )
    for path in islice(filter(os.path.isfile, wanted), _MOST_FILES):
        try:
            name = path.relative_to(folder.base).as_posix()
            name.encode()
            file = folder.open(name)
            if kind := _kind(file, is_checked=path.is_relative_to(checked)):
                yield file, kind
        except (InputError, OSError, UnicodeError, EOFError, zlib.error, zipfile.BadZipFile, NotImplementedError):
            continue


def _walk(folder: Folder, first: Path) -> Iterator[Path]:
    waiting, seen = deque([first, folder.base]), {folder.private}
    while waiting:
        current = waiting.popleft()
        # Skip links and junctions. They lead either outside the folder or to files that are listed anyway.
        if current in seen or Path(os.path.realpath(current)) != current:
            continue
        seen.add(current)
        try:
            with os.scandir(current) as entries:
                visible = [entry for entry in islice(entries, _MOST_ENTRIES) if not entry.name.startswith(".")]
            inner = sorted(Path(entry) for entry in visible if entry.is_dir(follow_symlinks=False))
        except OSError:
            continue
        if current == first:
            waiting.extendleft(inner)
        else:
            waiting.extend(inner)
        yield from sorted(map(Path, visible))


def _kind(file: InputFile, is_checked: bool) -> Kind | None:
    try:
        format = detect_format(file)
    except InputError:
        return "weather" if starts_like_weather(file) else None
    if format == "table" and not is_checked and file.path.suffix.lower() not in WEATHER_SUFFIXES:
        return None
    # A TAB with no shapes of its own places a picture, or joins other tables.
    if format == "tab" and not any(part.suffix.lower() == ".map" for part in file.with_companions()):
        return None
    if format == "zip":
        with zipfile.ZipFile(file.path) as archive:
            has_layer = any(name.lower().endswith(ZIPPED_VECTOR_SUFFIXES) for name in archive.namelist())
        return "vector" if has_layer else None
    if format == "geojson" and not is_checked and file.path.suffix.lower() != ".geojson":
        return "vector" if _GEOJSON_WORDS.search(decode_head(first_bytes(file, _HEAD_BYTES))) else None
    return kind_of(format)


def starts_like_weather(file: InputFile) -> bool:
    try:
        head = first_bytes(file, _HEAD_BYTES)
        return head.startswith(WORKBOOK_MARK) or is_isd(text := decode_head(head)) or bool(sheet_of_text(text).header)
    except (InputError, OSError, EOFError, zlib.error):
        return False
