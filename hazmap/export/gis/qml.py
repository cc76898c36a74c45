"""A layer's style in QGIS's own XML."""

from xml.etree.ElementTree import Element, SubElement, tostring

from hazmap.export.gis.layers import Layer, Style
from hazmap.export.plain_text import xml_safe
from hazmap.text.phrases import Phrases

_LEGEND_FIELDS = {"zones": "title", "advice": "action", "isolines": "title"}
_LABEL_FIELDS = {"isolines": "title", "sources": "source", "routes": "source", "receptors": "receptor"}
# QGIS's numbers for placing a label round a point, along a line, and along an area's edge.
_PLACEMENTS = {"Point": "0", "MultiLineString": "2", "MultiPolygon": "7"}


def layer_qml(layer: Layer, say: Phrases) -> str:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology|Labeling|Fields")
    _renderer(root, layer)
    if layer.name == "flood_arrival":
        before, after = say("unit.minutes", value="|").split("|")
        _labels(root, layer, f"'{before}' || floor(\"arrival_h\" * 60) || '{after}'")
    elif layer.name in _LABEL_FIELDS:
        _labels(root, layer, f'"{_LABEL_FIELDS[layer.name]}"')
    aliases = SubElement(root, "aliases")
    for index, name in enumerate([*layer.fields, "colour"], 1):
        SubElement(aliases, "alias", field=name, index=str(index), name=say(f"export.field.{name}"))
    return xml_safe(tostring(root, encoding="unicode"))


def _renderer(root: Element, layer: Layer) -> None:
    renderer = SubElement(root, "renderer-v2", type="singleSymbol")
    styles = [item.style for item in layer.items[:1]] or [Style("#000000", "#000000", 0)]
    if layer.items and (field := _LEGEND_FIELDS.get(layer.name)):
        # A zone's colour follows its rank in its scenario, so one title may have several.
        kinds = {f"{item.values[field]} {item.style.fill}": item for item in reversed(layer.items)}
        renderer.attrib |= {"type": "categorizedSymbol", "attr": f'"{field}" || \' \' || "colour"'}
        categories = SubElement(renderer, "categories")
        for number, (value, item) in enumerate(kinds.items()):
            SubElement(categories, "category", value=value, label=item.label, symbol=str(number), render="true")
        styles = [item.style for item in kinds.values()]
    symbols = SubElement(renderer, "symbols")
    for number, style in enumerate(styles):
        _symbol(symbols, str(number), layer, style)
    if "area_m2" in layer.fields:
        renderer.set("enableorderby", "1")
        # The rows are written in the order of drawing, which a spatial index would not keep.
        SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1", nullsFirst="0").text = "$id"


def _symbol(symbols: Element, name: str, layer: Layer, style: Style) -> None:
    line, fill = _rgba(style.line), _rgba(style.fill, style.opacity)
    kind, settings = {
        "Point": ("marker", {"name": "circle", "color": fill, "outline_color": line, "size": "2.6"}),
        "MultiLineString": ("line", {"line_color": line, "line_width": "0.8"}),
        "MultiPolygon": (
            "fill",
            {"color": fill, "outline_color": line, "outline_width": "0.26" if style.opacity else "0.5"},
        ),
    }[layer.kind]
    symbol = SubElement(symbols, "symbol", name=name, type=kind, alpha="1")
    options = SubElement(SubElement(symbol, "layer", {"class": f"Simple{kind.title()}"}), "Option", type="Map")
    for key, value in settings.items():
        SubElement(options, "Option", name=key, value=value, type="QString")


def _labels(root: Element, layer: Layer, expression: str) -> None:
    root.set("labelsEnabled", "1")
    settings = SubElement(SubElement(root, "labeling", type="simple"), "settings")
    font = {"fontFamily": "Arial", "fontSize": "9", "textColor": "17,17,17,255", "textOpacity": "1"}
    text = SubElement(settings, "text-style", font, fieldName=expression, isExpression="1")
    SubElement(text, "text-buffer", bufferDraw="1", bufferSize="0.8", bufferColor="255,255,255,255", bufferOpacity="1")
    gap = "1.5" if layer.kind == "Point" else "0"
    SubElement(settings, "placement", placement=_PLACEMENTS[layer.kind], placementFlags="9", dist=gap, distUnits="MM")
    SubElement(settings, "rendering", drawLabels="1", obstacle="0")


def _rgba(colour: str, opacity: float = 1.0) -> str:
    return ",".join(map(str, [*bytes.fromhex(colour[1:]), round(255 * opacity)]))
