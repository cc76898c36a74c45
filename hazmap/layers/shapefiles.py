"""Shapefiles, loose or zipped."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import geopandas as gpd

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.formats import SHAPEFILE_MARK
from hazmap.layers.keys import LayerKeys
from hazmap.layers.limits import require_within
from hazmap.layers.parts import Parts, loose_copies, prj_bytes
from hazmap.layers.texts import settle_encoding
from hazmap.text.notices import Notice

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_DBF_SAMPLE_BYTES = 4_000_000
_DBF_RUSSIAN_CODE_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251"}


@contextmanager
def loose_parts(file: InputFile) -> Iterator[Parts]:
    from pyogrio.util import vsi_path

    parts = {path.suffix.lower(): path for path in file.with_companions() if path.suffix.lower() in PARTS}
    _require_whole(file, parts)
    # pyogrio takes a path with a "!" or a ";" for the address of another file.
    if vsi_path(str(file.path)) == str(file.path) and (".prj" not in parts or prj_bytes(parts).isascii()):
        yield parts
    else:
        with loose_copies(file, ".shp", PARTS) as copies:
            yield copies


def read_shapefile(file: InputFile, parts: Parts, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    import pyogrio

    _require_whole(file, parts)
    with parts[".shp"].open("rb") as stream:
        if stream.read(len(SHAPEFILE_MARK)) != SHAPEFILE_MARK:
            raise refuse("zip_without_shapefile", "path", path=file.name)
    encoding, notices = (keys.encoding, []) if keys.encoding else _dbf_encoding(parts)
    require_within("features", pyogrio.read_info(parts[".shp"], encoding=encoding)["features"], file.name)
    return pyogrio.read_dataframe(parts[".shp"], on_invalid="fix", encoding=encoding), notices


def _dbf_encoding(parts: Parts) -> tuple[str | None, list[Notice]]:
    """Name the table's encoding, or None where a `.cpg` names one that is neither Russian nor Western."""
    with parts[".dbf"].open("rb") as stream:
        dbf = stream.read(_DBF_SAMPLE_BYTES)
    declared = _DBF_RUSSIAN_CODE_PAGES.get(dbf[29])
    if ".cpg" in parts:
        with parts[".cpg"].open("rb") as stream:
            label = stream.read(100).replace(b"\0", b"").lower()
        # People write "ANSI 1251" and "OEM 866" too, which GDAL does not know.
        if russian := re.search(rb"1251|866", label):
            declared = f"cp{russian[0].decode()}"
        elif re.search(rb"utf-?8|65001", label):
            declared = "utf-8"
        elif western := re.search(rb"(1252)|8859[-_]?1\b", label):
            declared = "cp1252" if western[1] else "iso8859-1"
        elif re.search(rb"\d", label):
            return None, []
    header = int.from_bytes(dbf[8:10], "little")
    names = [dbf[start : start + 11] for start in range(32, header - 32, 32)]
    # The sample may end in mid-letter, so its last word is left out.
    sample = b" ".join([*names, dbf[header:].rpartition(b" ")[0]]).replace(b"\0", b" ")
    return (declared, []) if declared and sample.isascii() else settle_encoding(sample, None, declared)


def _require_whole(file: InputFile, parts: Parts) -> None:
    if missing := sorted({".shp", ".shx", ".dbf"} - set(parts)):
        raise refuse("shapefile_incomplete", "path", path=file.name, missing=missing)
