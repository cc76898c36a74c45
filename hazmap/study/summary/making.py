"""The whole summary, put together from a study."""

from hazmap.consequences.totals import HARMLESS, accident_risk
from hazmap.study.summary.clouds import cloud_histories
from hazmap.study.summary.fire_safety import fire_safety_summary
from hazmap.study.summary.layout import InputRow, ScenarioSummary, Summary
from hazmap.study.summary.losses import scenario_losses
from hazmap.study.summary.plan import plan_summary
from hazmap.study.summary.risk import climate_summary, receptor_summary, risk_summary
from hazmap.study.summary.scenarios import scenario_details, scenario_tolls
from hazmap.study.summary.trees import tree_summaries
from hazmap.study.summary.warnings import people_basis, warning_rows
from hazmap.study.summary.weather import weather_summary
from hazmap.study.whole import Study
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases


def summarise(study: Study, lang: Language, versions: dict[str, str], inputs: list[InputRow]) -> Summary:
    say, expansions, districts = Phrases(lang), study.compiled.expansions, study.surroundings.districts
    fatalities = study.assessment.fatalities
    risks = {each.name: accident_risk(each, study.zones[each], own) for each, own in fatalities.items()}
    tolls = {each.name: scenario_tolls(each, own, say) for each, own in fatalities.items()}
    losses = (
        {each.name: scenario_losses(own, say) for each, own in study.losses.by_accident.items()} if study.losses else {}
    )
    return Summary(
        name=study.site.name,
        people_basis=people_basis(study.notices),
        weather=weather_summary(study.site.weather, say),
        scenarios={
            each.name: ScenarioSummary(
                **scenario_details(each, zones, study.affected[each], districts, say),
                **risks.get(each.name, HARMLESS),
                losses=losses.get(each.name),
                tolls=tolls.get(each.name),
            )
            for each, zones in study.zones.items()
        },
        receptors={
            name: receptor_summary(found, cloud_histories(study.clouds[name], say))
            for name, found in study.receptors.items()
        },
        risk=risk_summary(study.assessment.total),
        climate=climate_summary(study.climate),
        routes={each.source: own.by_kilometre for each, own in fatalities.items() if own.by_kilometre},
        transects=study.transects,
        monte_carlo=study.trials,
        event_trees=tree_summaries(expansions, lang),
        fire_safety=fire_safety_summary(study.fire_safety, say) if study.fire_safety else None,
        domino=study.domino,
        plan=plan_summary(study.plan, study.zones, districts, expansions, say) if study.plan else None,
        losses=study.losses.total if study.losses else None,
        records=study.records,
        fire_statistics=study.fire_statistics,
        warnings=warning_rows(study.notices, lang),
        versions=versions,
        inputs=inputs,
    )
