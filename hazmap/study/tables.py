"""A study's findings, laid out as the result's tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from hazmap.arrays import FloatArray, known
from hazmap.exposure.population import GROUPS, Population
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import true_area_m2
from hazmap.models.base import Worksheet
from hazmap.planning.districts import people_by_district, whole_people
from hazmap.planning.facilities import FacilityRow, facilities_in, from_source, over_ground
from hazmap.risk.climate import Climate
from hazmap.site.weather import COMPASS
from hazmap.study.case import Case
from hazmap.study.losses.summary import ScenarioLosses
from hazmap.study.result import Surroundings
from hazmap.study.summary import (
    ClassRow,
    ClimateSummary,
    Corridor,
    ScenarioBrief,
    ScenarioDetails,
    ScenarioSummary,
    StepRow,
    WarningRow,
)
from hazmap.study.tolls import Toll
from hazmap.study.totals import scenario_risk
from hazmap.study.zones import CaseZones, reach_in_any_wind
from hazmap.text.language import Language
from hazmap.text.notices import Notice, merge_notices
from hazmap.text.phrases import Phrases


def zone_columns(cases: Sequence[Case], zones: Sequence[CaseZones], lang: Language) -> dict[str, list[Any]]:
    rows = [(case, placed) for case, own in zip(cases, zones, strict=True) for placed in own.zones]
    return {
        "source": [case.source for case, _ in rows],
        "scenario": [case.id for case, _ in rows],
        "zone": [placed.zone.name for _, placed in rows],
        "title": [placed.zone.title.text(lang) for _, placed in rows],
        "edition": [case.footprint.edition for case, _ in rows],
        "shape": [placed.kind for _, placed in rows],
        "reach_m": [float(placed.zone.shape.reach_m) for _, placed in rows],
        "area_m2": [placed.area_m2 for _, placed in rows],
        "people": [placed.people for _, placed in rows],
        "people_band": [placed.people_band for _, placed in rows],
        "coverage": [placed.coverage for _, placed in rows],
        "geometry": [placed.geometry for _, placed in rows],
    }


def zone_table(columns: Mapping[str, list[Any]]) -> gpd.GeoDataFrame:
    properties = {name: column for name, column in columns.items() if name != "geometry"}
    return gpd.GeoDataFrame(properties, geometry=columns["geometry"], crs=WGS84)


def isoline_table(areas: Mapping[float, shapely.Geometry], population: Population) -> gpd.GeoDataFrame:
    tally = population.tally(list(areas.values()))
    columns = {
        "level_per_year": np.array(list(areas)),
        "area_m2": np.array([true_area_m2(area) for area in areas.values()]),
        "people": tally.people,
        "coverage": tally.coverage,
    }
    return gpd.GeoDataFrame(columns, geometry=list(areas.values()), crs=WGS84)


def scenario_summary(
    case: Case,
    zones: CaseZones,
    toll: Toll,
    losses: ScenarioLosses | None,
    around: Surroundings,
    downwind_deg: float,
    lang: Language,
) -> ScenarioSummary:
    return ScenarioSummary(
        **scenario_details(case, zones, around, downwind_deg, lang), **scenario_risk(case, zones, toll), losses=losses
    )


def scenario_brief(case: Case, zones: CaseZones, lang: Language) -> ScenarioBrief:
    return ScenarioBrief(
        source=case.source, model=case.scenario.model, label=case.footprint.label.text(lang), people=known(zones.people)
    )


def scenario_details(
    case: Case, zones: CaseZones, around: Surroundings, downwind_deg: float, lang: Language
) -> ScenarioDetails:
    footprint, totals = case.footprint, {placed.zone.name: placed.people for placed in zones.zones}
    districts = (
        people_by_district(around.districts, zones.geometries, around.population, lang, totals)
        if around.districts
        else {}
    )
    return ScenarioDetails(
        **scenario_brief(case, zones, lang),
        edition=footprint.edition,
        frequency_per_year=case.scenario.frequency_per_year,
        values=dict(footprint.values),
        people_by_group=_people_by_group(zones, around.population),
        corridor=_corridor(case, zones, around.population, Phrases(lang)) if case.route else None,
        districts=districts,
        districts_rounded=whole_people(districts, totals),
        facilities=_facilities(case, zones, around, downwind_deg),
        steps=step_rows(footprint.worksheet, lang),
    )


def _corridor(case: Case, zones: CaseZones, population: Population, say: Phrases) -> Corridor:
    if not case.turns_with_wind:
        return Corridor(people_in_any_wind=known(zones.people), caption=say("route.corridor"))
    people = float(np.fmax(population.tally([reach_in_any_wind(case)]).people[0], zones.people))
    caption = say("route.corridor_in_one_wind", reach=say.distance(case.reach_m), people=say.people(people))
    return Corridor(people_in_any_wind=known(people), caption=caption)


def _facilities(case: Case, zones: CaseZones, around: Surroundings, downwind_deg: float) -> list[FacilityRow]:
    def down_the_river(lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        return case.distances_m(lon, lat), case.effects_at(lon, lat, downwind_deg)["arrival_h"]

    if case.is_flood:
        measure = over_ground(zones.whole, down_the_river)
    else:
        measure = from_source(case.route or case.frame, case.footprint, downwind_deg)
    return facilities_in(around.facilities, zones.geometries, measure)


def _people_by_group(zones: CaseZones, population: Population) -> dict[str, dict[str, float | None]]:
    """Return each group's people in all the zones, by day and by night."""
    if population.is_plain or zones.whole is None or np.isnan(zones.people):
        return {group: dict.fromkeys(("day", "night"), known(zones.people)) for group in population.groups}
    day, night = population.presence.sum(axis=2) @ np.nan_to_num(population.people_by_layer([zones.whole])[:, 0])
    return {
        group: {"day": float(day[GROUPS.index(group)]), "night": float(night[GROUPS.index(group)])}
        for group in population.groups
    }


def climate_summary(climate: Climate) -> ClimateSummary:
    classes = [
        ClassRow(
            wind_speed_m_s=entry.weather.wind_speed_m_s,
            air_temp_c=entry.weather.air_temp_c,
            stability=entry.weather.stability,
            pasquill=entry.weather.pasquill,
            day_share=entry.day_share,
            share=entry.share,
            rose=dict(zip(COMPASS[:: len(COMPASS) // len(entry.points)], entry.points, strict=True))
            if entry.points
            else None,
        )
        for entry in climate.classes
    ]
    return ClimateSummary(rose=climate.rose, classes=classes, archive=climate.counts)


def warning_rows(notices: Iterable[Notice], lang: Language) -> list[WarningRow]:
    return [WarningRow(code=code, message=text) for code, text in merge_notices(notices, lang)]


def step_rows(sheet: Worksheet, lang: Language) -> list[StepRow]:
    return [
        StepRow(title=s.title.text(lang), symbol=s.symbol, value=s.value, unit=s.unit, clause=s.clause.text(lang))
        for s in sheet.steps
    ]
