"""The pipeline's first half, quick enough to follow the mouse: zones and people, with no risk."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd

from hazmap.accidents.footprint_cache import remembered_footprint
from hazmap.climate.wind_classes import Climate
from hazmap.consequences.affected import affected_by
from hazmap.consequences.surroundings import Surroundings, surroundings_of
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.population import population_of
from hazmap.site.schema import Site
from hazmap.site.source import Source
from hazmap.study.checks.site import calm_notices, crs_notices, input_notices, source_notices
from hazmap.study.counting import count_site
from hazmap.study.opening import compile_site
from hazmap.study.planning import Planning, plan_and_price
from hazmap.study.summary.clouds import cloud_spans, outline_columns
from hazmap.study.summary.layout import CloudSpan, PeopleBasis, ScenarioBrief, ScenarioDetails, WarningRow
from hazmap.study.summary.plan import plan_summary
from hazmap.study.summary.plan_layout import PlanSummary
from hazmap.study.summary.scenarios import scenario_brief, scenario_details
from hazmap.study.summary.tables import zone_columns, zone_table
from hazmap.study.summary.warnings import people_basis, warning_rows
from hazmap.study.unused.site import unused_incident
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases

_NO_CLIMATE = Climate(classes=(), origin=0.0)
_NOTHING_HAPPENS = {"scenarios": (), "event_trees": (), "equipment": None, "route": None, "bund": None, "spill": None}


@dataclass(frozen=True, eq=False)
class Drawing:
    columns: dict[str, list[Any]]
    """Those of `zones`, as plain lists."""
    scenarios: dict[str, ScenarioDetails | ScenarioBrief]
    warnings: list[WarningRow]
    plan: PlanSummary | None
    clouds: dict[str, CloudSpan]
    cloud_columns: dict[str, list[Any]] | None
    """The clouds' outlines, if a moment was asked for."""
    people_basis: PeopleBasis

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
    time_s: float | None = None,
) -> Drawing:
    """Find the zones and people that `run` would, for the given scenarios of the given sources; None means all.

    Without `details`, districts and facilities are not read, and there is no plan. `time_s` adds the outlines of
    the toxic clouds at that moment, and changes nothing else.
    """
    scenarios, sources = (None if ids is None else set(ids) for ids in (scenarios, sources))
    whole_site, site = site, _narrowed(site, scenarios, sources)
    compiled = compile_site(site, _NO_CLIMATE, cache, scenarios, remembered_footprint, whole_site)
    around = surroundings_of(site, cache) if details else Surroundings(population_of(site, cache.people))
    zones, notices = count_site(site, compiled, around)
    planning = Planning()
    if details and with_plan and site.plan:
        planning = plan_and_price(site, {each: zones[each] for each in compiled.accidents}, {}, around, cache)
    notices += [*planning.notices, *crs_notices(site, compiled.scenarios), *calm_notices(site, compiled.scenarios)]
    notices += [*input_notices(whole_site), *source_notices(site, compiled.expansions, compiled.accidents)]
    notices += unused_incident(site)

    say = Phrases(lang)
    rows = {
        each.name: scenario_details(each, own, affected_by(each, own, around), around.districts, say)
        if details
        else scenario_brief(each, own, lang)
        for each, own in zones.items()
    }
    plan = plan_summary(planning.plan, zones, around.districts, compiled.expansions, say) if planning.plan else None
    clouds = cloud_spans(compiled.scenarios, say)
    outlines = None if time_s is None else outline_columns(compiled.scenarios, time_s, say)
    warnings = warning_rows(notices, lang)
    return Drawing(zone_columns(zones, lang), rows, warnings, plan, clouds, outlines, people_basis(notices))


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
