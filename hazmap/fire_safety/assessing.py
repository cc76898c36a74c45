"""A site's fire safety: the frequencies of its kinds of fire, the verdicts and the categories."""

from dataclasses import dataclass

from hazmap.accidents.accident import Accident
from hazmap.accidents.toxicity import burning_poison
from hazmap.consequences.assessment import Assessment
from hazmap.fire_safety.category import InstallationCategory, categories
from hazmap.fire_safety.verdicts import Judge, Judgement
from hazmap.site.schema import Site


@dataclass(frozen=True)
class FireAssessment:
    editions: list[str]
    outcomes_per_year: dict[str, float]
    judgements: list[Judgement]
    categories: dict[str, InstallationCategory]
    burnt_poisons: list[str]
    """Fuels that are poisons too. Their clouds go much farther than their fires, which no verdict covers."""
    cloudless: list[Accident]
    """Fires with a frequency that add no risk in some weather, because their liquid is too cold to give a cloud."""


def assess_fire_safety(site: Site, assessment: Assessment) -> FireAssessment | None:
    """Return None for a site with no fires. Without their frequencies there are categories, but no verdicts."""
    methods = {each: method for each in assessment.fatalities if (method := each.footprint.fire_method)}
    if not (fires := list(methods)):
        return None
    outcomes: dict[str, float] = {}
    for fire, method in methods.items():
        if fire.frequency_per_year is not None:
            name = fire.scenario.outcome or method.outcome or fire.scenario.model
            outcomes[name] = outcomes.get(name, 0.0) + fire.frequency_per_year
    judge, deaths = Judge(site, fires, assessment.fire_fields), [assessment.fatalities[fire] for fire in fires]
    return FireAssessment(
        editions=sorted({method.edition for method in methods.values()}),
        outcomes_per_year=outcomes,
        judgements=[*judge.places_and_staff(), *judge.population(deaths)] if outcomes else [],
        categories=categories(site, [fire for fire in fires if fire.risk_placement.has_one_place]),
        burnt_poisons=list(dict.fromkeys(found[0] for fire in fires if (found := burning_poison(site, fire.scenario)))),
        cloudless=[fire for fire in fires if fire.lacks_cloud and fire.frequency_per_year],
    )
