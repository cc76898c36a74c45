"""The styles that QGIS loads with a town's layers."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd
import pyogrio

# Each layer's colour, and for a line its width in millimetres. An area that is not filled has a width too.
_FILLS = {"buildings": "#c9bfb4", "water": "#aad3df", "land_use": "#ecebe4"}
_OUTLINES = {"coverage": "#888888", "districts": "#8d5bb0", "settlements": "#b0745b", "municipalities": "#5b5bb0"}
_LINES = {
    "roads": ("#e0a458", 0.6),
    "paths": ("#b5b5b5", 0.2),
    "railways": ("#444444", 0.5),
    "rivers": ("#6fb3cf", 0.5),
}


def write_styles(path: Path) -> None:
    symbols = {
        **{name: ("fill", {"color": colour, "outline_style": "no"}) for name, colour in _FILLS.items()},
        **{name: ("fill", {"style": "no", "outline_color": colour}) for name, colour in _OUTLINES.items()},
        **{name: ("line", {"line_color": colour, "line_width": str(mm)}) for name, (colour, mm) in _LINES.items()},
    }
    blank = dict.fromkeys(("f_table_catalog", "f_table_schema", "styleSLD", "description", "owner", "ui"), "")
    rows = [
        {"f_table_name": name, "f_geometry_column": "geom", "styleName": name, "styleQML": _qml(*symbol)}
        | {"useAsDefault": True, "update_time": pd.Timestamp(0), **blank}
        for name, symbol in symbols.items()
    ]
    pyogrio.write_dataframe(pd.DataFrame(rows), path, layer="layer_styles", driver="GPKG")


def _qml(kind: str, settings: dict[str, str]) -> str:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    symbols = SubElement(SubElement(root, "renderer-v2", type="singleSymbol"), "symbols")
    symbol = SubElement(symbols, "symbol", name="0", type=kind, alpha="1")
    options = SubElement(SubElement(symbol, "layer", {"class": f"Simple{kind.title()}"}), "Option", type="Map")
    for key, value in settings.items():
        spelled = ",".join(map(str, [*bytes.fromhex(value[1:]), 255])) if value.startswith("#") else value
        SubElement(options, "Option", name=key, value=spelled, type="QString")
    return tostring(root, encoding="unicode")
