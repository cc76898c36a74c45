"""MapInfo's TAB and MIF, in Windows-1251, which every Russian MapInfo reads."""

import unicodedata
from typing import Literal

import numpy as np
import shapely
from pyproj import CRS

from hazmap.export.gis.layers import TEXT_FIELDS, Findings, Layer, Style, Value, Written, file_name, no_files
from hazmap.export.gis.ogr import cut_text, files_in, scratch_folder, stated_crs, write_layer
from hazmap.export.gis.projecting import check_written_crs, is_wgs84
from hazmap.text.notices import Notice, warn

_SUFFIXES = {"tab": ("tab", "dat", "map", "id", "ind"), "mif": ("mif", "mid")}
_STAND_INS = {"≥": ">=", "≤": "<=", "−": "-", "×": "x", "\n": " ", "\r": " ", "\t": " "}
_MARGIN_M, _MARGIN_DEG = 100_000.0, 1.0


def write_mapinfo(findings: Findings, suffix: Literal["tab", "mif"]) -> Written:
    notices: list[Notice] = []
    options = {"ENCODING": "CP1251", "BOUNDS": _bounds(findings)}
    with scratch_folder() as folder:
        for layer in findings.layers:
            path = folder / file_name(layer.name, suffix)
            columns, texts = _columns(layer, path.name, notices)
            # pyogrio is told UTF-8 because the driver recodes by itself.
            write_layer(
                path,
                layer,
                columns,
                texts,
                findings.crs,
                driver="MapInfo File",
                encoding="UTF-8",
                layer_options=options,
            )
        notices += (notices_of_shift := check_written_crs(stated_crs(path), findings.crs, findings.centre, suffix))
        if not notices_of_shift and _has_named_datum(findings.crs):
            notices.append(warn("mapinfo_datum", crs=findings.crs.name))
        return Written(no_files(*_SUFFIXES[suffix]) | files_in(folder), notices)


def _has_named_datum(crs: CRS) -> bool:
    """Tell whether MapInfo writes the datum as a number. Each program then applies its own datum shift."""
    return not crs.is_bound and crs.geodetic_crs is not None and not is_wgs84(crs.geodetic_crs)


def _bounds(findings: Findings) -> str:
    """A table holds coordinates as 2e9 steps between its bounds. The default ones are coarse, and may clip."""
    box = shapely.total_bounds([item.shape for layer in findings.layers for item in layer.items])
    margin = _MARGIN_DEG if findings.crs.is_geographic else _MARGIN_M
    return ",".join(f"{edge:.0f}" for edge in (*np.floor(box[:2] - margin), *np.ceil(box[2:] + margin)))


def _columns(layer: Layer, file: str, notices: list[Notice]) -> tuple[dict[str, list[Value]], set[str]]:
    columns, texts = layer.columns(), {*TEXT_FIELDS, "OGR_STYLE"}
    for name, values in columns.items():
        if name in TEXT_FIELDS:
            given = [str(value or "") for value in values]
            spelled = ["".join(map(_in_code_page, text)) for text in given]
            columns[name] = [cut_text(text, "cp1251") for text in spelled]
            if any(new.count("?") > old.count("?") for old, new in zip(given, spelled, strict=True)):
                notices.append(warn("letters_lost").about(f"{file} ({name})"))
            if columns[name] != spelled:
                notices.append(warn("text_cut").about(f"{file} ({name})"))
        elif None in values:
            # MapInfo has no empty number, and would show 0.
            columns[name] = ["" if value is None else repr(value) for value in values]
            texts.add(name)
            notices.append(warn("unknown_as_text").about(f"{file} ({name})"))
    # GDAL takes each shape's look from the field of this name.
    columns["OGR_STYLE"] = [_style(layer, item.style) for item in layer.items]
    return columns, texts


def _in_code_page(letter: str) -> str:
    for spelling in (_STAND_INS.get(letter, letter), unicodedata.normalize("NFKC", letter)):
        if spelling.encode("cp1251", "ignore").decode("cp1251") == spelling:
            return spelling
    return "?"


def _style(layer: Layer, style: Style) -> str:
    if layer.kind == "Point":
        return f'SYMBOL(c:{style.fill},s:10pt,id:"mapinfo-sym-34,ogr-sym-3")'
    # A table keeps no opacity, so areas are hatched on a clear ground (pattern 5) or left empty (1).
    brush = f'BRUSH(fc:{style.fill},id:"mapinfo-brush-{5 if style.opacity else 1}");'
    pen = f'PEN(w:2px,c:{style.line},id:"mapinfo-pen-2")'
    return brush + pen if layer.kind == "MultiPolygon" else pen
