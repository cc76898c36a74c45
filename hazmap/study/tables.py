"""A study's findings, laid out as the result's tables."""

from collections.abc import Iterable, Mapping
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from hazmap.accidents.accident import PlacedScenario
from hazmap.arrays import FloatArray, known
from hazmap.exposure.population import GROUPS, Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.crs import WGS84
from hazmap.geo.frame import true_area_m2
from hazmap.geo.polygons import Shapes
from hazmap.planning.districts import people_by_district, whole_people
from hazmap.planning.facilities import FacilityRow, facilities_in
from hazmap.risk.climate import Climate
from hazmap.site.weather import COMPASS
from hazmap.study.losses.summary import ScenarioLosses
from hazmap.study.result import Surroundings
from hazmap.study.summary import (
    ClassRow,
    ClimateSummary,
    Corridor,
    ScenarioBrief,
    ScenarioDetails,
    ScenarioRisk,
    ScenarioSummary,
    StepRow,
    WarningRow,
)
from hazmap.text.language import Language
from hazmap.text.notices import Notice, merge_notices
from hazmap.text.phrases import Phrases
from hazmap.text.worksheet import Worksheet


def zone_columns(zones: Mapping[PlacedScenario, CountedZones], lang: Language) -> dict[str, list[Any]]:
    rows = [(case, placed) for case, own in zones.items() for placed in own.zones]
    return {
        "source": [case.source for case, _ in rows],
        "scenario": [case.name for case, _ in rows],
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
    case: PlacedScenario,
    zones: CountedZones,
    risk: ScenarioRisk,
    losses: ScenarioLosses | None,
    around: Surroundings,
    lang: Language,
) -> ScenarioSummary:
    return ScenarioSummary(**scenario_details(case, zones, around, lang), **risk, losses=losses)


def scenario_brief(case: PlacedScenario, zones: CountedZones, lang: Language) -> ScenarioBrief:
    return ScenarioBrief(
        source=case.source, model=case.scenario.model, label=case.footprint.label.text(lang), people=known(zones.people)
    )


def scenario_details(
    case: PlacedScenario, zones: CountedZones, around: Surroundings, lang: Language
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
        corridor=None if case.placement.has_one_place else _corridor(case, zones, around.population, Phrases(lang)),
        districts=districts,
        districts_rounded=whole_people(districts, totals),
        facilities=_facilities(case, zones, around),
        steps=step_rows(footprint.worksheet, lang),
    )


def _corridor(case: PlacedScenario, zones: CountedZones, population: Population, say: Phrases) -> Corridor:
    if not case.turns_with_wind:
        return Corridor(people_in_any_wind=known(zones.people), caption=say("route.corridor"))
    people = float(np.fmax(population.tally([case.reach_in_any_wind()]).people[0], zones.people))
    caption = say("route.corridor_in_one_wind", reach=say.distance(case.reach_m), people=say.people(people))
    return Corridor(people_in_any_wind=known(people), caption=caption)


def _facilities(case: PlacedScenario, zones: CountedZones, around: Surroundings) -> list[FacilityRow]:
    def measure(shapes: Shapes) -> tuple[FloatArray, FloatArray]:
        return case.placement.first_contact(case.footprint, shapes, zones.whole, case.weather.downwind_deg)

    return facilities_in(around.facilities, zones.geometries, measure)


def _people_by_group(zones: CountedZones, population: Population) -> dict[str, dict[str, float | None]]:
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
