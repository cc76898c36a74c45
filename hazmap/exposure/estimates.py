"""Residents estimated from buildings: a known total, shared by floor area."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from hazmap.arrays import BoolArray, FloatArray
from hazmap.geo.crs import convert_shapes
from hazmap.geo.polygons import Shapes
from hazmap.inputs.errors import refuse
from hazmap.layers.vector.osm_homes import HOMES, LEVELS, NO_HOME, why_no_home
from hazmap.layers.vector.shapes import Features
from hazmap.text.notices import Caveat, warn

_MOST_STOREYS = 200


def with_estimated_people(features: Features, total: float, storeys_field: str | None) -> Features:
    """Return the buildings with their shares of the total as their attribute."""
    shapes = convert_shapes(features.shapes, features.crs, features.centre.equal_area_crs)
    footprints, is_home = shapely.area(shapes), _is_home(features, shapes)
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
        "no_homes": ~is_home,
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


def _is_home(features: Features, footprints: Shapes) -> BoolArray:
    """Only a `building` field with OpenStreetMap's values tells homes from the rest."""
    table = features.table.iloc[features.rows]
    if "building" not in table or not ("osm_id" in table or table["building"].isin(["yes", *HOMES]).any()):
        return np.ones(len(table), dtype=bool)
    # The reader of extracts has seen the land round each building too.
    why = table[NO_HOME].fillna("") if NO_HOME in table else why_no_home(table, footprints)
    return np.asarray(why == "", dtype=bool)
