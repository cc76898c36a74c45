"""The emergency plan in words."""

from collections.abc import Mapping, Sequence

import shapely

from hazmap.accidents.accident import Accident, PlacedScenario
from hazmap.consequences.any_wind import WindSweep
from hazmap.consequences.impact import Impact
from hazmap.emergency.cordon import Cordon
from hazmap.emergency.plan import AccidentPlan, EmergencyPlan
from hazmap.exposure.places.named import Places
from hazmap.exposure.zones import CountedZones
from hazmap.frequency.trees.expansion import Expansion
from hazmap.inputs.spec import Spec
from hazmap.site.plan import Scale
from hazmap.study.summary.advice import advice_summary
from hazmap.study.summary.classes import chemical_classes, emergency_class, gravest_emergency
from hazmap.study.summary.districts import by_district_name
from hazmap.study.summary.plan_layout import (
    AnyWind,
    Approach,
    Closure,
    DamageRow,
    Norm,
    PlanSummary,
    RegisterRow,
    ScenarioImpact,
    ScenarioPlan,
)
from hazmap.study.summary.trees import initiating_events
from hazmap.text.fields import field_title, unit_of
from hazmap.text.phrases import Phrases


def plan_summary(
    plan: EmergencyPlan,
    zones: Mapping[PlacedScenario, CountedZones],
    districts: Places | None,
    expansions: Sequence[Expansion],
    say: Phrases,
) -> PlanSummary:
    events, settings = initiating_events(expansions, say.lang), plan.settings
    limits = settings.scale or plan.limits.model_copy(update={"as_of": say("emergency.decree_304")})
    return PlanSummary(
        scenarios={
            accident.name: ScenarioPlan(
                **_impact(accident, own.impact, own.cordon, districts, say),
                advice=advice_summary(own.actions, settings.tolerable_doses, districts, say) if own.actions else None,
                emergency=emergency_class(accident, own.emergency, say),
                grows_to_m=accident.at_full_time.reach_m if accident.will_grow else None,
            )
            for accident, own in plan.by_accident.items()
        },
        emergency=gravest_emergency(plan, say),
        chemical=chemical_classes(plan.chemical, say) if plan.chemical else None,
        register=[
            _register_row(each, zones[each], own, events.get(each.name), say) for each, own in plan.by_accident.items()
        ],
        norms=[
            *(_norm(settings, key, key not in settings.model_fields_set, say) for key in plan.advice_norms),
            *(_norm(limits, key, settings.scale is None, say) for key in Scale.model_fields),
        ],
    )


def _impact(
    accident: Accident, impact: Impact, cordon: Cordon, districts: Places | None, say: Phrases
) -> ScenarioImpact:
    def titled(name: str, kind: str) -> str:
        return name or say(f"impact.unnamed_{kind}")

    posts, sweep = dict(cordon.posts), impact.any_wind
    closures = [
        Closure(
            name=titled(cut.name, cut.kind),
            kind=cut.kind,
            zone=cut.zone,
            length_m=cut.length_m,
            points=posts.pop((cut.name, cut.kind), []),
        )
        for cut in cordon.cuts or ()
    ]
    damage = [
        DamageRow(grade=grade, title=title.text(say.lang), buildings=count)
        for grade, title, count in impact.buildings or ()
    ]
    return ScenarioImpact(
        casualties=impact.casualties,
        casualty_basis=" ".join(part.text(say.lang) for part in impact.basis),
        buildings=None if impact.buildings is None else damage,
        closures=None if cordon.cuts is None else closures,
        approaches=[Approach(name=titled(*road), kind=road[1], points=points) for road, points in posts.items()],
        post_caution=say("impact.unsafe_posts") if cordon.is_unsafe else None,
        posts_missing=say("impact.posts_missing") if cordon.lacks_posts else None,
        any_wind=_any_wind(accident, sweep, districts, say) if sweep else None,
    )


def _any_wind(accident: Accident, sweep: WindSweep, districts: Places | None, say: Phrases) -> AnyWind:
    return AnyWind(
        radius_m=accident.reach_m,
        people=sweep.people,
        area=shapely.geometry.mapping(sweep.area),
        districts=by_district_name(sweep.districts, districts, say),
        worst_wind_from_deg=sweep.worst_wind_from_deg,
        worst_people=sweep.worst_people,
    )


def _register_row(
    accident: Accident, zones: CountedZones, plan: AccidentPlan, events: str | None, say: Phrases
) -> RegisterRow:
    scenario, (fatal, _), (hurt, _) = (
        accident.scenario,
        plan.impact.total("fatal"),
        plan.impact.total("severe", "light"),
    )
    counts = {"people": say.people(zones.people), "fatal": say.people(fatal), "hurt": say.people(hurt)}
    texts = [
        say("register.reach", reach=say.distance(accident.reach_m), **counts)
        if zones.zones
        else say("register.no_zone")
    ]
    if fatal and accident.footprint.casualty_table:
        texts.append(say("emergency.upper_bound"))
    if (worst := plan.impact.worst_people(zones)) is not None and worst > zones.people + 0.5:
        texts.append(say("register.worst_wind", people=say.people(worst)))
    return RegisterRow(
        scenario=accident.name,
        source=accident.source,
        accident=accident.footprint.label.text(say.lang),
        cause=scenario.cause or events,
        frequency_per_year=scenario.frequency_per_year,
        consequence=" ".join(texts),
        hazard_class=scenario.hazard_class or plan.hazard_class,
        class_given=scenario.hazard_class is not None,
        countermeasures=scenario.countermeasures,
    )


def _norm(spec: Spec, key: str, assumed: bool, say: Phrases) -> Norm:
    value = getattr(spec, key)
    text = f"{value if isinstance(value, str) else say.number(value)} {unit_of(key, say.lang)}".strip()
    return Norm(key=key, title=field_title(type(spec).__name__, key, say.lang), value=text, assumed=assumed)
