"""The chance of being hurt round a source, from a model's effects."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.arrays import FloatArray
from hazmap.models.falloff import distance_to
from hazmap.models.plume.gases import find_gas
from hazmap.models.plume.model import Plume
from hazmap.text.catalogue import Message, say

# Timofeeva 2015, practical work 1, table 1.1.
_SEVERE_KPA, _LIGHT_KPA = 40.0, 10.0
_AEGL_MINUTES = 60
_NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Sign:
    """An effect that tells of injury: a chance itself or, with a level, a quantity that hurts from there up."""

    effect: str
    level: float | None = None
    indoor_effect: str | None = None

    def chance(self, effects: dict[str, FloatArray], indoors: bool = False) -> FloatArray:
        values = effects[self.indoor_effect if indoors and self.indoor_effect else self.effect]
        return values if self.level is None else np.asarray(values >= self.level, dtype=np.float64)


@dataclass(frozen=True)
class Injuries:
    """The signs of an injury of at least each severity. With no sign, that severity is unknown."""

    effects: Callable[[FloatArray, FloatArray], dict[str, FloatArray]]
    severe: list[Sign] = field(default_factory=list)
    light: list[Sign] = field(default_factory=list)
    basis: list[Message] = field(default_factory=list)

    def edges_m(self) -> list[float]:
        """Return how far each sign goes, downwind or upwind."""

        def reach_m(sign: Sign) -> float:
            def along(distance: FloatArray) -> FloatArray:
                effects = self.effects(np.concatenate([distance, -distance]), np.zeros(2 * len(distance)))
                return np.asarray(sign.chance(effects).reshape(2, -1).max(axis=0))

            return distance_to(along, _NEGLIGIBLE)

        return [edge for sign in (*self.severe, *self.light) if (edge := reach_m(sign))]


def injuries_of(case: Accident) -> Injuries:
    found, scenario = Injuries(case.footprint.effects), case.scenario
    names = found.effects(np.ones(1), np.zeros(1))
    if "overpressure_kpa" in names:
        found.severe.append(Sign("overpressure_kpa", _SEVERE_KPA))
        found.light.append(Sign("overpressure_kpa", _LIGHT_KPA))
        found.basis.append(say("impact.basis.blast"))
    if "second_degree_burn" in names:
        found.severe.append(Sign("second_degree_burn"))
        found.light.append(Sign("first_degree_burn"))
        found.basis.append(say("impact.basis.burns"))
    if isinstance(scenario, Plume) and not scenario.flash_fire:
        for level, tier in find_gas(scenario.substance, scenario.molar_mass_g_mol).aegl_mg_m3().items():
            if tier == 2:
                found.severe.append(Sign("dose_mg_min_m3", level * _AEGL_MINUTES, "indoor_dose_mg_min_m3"))
                found.basis.append(say("impact.basis.aegl"))
    return found
