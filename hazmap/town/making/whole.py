"""The order of work in making a town."""

import re
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from hazmap.geo.frame import Frame
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import InputFile
from hazmap.layers.vector.osm_homes import BUILDING_KEYS, GROUND_KEYS
from hazmap.text.language import Language
from hazmap.town.format import OSM_CREDIT, About, Assumptions, Remark
from hazmap.town.making import divisions
from hazmap.town.making.buildings import ADDRESS, find_buildings
from hazmap.town.making.coverage import widened
from hazmap.town.making.facilities import FACILITY_DETAILS, FACILITY_KEYS, facility_layer, facility_layers
from hazmap.town.making.osm.features import Feature, Tags, Theme, read_features, valid_area
from hazmap.town.making.osm.opening import opened_extract
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.progress import Progress, Stage
from hazmap.town.making.residents import require_total, share_residents
from hazmap.town.making.selection import Selection, require_box, select
from hazmap.town.making.settling import Settled, settle, settlement_remarks, with_unmapped
from hazmap.town.making.street_map import MAP_KEYS, is_water, land_use, line_layer, map_layers, mended
from hazmap.town.making.survey import ExtractSurvey, survey_opened
from hazmap.town.making.tables import Plane, holder_of, table_of
from hazmap.town.making.tags import NAME_KEYS
from hazmap.town.saving import require_target, save_town

# A plot of land that wraps round a small box has no node in it.
_BEYOND_BOX_M = 2000.0
_MARGIN_M = 100.0
_KEYS = ("building", "building:part", "addr:housenumber", *MAP_KEYS, *FACILITY_KEYS, *GROUND_KEYS)
_DETAILS = ("addr:street", "addr:place", "addr:city", "height", "building:min_level", "ref", "area", "tunnel")
_NOT_GROUNDS = {"power": ("tower", "pole", "line", "minor_line"), "amenity": ("bench", "waste_basket", "shelter")}


def _is_wanted(tags: Tags) -> bool:
    if "building" in tags or "addr:housenumber" in tags or "building:part" in tags:
        return True
    if line_layer(tags) or is_water(tags) or land_use(tags) or facility_layer(tags):
        return True
    return any(key in tags and tags[key] not in _NOT_GROUNDS.get(key, ()) for key in GROUND_KEYS)


_TOWN = Theme(
    _KEYS,
    {*_KEYS, *_DETAILS, *NAME_KEYS, *BUILDING_KEYS, *FACILITY_DETAILS},
    _is_wanted,
    lambda tags: not line_layer(tags),
)


def make_town(
    extract: InputFile,
    out: Path,
    *,
    name: str | None = None,
    box: Box | None = None,
    people: float | None = None,
    lang: Language = "en",
    progress: Progress | None = None,
) -> About:
    """Make a town's file, or refuse and leave `out` as it was.

    `name` is a settlement's name or id, and `box` is the west, south, east and north of the ground to keep.
    `lang` is the language of the names that unnamed schools and the like are given.
    """
    require_target(out, extract)
    if people is not None:
        require_total(people)
    if box:
        require_box(box)
    stage = Stage(progress)
    with opened_extract(extract, stage.part(0, 0.15)) as opened:
        selection = select(survey_opened(opened, stage.part(0.15, 0.35, "settlements")), name, box, extract.name)
        window = selection.window and widened(selection.window, _BEYOND_BOX_M)
        features = _within(read_features(opened, _TOWN, stage.part(0.35, 0.75, "reading"), window), selection.kept)
    if not any(each.shape is not None and "place" not in each.tags for each in features):
        raise refuse("extract.empty", path=extract.name)
    assumed = Assumptions(extract=PureWindowsPath(extract.name).name, total=people)
    about, layers = _town(features, selection, assumed, lang, stage.part(0.75, 0.92, "homes"))
    del features
    if date := re.match(r"\d{4}-\d\d-\d\d", opened.header.date or ""):
        about = about.model_copy(update={"data_date": date[0]})
    stage.part(0.92, 1, "writing").report()
    save_town(out, about, layers)
    return about


def _within(features: Sequence[Feature], kept: shapely.Geometry) -> list[Feature]:
    shapely.prepare(kept)
    return [each for each in map(mended, features) if each.shape is None or kept.intersects(each.shape)]


def _town(
    features: Sequence[Feature], selection: Selection, assumed: Assumptions, lang: Language, stage: Stage
) -> tuple[About, dict[str, gpd.GeoDataFrame]]:
    stage.report()
    survey, named, ground = selection.survey, selection.named, selection.ground
    plane = Plane.at(Frame(ground.centroid.x, ground.centroid.y))
    buildings, addresses, remarks = find_buildings(features, plane)
    stage.report(0.4)
    buildings, settled = settle(buildings, selection.settlements(), named, selection.coverages, plane)
    chief = _chief(settled, selection)
    title = chief.settlement.name if chief else _title(buildings, assumed.extract or "")
    buildings, assumed = _peopled(buildings, settled, selection, assumed, title, plane)
    stage.report(0.6)

    points = np.asarray(buildings.geometry.representative_point().values)
    is_own = buildings["floor_m2"].notna() & ((buildings["settlement_id"] == named.id) if named else True)
    own_homes = points[is_own.to_numpy()]
    layers, lost_waters = map_layers(features, selection.kept, ground, points)
    addressed = pd.concat([buildings, addresses]).reindex(columns=[*ADDRESS, "geometry"]).dropna(subset=ADDRESS[:2])
    layers |= facility_layers(features, addressed, plane, lang)
    layers |= {"buildings": buildings, "addresses": addresses, "settlements": _settlements(settled)}
    for table in layers.values():
        _name_settlements(table, settled)
    layers["districts"], parts = divisions.districts(survey.boundaries, settled, own_homes)
    layers["municipalities"] = divisions.municipalities(survey.boundaries, ground)
    layers["coverage"] = _coverage(ground, settled)
    remarks += [*assumed.remarks, *_lacks(layers, survey, parts, lost_waters)]

    shown = own_homes if len(own_homes) else [chief.outline if chief else ground]
    by_tags = chief.settlement.region if chief else None
    region, federal_district = divisions.region_at(survey.boundaries, shown[len(shown) // 2].centroid, by_tags)
    about = About(
        name=title,
        bounds=widened(tuple(shapely.total_bounds(shown).tolist()), _MARGIN_M),
        credit=OSM_CREDIT,
        region=region,
        federal_district=federal_district,
        assumptions=assumed.model_copy(update={"remarks": tuple(remarks)}),
    )
    return about, layers


def _chief(settled: Sequence[Settled], selection: Selection) -> Settled | None:
    """Return the settlement that the town is called after."""
    if named := selection.named:
        return next(each for each in settled if each.settlement.id == named.id)
    return max((each for each in settled if each.homes), key=lambda each: each.homes, default=None)


def _peopled(
    buildings: gpd.GeoDataFrame,
    settled: Sequence[Settled],
    selection: Selection,
    assumed: Assumptions,
    title: str,
    plane: Plane,
) -> tuple[gpd.GeoDataFrame, Assumptions]:
    own, has_total = _chief(settled, selection) if selection.named else None, assumed.total is not None
    # The user's total overrules the tag of the named settlement or, with no name, all the tags.
    uses_tag = [each for each in settled if each is not own and (own or not has_total)]
    uses_tag += [own] if own and own.homes and not has_total else []
    stubs = [each for each in selection.survey.settlements if each.is_cut and not each.has_point]
    near_stubs = [each for each in stubs if shapely.intersects_xy(selection.kept, each.lon, each.lat)]
    found = {
        "settlement_id": own and own.settlement.id,
        "is_partial": bool(own and not own.settlement.is_whole),
        "figures": {each.settlement.id: each.figure for each in settled if each.figure is not None},
        "remarks": tuple(settlement_remarks(settled, near_stubs, uses_tag)),
    }
    # How many are at a dacha depends on the season, so it is unknown and not zero.
    buildings["residents"] = np.where(buildings["basis"] == "dacha", np.nan, 0.0)
    return share_residents(with_unmapped(buildings, uses_tag, plane), assumed.model_copy(update=found), title)


def _coverage(ground: shapely.Geometry, settled: Sequence[Settled]) -> gpd.GeoDataFrame:
    """Where a lived-in settlement has no mapped homes, the houses are not known."""
    unmapped = [each.outline for each in settled if not each.homes and each.settlement.population != 0]
    known = valid_area(ground.difference(shapely.union_all(unmapped)))
    return table_of([{"geometry": known or ground}])


def _title(buildings: gpd.GeoDataFrame, path: str) -> str:
    """With no settlement in the extract, take the one that its addresses name, or else the file's name."""
    names = buildings["settlement"].dropna().mode()
    return str(names.iloc[0]) if len(names) else path.partition(".")[0] or path


def _settlements(settled: Sequence[Settled]) -> gpd.GeoDataFrame:
    return table_of(
        {
            "name": s.settlement.name,
            "kind": s.settlement.kind,
            "population": s.settlement.population,
            "geometry": s.outline,
        }
        for s in settled
    )


def _name_settlements(table: gpd.GeoDataFrame, settled: Sequence[Settled]) -> None:
    if "settlement" in table and settled:
        blank = table.index[table["settlement"].isna()]
        points = np.asarray(table.geometry[blank].representative_point().values)
        holder = holder_of(points, np.array([each.outline for each in settled], dtype=object))
        table["settlement"] = table["settlement"].astype(object)
        table.loc[blank, "settlement"] = np.array([*(each.settlement.name for each in settled), None])[holder]


def _lacks(layers: dict[str, gpd.GeoDataFrame], survey: ExtractSurvey, parts: int, lost_waters: int) -> list[Remark]:
    needed = ("schools", "kindergartens", "hospitals", "care_homes", "shelters", "roads", "districts", "municipalities")
    remarks = [Remark(key="lacks", figures={"layers": [name for name in needed if layers[name].empty]})]
    if not layers["districts"].empty:
        remarks.append(Remark(key="districts", figures={"count": parts}) if parts else Remark(key="no_districts"))
    if not survey.coverage.is_stated:
        remarks.append(Remark(key="inferred_coverage"))
    return remarks + ([Remark(key="cut_waters", figures={"count": lost_waters})] if lost_waters else [])
