"""An accident at one point."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.accidents.placement import Placement, arrival_h, nearest_offsets
from hazmap.accidents.polar_deaths import deaths_as_drawn, grid_for_deaths
from hazmap.accidents.tolls import BorrowedGrid, by_other_rule, deaths_at
from hazmap.arrays import FloatArray
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones, coverage_notice
from hazmap.geo.frame import Frame, turn
from hazmap.geo.polygons import Shapes
from hazmap.models.footprint import Footprint
from hazmap.models.lethality import Uniform
from hazmap.risk.binned_population import BinnedPopulation
from hazmap.risk.death_map import DeathMap, risk_by_layer
from hazmap.risk.deaths import DeathDistribution
from hazmap.risk.field import source_field
from hazmap.risk.points import risk_at
from hazmap.risk.surface import RiskField

_HOME_DIRECTIONS = 240


@dataclass(frozen=True)
class AtPoint(Placement):
    centre: Frame

    @property
    def frame(self) -> Frame:
        return self.centre

    def first_contact(
        self, footprint: Footprint, shapes: Shapes, zones: shapely.Geometry, downwind_deg: float
    ) -> tuple[FloatArray, FloatArray]:
        east, north = nearest_offsets(self.frame.localise(shapes), shapely.Point(0, 0))
        return np.hypot(east, north), arrival_h(footprint, *turn(east, north, downwind_deg))

    def risk_fields(self, accidents: Sequence[Accident]) -> list[RiskField]:
        outcomes = [outcome for accident in accidents for outcome in accident.deadly_outcomes]
        return [source_field(self.frame, outcomes, accidents[0].climate)] if outcomes else []

    def risk_at(self, accidents: Sequence[Accident], lon: FloatArray, lat: FloatArray) -> FloatArray:
        risk, offsets = np.zeros((len(accidents), len(lon))), self.offsets(lon, lat)
        for row, accident in zip(risk, accidents, strict=True):
            row += sum(risk_at(outcome, accident.climate, *offsets) for outcome in accident.deadly_outcomes)
        return risk

    def deaths(
        self,
        zones: Mapping[Accident, CountedZones],
        population: Population,
        death_map: DeathMap,
        report: Callable[[float], None],
    ) -> dict[Accident, Fatalities]:
        """The people round the point are binned once, for all its accidents."""
        accidents = list(zones)
        if (grid := grid_for_deaths(accidents, population)) is None:
            return {each: _with_other_toll(Fatalities(), each, zones[each], population) for each in accidents}
        people = BinnedPopulation.around(self.frame, grid, population)
        if not people.is_empty and (outcomes := [outcome for each in accidents for outcome in each.deadly_outcomes]):
            death_map.add(death_map.cells_of(people, risk_by_layer(grid, outcomes, people.presence)))
        within_reach = population.tally([self.frame.circle(accident.deadly_radius_m) for accident in accidents])
        homes, found = people.nearest_homes(_HOME_DIRECTIONS), dict.fromkeys(accidents, Fatalities())
        for accident, at_risk, on_layer in zip(accidents, within_reach.people, within_reach.on_layer, strict=True):
            if accident.footprint.lethality:
                own = _fatalities(accident, zones[accident], people, population, at_risk, on_layer)
                found[accident] = replace(own, homes=homes)
        borrowed = BorrowedGrid(people, population)
        return {each: _with_other_toll(own, each, zones[each], population, borrowed) for each, own in found.items()}


def _with_other_toll(
    own: Fatalities, accident: Accident, zones: CountedZones, population: Population, grid: BorrowedGrid | None = None
) -> Fatalities:
    if np.isnan(zones.people) or (other := by_other_rule(accident)) is None:
        return own
    if (deaths := _exact_deaths(other, zones, population)) is None:
        deaths = grid.deaths(other) if grid else deaths_at(other, population)(accident.frame)
    return replace(own, deaths_by_other_rule=deaths)


def _fatalities(
    accident: Accident,
    zones: CountedZones,
    people: BinnedPopulation,
    population: Population,
    at_risk: float,
    on_layer: float,
) -> Fatalities:
    """`at_risk` are the people within its deadly radius, and `on_layer` is the share of that circle that is mapped."""
    exact, is_steady = _exact_deaths(accident, zones, population), accident.outcomes[0].wind.steady
    if exact is not None:
        deaths = in_zones = exact
    elif np.isnan(zones.people if accident.extent_is_known else at_risk):
        deaths = in_zones = np.nan
    else:
        deaths, in_zones = deaths_as_drawn(accident, people), deaths_as_drawn(accident, people, accident.reach_m)
    notice = coverage_notice("risk", on_layer, at_risk) if accident.deadly_outcomes else None
    if is_steady and isinstance(accident.footprint.lethality, Uniform):
        # In a wind that never turns, only the ground under the zones needs to be mapped.
        at_risk, notice = deaths, next(iter(zones.notices), None)
    if np.isnan(at_risk):
        distribution = None
    elif exact is not None and is_steady and population.is_plain:
        distribution = DeathDistribution(np.ones(1), np.array([exact]), np.zeros(1))
    else:
        distribution = people.death_distribution(accident.outcomes)
    return Fatalities(deaths, in_zones, distribution, notice and notice.about(accident.name))


def _exact_deaths(accident: Accident, zones: CountedZones, population: Population) -> float | None:
    """Where lethality is one value inside a zone, the zone's exact count serves better than the grid."""
    outdoors = accident.footprint.lethality
    if not isinstance(outdoors, Uniform):
        return None
    if (counted := next((each for each in zones.zones if each.zone.shape == outdoors.shape), None)) is None:
        return None
    if population.is_plain or np.isnan(counted.people):
        return outdoors.peak * counted.people
    day, peaks = accident.weather.day_share, [outdoors.peak, (accident.footprint.indoor_lethality or outdoors).peak]
    people = np.nan_to_num(population.people_by_layer([counted.geometry])[:, 0])
    return float(np.einsum("t,tgil,i,l->", [day, 1 - day], population.presence, peaks, people))
