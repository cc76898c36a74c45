"""From a file or a request to a checked `Site`."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from hazmap.geo.crs import parse_crs
from hazmap.inputs.decoding import decode_text
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import Folder
from hazmap.inputs.spec import Spec, read_number
from hazmap.inputs.validation import first_refusal
from hazmap.inputs.watching import watching_inputs
from hazmap.site.layers import CrsText, Layer
from hazmap.site.origin import Origin, SourceTable
from hazmap.site.reading.source_table import read_sources
from hazmap.site.reading.syntax import Lines, parse_json, parse_yaml
from hazmap.site.schema import FORMAT, Site
from hazmap.site.site_plans import Grid, resolve_crs

LARGEST_SITE_BYTES = 20_000_000


def load_site(path: str | os.PathLike[str]) -> Site:
    """Read a site file in YAML or JSON. Paths in it are relative to the file. Bad input raises `InputError`."""
    name = os.fspath(path)
    file = Folder(Path()).open(name).path
    try:
        with file.open("rb") as stream:
            raw = stream.read(LARGEST_SITE_BYTES + 1)
    except OSError as error:
        raise refuse("unreadable_file", path=name, reason=error.strerror) from None
    return read_site(raw, Origin(Folder(file.parent), name), is_json=file.suffix.lower() == ".json")


def read_site(raw: bytes, origin: Origin, *, is_json: bool) -> Site:
    try:
        if len(raw) > LARGEST_SITE_BYTES:
            raise refuse("site_too_large", megabytes=LARGEST_SITE_BYTES // 10**6)
        data, lines = (parse_json if is_json else parse_yaml)(decode_text(raw))
        doubtful = tuple(lines.doubtful_lists) if isinstance(lines, Lines) else ()
        origin = replace(origin, sha256=hashlib.sha256(raw).hexdigest(), lines=lines, doubtful_lists=doubtful)
        _require_known_format(data)
        with watching_inputs() as states:
            data, tables = _with_tables(data, origin)
        origin = replace(origin, tables=tables, input_states=states)
        site = _validate(data)
    except InputError as error:
        raise origin.point_at(error) from None
    site._origin = origin
    return site


def _require_known_format(data: Any) -> None:
    if not isinstance(data, dict):
        raise refuse("not_a_site")
    # Checked before the keys, which a later format may have more of.
    version = str(read_number(data.get("format", FORMAT)))
    if version.isdecimal() and version.lstrip("0") not in ("", str(FORMAT)):
        raise refuse("newer_format", "format", found=version[:20], known=FORMAT)


class _Tables(Spec):
    """The keys that tables of sources depend on, checked ahead of the rest."""

    source_tables: tuple[Layer, ...] = Field(max_length=20)
    crs: CrsText = "EPSG:4326"
    grid: Grid | None = None
    sources: list[Any] = Field(default_factory=list)


def _with_tables(data: dict[str, Any], origin: Origin) -> tuple[dict[str, Any], tuple[SourceTable, ...]]:
    """Put the rows of `source_tables` after the typed `sources`."""
    rest = {key: value for key, value in data.items() if key != "source_tables"}
    if not data.get("source_tables"):
        return rest, ()
    try:
        keys = _Tables.model_validate({key: data[key] for key in _Tables.model_fields if data.get(key) is not None})
    except ValidationError as error:
        raise first_refusal(error) from None
    with origin.locating("crs"):
        parse_crs(site_crs := resolve_crs(keys.crs, keys.grid))
    sources, tables = list(keys.sources), []
    for index, spec in enumerate(keys.source_tables):
        with origin.locating("source_tables", index, "path"):
            file = origin.folder.open(spec.path)
        with origin.locating("source_tables", index):
            resolved = spec.model_copy(update={"crs": spec.crs and resolve_crs(spec.crs, keys.grid)})
            found = read_sources(file, resolved, site_crs)
        added = range(len(sources), len(sources) + len(found.sources))
        tables.append(SourceTable(spec.model_dump(exclude_none=True), file, added, (*found.notices,), found.point_at))
        sources += found.sources
    return rest | {"sources": sources}, tuple(tables)


def _validate(data: dict[str, Any]) -> Site:
    try:
        # A heading with nothing under it, such as `receptors:`, says nothing.
        return Site.model_validate({key: value for key, value in data.items() if _says_something(key, value)})
    except ValidationError as error:
        raise first_refusal(error) from None


def _says_something(key: str, value: Any) -> bool:
    return value is not None or key not in Site.model_fields
