"""The pipeline's first half, quick enough to follow the mouse: zones and people, with no risk."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd

from hazmap.accidents.footprint_cache import remembered_footprint
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.population import population_of
from hazmap.risk.climate import Climate
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.study.far_layers import far_place_notices, far_population_notices
from hazmap.study.finding import Finding
from hazmap.study.plan.making import make_plan
from hazmap.study.plan.summary import PlanSummary
from hazmap.study.scenarios import compile_site
from hazmap.study.site_notices import calm_notices, crs_notices, input_notices, source_notices
from hazmap.study.summary import ScenarioBrief, ScenarioDetails, WarningRow
from hazmap.study.surroundings import surroundings_of
from hazmap.study.swapped_axes import swap_notices
from hazmap.study.tables import scenario_brief, scenario_details, warning_rows, zone_columns, zone_table
from hazmap.study.zones import count_zones
from hazmap.text.language import Language

_NO_CLIMATE = Climate(classes=(), origin=0.0)
_NOTHING_HAPPENS = {"scenarios": (), "event_trees": (), "equipment": None, "route": None, "bund": None, "spill": None}


@dataclass(frozen=True, eq=False)
class Drawing:
    columns: dict[str, list[Any]]
    """Those of `zones`, as plain lists."""
    scenarios: dict[str, ScenarioDetails | ScenarioBrief]
    warnings: list[WarningRow]
    plan: PlanSummary | None

    @cached_property
    def zones(self) -> gpd.GeoDataFrame:
        return zone_table(self.columns)


def draw(
    site: Site,
    cache: LayerCache,
    lang: Language,
    scenarios: Collection[str] | None = None,
    details: bool = True,
    sources: Collection[str] | None = None,
    with_plan: bool = False,
) -> Drawing:
    """Find the zones and people that `run` would, for the given scenarios of the given sources; None means all.

    Without `details`, districts and facilities are not read, and there is no plan.
    """
    scenarios, sources = (None if ids is None else set(ids) for ids in (scenarios, sources))
    whole_site, site = site, _narrowed(site, scenarios, sources)
    compiled = compile_site(site, _NO_CLIMATE, cache, lang, scenarios, remembered_footprint, whole_site)
    expansions, cases = compiled.expansions, compiled.scenarios
    around = surroundings_of(site, cache) if details else None
    population = around.population if around else population_of(site, cache.people)
    zones, notices = count_zones(cases, population)
    plan: Finding[PlanSummary] = Finding()
    if around and with_plan:
        plan = make_plan(site, {each: zones[each] for each in compiled.accidents}, around, cache, lang, expansions)
    notices[:0] = swap_notices(site, population, around.shapes if around else ())
    notices += far_population_notices(site, cases, population)
    notices += far_place_notices(site, cases, around.places if around else ())
    for parts in (around.places if around else (), expansions, cases, zones.values(), [plan]):
        notices += [notice for part in parts for notice in part.notices]
    notices += [*crs_notices(site, cases), *calm_notices(site, cases), *input_notices(whole_site)]
    notices += source_notices(site, expansions, compiled.accidents)
    rows = {
        case.name: scenario_details(case, own, around, lang) if around else scenario_brief(case, own, lang)
        for case, own in zones.items()
    }
    return Drawing(zone_columns(zones, lang), rows, warning_rows(notices, lang), plan.summary)


def _narrowed(site: Site, scenarios: Collection[str] | None, sources: Collection[str] | None) -> Site:
    """Empty the sources that are not asked for. They stay in the list, so that errors name the right place."""

    def is_wanted(source: Source) -> bool:
        if sources is not None and source.id not in sources:
            return False
        if scenarios is None or any(scenario.id in scenarios for scenario in source.scenarios):
            return True
        return source.equipment is not None and any(id_.startswith(f"{source.id}.") for id_ in scenarios)

    kept = (source if is_wanted(source) else source.model_copy(update=_NOTHING_HAPPENS) for source in site.sources)
    return site.model_copy(update={"sources": tuple(kept)})
