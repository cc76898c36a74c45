"""Injuries by a toxic cloud, and the shelter that buildings give from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol

from hazmap.arrays import FloatArray
from hazmap.models.hazards.base import Hazard, InjuryCriterion, InjuryRules
from hazmap.models.shapes import Shape
from hazmap.text.catalogue import Message, say

_AEGL_MINUTES = 60


class CasualtyTable(Protocol):
    """A rule that gives casualties as shares of the people in a zone, the same out to its very edge."""

    @property
    def gas_masks_pct(self) -> float:
        """The share of the public who have masks."""

    @property
    def injuries_per_death(self) -> Mapping[str, float]:
        """The `severe` and the `light` injuries that go with each death."""

    def shares(self, gas_masks_pct: FloatArray) -> FloatArray:
        """Return the shares by severity (fatal, severe, light), shelter (outdoors, indoors) and supply of masks."""


class GradedHarm(Protocol):
    """A rule that gives the dead and the injured together, from the dose, and allows for gas masks."""

    @property
    def gas_masks_pct(self) -> float:
        """The share of the public who have masks."""

    @property
    def basis(self) -> Message: ...

    @property
    def injury_reach_m(self) -> float: ...

    def unprotected_share(self, gas_masks_pct: float) -> float:
        """Return the share of people who breathe the cloud, with this supply of masks."""

    def shares(self, radii: FloatArray, angle_edges: FloatArray) -> FloatArray:
        """Return the public's shares by severity (fatal, severe, light), shelter (out, in), ring and angle."""


@dataclass(frozen=True, eq=False)
class History:
    """The concentration at one point against the time since the release began."""

    seconds: FloatArray
    outdoors_mg_m3: FloatArray
    indoors_mg_m3: FloatArray
    air_changes_per_h: float


@dataclass(frozen=True)
class MovingCloud:
    """A cloud that is followed in time."""

    history: Callable[[float, float], History | None]
    """At a point x downwind and y across. None where the cloud does not come."""
    shape_at: Callable[[float, float], Shape]
    """The ground on which the concentration is above a level in mg/m³, so many seconds after the release begins."""
    levels_mg_m3: Mapping[float, Message]
    """The concentrations that are worth showing, highest first, with their titles."""


@dataclass(frozen=True)
class Toxic(Hazard):
    """The footprint's effects must hold `arrival_h`."""

    indoor_doses: Callable[[FloatArray, float], FloatArray]
    """Gives the threshold doses breathed indoors, by the distance straight downwind and the air changes an hour."""
    severe_mg_m3: float | None = None
    """What injures severely if breathed for an hour (AEGL-2). The effects must then hold the doses outdoors and in."""
    threshold_mg_min_m3: float = 0.0
    """The threshold toxodose, if it is known. Nobody who breathes less counts as severely hurt."""
    too_strong_to_walk_in: Callable[[], Shape] | None = None
    """Gives the ground on which the peak is above `severe_mg_m3`. A way out must lead clear of it."""
    casualty_table: CasualtyTable | None = None
    graded: GradedHarm | None = None
    gas_masks_pct: float | None = None
    """The share of the public who have masks. None where the model does not allow for them."""
    air_changes_per_h: float | None = None
    """The scenario's own, which overrule those of the plan."""
    cloud: MovingCloud | None = None

    @property
    def injury_rules(self) -> InjuryRules:
        if self.severe_mg_m3 is None:
            return InjuryRules()
        least = max(self.severe_mg_m3 * _AEGL_MINUTES, self.threshold_mg_min_m3)
        dose = InjuryCriterion("dose_mg_min_m3", least, "indoor_dose_mg_min_m3")
        return InjuryRules(severe=(dose,), basis=(say("impact.basis.aegl"),))
