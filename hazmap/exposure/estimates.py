"""Residents estimated from buildings: a known total, shared by floor area."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.crs import convert_shapes
from hazmap.inputs.errors import refuse
from hazmap.layers.vector.osm import LEVELS
from hazmap.layers.vector.shapes import Features
from hazmap.text.notices import Caveat, warn

_MOST_STOREYS = 200
# Values of OpenStreetMap's `building`. Most houses are tagged only "yes".
_HOMES = ("yes", "residential", "apartments", "house", "detached", "semidetached_house", "terrace", "dormitory")
_RARER_HOMES = ("bungalow", "farm", "cabin", "barracks", "static_caravan", "houseboat", "ger")


def with_estimated_people(features: Features, total: float, storeys_field: str | None) -> Features:
    """Return the buildings with their shares of the total as their attribute."""
    footprints = shapely.area(convert_shapes(features.shapes, features.crs, features.centre.equal_area_crs))
    is_home = _is_home(features)
    counted = is_home & (footprints > 0)
    if not counted.any():
        raise refuse("no_footprints", "total_people", path=features.file.name)
    field = storeys_field or (LEVELS if LEVELS in features.table else None)
    storeys = _storeys(features.with_field(field, "storeys_field")) if field else np.full(len(counted), np.nan)
    # A GIS writes 0 where nothing was entered.
    unknown = ~(storeys > 0)
    floors = np.where(counted, footprints * np.where(unknown, 1, storeys), 0)
    people = np.full(len(features.table), np.nan)
    people[features.rows] = total * floors / floors.sum()
    assumed = {
        "blank_storeys": counted & unknown & bool(field),
        "not_homes": ~is_home,
        "no_footprint": is_home & ~counted,
    }
    basis = "by_floors" if field else "by_footprint"
    figures = {"total": f"{total:.10g}", "count": int(counted.sum()), "field": field}
    notices = [warn(f"estimated_population.{basis}", Caveat.ESTIMATED, **figures)]
    notices += [warn(f"estimated_population.{k}", count=int(rows.sum())) for k, rows in assumed.items() if rows.any()]
    about_file = tuple(notice.about(features.file.name) for notice in notices)
    # Lines get no residents, since a population layer refuses them.
    kept = shapely.get_dimensions(features.shapes) != 1
    buildings = replace(features, shapes=features.shapes[kept], rows=features.rows[kept])
    return replace(buildings, field="total_people", column=pd.Series(people), notices=features.notices + about_file)


def _storeys(features: Features) -> FloatArray:
    storeys = features.numbers()
    if len(wrong := np.flatnonzero((storeys < 0) | (storeys > _MOST_STOREYS))):
        where = {"path": features.file.name, "field": features.field, "row": int(features.row_numbers[wrong[0]])}
        raise refuse("impossible_storeys", "storeys_field", value=f"{storeys[wrong[0]]:g}", **where)
    return storeys


def _is_home(features: Features) -> BoolArray:
    """Only a `building` field with OpenStreetMap's values tells homes from the rest."""
    table = features.table.iloc[features.rows]
    if "building" not in table:
        return np.ones(len(table), dtype=bool)
    kinds = table["building"]
    is_home = kinds.isin([*_HOMES, *_RARER_HOMES])
    if not is_home.any() and "osm_id" not in table:
        return np.ones(len(table), dtype=bool)
    if "amenity" in table:
        is_home &= (kinds != "yes") | table["amenity"].isna()
    return np.asarray(is_home | kinds.isna(), dtype=bool)
