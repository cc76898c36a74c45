"""The opening that a run, a drag and a point all share: a site's scenarios, modelled and placed."""

from collections.abc import Collection
from dataclasses import dataclass

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.accidents.compiling import Modelling, compile_accidents, model_afresh
from hazmap.accidents.listing import list_scenarios
from hazmap.climate.wind_classes import Climate
from hazmap.everyday.sources import everyday_sources
from hazmap.exposure.layer_cache import LayerCache
from hazmap.frequency.trees.expansion import Expansion, expand_site
from hazmap.site.schema import Site
from hazmap.text.notices import Notice


@dataclass(frozen=True, eq=False)
class CompiledSite:
    expansions: list[Expansion]
    accidents: list[Accident]
    scenarios: list[PlacedScenario]
    """The accidents and the everyday sources together, in the site's order."""

    @property
    def notices(self) -> list[Notice]:
        of_trees = [notice for expansion in self.expansions for notice in expansion.notices]
        return [*of_trees, *(notice for scenario in self.scenarios for notice in scenario.notices)]


def compile_site(
    site: Site,
    climate: Climate,
    cache: LayerCache,
    only: Collection[str] | None = None,
    modelling: Modelling = model_afresh,
    whole_site: Site | None = None,
) -> CompiledSite:
    """Where `site` is a part of `whole_site`, noise and air pollution are still summed over the whole."""
    expansions = expand_site(site)
    listed = list_scenarios(site, expansions, only)
    accidents = compile_accidents(listed, climate, cache, modelling)
    by_name = {each.name: each for each in (*accidents, *everyday_sources(listed, whole_site or site, cache))}
    return CompiledSite(expansions, accidents, [by_name[each.scenario.id] for each in listed])
