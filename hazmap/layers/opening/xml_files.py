"""XML read element by element. External entities and entity expansion are refused."""

import codecs
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, XMLPullParser

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.limits import require_within
from hazmap.layers.opening.texts import decoded
from hazmap.text.notices import Notice

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
_STEP = 65_536


def xml_text(file: InputFile, raw: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    """Decode a document, refusing a DOCTYPE."""
    declared = codecs.lookup(found[1].decode()).name if (found := _DECLARED.match(raw[:300])) else None
    text, notices = decoded(file, raw, encoding, declared)
    if "<!ENTITY" in text or "<!DOCTYPE" in re.split(r"<[A-Za-z]", _without_comments(text), maxsplit=1)[0]:
        raise refuse("xml_entities", "path", path=file.name)
    return text.lstrip(), notices


def closed_elements(file: InputFile, text: str) -> Iterator[tuple[Element, list[Element]]]:
    """Yield each element as it ends, with those that hold it. Tags lose their namespaces."""
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    holders: list[Element] = []
    for start in range(0, len(text), _STEP):
        parser.feed(text[start : start + _STEP])
        for event in parser.read_events():
            if event[0] == "start" and isinstance(element := event[-1], Element):
                element.tag = element.tag.rpartition("}")[2]
                holders.append(element)
                require_within("nesting", len(holders), file.name)
            else:
                yield holders.pop(), holders
    parser.close()


def _without_comments(text: str) -> str:
    return re.sub(r"<!--.*?(-->|\Z)", "", text[:_STEP], flags=re.DOTALL)
