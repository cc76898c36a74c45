"""The deaths from the scenarios at one point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.geo.polar import ANGLES, STEP, PolarGrid
from hazmap.models.lethality import Uniform
from hazmap.risk.climate import Climate
from hazmap.risk.crowd import Crowd
from hazmap.risk.death_map import DeathMap, risk_by_layer
from hazmap.risk.deaths import Accidents
from hazmap.risk.rings import grid_for
from hazmap.site.weather import SiteWeather
from hazmap.study.case import Case
from hazmap.study.zones import CaseZones, coverage_notice
from hazmap.text.notices import Notice

_HOME_DIRECTIONS = 240


@dataclass(frozen=True)
class Toll:
    """What one scenario costs in lives. NaN stands for unknown."""

    deaths: float = np.nan
    """In the weather that is drawn."""
    deaths_in_zones: float = np.nan
    accidents: Accidents | None = None
    """Over the climate, for a frequency of 1."""
    notice: Notice | None = None
    homes: FloatArray | None = None
    """The public's nearest points round the source, as rows of longitude and latitude."""


@dataclass(frozen=True)
class Setting:
    """What every toll is found in."""

    weather: SiteWeather
    climate: Climate
    population: Population
    death_map: DeathMap

    def grid(self, cases: Sequence[Case]) -> PolarGrid | None:
        """Return a grid that resolves the cases, or None where nobody's death can be counted."""
        fields = [
            field
            for case in cases
            for field in (case.footprint.lethality, *(o.lethality for o in case.outcomes))
            if field
        ]
        if not (self.population.layers and fields):
            return None
        deadly = [field for field in fields if field.peak] or fields[:1]
        return grid_for(deadly, self.climate.origin, [case.reach_m for case in cases])

    def deaths_as_drawn(self, case: Case, crowd: Crowd, within_m: float = np.inf) -> float:
        assert case.footprint.lethality
        by_day, by_night = crowd.deaths(case.footprint.lethality, case.footprint.indoor_lethality, within_m).sum(axis=1)
        deaths = self.weather.day_share * by_day + (1 - self.weather.day_share) * by_night
        if case.footprint.drifts_any_way:
            return float(deaths.max())
        column = round((np.radians(self.weather.downwind_deg) - self.climate.origin) / STEP) % ANGLES
        return float(deaths[column % len(deaths)])


def tolls_at_point(zones: dict[Case, CaseZones], setting: Setting) -> dict[Case, Toll]:
    """Bin the people round one centre once, and find the toll of each of its scenarios."""
    cases, population = list(zones), setting.population
    if (grid := setting.grid(cases)) is None:
        return dict.fromkeys(cases, Toll())
    crowd = Crowd.around(cases[0].frame, grid, population)
    if not crowd.is_empty and (outcomes := [outcome for case in cases for outcome in case.deadly_outcomes]):
        setting.death_map.add(setting.death_map.cells_of(crowd, risk_by_layer(grid, outcomes, crowd.presence)))
    grounds = population.tally([case.frame.circle(case.deadly_radius_m) for case in cases])
    homes = crowd.nearest_homes(_HOME_DIRECTIONS)
    tolls = {}
    for (case, placed), people, on_layer in zip(zones.items(), grounds.people, grounds.on_layer, strict=True):
        if not case.footprint.lethality:
            tolls[case] = Toll()
            continue
        exact = _exact_deaths(case, placed, setting)
        if exact is not None:
            deaths = exact, exact
        elif np.isnan(placed.people):
            deaths = np.nan, np.nan
        else:
            deaths = setting.deaths_as_drawn(case, crowd), setting.deaths_as_drawn(case, crowd, case.reach_m)
        notice = coverage_notice("risk", on_layer, people) if case.deadly_outcomes else None
        if case.outcomes[0].wind.steady and isinstance(case.footprint.lethality, Uniform):
            # Only the ground under the zones is at stake.
            people, notice = deaths[0], next(iter(placed.notices), None)
        if np.isnan(people):
            accidents = None
        elif exact is not None and case.outcomes[0].wind.steady and population.is_plain:
            accidents = Accidents(np.ones(1), np.array([exact]), np.zeros(1))
        else:
            accidents = crowd.accidents(case.outcomes)
        tolls[case] = Toll(*deaths, accidents, notice and notice.about(case.id), homes)
    return tolls


def _exact_deaths(case: Case, zones: CaseZones, setting: Setting) -> float | None:
    """Where lethality is one value inside a zone, the zone's exact count serves better than the grid."""
    outdoors, population = case.footprint.lethality, setting.population
    if not isinstance(outdoors, Uniform):
        return None
    if (placed := next((each for each in zones.zones if each.zone.shape == outdoors.shape), None)) is None:
        return None
    if population.is_plain or np.isnan(placed.people):
        return outdoors.peak * placed.people
    day, peaks = setting.weather.day_share, [outdoors.peak, (case.footprint.indoor_lethality or outdoors).peak]
    people = np.nan_to_num(population.people_by_layer([placed.geometry])[:, 0])
    return float(np.einsum("t,tgil,i,l->", [day, 1 - day], population.presence, peaks, people))
