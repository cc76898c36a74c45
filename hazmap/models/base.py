"""What a model is: its inputs, what it needs of the weather and the site, and its footprint."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from hazmap.inputs.editions import Edition
from hazmap.inputs.spec import Spec
from hazmap.inputs.unused import typed_keys
from hazmap.models.footprint import Footprint
from hazmap.substances.fuels import FuelProperties
from hazmap.text.notices import Notice
from hazmap.weather import Weather


@dataclass(frozen=True)
class ModelRun:
    """What came of a model in one study, from which it can tell the inputs that it never read."""

    footprint: Footprint
    weather: Weather
    """The weather that is drawn."""
    has_wind: bool
    """Whether there is any wind, in that weather or in the climate."""


class Model(Spec):
    """A physical model. A subclass narrows `model` to its own name, and is listed in `registry.MODELS`.

    Only `footprint` must be written. The other members declare what it needs, and their defaults suit most models.
    """

    model: str
    weather_inputs: ClassVar[tuple[str, ...]] = tuple(Weather.__dataclass_fields__)
    """The parts of the weather that it depends on. Classes that agree on these share one footprint."""
    is_accident: ClassVar[bool] = True
    """False for everyday noise and pollution, which have zones but neither a frequency nor a place in the plan."""
    runs_down_river: ClassVar[bool] = False
    """Whether its source's line is a river that it runs down, and not a route on which it may happen."""
    finds_own_risk: ClassVar[bool] = False
    """Whether it reads its frequency and gives a risk among its values, which is no part of the outdoor field."""

    def weather_key(self, weather: Weather) -> tuple[object, ...]:
        """Return what its footprint sees of the weather."""
        return tuple(getattr(weather, name) for name in self.weather_inputs)

    @abstractmethod
    def footprint(self, weather: Weather) -> Footprint: ...

    @property
    def substance_name(self) -> str | None:
        """The substance whose figures it takes from the site's `substances`, as the user named it."""
        return None

    @property
    def own_properties(self) -> FuelProperties | None:
        """The figures of that substance which stand in the scenario itself."""
        return None

    @property
    def toxic_substances(self) -> list[str]:
        """The substances whose poisoning it assesses."""
        return []

    def is_volatile(self) -> bool | None:
        """Tell whether what burns is a gas or a volatile liquid, for an installation's category. None if unknown."""
        return None

    def inputs_from_site(self, edition: Edition, shared: FuelProperties | None) -> dict[str, Any]:
        """Return the inputs that it takes from the site. `shared` is the site's entry for `substance_name`."""
        return {}

    def follows_edition(self, edition: Edition) -> bool:
        """Tell whether the site's edition makes any difference to it."""
        return False

    def shared_figures_read(self, footprint: Footprint, asked: frozenset[str]) -> set[str]:
        """Return the keys of the site's entry that it used. `asked` are the figures that its formulas asked for."""
        return set(asked.difference(typed_keys(self.own_properties) if self.own_properties else ()))

    def unused_inputs(self, completed: Self, run: ModelRun) -> Iterator[Notice]:
        """Warn of typed keys that its other keys leave unread. `completed` also has what the site adds."""
        yield from ()
