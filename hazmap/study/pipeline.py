"""The pipeline: models, then zones and people, then risk."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.watching import watching_inputs
from hazmap.risk.climate import climate_of
from hazmap.risk.isolines import trace_isolines
from hazmap.risk.raster import RiskRaster, risk_raster
from hazmap.risk.trees.expansion import expand_site
from hazmap.site.schema import Site
from hazmap.study.assessment import assess_risk
from hazmap.study.case import Case
from hazmap.study.cases import cases_of
from hazmap.study.far_layers import far_place_notices, far_population_notices
from hazmap.study.fire_safety.domino import domino_effects
from hazmap.study.fire_safety.summary import fire_safety
from hazmap.study.fire_statistics import assess_fire_statistics
from hazmap.study.floods import flood_results
from hazmap.study.layer_cache import LayerCache
from hazmap.study.losses.pricing import price_losses
from hazmap.study.monte_carlo import monte_carlo
from hazmap.study.plan.making import make_plan
from hazmap.study.provenance import checksums, versions
from hazmap.study.receptors import assess_receptors, transects
from hazmap.study.records import assess_records
from hazmap.study.result import Result
from hazmap.study.risk_notices import risk_notices
from hazmap.study.site_notices import calm_notices, crs_notices, input_notices, source_notices, weather_notices
from hazmap.study.site_plans import placed_plans
from hazmap.study.summary import Summary
from hazmap.study.surroundings import surroundings_of
from hazmap.study.swapped_axes import swap_notices
from hazmap.study.tables import climate_summary, isoline_table, scenario_summary, warning_rows, zone_columns, zone_table
from hazmap.study.totals import site_risk
from hazmap.study.trees import tree_summaries
from hazmap.study.unused.site import unused_notices
from hazmap.study.zones import place_zones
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
    climate, downwind_deg = climate_of(site), site.weather.downwind_deg
    expansions = expand_site(site, language)
    cases = cases_of(site, expansions, climate, cache)

    begin("layers", 0.15)
    surroundings = replace(surroundings_of(site, cache, climate.archive), site_plans=placed_plans(site, cache))
    population = surroundings.population

    begin("zones", 0.2)
    zones, notices = place_zones(cases, downwind_deg, population)

    zones_by_case = dict(zip(cases, zones, strict=True))
    risk = assess_risk(site, zones_by_case, climate, population, lambda done: begin("risk", 0.3 + 0.4 * done))
    tolls = [risk.tolls[case] for case in cases]
    receptors, receptor_notices = assess_receptors(site, cases, climate)

    begin("isolines", 0.7)
    isolines = isoline_table(trace_isolines(risk.fields), population)
    raster = risk_raster(risk.fields, cases[0].frame, max(100.0, *(case.reach_m for case in cases)))

    trials = monte_carlo(site, cases, climate, population, lambda done: begin("trials", 0.8 + 0.15 * done))

    begin("summary", 0.95)
    priced = price_losses(site, zones_by_case, risk.tolls, surroundings, cache, language)
    plan = make_plan(site, zones_by_case, surroundings, cache, language, expansions, priced)
    records = assess_records(site, language)
    statistics = assess_fire_statistics(site, surroundings.districts)
    findings = (plan, priced.finding, records, statistics)
    notices[:0] = swap_notices(site, population, surroundings.shapes)
    notices += [*far_population_notices(site, cases, population), *far_place_notices(site, cases, surroundings.places)]
    for parts in ([climate], surroundings.places, surroundings.site_plans, expansions, cases, zones, findings):
        notices += [notice for part in parts for notice in part.notices]
    notices += [*filter(None, (toll.notice for toll in tolls)), *receptor_notices, *_site_notices(site, cases, raster)]
    notices += [*source_notices(site, expansions, cases), *unused_notices(site, expansions, cases)]
    read = [*(case.files for case in cases), *(finding.files for finding in findings)]
    summary = Summary(
        name=site.name,
        scenarios={
            case.id: scenario_summary(
                case, placed, toll, priced.scenarios.get(case.id), surroundings, downwind_deg, language
            )
            for case, placed, toll in zip(cases, zones, tolls, strict=True)
        },
        receptors=receptors,
        risk=site_risk(cases, tolls, population),
        climate=climate_summary(climate),
        routes=risk.routes,
        transects=transects(site, risk.fields),
        monte_carlo=trials,
        event_trees=tree_summaries(expansions, language),
        fire_safety=fire_safety(site, cases, risk, climate, Phrases(language)),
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
        zone_table(zone_columns(cases, zones, language)),
        isolines,
        summary,
        site,
        language,
        raster,
        risk.death_map.raster(),
        surroundings,
        flood_results(cases, population),
        risk.fields,
        [
            toll.accidents.times(case.scenario.frequency_per_year)
            for case, toll in zip(cases, tolls, strict=True)
            if toll.accidents and case.scenario.frequency_per_year
        ],
    )


def _site_notices(site: Site, cases: list[Case], raster: RiskRaster) -> Iterator[Notice]:
    yield from (*input_notices(site), *crs_notices(site, cases), *weather_notices(site, cases))
    yield from (*calm_notices(site, cases), *risk_notices(site, cases))
    if raster.too_coarse:
        yield warn("coarse_raster", cell=raster.cell_m)
