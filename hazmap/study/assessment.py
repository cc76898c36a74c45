"""The risk of a site, place by place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.geo.frame import Frame
from hazmap.geo.route import Route
from hazmap.risk.climate import Climate
from hazmap.risk.death_map import DeathMap
from hazmap.risk.field import source_field
from hazmap.risk.route_field import route_fields
from hazmap.risk.surface import RiskField
from hazmap.site.schema import Site
from hazmap.study.case import Case
from hazmap.study.floods import flood_fields, flood_toll
from hazmap.study.route_tolls import tolls_along
from hazmap.study.summary import RouteSummary
from hazmap.study.tolls import Setting, Toll, tolls_at_point
from hazmap.study.zones import CaseZones


@dataclass(frozen=True)
class Assessment:
    death_map: DeathMap
    tolls: dict[Case, Toll] = field(default_factory=dict)
    routes: dict[str, RouteSummary] = field(default_factory=dict)
    fields: list[RiskField] = field(default_factory=list)
    fire_fields: list[RiskField] = field(default_factory=list)
    """Of the fire scenarios alone, which is what the legal limits are about."""


def assess_risk(
    site: Site, zones: dict[Case, CaseZones], climate: Climate, population: Population, report: Callable[[float], None]
) -> Assessment:
    """Scenarios that share a centre or a route share one polar grid, so each is worked through once."""
    by_place: dict[Frame | Route, list[Case]] = {}
    for case in (case for case in zones if case.scenario.is_accident and not case.flood):
        by_place.setdefault(case.route or case.frame, []).append(case)
    found = Assessment(_empty_death_map([case for case in zones if case.adds_risk] or list(zones)[:1]))
    setting = Setting(site.weather, climate, population, found.death_map)
    found.tolls.update({case: Toll(deaths=0.0, deaths_in_zones=0.0) for case in zones if not case.scenario.is_accident})
    for place, cases in by_place.items():

        def advance(share: float, cases: list[Case] = cases) -> None:
            report((len(found.tolls) + share * len(cases)) / len(zones))

        advance(0)
        if isinstance(place, Route):
            tolls, found.routes[cases[0].source] = tolls_along(place, cases, setting, advance)
        else:
            tolls = tolls_at_point({case: zones[case] for case in cases}, setting)
        found.tolls.update(tolls)
        for is_fire in (True, False):
            fields = _fields(
                place, [case for case in cases if case.is_fire == is_fire and case.deadly_outcomes], climate
            )
            found.fields.extend(fields)
            found.fire_fields.extend(fields if is_fire else ())
    for case in (case for case in zones if case.flood):
        report(len(found.tolls) / len(zones))
        found.tolls[case] = flood_toll(case, setting)
        found.fields.extend(flood_fields(case))
    return found


def _fields(place: Frame | Route, cases: list[Case], climate: Climate) -> Sequence[RiskField]:
    if isinstance(place, Route):
        # Each scenario is integrated by itself, out to its own edge.
        return [piece for case in cases for piece in route_fields(place, case.deadly_outcomes, climate)]
    return (
        [source_field(place, [outcome for case in cases for outcome in case.deadly_outcomes], climate)] if cases else []
    )


def _empty_death_map(cases: list[Case]) -> DeathMap:
    lon, lat = (np.concatenate(axis) for axis in zip(*map(_points_of, cases), strict=True))
    # Where nobody lives near, most deaths may fall where lethality is faint.
    reach_m = max((outcome.lethality.reach_m for case in cases for outcome in case.deadly_outcomes), default=0.0)
    return DeathMap(lon, lat, max(case.deadly_radius_m for case in cases), reach_m)


def _points_of(case: Case) -> tuple[FloatArray, FloatArray]:
    if case.flood:
        return case.frame.to_lonlat(*case.flood.river.vertices.T)
    return (case.route.lon, case.route.lat) if case.route else (np.array([case.frame.lon]), np.array([case.frame.lat]))
