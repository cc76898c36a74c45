"""GeoJSON, parsed here first: GDAL would follow a linked CRS, or hand text that is not GeoJSON to another driver."""

import json
from typing import Any

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.crs import require_no_paths_in
from hazmap.layers.limits import require_within
from hazmap.layers.opening.texts import decoded
from hazmap.text.notices import Notice

Document = dict[str, Any]
# GDAL picks a driver by words in the first few thousand bytes, so the user's text is kept out of them.
_BLANK_HEAD = '{"type": "FeatureCollection", "features": [' + " " * 8192


def read_collections(file: InputFile, encoding: str | None) -> tuple[dict[str, Document], list[Notice]]:
    """Return the collections by name. A plain GeoJSON file has one, whose name is empty."""
    require_within("geojson_mb", file.path.stat().st_size / 1e6, file.name)
    text, notices = decoded(file, file.path.read_bytes(), encoding, None)
    document = json.loads(text, object_hook=_without_links)
    if _is_geojson(document):
        return {"": document}, notices
    # Some converters wrap each collection in its layer's name.
    if not (collections := {name: member for name, member in document.items() if _is_geojson(member)}):
        raise refuse("unknown_format", "path", path=file.name)
    return collections, notices


def plain_collection(document: Document, file: InputFile) -> bytes:
    """Write out the features and the CRS alone."""
    rows = [document] if document["type"] == "Feature" else document.get("features")
    if not isinstance(rows, list):
        raise refuse("no_shapes", "path", path=file.name)
    require_within("features", len(rows), file.name)
    # GDAL drops, without a word, a member whose type is missing or misspelt.
    features = json.dumps([(row if isinstance(row, dict) else {}) | {"type": "Feature"} for row in rows])
    crs = "".join(f', "crs": {json.dumps(value)}' for key, value in document.items() if key.lower() == "crs")
    return f"{_BLANK_HEAD}{features[1:]}{crs}}}".replace("<", "\\u003c").encode()


def _is_geojson(member: Any) -> bool:
    return isinstance(member, dict) and member.get("type") in ("FeatureCollection", "Feature")


def _without_links(member: Document) -> Document:
    for key, crs in member.items():
        if key.lower() == "crs" and isinstance(crs, dict):
            kinds = [str(value).lower() for name, value in crs.items() if name.lower() == "type"]
            if not kinds or set(kinds) - {"name", "epsg"}:
                raise refuse("crs_names_file")
            require_no_paths_in(crs)
    return member
