"""The scenarios of a site, typed or built from equipment, each completed with what the site says about it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hazmap.accidents.containment import pool_inputs
from hazmap.frequency.trees.expansion import Expansion
from hazmap.geo.frame import Frame
from hazmap.inputs.errors import Place
from hazmap.release.pools import Pool
from hazmap.site.scenario_base import Scenario
from hazmap.site.schema import Site
from hazmap.site.source import Source


@dataclass(frozen=True)
class ListedScenario:
    site: Site
    number: int
    """Of its source, among the site's."""
    expansion: Expansion
    place: Place
    """Where the site file describes it."""
    scenario: Scenario

    @property
    def source(self) -> Source:
        return self.site.sources[self.number]

    @property
    def frame(self) -> Frame:
        """The frame at its own location, or else at its source's."""
        return self.site.frame_at(self.scenario.location or self.source.anchor)


def list_scenarios(
    site: Site, expansions: Sequence[Expansion], only: Collection[str] | None = None
) -> list[ListedScenario]:
    """Return the scenarios in the site's order, or `only` those with these ids."""
    listed = []
    for number, (source, expansion) in enumerate(zip(site.sources, expansions, strict=True)):
        frequencies = expansion.frequencies()
        for index, scenario in enumerate(expansion.source.scenarios):
            if only is None or scenario.id in only:
                place: Place = (
                    "sources",
                    number,
                    *(("scenarios", index) if index < len(source.scenarios) else ("equipment",)),
                )
                with site.locating(*place):
                    completed = _completed(site, source, scenario, expansion.pool, frequencies.get(scenario.id))
                listed.append(ListedScenario(site, number, expansion, place, completed))
    return listed


def _completed(site: Site, source: Source, scenario: Scenario, pool: Pool | None, frequency: float | None) -> Scenario:
    """Add the tree's frequency, the site's edition and properties, and the size of the source's pool."""
    shared = site.properties_of(name) if (name := scenario.substance_name) else None
    inputs = scenario.inputs_from_site(site.edition, shared) | pool_inputs(site, source, pool, scenario)
    return scenario.model_copy(update=inputs if frequency is None else inputs | {"frequency_per_year": frequency})
