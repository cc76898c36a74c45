"""The class of the emergency that an accident would be (классификация ЧС по масштабу)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import shapely

from hazmap.accidents.accident import Accident
from hazmap.consequences.impact import Impact
from hazmap.emergency.classes import LIMITS_OF_2024, SCALES, EmergencyScale, emergency_scale
from hazmap.exposure.places.named import Places
from hazmap.exposure.zones import CountedZones
from hazmap.losses.assessing import AccidentLoss
from hazmap.losses.terms import Part
from hazmap.site.plan import Plan, Scale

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
class MaterialDamage:
    roubles: float | None
    is_partial: bool = False
    arguable_roubles: float = 0.0
    is_computed: bool = False
    """Whether it comes from the site's losses, and not from the scenario's `damage_rub`."""


@dataclass(frozen=True)
class Classification:
    """An emergency's class, with all that it rests on."""

    scale: EmergencyScale
    hurt: float | None
    """The dead and the injured."""
    hurt_is_whole: bool
    damage: MaterialDamage
    ground: Ground
    municipalities: int
    regions: int
    roubles_if_argued: float | None
    """The damage with its arguable parts, where they would change the class."""
    may_be_local: bool
    """Whether only the lack of the site's outline keeps it from the local class."""
    is_lower_bound: bool
    worst_wind_people: float | None
    winds_are_alike: bool

    @property
    def gravity(self) -> tuple[int, int]:
        """A key that grows with the class, and then with the casualties."""
        return SCALES.index(self.scale), round(self.hurt or 0)


@dataclass(frozen=True, eq=False)
class EmergencyClassifier:
    plan: Plan
    territory: shapely.Geometry | None
    districts: Places | None
    losses: Mapping[Accident, AccidentLoss]

    @property
    def limits(self) -> Scale:
        return self.plan.scale or LIMITS_OF_2024

    def classify(self, accident: Accident, zones: CountedZones, impact: Impact) -> Classification | None:
        """Return None where neither the casualties nor the damage are known."""
        damage, (hurt, is_whole) = self._damage(accident), impact.total("fatal", "severe", "light")
        if hurt is None and damage.roubles is None:
            return None
        ground = self._ground(accident, zones)
        municipalities, regions = (1, 1) if ground == "inside" else (self._municipalities(zones), self.plan.regions)
        people, roubles = round(hurt or 0), damage.roubles or 0

        def scale_for(roubles: float) -> EmergencyScale:
            return emergency_scale(
                self.limits,
                people,
                roubles,
                within_site=ground == "inside",
                municipalities=municipalities,
                regions=regions,
            )

        scale, with_arguable = scale_for(roubles), roubles + damage.arguable_roubles
        is_small = people <= self.limits.local_people and roubles <= self.limits.local_rub
        may_rise = scale != SCALES[-1]
        worst_people = impact.any_wind.worst_people if may_rise and impact.any_wind else None
        return Classification(
            scale=scale,
            hurt=hurt,
            hurt_is_whole=is_whole,
            damage=damage,
            ground=ground,
            municipalities=municipalities,
            regions=regions,
            roubles_if_argued=with_arguable if scale_for(with_arguable) != scale else None,
            may_be_local=scale == "municipal" and is_small and ground != "beyond",
            is_lower_bound=may_rise and (damage.is_partial or not is_whole or hurt is None or accident.will_grow),
            worst_wind_people=worst_people,
            winds_are_alike=(worst_people or 0) <= _ALIKE * zones.people,
        )

    def _damage(self, accident: Accident) -> MaterialDamage:
        if accident.scenario.damage_rub is not None or not (loss := self.losses.get(accident)):
            return MaterialDamage(accident.scenario.damage_rub)
        return MaterialDamage(
            loss.roubles(*_COUNTED),
            is_partial=any(part in loss.partial_parts for part in _COUNTED),
            arguable_roubles=loss.roubles(*_ARGUABLE) or 0.0,
            is_computed=True,
        )

    def _ground(self, accident: Accident, zones: CountedZones) -> Ground:
        if not accident.extent_is_known:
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
