"""KML and KMZ. Parsed here, since GDAL's driver follows links and drops the data that has no schema."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

import geopandas as gpd
import numpy as np
import shapely

from hazmap.arrays import FloatArray
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import LayerKeys, choose_layer
from hazmap.layers.limits import require_within
from hazmap.layers.opening.archives import opened_zip
from hazmap.layers.opening.texts import whole_bytes
from hazmap.layers.opening.xml_files import closed_elements, xml_text
from hazmap.text.catalogue import first_few
from hazmap.text.notices import Notice, warn

_COLLECTIONS = {"Point": shapely.MultiPoint, "LineString": shapely.MultiLineString, "Polygon": shapely.MultiPolygon}


class _Placemark(NamedTuple):
    holders: list[Element]
    fields: dict[str, str | None]
    shape: shapely.Geometry | None

    @property
    def folders(self) -> list[str]:
        """The names of the folders that hold it, outermost first."""
        return [name for holder in self.holders if (name := holder.get("title"))]


def folder_names(file: InputFile, keys: LayerKeys) -> list[str]:
    return _folders(_placemarks(file, keys.encoding)[0])


def read_kml(file: InputFile, keys: LayerKeys) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    """Read every placemark, or those in the folder that `layer` names and in its subfolders."""
    marks, notices = _placemarks(file, keys.encoding)
    if keys.layer:
        chosen = choose_layer(file, _folders(marks), keys.layer)
        marks = [mark for mark in marks if chosen in mark.folders]
    elif len({tuple(mark.folders) for mark in marks}) > 1:
        notices.append(warn("joined_folders", folders=first_few(_folders(marks))))
    require_within("fields", len({name for mark in marks for name in mark.fields}), file.name)
    rows = [{"folder": "/".join(mark.folders) or None} | mark.fields for mark in marks]
    return gpd.GeoDataFrame(rows, geometry=[mark.shape for mark in marks], crs=4326), notices


def _folders(marks: list[_Placemark]) -> list[str]:
    return list(dict.fromkeys(name for mark in marks for name in mark.folders))


def _documents(file: InputFile) -> list[bytes]:
    with file.path.open("rb") as stream:
        if stream.read(2) != b"PK":
            return [whole_bytes(file)]
    with opened_zip(file.path, file.name) as (archive, members):
        entries = [entry for member, entry in members.items() if member.suffix.lower() == ".kml"]
        require_within("text_mb", sum(entry.file_size for entry in entries) / 1e6, file.name)
        return [archive.read(entry) for entry in entries]


def _placemarks(file: InputFile, encoding: str | None) -> tuple[list[_Placemark], list[Notice]]:
    marks: list[_Placemark] = []
    notices: list[Notice] = []
    links = 0
    documents = _documents(file)
    for raw in documents:
        text, guessed = xml_text(file, raw, encoding)
        notices += guessed
        for element, holders in closed_elements(file, text):
            if element.tag == "Placemark":
                marks.append(_Placemark(holders.copy(), _fields(element), _shape(element)))
                require_within("features", len(marks), file.name)
                element.clear()
            elif element.tag == "name" and _is_folder(holders, is_one_of_several=len(documents) > 1):
                holders[-1].set("title", (element.text or "").strip())
            elif element.tag == "NetworkLink":
                links += 1
    # A KMZ of several documents ties them together by links, and all of them have been read.
    if (unread := links - len(documents) + 1) > 0:
        if not marks:
            raise refuse("layer_names_file", "path", path=file.name)
        notices.append(warn("links_not_followed", count=unread))
    return marks, notices


def _is_folder(holders: list[Element], is_one_of_several: bool) -> bool:
    tag = holders[-1].tag if holders else ""
    return tag == "Folder" or (tag == "Document" and (is_one_of_several or len(holders) > 2))


def _fields(mark: Element) -> dict[str, str | None]:
    pairs = [(tag, mark.findtext(tag)) for tag in ("name", "description")]
    pairs += [(data.get("name", ""), data.findtext("value")) for data in mark.iter("Data")]
    pairs += [(data.get("name", ""), data.text) for data in mark.iter("SimpleData")]
    fields: dict[str, str | None] = {"name": None}
    fields |= {name: text.strip() for name, text in pairs if name and text and text.strip()}
    return fields


def _shape(element: Element) -> shapely.Geometry | None:
    if element.tag == "Polygon":
        shells = [ring for part in element.iterfind("outerBoundaryIs/LinearRing") if len(ring := _ring(part))]
        holes = [ring for part in element.iterfind("innerBoundaryIs/LinearRing") if len(ring := _ring(part))]
        return shapely.Polygon(shells[0], holes) if shells else None
    if element.tag in ("Point", "LineString", "LinearRing"):
        if len(points := _points(element)) < 2:
            return shapely.Point(points[0]) if len(points) else None
        return shapely.Polygon(_ring(element)) if element.tag == "LinearRing" else shapely.LineString(points)
    if element.tag not in ("Placemark", "MultiGeometry"):
        return None
    if len(parts := [part for part in map(_shape, element) if part is not None]) < 2:
        return parts[0] if parts else None
    kinds = {part.geom_type for part in parts}
    return _COLLECTIONS.get(kinds.pop() if len(kinds) == 1 else "", shapely.GeometryCollection)(parts)


def _ring(element: Element) -> FloatArray:
    """A ring with too few corners is filled out, and left to the repair."""
    points = _points(element)
    return np.vstack([points, *[points[:1]] * max(4 - len(points), 0)])


def _points(element: Element) -> FloatArray:
    text = " ".join((element.findtext("coordinates") or "").split())
    tuples = [word.rstrip(",").split(",") for word in re.sub(" ?, ?", ",", text).split()]
    if wrong := [numbers for numbers in tuples if len(numbers) not in (2, 3)]:
        raise ValueError(f"coordinates {','.join(wrong[0][:6])}")
    return np.array([numbers[:2] for numbers in tuples], dtype=np.float64).reshape(-1, 2)
