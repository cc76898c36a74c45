"""The summary's part on fire safety: outcomes, verdicts and categories."""

from collections.abc import Sequence

from hazmap.accidents.accident import Accident
from hazmap.site.schema import Site
from hazmap.study.assessment import Assessment
from hazmap.study.fire_safety.category import categories
from hazmap.study.fire_safety.cautions import with_cautions
from hazmap.study.fire_safety.verdicts import Judge
from hazmap.study.summary import FireSafety
from hazmap.text.phrases import Phrases


def fire_safety(site: Site, cases: Sequence[Accident], found: Assessment, say: Phrases) -> FireSafety | None:
    """Return None for a site with no fires. Without their frequencies there are categories, but no verdicts."""
    if not (fires := [case for case in cases if case.is_fire]):
        return None
    outcomes: dict[str, float] = {}
    for case in fires:
        if (frequency := case.frequency_per_year) is not None:
            assert case.footprint.fire_method
            name = case.scenario.outcome or case.footprint.fire_method.outcome or case.scenario.model
            outcomes[name] = outcomes.get(name, 0.0) + frequency
    judge = Judge(site, fires, found.fire_fields, say)
    tolls = [found.fatalities[case] for case in fires]
    verdicts = [*judge.places_and_staff(), *judge.population(tolls)] if outcomes else []
    return FireSafety(
        editions=sorted({str(case.footprint.edition) for case in fires}),
        outcomes_per_year=outcomes,
        verdicts=with_cautions(verdicts, site, fires, say),
        categories=categories(site, [case for case in fires if case.placement.has_one_place], say),
    )
