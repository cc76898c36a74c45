"""The pipeline: models, then zones and people, then risk."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.exposure.layer_cache import LayerCache
from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.watching import watching_inputs
from hazmap.risk.climate import climate_of
from hazmap.risk.isolines import trace_isolines
from hazmap.risk.raster import RiskRaster, risk_raster
from hazmap.site.schema import Site
from hazmap.study.assessment import assess_risk
from hazmap.study.far_layers import far_place_notices, far_population_notices
from hazmap.study.fire_safety.domino import domino_effects
from hazmap.study.fire_safety.summary import fire_safety
from hazmap.study.fire_statistics import assess_fire_statistics
from hazmap.study.floods import flood_maps
from hazmap.study.losses.pricing import price_losses
from hazmap.study.monte_carlo import monte_carlo
from hazmap.study.plan.making import make_plan
from hazmap.study.provenance import checksums, versions
from hazmap.study.receptors import assess_receptors, transects
from hazmap.study.records import assess_records
from hazmap.study.result import Result
from hazmap.study.risk_notices import risk_notices
from hazmap.study.scenarios import compile_site
from hazmap.study.site_notices import calm_notices, crs_notices, input_notices, source_notices, weather_notices
from hazmap.study.site_plans import placed_plans
from hazmap.study.summary import Summary
from hazmap.study.surroundings import surroundings_of
from hazmap.study.swapped_axes import swap_notices
from hazmap.study.tables import climate_summary, isoline_table, scenario_summary, warning_rows, zone_columns, zone_table
from hazmap.study.totals import HARMLESS, scenario_risk, site_risk
from hazmap.study.trees import tree_summaries
from hazmap.study.unused.site import unused_notices
from hazmap.study.zones import count_zones
from hazmap.text.catalogue import say
from hazmap.text.language import Language, system_language
from hazmap.text.notices import Notice, warn
from hazmap.text.phrases import Phrases

Progress = Callable[[str, float], None]


def run(site: Site, *, lang: Language | None = None, progress: Progress | None = None) -> Result:
    """Find a site's zones, the people in them, and the risk. Bad input raises `InputError`.

    `lang` is "ru" or "en", by default the system's. `progress` is told each stage's name and the share done.
    """
    language = lang or system_language()
    if language not in ("en", "ru"):
        raise refuse("unknown_value", "lang", value=language, hint=suggest(language, ["en", "ru"]))
    return run_with(site, LayerCache(), language, progress)


def run_with(site: Site, cache: LayerCache, language: Language, progress: Progress | None = None) -> Result:
    """As `run`, with layers that stay open from one site to the next."""
    with watching_inputs(site.origin.input_states) as states:
        return replace(_study(site, cache, language, progress), input_states=states)


def _study(site: Site, cache: LayerCache, language: Language, progress: Progress | None) -> Result:
    def begin(stage: str, done: float) -> None:
        if progress:
            progress(say(f"stage.{stage}").text(language), done)

    begin("models", 0.0)
    climate = climate_of(site)
    compiled = compile_site(site, climate, cache, language)
    expansions, cases, scenarios = compiled.expansions, compiled.accidents, compiled.scenarios

    begin("layers", 0.15)
    surroundings = replace(surroundings_of(site, cache, climate.archive), site_plans=placed_plans(site, cache))
    population = surroundings.population

    begin("zones", 0.2)
    zones, notices = count_zones(scenarios, population)

    zones_by_case = {case: zones[case] for case in cases}
    risk = assess_risk(cases, zones, population, lambda done: begin("risk", 0.3 + 0.4 * done))
    tolls = [risk.fatalities[case] for case in cases]
    receptors, receptor_notices = assess_receptors(site, scenarios, cases)

    begin("isolines", 0.7)
    isolines = isoline_table(trace_isolines(risk.fields), population)
    raster = risk_raster(risk.fields, scenarios[0].frame, max(100.0, *(case.reach_m for case in scenarios)))

    trials = monte_carlo(site, cases, climate, population, lambda done: begin("trials", 0.8 + 0.15 * done))

    begin("summary", 0.95)
    priced = price_losses(site, zones_by_case, risk.fatalities, surroundings, cache, language)
    plan = make_plan(site, zones_by_case, surroundings, cache, language, expansions, priced)
    records = assess_records(site, language)
    statistics = assess_fire_statistics(site, surroundings.districts)
    findings = (plan, priced.finding, records, statistics)
    notices[:0] = swap_notices(site, population, surroundings.shapes)
    notices += [
        *far_population_notices(site, scenarios, population),
        *far_place_notices(site, scenarios, surroundings.places),
    ]
    for parts in (
        [climate],
        surroundings.places,
        surroundings.site_plans,
        expansions,
        scenarios,
        zones.values(),
        findings,
    ):
        notices += [notice for part in parts for notice in part.notices]
    notices += [
        *filter(None, (toll.notice for toll in tolls)),
        *receptor_notices,
        *_site_notices(site, scenarios, cases, raster),
    ]
    notices += [*source_notices(site, expansions, cases), *unused_notices(site, expansions, scenarios, cases, climate)]
    read = [*(case.files for case in scenarios), *(finding.files for finding in findings)]
    risks = {case.name: scenario_risk(case, zones[case], toll) for case, toll in risk.fatalities.items()}
    summary = Summary(
        name=site.name,
        scenarios={
            case.name: scenario_summary(
                case, placed, risks.get(case.name, HARMLESS), priced.scenarios.get(case.name), surroundings, language
            )
            for case, placed in zones.items()
        },
        receptors=receptors,
        risk=site_risk(cases, tolls, population),
        climate=climate_summary(climate),
        routes={case.source: toll.by_kilometre for case, toll in risk.fatalities.items() if toll.by_kilometre},
        transects=transects(site, risk.fields),
        monte_carlo=trials,
        event_trees=tree_summaries(expansions, language),
        fire_safety=fire_safety(site, cases, risk, Phrases(language)),
        domino=domino_effects(site, cases),
        plan=plan.summary,
        losses=priced.finding.summary,
        records=records.summary,
        fire_statistics=statistics.summary,
        warnings=warning_rows(notices, language),
        versions=versions(),
        inputs=checksums(site.origin, [*surroundings.files, *(file for own in read for file in own)], cache),
    )
    return Result(
        zone_table(zone_columns(zones, language)),
        isolines,
        summary,
        site,
        language,
        raster,
        risk.death_map.raster(),
        surroundings,
        {case.name: flood for case, flood in flood_maps(cases, population).items()},
        risk.fields,
        [
            toll.distribution.times(case.frequency_per_year)
            for case, toll in zip(cases, tolls, strict=True)
            if toll.distribution and case.frequency_per_year
        ],
    )


def _site_notices(
    site: Site, scenarios: list[PlacedScenario], cases: list[Accident], raster: RiskRaster
) -> Iterator[Notice]:
    yield from (*input_notices(site), *crs_notices(site, scenarios), *weather_notices(site, cases))
    yield from (*calm_notices(site, scenarios), *risk_notices(site, cases))
    if raster.too_coarse:
        yield warn("coarse_raster", cell=raster.cell_m)
