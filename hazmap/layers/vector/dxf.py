"""The entities of one CAD layer of a DXF drawing, as shapes."""

import io
import re
from collections import Counter
from functools import reduce
from itertools import islice, pairwise
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.filemanagement import read
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from hazmap.inputs.files import InputFile
from hazmap.layers.formats import BINARY_DXF_MARK
from hazmap.layers.keys import LayerKeys, choose_layer
from hazmap.layers.limits import require_within
from hazmap.layers.opening.texts import decoded, whole_bytes
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(1251|866)", re.IGNORECASE)
_LINE_END = re.compile("[\r\n]")
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "3DFACE")
_TEXTS, _FILLS = ("TEXT", "MTEXT"), ("HATCH", "MPOLYGON")
# As a share of a curve's size, since a drawing's unit may be anything from a millimetre to a degree.
_SAG = 1e-4

Row = dict[str, Any]


def cad_layer_names(file: InputFile, keys: LayerKeys) -> list[str]:
    return list(_by_layer(file, keys.encoding)[0])


def read_dxf(file: InputFile, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    layers, notices = _by_layer(file, keys.encoding)
    name = choose_layer(file, list(layers), keys.layer)
    rows = [{"layer": name} | _row(entity) for entity in layers[name]]
    if blocks := Counter(row["block"] for row in rows if "block" in row):
        notices.append(warn("blocks_as_points", count=blocks.total(), names=first_few(blocks)))
    require_within("fields", len({field for row in rows for field in row}), file.name)
    return gpd.GeoDataFrame(_without_decoration(rows), geometry="geometry"), notices


def _by_layer(file: InputFile, encoding: str | None) -> tuple[dict[str, list[Any]], list[Notice]]:
    raw = whole_bytes(file)
    if raw.startswith(BINARY_DXF_MARK):
        raw = _spelled_out(raw)
    declared = f"cp{found[1].decode()}" if (found := _CODE_PAGE.search(raw[:20_000])) else None
    text, notices = decoded(file, raw, encoding, declared)
    # ezdxf does not know a keyword that has spaces after it.
    drawing = read(io.StringIO("".join(f"{line.rstrip()}\n" for line in io.StringIO(text, newline=None))))
    layers: dict[str, list[Any]] = {}
    spellings: dict[str, str] = {}
    for entity in drawing.modelspace():
        name = decode_dxf_unicode(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
        layers.setdefault(spellings.setdefault(name.casefold(), name), []).append(entity)
    return layers, notices


def _spelled_out(binary: bytes) -> bytes:
    """Convert a binary DXF to text. ezdxf decodes by the header's code page, so encoding by it restores the bytes."""
    header = {name.value: tag.value for name, tag in pairwise(islice(binary_tags_loader(binary), 50)) if name.code == 9}
    believed = "utf-8" if header.get("$ACADVER", "") >= "AC1021" else toencoding(header.get("$DWGCODEPAGE", ""))
    lines = (tag.dxfstr().split("\n", 1) for tag in binary_tags_loader(binary))
    text = "".join(f"{code}\n{_LINE_END.sub(' ', value)}\n" for code, value in lines)
    return text.encode(believed, "surrogateescape")


def _row(entity: Any) -> Row:
    kind = entity.dxftype()
    row: Row = {"entity": kind, "text": None, "geometry": None}
    if kind == "POINT":
        row["geometry"] = shapely.Point(*entity.dxf.location.vec2)
    elif kind in (*_TEXTS, "INSERT"):
        place = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.dxf.insert)
        row["geometry"] = shapely.Point(place.x, place.y)
        if kind == "INSERT":
            attributes = {decode_dxf_unicode(item.dxf.tag): _text(item) for item in entity.attribs}
            return attributes | row | {"block": decode_dxf_unicode(entity.dxf.name)}
        row["text"] = _text(entity)
    elif kind in _FILLS:
        rings = [points for part in paths.from_hatch(entity) if len(points := _flattened(part)) > 3]
        areas = [shapely.make_valid(shapely.Polygon(ring), method="structure") for ring in rings]
        row["geometry"] = reduce(shapely.symmetric_difference, areas) if areas else None
    elif kind in _CURVES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
        curve = paths.make_path(entity)
        if len(points := _flattened(curve)) > 1:
            is_ring = len(points) > 3 and curve.start.isclose(curve.end, rel_tol=1e-13)
            row["geometry"] = shapely.Polygon(points[:-1]) if is_ring else shapely.LineString(points)
    return row


def _text(entity: Any) -> str:
    if entity.dxftype() == "MTEXT":
        # Before the formatting codes are stripped, which begin with a backslash too.
        entity.text = decode_dxf_unicode(entity.text)
    return " ".join(decode_dxf_unicode(entity.plain_text()).split())


def _flattened(curve: paths.Path) -> list[tuple[float, float]]:
    corners = np.array([vertex.xyz for vertex in curve.control_vertices()]).reshape(-1, 3)
    if not len(corners) or not 0 < (size := float(np.ptp(corners, axis=0).max())) < np.inf:
        return []
    return [(vertex.x, vertex.y) for vertex in curve.flattening(size * _SAG)]


def _without_decoration(rows: list[Row]) -> list[Row]:
    """A text inside an outline is its label, and a hatch over it is its fill: neither is a feature of its own."""
    for group in (_FILLS, _TEXTS):
        areas = [row for row in rows if row["entity"] not in group and shapely.get_dimensions(row["geometry"]) == 2]
        tree = shapely.STRtree([row["geometry"] for row in areas])
        kept: list[Row] = []
        for row in rows:
            inner = shapely.point_on_surface(row["geometry"]) if row["entity"] in group else None
            if inner is None or not len(holders := tree.query(inner, predicate="intersects")):
                kept.append(row)
            elif row["text"]:
                holder = min((areas[index] for index in holders), key=lambda area: area["geometry"].area)
                # Join with a semicolon, since a space would make two numbers read as one.
                holder["text"] = "; ".join(filter(None, [holder["text"], row["text"]]))
        rows = kept
    return rows
