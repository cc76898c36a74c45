"""MapInfo TAB and MIF. GDAL gets copies under headers written here, since the user's own can name other files."""

import csv
import io
import re

import geopandas as gpd
import pandas as pd
import pyogrio

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import LayerKeys
from hazmap.layers.limits import require_within
from hazmap.layers.opening.parts import Parts
from hazmap.layers.opening.texts import decoded, recode, whole_bytes
from hazmap.layers.vector.dbase import count_rows, require_in_step
from hazmap.text.notices import Notice

_CHARSETS = {"windowscyrillic": "cp1251", "codepage866": "cp866", "iso8859_5": "iso8859-5", "utf-8": "utf-8"}
_FLAGS = re.IGNORECASE | re.MULTILINE
_TYPE = r"(?:char|decimal) *\([\d, ]+\)|integer|smallint|largeint|float|datetime|date|time|logical"
_FIELD = re.compile(rf'[ \t]*(?:"([^"]+)"|(\S+))[ \t]+({_TYPE})', re.IGNORECASE)
_PLACING = re.compile(r'^[ \t]*(?:coordsys|transform)\b[\w \t,."()+-]*', _FLAGS)
# GDAL picks a driver by words in the first few thousand bytes, so the user's text is kept out of them.
_BLANK_LINES = "\n" * 8192


def read_tab(file: InputFile, copies: Parts, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    raw = whole_bytes(file, copies[".tab"])
    header = raw.decode("latin-1")
    storage = re.search(r'^[ \t]*type[ \t]+"?(native|linked|dbf)', header, _FLAGS)
    if not storage or re.search(r'^[ \t]*(create view|open table)|isseamless" *= *"true', header, _FLAGS):
        raise refuse("layer_names_file", "path", path=file.name)
    kind, data = ("DBF", ".dbf") if storage[1].lower() == "dbf" else ("NATIVE", ".dat")
    _require_whole(file, copies, {data, ".map", ".id"})
    fields = _fields(header, "fields")
    listed = "".join(f"    f{index} {type} ;\n" for index, (_, type) in enumerate(fields))
    head = f'!table\n!version 900\n!charset Neutral\n\nDefinition Table\n  Type {kind} Charset "Neutral"\n'
    copies[".tab"].write_text(f"{head}  Fields {len(fields)}\n{listed}", "ascii")
    require_within("features", pyogrio.read_info(copies[".tab"])["features"], file.name)
    # The index holds four bytes for each row: where its shape lies, or zeros.
    if (shapes := -(-len(copies[".id"].read_bytes().rstrip(b"\0")) // 4)) > count_rows(copies[data]):
        require_in_step(file, copies[data], shapes)
    table = pyogrio.read_dataframe(copies[".tab"], encoding="ISO-8859-1", on_invalid="fix")
    table = table.rename(columns={f"f{index}": name for index, (name, _) in enumerate(fields)})
    notices = recode(table, keys.encoding, _charset(raw))
    return _on_earth(file, table, keys), notices


def read_mif(file: InputFile, copies: Parts, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    raw = whole_bytes(file, copies[".mif"])
    text, notices = decoded(file, raw, keys.encoding, _charset(raw))
    header, *body = re.split(r"^[ \t]*data[ \t]*$", re.sub("\r\n?", "\n", text), maxsplit=1, flags=_FLAGS)
    names = [name for name, _ in _fields(header, "columns")]
    placing = "\n".join(_PLACING.findall(header))
    shapes = copies[".mif"].with_name("shapes.mif")
    head = f'Version 300\nCharset "Neutral"{_BLANK_LINES}{placing}\nColumns 0\nData\n'
    shapes.write_text(head + "".join(body), "ascii", "replace")
    drawn = pyogrio.read_dataframe(shapes, on_invalid="fix")
    if not names:
        return _on_earth(file, drawn, keys), notices
    _require_whole(file, copies, {".mid"})
    # Read here, since GDAL takes a blank or a word in a column of numbers for 0.
    text, guessed = decoded(file, whole_bytes(file, copies[".mid"]), keys.encoding, _charset(raw))
    delimiter = found[1] if (found := re.search(r'^[ \t]*delimiter[ \t]+"(.)"', header, _FLAGS)) else "\t"
    rows = [row or [""] for row in csv.reader(io.StringIO(text, newline=None), delimiter=delimiter)]
    while len(rows) > len(drawn) and not "".join(rows[-1]).strip("\x1a "):
        rows.pop()
    if len(rows) != len(drawn):
        raise refuse("mid_out_of_step", "path", path=file.name, rows=len(rows), shapes=len(drawn))
    if wrong := [number for number, row in enumerate(rows, 1) if len(row) != len(names)]:
        raise refuse("mid_row", "path", path=file.name, row=wrong[0], count=len(names))
    table = gpd.GeoDataFrame(pd.DataFrame(rows, columns=names), geometry=drawn.geometry.values)
    return _on_earth(file, table, keys), guessed or notices


def _charset(header: bytes) -> str | None:
    named = re.findall(r'charset[ \t]+"?([\w-]+)', header[:2000].decode("latin-1").lower())
    # The last charset is the data's. WindowsLatin1 is ignored, since Western Windows declares it for Russian text too.
    return _CHARSETS.get(named[-1]) if named else None


def _fields(header: str, keyword: str) -> list[tuple[str, str]]:
    """Return each field's name and type."""
    if not (start := re.search(rf"^[ \t]*{keyword}[ \t]+(\d+)", header, _FLAGS)):
        raise ValueError(f"no {keyword.title()}")
    # Not split on Unicode's spaces and line ends, some of which are bytes of Russian letters.
    lines = [line for line in re.split("[\r\n]", header[start.end() :]) if line.strip(" \t")][: int(start[1])]
    matches = [re.match(_FIELD.pattern, line, re.IGNORECASE | re.ASCII) for line in lines]
    if len(fields := [(match[1] or match[2], match[3]) for match in matches if match]) < int(start[1]):
        raise ValueError(f"{keyword.title()} {start[1]}")
    return fields


def _require_whole(file: InputFile, copies: Parts, needed: set[str]) -> None:
    if missing := sorted(needed - set(copies)):
        raise refuse("mapinfo_incomplete", "path", path=file.name, missing=missing)


def _on_earth(file: InputFile, table: gpd.GeoDataFrame, keys: LayerKeys) -> gpd.GeoDataFrame:
    if not isinstance(table, gpd.GeoDataFrame) or table.crs is None or not table.crs.is_engineering:
        return table
    if not keys.crs:
        raise refuse("non_earth", path=file.name)
    return table.set_crs(None, allow_override=True)
