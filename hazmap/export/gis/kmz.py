"""A KMZ with a folder for each layer and scenario."""

import html
import io
import zipfile
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely

from hazmap.export.gis.layers import TEXT_FIELDS, Findings, Item, Layer, Style, Written
from hazmap.export.plain_text import xml_safe
from hazmap.geo.polygons import single_parts
from hazmap.text.phrases import Phrases


def write_kmz(findings: Findings) -> Written:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _add(document, name=findings.name)
    styles = dict.fromkeys(item.style for layer in findings.layers for item in layer.items)
    ids = {style: f"style{number}" for number, style in enumerate(styles)}
    for style, id_ in ids.items():
        _style(SubElement(document, "Style", id=id_), style)
    for layer in findings.layers:
        schema = SubElement(document, "Schema", name=layer.name, id=layer.name)
        for name in layer.fields:
            SubElement(schema, "SimpleField", name=name, type="string" if name in TEXT_FIELDS else "double")
    for layer in findings.layers:
        top = _folder(document, findings.say(f"export.layer.{layer.name}"))
        folders = {None: top} | {
            id_: _folder(top, str(id_)) for id_ in dict.fromkeys(layer.columns().get("scenario", []))
        }
        for item in layer.items:
            _placemark(folders[item.values.get("scenario")], layer, item, ids[item.style], findings.say)
    text = '<?xml version="1.0" encoding="UTF-8"?>\n' + xml_safe(tostring(root, encoding="unicode"))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", text)
    return Written({"hazmap.kmz": packed.getvalue()})


def _add(parent: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        SubElement(parent, tag).text = text
    return parent


def _folder(parent: Element, name: str) -> Element:
    return _add(SubElement(parent, "Folder"), name=name)


def _style(element: Element, style: Style) -> None:
    _add(SubElement(element, "IconStyle"), color=_abgr(style.fill, 1))
    _add(SubElement(element, "LineStyle"), color=_abgr(style.line, 1), width="2")
    _add(SubElement(element, "PolyStyle"), color=_abgr(style.fill, style.opacity), fill=str(int(style.opacity > 0)))
    # The default balloon would show the name as HTML.
    _add(SubElement(element, "BalloonStyle"), text="$[description]")


def _abgr(colour: str, opacity: float) -> str:
    """KML orders a colour's bytes backwards.

    >>> _abgr("#112233", 1)
    'ff332211'
    """
    return bytes([round(255 * opacity), *reversed(bytes.fromhex(colour[1:]))]).hex()


def _placemark(folder: Element, layer: Layer, item: Item, style: str, say: Phrases) -> None:
    mark = SubElement(folder, "Placemark")
    _add(mark, name=item.label, description=_description(layer, item, say), styleUrl=f"#{style}")
    data = SubElement(SubElement(mark, "ExtendedData"), "SchemaData", schemaUrl=f"#{layer.name}")
    for name in layer.fields:
        if item.values[name] is not None:
            SubElement(data, "SimpleData", name=name).text = str(item.values[name])
    parts = single_parts(shapely.orient_polygons(item.shape))[0]
    holder = mark if len(parts) == 1 else SubElement(mark, "MultiGeometry")
    for part in parts:
        element = SubElement(holder, part.geom_type)
        if part.geom_type != "Point":
            _add(element, tessellate="1")
        if part.geom_type != "Polygon":
            _add(element, coordinates=_coordinates(part))
        for number, ring in enumerate(shapely.get_rings(part)):
            side = SubElement(element, "innerBoundaryIs" if number else "outerBoundaryIs")
            _add(SubElement(side, "LinearRing"), coordinates=_coordinates(ring))


def _description(layer: Layer, item: Item, say: Phrases) -> str:
    rows = []
    for name in layer.fields:
        value = item.values[name]
        if value is not None or name not in TEXT_FIELDS:
            text = value if isinstance(value, str) else (say.people if name.startswith("people") else say.number)(value)
            rows.append(f"<tr><td>{say(f'export.field.{name}')}</td><td>{html.escape(text)}</td></tr>")
    return f"<table>{''.join(rows)}</table>"


def _coordinates(shape: shapely.Geometry) -> str:
    return " ".join(f"{lon:.9f},{lat:.9f}" for lon, lat in shapely.get_coordinates(shape).tolist())
