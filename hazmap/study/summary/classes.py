"""The official classes in words, each with its reasons."""

from collections.abc import Iterator

from hazmap.accidents.accident import Accident
from hazmap.emergency.chemical import ChemicalHazard
from hazmap.emergency.plan import EmergencyPlan
from hazmap.emergency.scale import Classification
from hazmap.study.summary.plan_layout import ChemicalClasses, EmergencyClass, GravestEmergency
from hazmap.text.catalogue import first_few
from hazmap.text.phrases import Phrases


def emergency_class(accident: Accident, found: Classification | None, say: Phrases) -> EmergencyClass:
    if found is None:
        return EmergencyClass(scale=None, title=say("emergency.unknown"), reason=say("emergency.hurt_unknown"))
    title = say("emergency.local_or_municipal" if found.may_be_local else f"emergency.{found.scale}")
    return EmergencyClass(
        scale=found.scale,
        title=say("emergency.at_least", title=title) if found.is_lower_bound else title,
        reason=" ".join(_reasons(accident, found, say)),
    )


def gravest_emergency(plan: EmergencyPlan, say: Phrases) -> GravestEmergency | None:
    """The reason adds the scenarios of unknown class, which could be graver."""
    if (accident := plan.gravest) is None:
        return None
    gravest = GravestEmergency(
        scenario=accident.name, **emergency_class(accident, plan.by_accident[accident].emergency, say)
    )
    unknown = [other.name for other, own in plan.by_accident.items() if own.emergency is None]
    if unknown and gravest["scale"] not in (None, "federal"):
        gravest["reason"] += f" {say('emergency.others_unknown', scenarios=first_few(unknown, 3))}"
    return gravest


def chemical_classes(found: ChemicalHazard, say: Phrases) -> ChemicalClasses:
    worst = {"scenario": found.worst[0].name, "people": say.people(found.worst[1])} if found.worst else {}
    reason = say(f"chemical.{found.basis}", **worst)
    if found.grows_to_m:
        reason += f" {say('emergency.early', reach=say.distance(found.grows_to_m))}"
    return ChemicalClasses(hazard_class=found.hazard_class, reason=reason, districts=found.districts)


def _reasons(accident: Accident, found: Classification, say: Phrases) -> Iterator[str]:
    """What could only raise the class is left unsaid for the highest one."""
    damage, may_rise = found.damage, found.scale != "federal"
    certainty = "_unknown" if found.hurt is None else "" if found.hurt_is_whole else "_at_least"
    yield say(f"emergency.hurt{certainty}", count=say.people(found.hurt))
    if found.hurt and accident.footprint.casualty_table:
        yield say("emergency.upper_bound")
    if accident.will_grow and may_rise:
        yield say("emergency.early", reach=say.distance(accident.at_full_time.reach_m))
    if damage.roubles is not None:
        yield say("emergency.damage_at_least" if damage.is_partial else "emergency.damage", roubles=damage.roubles)
        if damage.is_computed:
            yield say("emergency.counted_losses")
    elif may_rise:
        yield say("emergency.damage_unknown")
    if found.roubles_if_argued is not None:
        yield say("emergency.arguable_damage", roubles=found.roubles_if_argued)
    yield say(f"emergency.{found.ground}")
    for key, count in (("municipalities", found.municipalities), ("regions", found.regions)):
        if count > 1:
            yield say(f"emergency.{key}", count=count)
    if found.worst_wind_people:
        key = "emergency.this_wind" if found.winds_are_alike else "emergency.other_winds"
        yield say(key, people=say.people(found.worst_wind_people))
