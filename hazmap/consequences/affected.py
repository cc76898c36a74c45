"""Who is in a scenario's zones: by group, by district, and in facilities."""

from dataclasses import dataclass

import numpy as np

from hazmap.accidents.accident import PlacedScenario
from hazmap.arrays import FloatArray, known
from hazmap.consequences.districts import ByDistrict, people_by_district, whole_people
from hazmap.consequences.facilities import FacilityRow, facilities_in
from hazmap.consequences.surroundings import Surroundings
from hazmap.exposure.population import GROUPS, Population
from hazmap.exposure.zones import CountedZones
from hazmap.geo.polygons import Shapes


@dataclass(frozen=True)
class Affected:
    people_by_group: dict[str, dict[str, float | None]]
    """By day and by night."""
    people_in_corridor: float | None
    """For a scenario on a route, those whom it may reach in any wind, or NaN. None for one with a single place."""
    districts: ByDistrict
    districts_rounded: dict[str | None, dict[str, int | None]]
    facilities: list[FacilityRow]


def affected_by(scenario: PlacedScenario, zones: CountedZones, around: Surroundings) -> Affected:
    totals = {counted.zone.name: counted.people for counted in zones.zones}
    districts = (
        people_by_district(around.districts, zones.geometries, around.population, totals) if around.districts else {}
    )

    def first_contact(shapes: Shapes) -> tuple[FloatArray, FloatArray]:
        return scenario.placement.first_contact(scenario.footprint, shapes, zones.whole, scenario.weather.downwind_deg)

    return Affected(
        _people_by_group(zones, around.population),
        None if scenario.placement.has_one_place else _people_in_corridor(scenario, zones, around.population),
        districts,
        whole_people(districts, totals),
        facilities_in(around.facilities, zones.geometries, first_contact),
    )


def _people_in_corridor(scenario: PlacedScenario, zones: CountedZones, population: Population) -> float:
    if not scenario.turns_with_wind:
        return zones.people
    return float(np.fmax(population.tally([scenario.reach_in_any_wind()]).people[0], zones.people))


def _people_by_group(zones: CountedZones, population: Population) -> dict[str, dict[str, float | None]]:
    """Return each group's people in all the zones, by day and by night."""
    if population.is_plain or zones.whole is None or np.isnan(zones.people):
        return {group: dict.fromkeys(("day", "night"), known(zones.people)) for group in population.groups}
    day, night = population.presence.sum(axis=2) @ np.nan_to_num(population.people_by_layer([zones.whole])[:, 0])
    return {
        group: {"day": float(day[GROUPS.index(group)]), "night": float(night[GROUPS.index(group)])}
        for group in population.groups
    }
