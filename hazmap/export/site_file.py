"""A site written out again, as typed or with its equipment expanded. It runs as it stands, with the same result."""

import copy
import os
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, get_args, get_origin

import yaml

from hazmap.frequency.trees.expansion import expand_site
from hazmap.inputs.errors import Place
from hazmap.inputs.files import Folder, InputFile, names_database
from hazmap.inputs.spec import Spec
from hazmap.site.layers import Layer
from hazmap.site.records import LogTable
from hazmap.site.schema import FORMAT, Site
from hazmap.site.weather import SiteClimate
from hazmap.study.summary.trees import worded_source
from hazmap.text.language import Language

Document = dict[str, Any]
"""A site as plain data. It may be a draft, with anything at any key."""

_LEADING_KEYS = ("id", "name", "model", "probability", "frequency_per_year", "frequency_per_km_year")
_PATH_KEYS: dict[type[Spec], str] = {Layer: "path", LogTable: "path", SiteClimate: "archive", Site: "town"}
_EACH = "*"


def expanded_yaml(site: Site, lang: Language, folder: Path | None = None) -> str:
    """With the `folder` that the file will be saved in, the layers' paths are made relative to that."""
    expanded = site.model_copy(
        update={"sources": tuple(worded_source(expansion, lang) for expansion in expand_site(site))}
    )
    document: Document = {"format": FORMAT} | _plain(expanded)
    if folder:
        base = site.origin.folder.base
        document = with_paths(document, lambda path: _relative(base / path.replace("\\", "/"), folder))
    return site_yaml(document)


def document_of(site: Site) -> Document:
    """Return the keys that were typed, with numbers as numbers."""
    document: Document = {"format": FORMAT} | _plain(site)
    if tables := site.origin.tables:
        document["sources"] = document["sources"][: tables[0].sources.start]
        document["source_tables"] = [dict(table.keys) for table in tables]
    return document


def site_yaml(document: Document) -> str:
    return yaml.safe_dump(document, allow_unicode=True, sort_keys=False, default_flow_style=None, width=120)


def named_paths(document: Document) -> dict[Place, str]:
    """Return the path of every file that a site names, by its place.

    >>> named_paths({"population": [{"path": "a.tif"}, 7], "climate": {"archive": "b.csv"}})
    {('climate', 'archive'): 'b.csv', ('population', 0, 'path'): 'a.tif'}
    """
    return dict(found for pattern in _path_patterns() for found in _follow(document, pattern, ()))


def named_input(document: Document, place: Place, path: str, folder: Folder) -> InputFile:
    """Open one of the `named_paths`, at the layer that is named beside it."""
    layer = _holder(document, place).get("layer")
    return folder.open(path).at_layer(None if layer is None else str(layer).strip())


def with_paths(document: Document, rewrite: Callable[[str], str]) -> Document:
    """Return a copy of the site with its file paths rewritten. Names of databases are left as they are."""
    rewritten = copy.deepcopy(document)
    for place, path in named_paths(document).items():
        if not names_database(path):
            _holder(rewritten, place)[place[-1]] = rewrite(path)
    return rewritten


def _holder(document: Document, place: Place) -> Any:
    holder: Any = document
    for key in place[:-1]:
        holder = holder[key]
    return holder


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if not isinstance(value, Spec):
        return value
    fields = type(value).model_fields
    typed = (key for key in dict.fromkeys((*_LEADING_KEYS, *fields)) if key in value.model_fields_set)
    return {
        key: _plain(getattr(value, key)) for key in typed if (getattr(value, key), fields[key].default) != (None, None)
    }


@cache
def _path_patterns() -> tuple[tuple[str, ...], ...]:
    """Read from the schema where paths may stand, so that a new kind of layer needs no line here."""

    def search(kind: Any, keys: tuple[str, ...], enclosing: tuple[type, ...]) -> Iterator[tuple[str, ...]]:
        if origin := get_origin(kind):
            for member in get_args(kind):
                yield from search(member, (*keys, _EACH) if origin in (tuple, list, dict) else keys, enclosing)
        elif isinstance(kind, type) and issubclass(kind, Spec) and kind not in enclosing:
            yield from ((*keys, key) for owner, key in _PATH_KEYS.items() if issubclass(kind, owner))
            for name, field in kind.model_fields.items():
                yield from search(field.annotation, (*keys, name), (*enclosing, kind))

    return tuple(dict.fromkeys([*search(Site, (), ()), ("source_tables", _EACH, "path")]))


def _follow(value: Any, pattern: tuple[str, ...], place: Place) -> Iterator[tuple[Place, str]]:
    if not pattern:
        # Read as the schema reads it: trimmed, and a number as text.
        if isinstance(value, str | int | float) and (path := str(value).strip()):
            yield place, path
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if pattern[0] in (key, _EACH):
                yield from _follow(item, pattern[1:], (*place, key))


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:
        # Windows has no relative path from one drive to another.
        return str(path.resolve())
