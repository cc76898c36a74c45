"""A town's file, replaced whole or not at all."""

import os
import shutil
import sqlite3
import threading
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import geopandas as gpd
from pyogrio.errors import DataLayerError, DataSourceError

from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.town.format import About
from hazmap.town.reading import Town, is_town_file, open_town
from hazmap.town.styles import write_styles
from hazmap.town.writing import write_town

_editing = threading.Lock()


def require_target(out: Path, source: InputFile | None = None) -> None:
    """Only a town may be replaced by a town. This is checked before the long work, and not after it."""
    if out.is_dir():
        raise refuse("cannot_write", path=str(out), reason=os.strerror(21))
    if out.exists():
        if source and source.path.exists() and out.samefile(source.path):
            raise refuse("town_making.own_input", path=out.name)
        if out.stat().st_size and not is_town_file(InputFile(out.resolve(), out.name)):
            raise refuse("town_making.other_file", path=out.name)
    _require_closed(out)


def save_town(out: Path, about: About, layers: Mapping[str, gpd.GeoDataFrame]) -> None:
    with _replacing(out) as draft:
        write_town(draft, about, layers)
        write_styles(draft)


@contextmanager
def edited_town(file: InputFile) -> Iterator[tuple[Town, Path]]:
    """Yield the town and a copy of its file to edit. The copy takes its place if the edit ends well."""
    with _editing:
        town, signature = open_town(file), file.signature()
        _require_closed(file.path)
        with _replacing(file.path) as draft:
            shutil.copyfile(file.path, draft)
            yield town, draft
            if file.signature() != signature:
                raise refuse("town_making.changed", path=file.name)


def _require_closed(path: Path) -> None:
    """SQLite would apply the journal of the old file to the new one."""
    for journal in (path.with_name(f"{path.name}{suffix}") for suffix in ("-wal", "-journal")):
        if journal.exists() and journal.stat().st_size:
            raise refuse("town_making.in_use", path=path.name)


@contextmanager
def _replacing(out: Path) -> Iterator[Path]:
    # mkdtemp is avoided, because on Windows the file would keep its private permissions.
    staging = out.parent / f".hazmap-{uuid.uuid4().hex[:8]}"
    try:
        staging.mkdir(parents=True)
        yield staging / "town.gpkg"
        _require_closed(out)
        (staging / "town.gpkg").replace(out)
    except (OSError, DataSourceError, DataLayerError, sqlite3.OperationalError) as error:
        reason = getattr(error, "strerror", None) or str(error).replace(str(staging), "")[:200]
        raise refuse("cannot_write", path=out.name, reason=reason) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
