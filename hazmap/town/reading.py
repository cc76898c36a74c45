"""A town file, opened."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import geopandas as gpd
import numpy as np
import shapely
from pydantic import ValidationError

from hazmap.geo.crs import WGS84
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import Keys
from hazmap.layers.opening.databases import opened_database, require_inert_geopackage, table_names
from hazmap.layers.vector.reading import read_layer
from hazmap.site.schema import Site
from hazmap.town.format import ABOUT_TABLE, FORMAT, LAYERS, About


@dataclass(frozen=True, eq=False)
class Town:
    """One object stands for one state of the file, so it can be the key of a cache."""

    file: InputFile
    about: About
    counts: Mapping[str, int]
    """The rows in each layer."""
    knows_residents: bool

    def table(self, layer: str) -> gpd.GeoDataFrame:
        """Read a layer's rows that have a shape, in longitude and latitude. The result is not cached."""
        table = read_layer(self.file, Keys(layer))[0]
        return table[~(table.geometry.isna() | table.geometry.is_empty)].to_crs(WGS84)

    @cached_property
    def coverage(self) -> shapely.Geometry | None:
        """The ground on which all its houses are known."""
        shapes = shapely.make_valid(np.asarray(self.table("coverage").geometry.values), method="structure")
        return shapely.union_all(shapes) if len(shapes) else None


def town_of(site: Site) -> Town | None:
    if site.town is None:
        return None
    with site.locating("town"):
        return open_town(site.origin.folder.open(site.town))


def open_town(file: InputFile) -> Town:
    file.require_file()
    return _opened(file, file.signature())


def as_town(file: InputFile) -> Town | None:
    """Return the town that a layer's file is, or None for any other file."""
    return open_town(file) if is_town_file(file) else None


def is_town_file(file: InputFile) -> bool:
    """Tell a town, even one that has lost some of its layers or fields."""
    if not _is_sqlite(file):
        return False
    with opened_database(file) as database:
        return {ABOUT_TABLE, "coverage", "buildings"} <= table_names(database)


@lru_cache(maxsize=16)
def _opened(file: InputFile, signature: object) -> Town:
    if not _is_sqlite(file):
        raise refuse("town.not_a_town", path=file.name)
    require_inert_geopackage(file)
    with opened_database(file) as database:
        if ABOUT_TABLE not in table_names(database):
            raise refuse("town.not_a_town", path=file.name)
        about = _about(file, database)
        _require_layers(file, database)
        counts = {name: database.execute(f'SELECT count(*) FROM "{name}"').fetchone()[0] for name in LAYERS}
        known = database.execute("SELECT 1 FROM buildings WHERE residents > 0 LIMIT 1").fetchone()
    return Town(file, about, counts, knows_residents=bool(known))


def _is_sqlite(file: InputFile) -> bool:
    try:
        with file.path.open("rb") as stream:
            return stream.read(15) == b"SQLite format 3"
    except OSError:
        return False


def _about(file: InputFile, database: sqlite3.Connection) -> About:
    try:
        values = {key: json.loads(value) for key, value in database.execute(f"SELECT key, value FROM {ABOUT_TABLE}")}
        if values["format"] > FORMAT:
            raise refuse("town.newer_format", path=file.name)
        return About.model_validate(values)
    except (KeyError, TypeError, json.JSONDecodeError, ValidationError, sqlite3.OperationalError):
        raise refuse("town.not_a_town", path=file.name) from None


def _require_layers(file: InputFile, database: sqlite3.Connection) -> None:
    """The file may have been edited in a GIS."""
    for name, layer in LAYERS.items():
        fields = {row[1] for row in database.execute(f'PRAGMA table_info("{name}")')}
        if not fields:
            raise refuse("town.no_layer", path=file.name, layer=name)
        if lost := [field for field in layer.fields if field not in fields]:
            raise refuse("town.no_fields", path=file.name, layer=name, fields=lost)
