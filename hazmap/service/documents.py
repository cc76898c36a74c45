"""Sites as the store keeps them: plain JSON, valid or not."""

import json
import math
from typing import Any

from hazmap.export.site_file import Document, named_input, named_paths
from hazmap.inputs.digests import digest
from hazmap.inputs.errors import InputError, Place, refuse
from hazmap.inputs.files import Folder
from hazmap.service.limits import site_within_limits
from hazmap.site.origin import Origin
from hazmap.site.reading.syntax import MOST_DEPTH, MOST_VALUES
from hazmap.site.schema import Site
from hazmap.version import __version__


def tidy(document: Document) -> Document:
    """Refuse what JSON cannot hold, and write whole numbers as a browser would, so that equal sites are equal text.

    >>> tidy({"a": [270.0, 0.5, True]})
    {'a': [270, 0.5, True]}
    """
    count = 0

    def visit(value: Any, place: Place) -> Any:
        nonlocal count
        count += 1
        if count > MOST_VALUES or len(place) > MOST_DEPTH:
            raise refuse("too_nested", depth=MOST_DEPTH, values=MOST_VALUES)
        if isinstance(value, dict):
            return {key: visit(item, (*place, key)) for key, item in value.items()}
        if isinstance(value, list):
            return [visit(item, (*place, index)) for index, item in enumerate(value)]
        if isinstance(value, float) and not math.isfinite(value):
            raise refuse("not_a_number", *place, value=str(value))
        return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value

    tidied: Document = visit(document, ())
    return tidied


def as_text(document: Document) -> str:
    return json.dumps(document, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def name_of(document: Document) -> str:
    name = document.get("name")
    return str(name).replace("\0", " ").strip()[:300] if isinstance(name, str | int | float) else ""


def sources_of(document: Document) -> list[Any]:
    return _listed(document, "sources")


def models_of(document: Document) -> list[str]:
    """Return the models that are typed. Those that equipment leads to are not among them."""
    scenarios = (item for source in sources_of(document) for item in _listed(source, "scenarios"))
    names = (item.get("model") for item in scenarios if isinstance(item, dict))
    return list(dict.fromkeys(name[:100] for name in names if isinstance(name, str)))[:100]


def _listed(holder: Any, key: str) -> list[Any]:
    items = holder.get(key) if isinstance(holder, dict) else None
    return items if isinstance(items, list) else []


def site_of(document: Document, folder: Folder) -> Site:
    """Check a stored document, and that its files are there."""
    try:
        site = site_within_limits(as_text(document).encode(), Origin(folder))
        for place, path in named_paths(document).items():
            with site.locating(*place):
                named_input(document, place, path, folder).signature()
    except InputError as error:
        raise without_line(error) from None
    return site


def without_line(error: InputError) -> InputError:
    """Remove the line number from an error, since a stored site has no lines that a user could look up."""
    return error if error.file else InputError(error.message, error.place)


def fingerprint(document: Document, folder: Folder) -> str:
    """Return a value that changes with anything that a result depends on: the site, its files, or hazmap."""

    def signature(place: Place, path: str) -> object:
        try:
            # Merely reading a GeoPackage may leave an empty journal beside it.
            return [stat for stat in named_input(document, place, path, folder).signature() if stat[1:2] != (0,)]
        except InputError:
            return None

    named = sorted(named_paths(document).items(), key=lambda item: item[1])
    return digest([__version__, document, [signature(place, path) for place, path in named]])
