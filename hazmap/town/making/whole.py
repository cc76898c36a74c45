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
from hazmap.town.making.coverage import Coverage, widened
from hazmap.town.making.facilities import FACILITY_DETAILS, FACILITY_KEYS, facility_layer, facility_layers
from hazmap.town.making.osm.features import Feature, Tags, Theme, read_features, valid_area
from hazmap.town.making.osm.opening import opened_extract
from hazmap.town.making.osm.texts import Box
from hazmap.town.making.progress import Progress, Stage
from hazmap.town.making.residents import require_total, share_residents
from hazmap.town.making.settling import Settled, settle, settlement_remarks, with_unmapped
from hazmap.town.making.street_map import MAP_KEYS, is_water, land_use, line_layer, map_layers, mended
from hazmap.town.making.survey import ExtractSurvey, Settlement, choose_settlement, survey_opened
from hazmap.town.making.tables import Plane, holder_of, table_of
from hazmap.town.making.tags import NAME_KEYS
from hazmap.town.saving import require_target, save_town

SURROUNDINGS_M = 20_000.0
"""How much is kept round a named settlement: as far as a toxic cloud is followed."""
# A plot of land that wraps round a small box has no node in it.
_BEYOND_BOX_M = 2000.0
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
    if box and not (-180 <= box[0] < box[2] <= 180 and -90 <= box[1] < box[3] <= 90):
        raise refuse("town_making.bad_box", box=",".join(map(str, box)))
    stage = Stage(progress)
    with opened_extract(extract, stage.part(0, 0.15)) as opened:
        survey = survey_opened(opened, stage.part(0.15, 0.35, "settlements"))
        named = choose_settlement(survey.settlements, name, extract.name, box) if name and name.strip() else None
        window = _window(survey, named, box, extract.name)
        read = window and widened(window, _BEYOND_BOX_M)
        features = read_features(opened, _TOWN, stage.part(0.35, 0.75, "reading"), read)
        date = re.match(r"\d{4}-\d\d-\d\d", opened.header.date or "")
    about, layers = _town(features, survey, named, window, people, extract.name, lang, stage.part(0.75, 0.92, "homes"))
    about = about.model_copy(update={"data_date": date and date[0]})
    stage.part(0.92, 1, "writing").report()
    save_town(out, about, layers)
    return about


def _window(survey: ExtractSurvey, named: Settlement | None, box: Box | None, path: str) -> Box | None:
    """Return the ground to keep, or None for all of it."""
    if named and named.outline is None and not named.has_point:
        raise refuse("extract.only_a_stub", path=path, name=named.name)
    if box:
        if not survey.coverage.ground.intersection(shapely.box(*box)).area:
            raise refuse("extract.box_outside", path=path, bounds=",".join(f"{side:.4f}" for side in survey.bounds))
        if named and not shapely.box(*box).intersects(named.outline or shapely.Point(named.lon, named.lat)):
            raise refuse("extract.name_outside_box", name=named.name)
        return box
    if named is None:
        return None
    own = named.outline.bounds if named.outline else widened((named.lon, named.lat) * 2, named.reach_m)
    return widened(own, SURROUNDINGS_M)


def _town(
    features: list[Feature],
    survey: ExtractSurvey,
    named: Settlement | None,
    window: Box | None,
    people: float | None,
    path: str,
    lang: Language,
    stage: Stage,
) -> tuple[About, dict[str, gpd.GeoDataFrame]]:
    stage.report()
    kept = shapely.box(*(window or (-180, -90, 180, 90)))
    ground = survey.coverage.ground.intersection(kept)
    if not ground.area:
        raise refuse("extract.only_a_stub", path=path, name=named and named.name)
    shapely.prepare(kept)
    features[:] = [each for each in map(mended, features) if each.shape is None or kept.intersects(each.shape)]
    if not any(each.shape is not None and "place" not in each.tags for each in features):
        raise refuse("extract.empty", path=path)
    plane = Plane.at(Frame(ground.centroid.x, ground.centroid.y))
    buildings, addresses, remarks = find_buildings(features, plane)
    stage.report(0.4)
    near = [each for each in survey.settlements if each == named or _comes_into(each, ground)]
    coverages = [survey.coverage, *([Coverage(kept)] if window else [])]
    buildings, settled = settle(buildings, near, named, coverages, plane)
    own = next((each for each in settled if named and each.settlement.id == named.id), None)
    stubs = [each for each in survey.settlements if not each.has_point and each.is_cut and not window]
    uses_tag = [each for each in settled if (people is None and each.homes if each is own else own or people is None)]
    remarks += settlement_remarks(settled, stubs if people is None else [], uses_tag)
    chief = own or max(settled, key=lambda each: each.homes, default=None)
    title = chief.settlement.name if chief and (own or chief.homes) else _title(buildings, path)
    assumed = Assumptions(
        extract=PureWindowsPath(path).name,
        settlement_id=named and named.id,
        is_partial=bool(own and not own.settlement.is_whole),
        total=people,
        figures={each.settlement.id: each.figure for each in settled if each.figure is not None},
    )
    # How many are at a dacha depends on the season, so it is unknown and not zero.
    buildings["residents"] = np.where(buildings["basis"] == "dacha", np.nan, 0.0)
    buildings, assumed = share_residents(with_unmapped(buildings, uses_tag, plane), assumed, title)
    stage.report(0.6)
    points = np.asarray(buildings.geometry.representative_point().values)
    is_own = buildings["floor_m2"].notna() & ((buildings["settlement_id"] == named.id) if named else True)
    layers, lost_waters = map_layers(features, kept, ground, points)
    addressed = pd.concat([buildings, addresses]).reindex(columns=[*ADDRESS, "geometry"]).dropna(subset=ADDRESS[:2])
    layers |= facility_layers(features, addressed, plane, lang)
    layers |= {"buildings": buildings, "addresses": addresses, "settlements": _settlements(settled)}
    for table in layers.values():
        _name_settlements(table, settled)
    layers["districts"], parts = divisions.districts(survey.boundaries, settled, points[is_own.to_numpy()])
    layers["municipalities"] = divisions.municipalities(survey.boundaries, ground)
    unmapped = shapely.union_all(
        [each.outline for each in settled if not each.homes and each.settlement.population != 0]
    )
    layers["coverage"] = table_of([{"geometry": valid_area(ground.difference(unmapped)) or ground}])
    remarks += _lacks(layers, survey, parts, lost_waters)
    shown = points[is_own.to_numpy()] if is_own.any() else [own.outline if own else ground]
    bounds = widened(tuple(shapely.total_bounds(shown).tolist()), 100)
    by_tags = next((each.settlement.region for each in ([chief] if chief else []) if each.settlement.region), None)
    region, federal_district = divisions.region_at(survey.boundaries, shown[len(shown) // 2].centroid, by_tags)
    about = About(
        name=title,
        bounds=bounds,
        credit=OSM_CREDIT,
        region=region,
        federal_district=federal_district,
        assumptions=assumed.model_copy(update={"remarks": tuple(remarks)}),
    )
    return about, layers


def _comes_into(settlement: Settlement, ground: shapely.Geometry) -> bool:
    if settlement.outline is not None:
        return bool(ground.intersects(settlement.outline))
    spot = widened((settlement.lon, settlement.lat) * 2, settlement.reach_m)
    return settlement.has_point and bool(ground.intersects(shapely.box(*spot)))


def _title(buildings: gpd.GeoDataFrame, path: str) -> str:
    """With no settlement in the extract, take the one that its addresses name, or else the file's name."""
    names = buildings["settlement"].dropna().mode()
    return str(names.iloc[0]) if len(names) else PureWindowsPath(path).name.partition(".")[0] or path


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
