"""Injuries and damage by a blast wave."""

from dataclasses import dataclass

from hazmap.models.hazards.base import (
    DamageContour,
    EffectField,
    Hazard,
    InjuryCriterion,
    InjuryRules,
    level_title,
    reach_along_wind,
)
from hazmap.models.shapes import Sector
from hazmap.text.catalogue import say

# Timofeeva 2015, practical work 1, table 1.1.
_SEVERE_KPA, _LIGHT_KPA = 40.0, 10.0
# Order 533's table, without its row for 5 kPa, which is about people.
_DAMAGE_KPA = {"destroyed": 100.0, "half_destroyed": 53.0, "medium": 28.0, "moderate": 12.0, "glazing": 3.0}


@dataclass(frozen=True)
class Blast(Hazard):
    """The footprint's effects must hold `overpressure_kpa`."""

    @property
    def injury_rules(self) -> InjuryRules:
        return InjuryRules(
            severe=(InjuryCriterion("overpressure_kpa", _SEVERE_KPA),),
            light=(InjuryCriterion("overpressure_kpa", _LIGHT_KPA),),
            basis=(say("impact.basis.blast"),),
        )

    @property
    def escalation_effect(self) -> str:
        return "overpressure_kpa"

    def damage_contours(self, effects: EffectField) -> list[DamageContour]:
        return [
            DamageContour(grade, level_title("blast", kpa), Sector(reach_along_wind(effects, "overpressure_kpa", kpa)))
            for grade, kpa in _DAMAGE_KPA.items()
        ]
