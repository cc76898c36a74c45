"""A layer of a town, replaced by the user's own file."""

from collections.abc import Mapping
from pathlib import PureWindowsPath

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from hazmap.geo.crs import WGS84, convert_shapes
from hazmap.geo.polygons import single_parts
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.files import InputFile
from hazmap.layers.keys import Keys, LayerKeys
from hazmap.layers.vector.shapes import Features, read_shapes
from hazmap.text.catalogue import first_few, say
from hazmap.text.notices import Notice, warn
from hazmap.town.doubts import invention_notices
from hazmap.town.format import FACILITY_LAYERS, LAYERS, About, Assumptions, Remark
from hazmap.town.making.buildings import stand_in
from hazmap.town.making.coverage import widened
from hazmap.town.making.divisions import apart
from hazmap.town.making.osm.features import valid_area
from hazmap.town.making.residents import recounted, share_residents
from hazmap.town.making.tables import Plane, holder_of, table_of
from hazmap.town.reading import Town
from hazmap.town.saving import edited_town
from hazmap.town.writing import write_about, write_layer

_NAMED = (*FACILITY_LAYERS, "shelters", "districts", "settlements", "municipalities")
_DERIVED = ("basis", "floor_m2", "settlement_id")
_DIMENSIONS = {"MultiPolygon": (2,), "LineString": (1,), "Point": (0,), "Unknown": (0, 2)}
_MOST = {"storeys": 200, "population": 50e6}
_MOST_IN_ONE_PLACE, _FARTHEST_M = 1e6, 30_000.0
# The remarks that are not about the extract's buildings, and so outlive them.
_OF_OTHER_LAYERS = ("lacks", "districts", "no_districts", "cut_waters")


def replace_layer(
    town: InputFile,
    layer: str,
    source: InputFile,
    fields: Mapping[str, str] | None = None,
    keys: LayerKeys | None = None,
) -> tuple[About, tuple[Notice, ...]]:
    """Replace a layer by a file in any format that a site can read. Return the town, and the warnings of the reading.

    `fields` gives the file's column for each field of the layer, as {"name": "Название", "people": "Учеников"}.
    A column that has the field's own name is found without it. `keys` are the file's `layer`, `crs` and the like.
    """
    if layer not in LAYERS:
        raise refuse("town_making.no_such_layer", layer=layer, hint=suggest(layer, LAYERS))
    with edited_town(town) as (opened, draft):
        if invention_notices(source) and not opened.about.is_invented:
            raise refuse("town_making.invented_layer", path=source.name)
        features = read_shapes(source, keys or Keys())
        table, notices = _table(features, layer, fields or {})
        _require_near(table, opened, source)
        assumed = opened.about.assumptions
        assumed = assumed.model_copy(
            update={"own_layers": assumed.own_layers | {layer: PureWindowsPath(source.name).name}}
        )
        if layer == "buildings":
            table, assumed = _with_residents(table, opened, assumed, Plane.at(features.centre))
            write_layer(draft, "coverage", _ground_of(table))
        elif layer == "districts":
            table, notices = _apart(table, notices)
            kept = tuple(remark for remark in assumed.remarks if remark.key not in ("districts", "no_districts"))
            assumed = assumed.model_copy(update={"remarks": kept})
        write_layer(draft, layer, table)
        write_about(draft, about := opened.about.model_copy(update={"assumptions": assumed}))
    return about, tuple(notice.about(source.name) for notice in notices)


def _table(features: Features, layer: str, fields: Mapping[str, str]) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    kinds = {field: kind for field, kind in LAYERS[layer].fields.items() if field not in _DERIVED}
    if strange := [field for field in fields if field not in kinds]:
        raise refuse("town_making.no_such_field", layer=layer, field=strange[0], hint=suggest(strange[0], kinds))
    columns = {
        str(column).strip().casefold(): column for column in features.table if column != features.table.geometry.name
    }
    chosen = {field: columns[field] for field in kinds if field in columns} | dict(fields)
    if layer in _NAMED and "name" not in chosen:
        raise refuse("town_making.needs_name", path=features.file.name, choices=first_few(columns.values(), 40))
    values: dict[str, object] = {}
    notices, used = list(features.notices), set()
    for field, column in chosen.items():
        attribute = features.with_field(column, field)
        used.add(attribute.field)
        if kinds[field] is float:
            values[field] = _counts(attribute, _MOST.get(field, _MOST_IN_ONE_PLACE))
        else:
            texts = attribute.names() if field == "name" and layer in _NAMED else attribute.texts()
            values[field] = [text or None for text in texts]
    blank = [field for field, kind in kinds.items() if kind is float and field not in chosen]
    if blank and (unused := [column for column in columns.values() if column not in used]):
        notices.append(warn("unused_input.town_columns", columns=first_few(unused), fields=blank))
    shapes = convert_shapes(features.shapes, features.crs, WGS84)
    if layer == "buildings":
        is_point = shapely.get_dimensions(shapes) == 0
        shapes[is_point] = stand_in(shapely.centroid(shapes[is_point]), Plane.at(features.centre))
    geometry = LAYERS[layer].geometry
    if len(wrong := np.flatnonzero(~np.isin(shapely.get_dimensions(shapes), _DIMENSIONS[geometry]))):
        where = {"path": features.file.name, "row": int(features.row_numbers[wrong[0]])}
        raise refuse("town_making.wrong_shape", layer=layer, shapes=say(f"town_shapes.{geometry}"), **where)
    if geometry == "MultiPolygon":
        shapes = np.array([valid_area(shape) for shape in shapes], dtype=object)
    table = gpd.GeoDataFrame(values, geometry=shapes, crs=WGS84)
    if geometry in ("LineString", "Point"):
        parts, owner = single_parts(shapes)
        table = table.iloc[owner].set_geometry(parts, crs=WGS84)[
            np.isin(shapely.get_dimensions(parts), _DIMENSIONS[geometry])
        ]
    return table.reset_index(drop=True), notices


def _counts(attribute: Features, most: float) -> object:
    numbers = attribute.numbers()
    if len(wrong := np.flatnonzero((numbers < 0) | (numbers > most))):
        where = {"path": attribute.file.name, "field": attribute.field, "row": int(attribute.row_numbers[wrong[0]])}
        raise refuse("town_making.impossible_number", value=f"{numbers[wrong[0]]:.9g}", **where)
    return numbers


def _require_near(table: gpd.GeoDataFrame, town: Town, source: InputFile) -> None:
    """A wrong coordinate system, or swapped axes, would silently empty the town's layer."""
    bounds = town.coverage.bounds if town.coverage else town.about.bounds
    if not table.intersects(shapely.box(*widened(bounds, _FARTHEST_M))).any():
        raise refuse("town_making.far_layer", path=source.name, name=town.about.name)


def _apart(districts: gpd.GeoDataFrame, notices: list[Notice]) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    named = sorted(zip(districts["name"], districts.geometry, strict=True), key=lambda pair: pair[1].area)
    parted = table_of({"name": name, "geometry": shape} for name, shape in apart(named))
    overlap = 1 - shapely.area(parted.geometry.values).sum() / shapely.area(districts.geometry.values).sum()
    return parted, notices + ([warn("repaired_geometry.town_districts")] if overlap > 0.001 else [])


def _with_residents(
    table: gpd.GeoDataFrame, town: Town, assumed: Assumptions, plane: Plane
) -> tuple[gpd.GeoDataFrame, Assumptions]:
    """The user's own residents stand as they are. Without them, all the buildings are homes, and share the total."""
    old = town.table("buildings")
    lost = int((old["basis"] == "corrected").sum())
    remarks = [remark for remark in assumed.remarks if remark.key in _OF_OTHER_LAYERS]
    remarks += [Remark(key="lost_corrections", figures={"count": lost}, is_warning=True)] if lost else []
    remarks.append(Remark(key="own_coverage"))
    storeys = table["storeys"].where(table["storeys"] > 0, 1) if "storeys" in table else 1
    table["floor_m2"] = shapely.area(plane.metres(np.asarray(table.geometry.values))) * storeys
    table = _settled_as(table, old, town)
    assumed = assumed.model_copy(update={"remarks": tuple(remarks), "of_residents": (), "floor_m2_per_person": None})
    if "residents" not in table:
        assumed = assumed.model_copy(update={"remarks": (*remarks, Remark(key="all_are_homes", is_warning=True))})
        return share_residents(table.assign(residents=np.nan, basis=""), assumed, town.about.name)
    if not (table["residents"] > 0).any():
        raise refuse("town_making.nobody", path=assumed.own_layers["buildings"])
    table["basis"] = np.where(table["residents"].isna(), "unknown", "own_layer")
    table["floor_m2"] = table["floor_m2"].where(table["residents"] != 0)
    return table, recounted(table, assumed.model_copy(update={"total": None}))


def _settled_as(table: gpd.GeoDataFrame, old: gpd.GeoDataFrame, town: Town) -> gpd.GeoDataFrame:
    """Give each new building the settlement whose outline it stands in."""
    settlements = town.table("settlements")
    outlines = np.asarray(settlements.geometry.values)
    order = np.argsort(shapely.area(outlines))
    was, now = (holder_of(np.asarray(t.geometry.representative_point().values), outlines[order]) for t in (old, table))
    known = old["settlement_id"].notna().to_numpy() & (was >= 0)
    ids = old["settlement_id"][known].groupby(was[known]).agg(lambda found: found.mode().iloc[0])
    names = pd.Series(np.array([*settlements["name"].iloc[order], None])[now])
    ids = pd.Series(ids.reindex(now).to_numpy(), dtype=object)
    # The named settlement may have had no mapped buildings to tell its id.
    ids[ids.isna() & (names == town.about.name)] = town.about.assumptions.settlement_id
    return table.assign(settlement_id=ids, settlement=table.get("settlement", names))


def _ground_of(buildings: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """A register of the town's houses says nothing of the villages round it, which the extract had."""
    hull = shapely.convex_hull(shapely.multipoints(shapely.get_coordinates(buildings.geometry.values)))
    return table_of([{"geometry": hull}])
