"""A drawing to lay over the site's plan. A DXF states no coordinate system, so a note on it names the one used."""

import io
import math
import re
from typing import Any

import numpy as np
import shapely
from ezdxf import colors, zoom
from ezdxf.filemanagement import new

from hazmap.export.gis.layers import Findings, Item, Layer, Written
from hazmap.export.gis.ogr import cut_text
from hazmap.export.gis.projecting import crs_title
from hazmap.geo.polygons import single_parts

_APP = "HAZMAP"
_METRES, _NO_UNITS = 6, 0
_LETTERS_ACROSS = 110
# These CAD layers start switched off, since they would cover the zones.
_TURNED_OFF = ("advice", "closures")
_INK = 7
"""The colour that is black on paper and white on a dark screen."""
# Isolines often run along zones, so their labels go to the other side.
_FIRST_LABEL_STEP = {"isolines": 10}
_NOT_IN_LAYER_NAME = re.compile(r"[^\w .+()-]")
_SUBLAYER_FIELDS = {"zones": ("scenario", "zone"), "advice": ("scenario", "action"), "isolines": ("level_per_year",)}


def write_dxf(findings: Findings) -> Written:
    in_metres = findings.crs.axis_info[0].unit_conversion_factor == 1
    # A later DXF is UTF-8, which QGIS and other users of GDAL misread. This one names its code page.
    drawing = new("R2004", units=_METRES if in_metres else _NO_UNITS)
    drawing.encoding = "cp1251"
    drawing.appids.add(_APP)
    drawing.styles.add(_APP, font="arial.ttf")
    space = drawing.modelspace()
    west, south, east, north = shapely.total_bounds([item.shape for layer in findings.layers for item in layer.items])
    height = max(east - west, north - south, 10.0) / _LETTERS_ACROSS
    names: dict[tuple[object, ...], str] = {}
    for layer in findings.layers:
        for number, item in enumerate(layer.items, _FIRST_LABEL_STEP.get(layer.name, 0)):
            key = (
                layer.name,
                *(
                    item.values[name]
                    for name in _SUBLAYER_FIELDS.get(layer.name, ("scenario",))
                    if name in layer.fields
                ),
            )
            if key not in names:
                name = _NOT_IN_LAYER_NAME.sub("_", "_".join(map(str, key)))[:200]
                names[key] = f"{name}${len(names)}" if name in drawing.layers else name
                colour = item.style.fill if layer.kind == "Point" else item.style.line
                added = drawing.layers.add(names[key], true_color=_true_colour(colour))
                if layer.name in _TURNED_OFF:
                    added.off()
            if not item.shape.is_empty:
                _draw(space, layer, item, names[key], height)
                _write(space, item.label, _label_place(item.shape, number) + height / 2, names[key], height)
    drawing.layers.add("notes")
    note = f"{findings.name}. {findings.say('export.crs', crs=crs_title(findings.crs))}"
    _write(space, note, np.array([west, south - 3 * height]), "notes", height)
    zoom.window(space, (west - 5 * height, south - 5 * height), (east + 5 * height, north + 5 * height))
    drawing.write(stream := io.StringIO())
    return Written({"hazmap.dxf": drawing.encode(stream.getvalue())})


def _draw(space: Any, layer: Layer, item: Item, on: str, height: float) -> None:
    known = [name for name in layer.fields if item.values[name] is not None]
    facts = [(1000, cut_text(_one_line(f"{name}={item.values[name]}"), "utf-8")) for name in known]
    for part in single_parts(item.shape)[0]:
        if layer.kind == "Point":
            space.add_circle((part.x, part.y), height / 3, {"layer": on})
            outlines = [space.add_point((part.x, part.y), {"layer": on})]
        elif layer.kind == "MultiLineString":
            outlines = [space.add_lwpolyline(part.coords, "xy", dxfattribs={"layer": on})]
        else:
            rings = [ring.coords[:-1] for ring in shapely.get_rings(part)]
            if item.style.opacity:
                hatch = space.add_hatch(dxfattribs={"layer": on, "true_color": _true_colour(item.style.fill)})
                hatch.transparency = 1 - item.style.opacity
                for number, ring in enumerate(rings):
                    hatch.paths.add_polyline_path(ring, flags=0 if number else 1)
            outlines = [space.add_lwpolyline(ring, "xy", close=True, dxfattribs={"layer": on}) for ring in rings]
        for outline in outlines:
            outline.set_xdata(_APP, facts)


def _label_place(shape: shapely.Geometry, number: int) -> Any:
    """Return a label's position.

    Each label is moved farther round its ring, so that labels of close rings do not overlap.
    """
    vertices, angle = shapely.get_coordinates(shape), math.radians(90 - 25 * number)
    return vertices[np.argmax(vertices @ [math.cos(angle), math.sin(angle)])]


def _write(space: Any, text: str, at: Any, on: str, height: float) -> None:
    # CAD takes %% and a backslash for the start of a code.
    plain = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), _one_line(text)[:250]).replace("\\", "\\U+005C")
    space.add_text(plain, height=height, dxfattribs={"layer": on, "style": _APP, "color": _INK, "insert": tuple(at)})


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _true_colour(colour: str) -> int:
    return colors.rgb2int(colors.RGB(*bytes.fromhex(colour[1:])))
