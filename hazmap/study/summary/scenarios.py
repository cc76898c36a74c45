"""Each scenario in words."""

from hazmap.accidents.accident import PlacedScenario
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import known
from hazmap.consequences.affected import Affected
from hazmap.exposure.places.named import Places
from hazmap.exposure.zones import CountedZones
from hazmap.study.summary.districts import by_district_name
from hazmap.study.summary.layout import (
    Corridor,
    ScenarioBrief,
    ScenarioDetails,
    StepRow,
    Tolls,
)
from hazmap.text.language import Language
from hazmap.text.phrases import Phrases
from hazmap.text.worksheet import Worksheet


def scenario_brief(accident: PlacedScenario, zones: CountedZones, lang: Language) -> ScenarioBrief:
    return ScenarioBrief(
        source=accident.source,
        model=accident.scenario.model,
        label=accident.footprint.label.text(lang),
        people=known(zones.people),
    )


def scenario_details(
    accident: PlacedScenario, zones: CountedZones, affected: Affected, districts: Places | None, say: Phrases
) -> ScenarioDetails:
    return ScenarioDetails(
        **scenario_brief(accident, zones, say.lang),
        edition=accident.footprint.edition,
        frequency_per_year=accident.scenario.frequency_per_year,
        values=dict(accident.footprint.values),
        people_by_group=affected.people_by_group,
        corridor=None if (people := affected.people_in_corridor) is None else _corridor(accident, people, say),
        districts=by_district_name(affected.districts, districts, say),
        districts_rounded=by_district_name(affected.districts_rounded, districts, say),
        facilities=affected.facilities,
        steps=step_rows(accident.footprint.worksheet, say.lang),
    )


def scenario_tolls(accident: PlacedScenario, fatalities: Fatalities, say: Phrases) -> Tolls | None:
    if (rules := accident.footprint.harm_rules) is None:
        return None
    tolls = known(fatalities.deaths), known(fatalities.deaths_by_other_rule)
    by_table, by_dose = tolls if rules.chosen == "table" else tolls[::-1]
    basis = [rules.dose_basis().text(say.lang), *([] if accident.placement.has_one_place else [say("toll.on_route")])]
    return Tolls(
        harm=rules.chosen,
        deaths_by_table=by_table,
        deaths_by_dose=by_dose,
        dose_basis=" ".join(basis),
        explanation=say("toll.why_they_differ"),
    )


def _corridor(accident: PlacedScenario, people: float, say: Phrases) -> Corridor:
    if not accident.turns_with_wind:
        return Corridor(people_in_any_wind=known(people), caption=say("route.corridor"))
    caption = say("route.corridor_in_one_wind", reach=say.distance(accident.reach_m), people=say.people(people))
    return Corridor(people_in_any_wind=known(people), caption=caption)


def step_rows(sheet: Worksheet, lang: Language) -> list[StepRow]:
    return [
        StepRow(title=s.title.text(lang), symbol=s.symbol, value=s.value, unit=s.unit, clause=s.clause.text(lang))
        for s in sheet.steps
    ]
