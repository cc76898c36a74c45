"""The class of the emergency that each accident would be, and the gravest of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import shapely

from hazmap.accidents.accident import Accident
from hazmap.exposure.places.named import Places
from hazmap.exposure.zones import CountedZones
from hazmap.planning.classes import LIMITS_OF_2024, SCALES, EmergencyScale, emergency_scale
from hazmap.site.plan import Plan, Scale
from hazmap.study.losses.summary import Part, ScenarioLosses
from hazmap.study.losses.terms import known_sum
from hazmap.study.plan.casualties import casualty_total
from hazmap.study.plan.summary import EmergencyClass, GravestEmergency, Impact, ScenarioPlan
from hazmap.text.catalogue import first_few
from hazmap.text.phrases import Phrases

Ground = Literal["no_ground", "no_outline", "inside", "beyond"]

# The decree's damage is material losses and harm to the environment. It names no payments to people, nor lost labour.
_COUNTED: tuple[Part, ...] = ("direct", "environmental")
# A commission might read these as material losses too.
_ARGUABLE: tuple[Part, ...] = ("response", "indirect")
# Less than this share of the zones outside the districts is taken for a roughly drawn border.
_SLIVER_SHARE = 0.01
# The worst wind's people are worth naming only if they are more than this many times those drawn.
_ALIKE = 1.1


@dataclass(frozen=True)
class _Damage:
    roubles: float | None
    is_partial: bool = False
    arguable_roubles: float = 0.0
    is_computed: bool = False


@dataclass(frozen=True, eq=False)
class EmergencyClassifier:
    plan: Plan
    territory: shapely.Geometry | None
    districts: Places | None
    losses: Mapping[str, ScenarioLosses]
    say: Phrases

    @cached_property
    def limits(self) -> Scale:
        return self.plan.scale or Scale(as_of=self.say("emergency.decree_304"), **LIMITS_OF_2024)

    def classify(self, case: Accident, zones: CountedZones, impact: Impact) -> EmergencyClass:
        say, damage = self.say, self._damage(case)
        hurt, is_whole = casualty_total(impact, "fatal", "severe", "light")
        if hurt is None and damage.roubles is None:
            return EmergencyClass(scale=None, title=say("emergency.unknown"), reason=say("emergency.hurt_unknown"))
        ground, municipalities, regions = self._ground(case, zones), self._municipalities(zones), self.plan.regions
        people, roubles, inside = round(hurt or 0), damage.roubles or 0, ground == "inside"

        def scale_for(roubles: float) -> EmergencyScale:
            return emergency_scale(
                self.limits, people, roubles, within_site=inside, municipalities=municipalities, regions=regions
            )

        scale = scale_for(roubles)
        certainty = "_unknown" if hurt is None else "" if is_whole else "_at_least"
        reasons = [say(f"emergency.hurt{certainty}", count=say.people(hurt))]
        if hurt and case.footprint.casualty_table:
            reasons.append(say("emergency.upper_bound"))
        if case.will_grow and scale != "federal":
            reasons.append(say("emergency.early", reach=say.distance(case.at_full_time.reach_m)))
        if damage.roubles is not None or scale != "federal":
            reasons += self._damage_reasons(damage)
        if scale_for(with_arguable := roubles + damage.arguable_roubles) != scale:
            reasons.append(say("emergency.arguable_damage", roubles=with_arguable))
        reasons.append(say(f"emergency.{ground}"))
        for key, count in (("municipalities", municipalities), ("regions", regions)):
            if count > 1 and not inside:
                reasons.append(say(f"emergency.{key}", count=count))
        if scale != "federal" and (wind := impact["any_wind"]) and (worst_people := wind["worst_people"]):
            is_alike = worst_people <= _ALIKE * zones.people
            reasons.append(
                say(f"emergency.{'this_wind' if is_alike else 'other_winds'}", people=say.people(worst_people))
            )
        title = say(f"emergency.{scale}")
        is_small = people <= self.limits.local_people and roubles <= self.limits.local_rub
        if scale == "municipal" and is_small and ground != "beyond":
            title = say("emergency.local_or_municipal")
        if scale != "federal" and (damage.is_partial or not is_whole or hurt is None or case.will_grow):
            title = say("emergency.at_least", title=title)
        return EmergencyClass(scale=scale, title=title, reason=" ".join(reasons))

    def _damage(self, case: Accident) -> _Damage:
        if case.scenario.damage_rub is not None or not (losses := self.losses.get(case.name)):
            return _Damage(case.scenario.damage_rub)
        return _Damage(
            known_sum(losses[part] for part in _COUNTED),
            is_partial=any(part in losses["partial_parts"] for part in _COUNTED),
            arguable_roubles=known_sum(losses[part] for part in _ARGUABLE) or 0.0,
            is_computed=True,
        )

    def _damage_reasons(self, damage: _Damage) -> Iterator[str]:
        if damage.roubles is None:
            yield self.say("emergency.damage_unknown")
            return
        yield self.say("emergency.damage_at_least" if damage.is_partial else "emergency.damage", roubles=damage.roubles)
        if damage.is_computed:
            yield self.say("emergency.counted_losses")

    def _ground(self, case: Accident, zones: CountedZones) -> Ground:
        if not case.placement.extent_is_known:
            return "no_ground"
        if self.territory is None:
            return "no_outline"
        return "inside" if zones.whole is None or self.territory.covers(zones.whole) else "beyond"

    def _municipalities(self, zones: CountedZones) -> int:
        """Ground outside all the districts belongs to one more municipality at least."""
        if not (self.plan.districts_are_municipalities and self.districts and zones.whole):
            return 1
        is_beyond = zones.whole.difference(self.districts.union).area > _SLIVER_SHARE * zones.whole.area
        return len(self.districts.touching(zones.whole)) + int(is_beyond)


def gravity(plan: ScenarioPlan) -> tuple[int, int]:
    """Return a key that grows with the class and then with the casualties. An unknown class comes lowest."""
    scale = plan["emergency"]["scale"]
    return SCALES.index(scale) if scale else -1, round(casualty_total(plan, "fatal", "severe", "light")[0] or 0)


def gravest_emergency(
    scenarios: Mapping[str, ScenarioPlan], frequencies: Mapping[str, float | None], say: Phrases
) -> GravestEmergency | None:
    """Of equals, the likeliest is named. The reason adds the scenarios of unknown class, which could be graver."""
    if not scenarios:
        return None
    id_ = max(scenarios, key=lambda id_: (gravity(scenarios[id_]), frequencies[id_] or 0))
    gravest = GravestEmergency(scenario=id_, **scenarios[id_]["emergency"])
    unknown = [other for other, plan in scenarios.items() if plan["emergency"]["scale"] is None]
    if unknown and gravest["scale"] not in (None, "federal"):
        gravest["reason"] += f" {say('emergency.others_unknown', scenarios=first_few(unknown, 3))}"
    return gravest
