"""What a model is, and what it returns."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from hazmap.arrays import FloatArray
from hazmap.inputs.spec import Spec
from hazmap.models.lethality import Lethality
from hazmap.models.shapes import Shape
from hazmap.models.weather import Weather
from hazmap.text.catalogue import Message, say
from hazmap.text.notices import Notice, warn


@dataclass(frozen=True)
class Zone:
    name: str
    shape: Shape
    title: Message


@dataclass(frozen=True)
class Step:
    """One line of the calculation, for a reviewer to follow. The value is None where there is none, such as 1/0."""

    title: Message
    symbol: str
    value: float | None
    unit: str
    clause: Message


@dataclass
class Worksheet:
    """Collects a calculation's steps and warnings as it goes."""

    steps: list[Step] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def record(self, name: str, symbol: str, value: float, unit: str, clause: Message) -> float:
        """Note a step under the title `step.<name>`, and pass its value through."""
        self.steps.append(Step(say(f"step.{name}"), symbol, value if abs(value) < float("inf") else None, unit, clause))
        return value

    def record_once(self, name: str, symbol: str, value: float, unit: str, clause: Message) -> float:
        """The same, for a figure that several formulas ask for: a symbol already noted is not noted again."""
        noted = any(step.symbol == symbol for step in self.steps)
        return value if noted else self.record(name, symbol, value, unit, clause)

    def warn(self, key: str, /, **params: object) -> None:
        self.notices.append(warn(key, **params))


def no_effects(x: FloatArray, y: FloatArray) -> dict[str, FloatArray]:
    return {}


@dataclass(frozen=True, kw_only=True)
class Footprint:
    """One accident in one weather, in the wind's frame."""

    zones: tuple[Zone, ...]
    """Most severe first. The last need not be the widest, since an accident may harm in several ways."""
    lethality: Lethality | None
    """None where it is unknown."""
    indoor_lethality: Lethality | None = None
    """None where a building gives no known protection."""
    indoor_doses: Callable[[FloatArray, float], FloatArray] | None = None
    """For a toxic cloud: threshold doses breathed indoors, by distance straight downwind and air changes an hour."""
    label: Message
    """A few words for the map, such as the substance and its mass."""
    worksheet: Worksheet
    effects: Callable[[FloatArray, FloatArray], dict[str, FloatArray]] = no_effects
    values: Mapping[str, float | None] = field(default_factory=dict)
    trusted_from_m: float = 0.0
    """Nearer than this, the effects come from a formula outside its range."""
    edition: str | None = None
    """The edition of the fire-risk method that was followed."""
    outcome: str | None = None
    """The kind of fire under which its frequency is totalled, where that is not the model's name."""
    points_any_way: bool = False
    """Whether its direction is a matter of chance and not of the wind. It is drawn pointing downwind."""
    drifts_any_way: bool = False
    """Whether it is a cloud in calm air, which has no downwind side and so may come to any point."""
    flat_lethality: bool = False
    """Whether one share of people dies out to the very edge of a zone, which makes its toll an upper bound."""
    at_full_time: "Callable[[], Footprint] | None" = None
    """For a cloud that is drawn at an early moment: gives it as it will be at the end of the forecast."""
    burns_long: bool = False
    """Whether its heat lasts long enough to fail other equipment."""
    flame_radius_m: float = 0.0
    """Of a burning pool. What stands within it is in the flame, whatever flux the method gives there."""


class Model(Spec):
    """A physical model. A subclass narrows `model` to its own name, and is listed in `registry.MODELS`."""

    model: str
    weather_inputs: ClassVar[tuple[str, ...]] = tuple(Weather.__dataclass_fields__)
    """The parts of the weather that it depends on. Classes that agree on these share one footprint."""
    is_accident: ClassVar[bool] = True
    """False for everyday noise and pollution, which have zones but neither a frequency nor a place in the plan."""
    finds_own_risk: ClassVar[bool] = False
    """Whether it reads its frequency and gives a risk among its values, which is no part of the outdoor field."""

    def weather_key(self, weather: Weather) -> tuple[object, ...]:
        """Return what its footprint sees of the weather."""
        return tuple(getattr(weather, name) for name in self.weather_inputs)

    @abstractmethod
    def footprint(self, weather: Weather) -> Footprint: ...
