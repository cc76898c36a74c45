"""XML and JSON extracts, as a stream of elements.

pyosmium's own XML reader would keep what JOSM has deleted, and knows neither Overpass's remarks nor its geometry.
"""

import io
import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, Any
from xml.parsers import expat

from hazmap.inputs.errors import refuse

Box = tuple[float, float, float, float]
Element = dict[str, Any]
"""A node, a way or a relation, laid out as in Overpass's JSON."""

_KINDS = ("node", "way", "relation")
_SIDES = ("minlon", "minlat", "maxlon", "maxlat")
_STEP = 1 << 20
_LONGEST_ELEMENT = 200 * _STEP
_ELEMENTS = re.compile(r'"elements"\s*:\s*\[')
_BETWEEN = re.compile(r"[\s,]*")


@dataclass
class Header:
    boxes: list[Box] = field(default_factory=list)
    """What was downloaded. JOSM lists each of its downloads."""
    date: str | None = None
    fills_boxes: bool = False
    """Whether the boxes are known to be filled to their corners, as Overpass's answer to a box is."""


def read_xml(name: str, stream: IO[bytes], encoding: str | None, take: Callable[[Element], None]) -> Header:
    reader = _XmlReader(name, take)
    parser = expat.ParserCreate(encoding)
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = reader.text, reader.doctype
    block = stream.read(_STEP).removeprefix(b"\xef\xbb\xbf").lstrip()
    while block:
        parser.Parse(block)
        block = stream.read(_STEP)
    if reader.depth:
        raise refuse("extract.cut_short", path=name)
    parser.Parse(b"", True)
    return reader.header


class _XmlReader:
    def __init__(self, name: str, take: Callable[[Element], None]) -> None:
        self.header, self.depth = Header(), 0
        self._name, self._take = name, take
        self._element: Element | None = None
        self._remark: list[str] | None = None

    def doctype(self, *declared: object) -> None:
        # An Overpass server that is busy answers with a web page. Entities are kept out by this too.
        raise refuse("extract.not_osm", path=self._name)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self._element is not None:
            _add_part(self._element, tag, attributes, self.depth)
        elif self.depth == 1 and tag != "osm":
            raise refuse("extract.not_osm", path=self._name)
        elif self.depth == 1:
            self.header.fills_boxes = attributes.get("generator", "").startswith("Overpass")
        elif self.depth == 2:
            self._begin(tag, attributes)

    def _begin(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _KINDS:
            if attributes.get("action") != "delete" and attributes.get("visible") != "false":
                self._element = {**attributes, "type": tag, "tags": {}, "nodes": [], "geometry": [], "members": []}
        elif tag == "bounds":
            self.header.boxes.append(_box(attributes))
        elif tag == "bound":
            south, west, north, east = map(float, attributes["box"].split(","))
            self.header.boxes.append((west, south, east, north))
        elif tag == "meta":
            self.header.date = attributes.get("osm_base")
        elif tag in ("remark", "error"):
            self._remark = []
        elif tag == "action":
            raise refuse("extract.history", path=self._name)

    def text(self, text: str) -> None:
        if self._remark is not None:
            self._remark.append(text)

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self._remark is not None:
            raise refuse("extract.remark", path=self._name, remark="".join(self._remark).strip()[:300])
        if self.depth == 1 and self._element is not None:
            self._take(self._element)
            self._element = None


def _add_part(element: Element, tag: str, attributes: dict[str, str], depth: int) -> None:
    if tag == "tag":
        element["tags"][attributes["k"]] = attributes.get("v", "")
    elif tag == "nd":
        line = element if depth == 3 else element["members"][-1]
        line["geometry"].append(attributes if "lat" in attributes else None)
        if depth == 3 and "ref" in attributes:
            line["nodes"].append(attributes["ref"])
    elif tag == "member":
        element["members"].append({**attributes, "geometry": []})
    elif tag == "center":
        element["center"] = attributes


def _box(sides: dict[str, Any]) -> Box:
    west, south, east, north = (float(sides[side]) for side in _SIDES)
    return west, south, east, north


def read_json(name: str, stream: IO[bytes], encoding: str, take: Callable[[Element], None]) -> Header:
    """Read one element at a time, since the whole document would take many times its size in memory."""
    texts, decoder = io.TextIOWrapper(stream, encoding), json.JSONDecoder()
    text = texts.read(_STEP)
    if not (opening := _ELEMENTS.search(text)):
        raise refuse("extract.not_osm", path=name)
    head, at = text[: opening.end()], opening.end()
    while True:
        at = gap.end() if (gap := _BETWEEN.match(text, at)) else at
        if text[at : at + 1] == "]":
            break
        try:
            element, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError:
            if len(text) - at > _LONGEST_ELEMENT or not (more := texts.read(max(_STEP, len(text) - at))):
                raise refuse("extract.cut_short", path=name) from None
            text, at = text[at:] + more, 0
            continue
        if element["type"] in _KINDS and element.get("visible") is not False:
            take(element)
    try:
        rest = json.loads(head + text[at:] + texts.read(_STEP))
    except json.JSONDecodeError:
        raise refuse("extract.cut_short", path=name) from None
    if remark := rest.get("remark"):
        raise refuse("extract.remark", path=name, remark=str(remark)[:300])
    return Header([_box(rest["bounds"])] if "bounds" in rest else [], rest.get("osm3s", {}).get("timestamp_osm_base"))
