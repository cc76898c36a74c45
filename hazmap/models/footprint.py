"""What a model returns: one accident in one weather, in the wind's frame."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from hazmap.arrays import FloatArray
from hazmap.inputs.editions import Edition
from hazmap.models.hazards.base import DamageContour, EffectField, Hazard, InjuryRules
from hazmap.models.hazards.blast import Blast
from hazmap.models.hazards.flood import Flood
from hazmap.models.hazards.thermal import Thermal
from hazmap.models.hazards.toxic import CasualtyTable, Toxic
from hazmap.models.lethality import Lethality
from hazmap.models.shapes import Shape
from hazmap.text.catalogue import Message
from hazmap.text.worksheet import Worksheet

_Kind = TypeVar("_Kind", bound=Hazard)


@dataclass(frozen=True)
class Zone:
    name: str
    shape: Shape
    title: Message


@dataclass(frozen=True)
class FireMethod:
    """Says that an accident counts in the fire risk, as toxic clouds and stores of explosives do not."""

    edition: Edition
    """The edition of the method that was followed."""
    outcome: str | None = None
    """The kind of fire under which its frequency is totalled, where that is not the model's name."""
    lacks_cloud: bool = False
    """Whether it is the fire or explosion of a cloud which the liquid is too cold to give."""


@dataclass(frozen=True)
class EarlyMoment:
    """Says that a cloud is drawn before the end of its forecast."""

    hours: float
    full_hours: float
    at_full_time: "Callable[[], Footprint]"


@dataclass(frozen=True)
class HarmRules:
    """Says that deaths may be counted by a table or by dose. Nothing is worked out until it is asked for."""

    chosen: Literal["table", "dose"]
    by_other: "Callable[[], Footprint]"
    dose_basis: Callable[[], Message]
    """Gives the figures that the count by dose rests on, or says why it is unknown."""


def no_effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
    return {}


@dataclass(frozen=True, kw_only=True)
class Footprint:
    zones: tuple[Zone, ...]
    """Most severe first. The last need not be the widest, since an accident may harm in several ways."""
    zones_are_unknown: bool = False
    """Whether it has no zones only because no level of harm is known. That is no sign of safety."""
    lethality: Lethality | None
    """None where it is unknown."""
    indoor_lethality: Lethality | None = None
    """None where a building gives no known protection."""
    hazards: tuple[Hazard, ...] = ()
    """The ways in which it does harm. With none, its injuries and its damage are unknown."""
    label: Message
    """A few words for the map, such as the substance and its mass."""
    worksheet: Worksheet
    effects: EffectField = no_effects
    values: Mapping[str, float | None] = field(default_factory=dict)
    trusted_from_m: float = 0.0
    """Nearer than this, the effects come from a formula outside its range."""
    fire_method: FireMethod | None = None
    early_moment: EarlyMoment | None = None
    harm_rules: HarmRules | None = None
    points_any_way: bool = False
    """Whether its direction is a matter of chance and not of the wind. It is drawn pointing downwind."""
    drifts_any_way: bool = False
    """Whether it is a cloud in calm air, which has no downwind side and so may come to any point."""

    @property
    def toxic(self) -> Toxic | None:
        return self._hazard(Toxic)

    @property
    def thermal(self) -> Thermal | None:
        return self._hazard(Thermal)

    @property
    def blast(self) -> Blast | None:
        return self._hazard(Blast)

    @property
    def flood(self) -> Flood | None:
        return self._hazard(Flood)

    @property
    def casualty_table(self) -> CasualtyTable | None:
        """A table makes its deaths an upper bound, since one share of people dies out to the very edge of a zone."""
        return self.toxic.casualty_table if self.toxic else None

    @property
    def gas_masks_pct(self) -> float | None:
        """None where its casualties do not allow for masks."""
        return self.toxic.gas_masks_pct if self.toxic else None

    @property
    def edition(self) -> Edition | None:
        return self.fire_method.edition if self.fire_method else None

    @property
    def injury_rules(self) -> InjuryRules:
        return sum((hazard.injury_rules for hazard in self.hazards), InjuryRules())

    @property
    def escalation_effect(self) -> str | None:
        return next((effect for hazard in self.hazards if (effect := hazard.escalation_effect)), None)

    def damage_contours(self) -> list[DamageContour]:
        """Return those of its first hazard that has any, so that no building is graded on two scales."""
        return next((found for hazard in self.hazards if (found := hazard.damage_contours(self.effects))), [])

    def _hazard(self, kind: type[_Kind]) -> _Kind | None:
        return next((hazard for hazard in self.hazards if isinstance(hazard, kind)), None)
