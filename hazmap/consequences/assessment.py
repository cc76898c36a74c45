"""The risk of any list of accidents, whether of one site or of several, to one population."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hazmap.accidents.accident import Accident, PlacedScenario, by_origin
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray
from hazmap.consequences.totals import TotalRisk, total_risk
from hazmap.exposure.population import Population
from hazmap.exposure.zones import CountedZones
from hazmap.risk.death_map import DeathMap
from hazmap.risk.surface import RiskField


@dataclass(frozen=True)
class Assessment:
    death_map: DeathMap
    fatalities: dict[Accident, Fatalities]
    total: TotalRisk
    fields: list[RiskField]
    fire_fields: list[RiskField]
    """Of the fires alone, which is what the legal limits are about."""


def assess_risk(
    accidents: Sequence[Accident],
    zones: Mapping[PlacedScenario, CountedZones],
    population: Population,
    report: Callable[[float], None] = lambda share: None,
) -> Assessment:
    """Accidents that share a centre or a route share one polar grid, so each place is worked through once."""
    death_map = _empty_death_map(accidents, next(iter(zones)))
    fatalities: dict[Accident, Fatalities] = {}
    fields, fire_fields = [], []
    for placement, together in by_origin(accidents):

        def advance(share: float, count: int = len(together)) -> None:
            report((len(fatalities) + share * count) / len(accidents))

        advance(0)
        fatalities.update(placement.deaths({each: zones[each] for each in together}, population, death_map, advance))
        of_fires = placement.risk_fields([each for each in together if each.is_fire])
        fields += [*of_fires, *placement.risk_fields([each for each in together if not each.is_fire])]
        fire_fields += of_fires
    for each in (each for each in accidents if each.line):
        fatalities[each] = _at_its_place(each, fatalities[each], zones[each], population, death_map)
    in_order = {each: fatalities[each] for each in accidents}
    return Assessment(death_map, in_order, total_risk(in_order, population), fields, fire_fields)


def _at_its_place(
    accident: Accident, of_line: Fatalities, zones: CountedZones, population: Population, death_map: DeathMap
) -> Fatalities:
    """Keep the risk of the whole line, but give the deaths of the one accident that is drawn."""
    # With no frequency it adds nothing more to the map of deaths.
    once = replace(accident, outcomes=tuple(replace(outcome, frequency=0.0) for outcome in accident.outcomes))
    drawn = accident.placement.deaths({once: zones}, population, death_map, lambda share: None)[once]
    return replace(of_line, deaths=drawn.deaths, deaths_by_other_rule=drawn.deaths_by_other_rule)


def risk_by_accident(accidents: Sequence[Accident], lon: FloatArray, lat: FloatArray) -> FloatArray:
    """Return each accident's individual risk per year (rows) at each point (columns)."""
    rows: dict[Accident, FloatArray] = {}
    for placement, together in by_origin(accidents):
        rows |= dict(zip(together, placement.risk_at(together, lon, lat), strict=True))
    return np.array([rows[accident] for accident in accidents]).reshape(len(accidents), len(lon))


def _empty_death_map(accidents: Sequence[Accident], first: PlacedScenario) -> DeathMap:
    """Cover the accidents that add risk. With none, the map lies round the first scenario."""
    shown = [each for each in accidents if each.adds_risk] or [each for each in accidents if each is first]
    if not shown:
        return DeathMap(*first.placement.vertices, deadly_m=1.0, reach_m=0.0)
    lon, lat = (np.concatenate(axis) for axis in zip(*(each.risk_placement.vertices for each in shown), strict=True))
    # Where nobody lives near, most deaths may fall where lethality is faint.
    reach_m = max((outcome.lethality.reach_m for each in shown for outcome in each.deadly_outcomes), default=0.0)
    return DeathMap(lon, lat, max(each.deadly_radius_m for each in shown), reach_m)
