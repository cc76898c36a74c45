"""Shapefiles, loose or zipped."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import geopandas as gpd
import pyogrio
from pyogrio.util import vsi_path

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import SHAPEFILE_MARK
from hazmap.layers.keys import LayerKeys
from hazmap.layers.limits import require_within
from hazmap.layers.opening.parts import Parts, loose_copies, prj_bytes
from hazmap.layers.opening.texts import recode, settle_encoding
from hazmap.layers.vector.dbase import require_in_step, russian_numbers
from hazmap.text.notices import Notice

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_DBF_SAMPLE_BYTES = 4_000_000
_DBF_RUSSIAN_CODE_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251"}
# People write "ANSI 1251" and "OEM 866" too, which GDAL does not know.
_CPG_LABELS = {
    b"1251": "cp1251",
    b"866": "cp866",
    b"utf-?8|65001": "utf-8",
    b"1252": "cp1252",
    rb"8859.?1\b": "iso8859-1",
}
_LEFT_TO_GDAL = "another"
_INDEX_HEADER_BYTES, _INDEX_ENTRY_BYTES = 100, 8


@contextmanager
def loose_parts(file: InputFile) -> Iterator[Parts]:
    parts = {path.suffix.lower(): path for path in file.with_companions() if path.suffix.lower() in PARTS}
    _require_whole(file, parts)
    # pyogrio takes a path with a "!" or a ";" for the address of another file.
    if vsi_path(str(file.path)) == str(file.path) and (".prj" not in parts or prj_bytes(parts).isascii()):
        yield parts
    else:
        with loose_copies(file, ".shp", PARTS) as copies:
            yield copies


def read_shapefile(file: InputFile, parts: Parts, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    _require_whole(file, parts)
    with parts[".shp"].open("rb") as stream:
        if stream.read(len(SHAPEFILE_MARK)) != SHAPEFILE_MARK:
            raise refuse("zip_without_shapefile", "path", path=file.name)
    declared = keys.encoding or _declared_encoding(parts)
    with parts[".shx"].open("rb") as stream:
        shapes = (int.from_bytes(stream.read(28)[24:]) * 2 - _INDEX_HEADER_BYTES) // _INDEX_ENTRY_BYTES
    require_within("features", shapes, file.name)
    require_in_step(file, parts[".dbf"], shapes)
    read = partial(pyogrio.read_dataframe, parts[".shp"], on_invalid="fix", fid_as_index=True)
    encoding, notices = (declared, []) if keys.encoding else _dbf_encoding(parts, declared)
    try:
        table = read(encoding=encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise
        # A field's width cuts UTF-8 in mid-letter, or the first Russian word lies beyond the sample.
        table = read(encoding="ISO-8859-1")
        notices = recode(table, keys.encoding, declared)
    for place, numbers in russian_numbers(parts[".dbf"]).items():
        table[table.columns[place]] = numbers[table.index]
    return table, notices


def _declared_encoding(parts: Parts) -> str | None:
    if ".cpg" in parts:
        with parts[".cpg"].open("rb") as stream:
            label = stream.read(100).replace(b"\0", b"").lower()
        if known := [encoding for pattern, encoding in _CPG_LABELS.items() if re.search(pattern, label)]:
            return known[0]
        if re.search(rb"\d", label):
            return _LEFT_TO_GDAL
    with parts[".dbf"].open("rb") as stream:
        return _DBF_RUSSIAN_CODE_PAGES.get(stream.read(30)[29])


def _dbf_encoding(parts: Parts, declared: str | None) -> tuple[str | None, list[Notice]]:
    if declared == _LEFT_TO_GDAL:
        return None, []
    with parts[".dbf"].open("rb") as stream:
        dbf = stream.read(_DBF_SAMPLE_BYTES)
    header = int.from_bytes(dbf[8:10], "little")
    names = [dbf[start : start + 11] for start in range(32, header - 32, 32)]
    # The sample may end in mid-letter, so its last word is left out.
    sample = b" ".join([*names, dbf[header:].rpartition(b" ")[0]]).replace(b"\0", b" ")
    return (declared, []) if declared and sample.isascii() else settle_encoding(sample, None, declared)


def _require_whole(file: InputFile, parts: Parts) -> None:
    if missing := sorted({".shp", ".shx", ".dbf"} - set(parts)):
        raise refuse("shapefile_incomplete", "path", path=file.name, missing=missing)
