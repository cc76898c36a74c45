"""Injuries and damage by fire."""

from dataclasses import dataclass
from typing import Literal

from hazmap.models.hazards.base import (
    DamageContour,
    EffectField,
    Hazard,
    InjuryCriterion,
    InjuryRules,
    level_title,
    reach_along_wind,
)
from hazmap.models.shapes import Keyhole, Sector
from hazmap.text.catalogue import say

IGNITION_KW_M2 = 13.9


@dataclass(frozen=True)
class Thermal(Hazard):
    """But for a flash, the footprint's effects must hold `heat_flux_kw_m2` and the chances of burns."""

    duration: Literal["flash", "brief", "lasting"]
    """A flash kills those in it and has no flux. A brief fire, such as a fireball, burns people but lights nothing."""
    flame_radius_m: float = 0.0
    """Of a burning pool. What stands within it is in the flame, whatever flux the method gives there."""
    sector_deg: float | None = None
    """The sector, pointing downwind, in which the flux differs from that elsewhere."""

    @property
    def injury_rules(self) -> InjuryRules:
        if self.duration == "flash":
            return InjuryRules()
        return InjuryRules(
            severe=(InjuryCriterion("second_degree_burn"),),
            light=(InjuryCriterion("first_degree_burn"),),
            basis=(say("impact.basis.burns"),),
        )

    @property
    def escalation_effect(self) -> str | None:
        return "heat_flux_kw_m2" if self.duration == "lasting" else None

    def damage_contours(self, effects: EffectField) -> list[DamageContour]:
        if self.duration != "lasting":
            return []

        def ignites_to_m(upwind: bool) -> float:
            return reach_along_wind(effects, "heat_flux_kw_m2", IGNITION_KW_M2, upwind) or self.flame_radius_m

        shape: Sector | Keyhole = Sector(downwind := ignites_to_m(upwind=False))
        if self.sector_deg:
            elsewhere = ignites_to_m(upwind=True)
            shape = Keyhole(downwind, elsewhere, self.sector_deg) if elsewhere else Sector(downwind, self.sector_deg)
        return [DamageContour("ignition", level_title("heat", IGNITION_KW_M2), shape)]
