"""The way into losses. A site with no `prices` loads and computes none of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.zones import CountedZones
from hazmap.site.schema import Site
from hazmap.study.finding import Finding
from hazmap.study.losses.summary import LossSummary, ScenarioLosses
from hazmap.study.plan.impact import Impacts, impacts
from hazmap.study.result import Surroundings
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases


@dataclass(frozen=True)
class Priced:
    scenarios: dict[str, ScenarioLosses] = field(default_factory=dict)
    finding: Finding[LossSummary] = field(default_factory=Finding)
    impacts: Impacts | None = None
    """Kept so that a plan need not find them again."""


def price_losses(
    site: Site,
    zones: dict[Accident, CountedZones],
    tolls: Mapping[Accident, Fatalities],
    around: Surroundings,
    cache: LayerCache,
    lang: Language,
) -> Priced:
    if site.prices is None:
        return Priced()
    from hazmap.study.losses.assessing import assess_losses

    found = impacts(site, zones, around, cache, lang)
    return Priced(*assess_losses(site.prices, found, tolls, Phrases(lang)), found)
