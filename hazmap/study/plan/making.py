"""A plan, put together."""

from collections.abc import Sequence

import shapely

from hazmap.accidents.accident import Accident
from hazmap.exposure.layer_cache import LayerCache
from hazmap.exposure.zones import CountedZones
from hazmap.inputs.spec import Spec
from hazmap.risk.trees.expansion import Expansion
from hazmap.site.plan import ADVICE_NORMS, Scale
from hazmap.site.scenario_base import Outline
from hazmap.site.schema import Site
from hazmap.study.far_layers import far_place_notices
from hazmap.study.finding import Finding
from hazmap.study.losses.pricing import Priced, price_losses
from hazmap.study.plan.advice import Adviser
from hazmap.study.plan.classing import Classifier
from hazmap.study.plan.emergency import EmergencyClassifier, gravest_emergency
from hazmap.study.plan.impact import impacts
from hazmap.study.plan.shelters import Shelters
from hazmap.study.plan.summary import Norm, PlanSummary, ScenarioPlan
from hazmap.study.result import Surroundings
from hazmap.text.fields import field_title, unit_of
from hazmap.text.language import Language
from hazmap.text.notices import warn
from hazmap.text.phrases import Phrases


def make_plan(
    site: Site,
    zones: dict[Accident, CountedZones],
    around: Surroundings,
    cache: LayerCache,
    lang: Language,
    expansions: Sequence[Expansion],
    priced: Priced | None = None,
) -> Finding[PlanSummary]:
    """Return nothing for a site with no `plan`."""
    if (plan := site.plan) is None:
        return Finding()
    priced = priced or price_losses(site, zones, {}, around, cache, lang)
    say, found = Phrases(lang), priced.impacts or impacts(site, zones, around, cache, lang)
    zones = {case: zones[case] for case in found.by_case}
    layers = []
    for index, spec in enumerate(site.shelters):
        file = site.find(spec, "shelters", index)
        with site.locating("shelters", index):
            layers.append(cache.places(file, spec))
    shelters = Shelters(layers, plan.shelters_within_km, site.weather, say)
    adviser = Adviser(plan, site.weather.downwind_deg, around, shelters, say)
    territory, sanitary_zone = _placed(site, plan.outline), _placed(site, plan.sanitary_outline)
    emergencies = EmergencyClassifier(plan, territory, around.districts, priced.scenarios, say)
    # A site lies within its sanitary zone, so a cloud that stays on the one stays in the other.
    classifier = Classifier(sanitary_zone or territory, emergencies.limits.local_people, around, say)
    cases = [(case, own, found.by_case[case]) for case, own in zones.items()]
    scenarios = {
        case.name: ScenarioPlan(
            **impact,
            advice=adviser.advise(case, own, impact),
            emergency=emergencies.classify(case, own, impact),
            grows_to_m=case.at_full_time.reach_m if case.will_grow else None,
        )
        for case, own, impact in cases
    }
    advised = [case for case in zones if case.gets_advice]
    keys = (*ADVICE_NORMS, "shelters_within_km") if layers else ADVICE_NORMS
    norms = [_norm(plan, key, key not in plan.model_fields_set, say) for key in keys if advised]
    notices = [
        *found.notices,
        *(notice for layer in layers for notice in layer.notices),
        *shelters.notices([case.at_full_time for case in advised]),
    ]
    notices += [
        warn("plan_cut_by_hours", km=case.at_full_time.reach_m / 1000).about(case.name)
        for case in zones
        if case.will_grow
    ]
    notices += far_place_notices(site, zones, () if advised else layers)
    if assumed := [norm["title"].lower() for norm in norms if norm["assumed"]]:
        notices.append(warn("assumed_norms", keys="; ".join(assumed)))
    norms += [_norm(emergencies.limits, key, plan.scale is None, say) for key in Scale.model_fields]
    if plan.scale is None and zones:
        notices.append(warn("dated_limits"))
    events = _initiating_events(expansions)
    summary = PlanSummary(
        scenarios=scenarios,
        emergency=gravest_emergency(scenarios, {case.name: case.frequency_per_year for case in zones}, say),
        chemical=classifier.chemical(zones, found.by_case),
        register=[classifier.register_row(*each, events.get(each[0].name)) for each in cases],
        norms=norms,
    )
    return Finding(summary, notices, [*found.files, *(layer.file for layer in layers)])


def _placed(site: Site, outline: Outline | None) -> shapely.Geometry | None:
    if outline is None:
        return None
    frame, shape = site.polygon(outline)
    return frame.place(shape)


def _initiating_events(expansions: Sequence[Expansion]) -> dict[str, str]:
    """Name, by scenario, the event trees that lead to it."""
    names: dict[str, dict[str, None]] = {}
    for tree in (tree for expansion in expansions for tree in expansion.source.event_trees):
        for _, scenario, _ in tree.ends():
            names.setdefault(scenario, {})[tree.name or tree.id] = None
    return {scenario: "; ".join(own) for scenario, own in names.items()}


def _norm(spec: Spec, key: str, assumed: bool, say: Phrases) -> Norm:
    value = getattr(spec, key)
    text = f"{value if isinstance(value, str) else say.number(value)} {unit_of(key, say.lang)}".strip()
    return Norm(key=key, title=field_title(type(spec).__name__, key, say.lang), value=text, assumed=assumed)
