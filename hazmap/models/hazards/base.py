"""What every hazard can be asked: whom it injures, what it does to buildings, and what it does to other equipment."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hazmap.arrays import FloatArray
from hazmap.models.falloff import distance_to
from hazmap.models.shapes import Keyhole, Sector
from hazmap.text.catalogue import Message, say

EffectField = Callable[[FloatArray, FloatArray], dict[str, FloatArray]]
"""Gives each effect by its name, at points x downwind and y across."""


@dataclass(frozen=True)
class InjuryCriterion:
    """An effect that decides an injury. Without a level it is the chance itself; with one, it injures from there up."""

    effect: str
    level: float | None = None
    indoor_effect: str | None = None
    """The effect to read for people indoors, if a building changes it."""

    def chance(self, effects: dict[str, FloatArray], indoors: bool = False) -> FloatArray:
        values = effects[self.indoor_effect if indoors and self.indoor_effect else self.effect]
        return values if self.level is None else np.asarray(values >= self.level, dtype=np.float64)


@dataclass(frozen=True)
class InjuryRules:
    """The criteria for an injury of at least each severity. With no criterion, that severity is unknown."""

    severe: tuple[InjuryCriterion, ...] = ()
    light: tuple[InjuryCriterion, ...] = ()
    basis: tuple[Message, ...] = ()
    """Tells the reader what the criteria are."""

    def __add__(self, other: "InjuryRules") -> "InjuryRules":
        return InjuryRules(self.severe + other.severe, self.light + other.light, self.basis + other.basis)

    @property
    def criteria(self) -> tuple[InjuryCriterion, ...]:
        return self.severe + self.light


@dataclass(frozen=True)
class DamageContour:
    """The ground on which buildings take at least one grade of damage."""

    grade: str
    title: Message
    shape: Sector | Keyhole


class Hazard:
    """The defaults are those of a hazard with no known injuries and no damage."""

    @property
    def injury_rules(self) -> InjuryRules:
        return InjuryRules()

    @property
    def escalation_effect(self) -> str | None:
        """The effect by which it can fail other equipment (эффект домино)."""
        return None

    def damage_contours(self, effects: EffectField) -> list[DamageContour]:
        """Return the contours, worst first. They follow the effects, whatever zones the user chose to draw."""
        return []


def reach_along_wind(effects: EffectField, effect: str, level: float, upwind: bool = False) -> float:
    """Return how far from the source an effect is at least a level, on the wind's axis."""
    side = -1.0 if upwind else 1.0
    return distance_to(lambda distance: effects(side * distance, np.zeros_like(distance))[effect], level)


def level_title(effect: str, level: float) -> Message:
    """Name a standard level of an effect, with what it does."""
    amount = say(f"zone.{effect}", level=float(level))
    return say("zone.with_meaning", amount=amount, meaning=say(f"meaning.{effect}.{level:g}"))
