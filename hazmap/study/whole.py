"""A site's whole study in numbers, stage by stage. Nothing here knows a language."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import geopandas as gpd

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.climate.wind_classes import Climate, climate_of
from hazmap.consequences.affected import Affected, affected_by
from hazmap.consequences.assessment import Assessment, assess_risk
from hazmap.consequences.clouds import PassingCloud, passing_clouds
from hazmap.consequences.floods import FloodMap, flood_maps
from hazmap.consequences.isolines import isoline_table
from hazmap.consequences.monte_carlo import MonteCarloSummary, monte_carlo
from hazmap.consequences.receptors import PointRisk, TransectSummary, assess_points, transects
from hazmap.consequences.surroundings import Surroundings, surroundings_of
from hazmap.emergency.plan import EmergencyPlan
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.zones import CountedZones
from hazmap.fire_safety.assessing import FireAssessment, assess_fire_safety
from hazmap.fire_safety.domino import DominoRow, domino_effects
from hazmap.fire_statistics.risks import FireStatisticsSummary, assess_fire_statistics
from hazmap.frequency.reliability.summary import RecordsSummary, assess_records
from hazmap.inputs.files import InputFile
from hazmap.losses.assessing import Losses
from hazmap.risk.isolines import trace_isolines
from hazmap.risk.raster import RiskRaster, risk_raster
from hazmap.site.schema import Site
from hazmap.site_plans.placing import placed_site_plans
from hazmap.study.checks.risk import risk_notices, toll_notices
from hazmap.study.checks.site import calm_notices, crs_notices, input_notices, source_notices, weather_notices
from hazmap.study.counting import count_site
from hazmap.study.opening import CompiledSite, compile_site
from hazmap.study.planning import plan_and_price
from hazmap.study.unused.site import unused_notices
from hazmap.text.notices import Caveat, Notice, caveats_of, warn

# As many as one vessel has. All the clouds of a large site would swamp its summary.
_CLOUDS_PER_RECEPTOR = 6

Stages = Callable[[str, float], None]
"""Told each stage's key as it begins, and the share of the work that is done."""


@dataclass(frozen=True, eq=False)
class Study:
    site: Site
    climate: Climate
    compiled: CompiledSite
    surroundings: Surroundings
    zones: dict[PlacedScenario, CountedZones]
    affected: dict[PlacedScenario, Affected]
    assessment: Assessment
    receptors: dict[str, PointRisk]
    clouds: dict[str, list[PassingCloud]]
    """By receptor."""
    transects: dict[str, TransectSummary]
    isolines: gpd.GeoDataFrame
    raster: RiskRaster
    trials: MonteCarloSummary | None
    floods: dict[Accident, FloodMap]
    fire_safety: FireAssessment | None
    domino: list[DominoRow]
    losses: Losses | None
    plan: EmergencyPlan | None
    records: RecordsSummary | None
    fire_statistics: FireStatisticsSummary | None
    notices: list[Notice]
    files: list[InputFile]

    @property
    def caveats(self) -> list[Caveat]:
        """What the warnings mean for the totals."""
        return caveats_of(self.notices)


def study_site(site: Site, cache: LayerCache, begin: Stages = lambda stage, done: None) -> Study:
    begin("models", 0.0)
    climate = climate_of(site)
    compiled = compile_site(site, climate, cache)
    accidents, scenarios = compiled.accidents, compiled.scenarios

    begin("layers", 0.15)
    around = replace(surroundings_of(site, cache, climate.archive), site_plans=placed_site_plans(site, cache))
    population = around.population

    begin("zones", 0.2)
    zones, notices = count_site(site, compiled, around, climate.notices)
    assessment = assess_risk(accidents, zones, population, lambda done: begin("risk", 0.3 + 0.4 * done))
    points = {receptor.id: site.frame_at(receptor.location) for receptor in site.receptors}
    receptors, of_receptors = assess_points(points, scenarios, accidents)

    begin("isolines", 0.7)
    isolines = isoline_table(trace_isolines(assessment.fields), population)
    raster = risk_raster(assessment.fields, scenarios[0].frame, max(100.0, *(each.reach_m for each in scenarios)))
    trials = monte_carlo(site, accidents, climate, population, lambda done: begin("trials", 0.8 + 0.15 * done))

    begin("summary", 0.95)
    planning = plan_and_price(site, {each: zones[each] for each in accidents}, assessment.fatalities, around, cache)
    records, statistics = assess_records(site), assess_fire_statistics(site, around.districts)
    notices += [*planning.notices, *(planning.losses.notices if planning.losses else ())]
    notices += [*records.notices, *statistics.notices]
    notices += [*filter(None, (each.notice for each in assessment.fatalities.values())), *of_receptors]
    notices += [*_site_notices(site, compiled, climate, raster), *toll_notices(assessment.fatalities)]
    of_scenarios = [file for scenario in scenarios for file in scenario.files]
    return Study(
        site=site,
        climate=climate,
        compiled=compiled,
        surroundings=around,
        zones=zones,
        affected={scenario: affected_by(scenario, own, around) for scenario, own in zones.items()},
        assessment=assessment,
        receptors=receptors,
        clouds={name: passing_clouds(found, site.plan, _CLOUDS_PER_RECEPTOR) for name, found in receptors.items()},
        transects=transects(site, assessment.fields),
        isolines=isolines,
        raster=raster,
        trials=trials,
        floods=flood_maps(accidents, population),
        fire_safety=assess_fire_safety(site, assessment),
        domino=domino_effects(site, accidents),
        losses=planning.losses,
        plan=planning.plan,
        records=records.summary,
        fire_statistics=statistics.summary,
        notices=notices,
        files=[*around.files, *of_scenarios, *planning.files, *records.files, *statistics.files],
    )


def _site_notices(site: Site, compiled: CompiledSite, climate: Climate, raster: RiskRaster) -> Iterator[Notice]:
    expansions, accidents, scenarios = compiled.expansions, compiled.accidents, compiled.scenarios
    yield from (*input_notices(site), *crs_notices(site, scenarios), *weather_notices(site, accidents))
    yield from (*calm_notices(site, scenarios), *risk_notices(site, accidents))
    if raster.too_coarse:
        yield warn("coarse_raster", cell=raster.cell_m)
    yield from source_notices(site, expansions, accidents)
    yield from unused_notices(site, expansions, scenarios, accidents, climate)
