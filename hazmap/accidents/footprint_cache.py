"""The latest footprints. A model knows neither its place nor the wind's direction, so dragging a source reuses them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache

from hazmap.models.footprint import Footprint
from hazmap.site.scenario_base import Scenario
from hazmap.weather import Weather

_MOST_FOOTPRINTS = 256
# Two vessels of a poison in 40 classes. A toxic cloud's footprint takes about half a megabyte.
_MOST_OF_ONE_SITE = 512
_UNSEEN_BY_MODELS = {"location", "frequency_per_year", "frequency_per_km_year", "losses"}


@dataclass(frozen=True)
class _Inputs:
    values: str
    typed_keys: frozenset[str]
    weather: Weather
    scenario: Scenario = field(compare=False)


class LatestSite:
    """The footprints of the site that was last compiled in every class of its climate.

    They are kept apart from those of drags, which they would push out. A site that has too many keeps its first ones:
    dropping the oldest would drop each just before it is needed again.
    """

    def __init__(self, most: int = _MOST_OF_ONE_SITE) -> None:
        self._most = most
        self._kept: dict[_Inputs, Footprint] = {}

    @contextmanager
    def modelling(self) -> Iterator[Callable[[Scenario, Weather], Footprint]]:
        """Give a way to model one site. Afterwards only the footprints which that site asked for are kept."""
        earlier = self._kept
        used: dict[_Inputs, Footprint] = {}

        def footprint(scenario: Scenario, weather: Weather) -> Footprint:
            inputs = _inputs(scenario, weather)
            found = earlier.get(inputs) or scenario.footprint(weather)
            if len(used) < self._most:
                used[inputs] = found
            return found

        yield footprint
        self._kept = used


def remembered_footprint(scenario: Scenario, weather: Weather) -> Footprint:
    return _footprint(_inputs(scenario, weather))


def _inputs(scenario: Scenario, weather: Weather) -> _Inputs:
    values = scenario.model_dump_json(exclude={"location"} if scenario.finds_own_risk else _UNSEEN_BY_MODELS)
    return _Inputs(values, frozenset(scenario.model_fields_set), weather, scenario)


@lru_cache(maxsize=_MOST_FOOTPRINTS)
def _footprint(inputs: _Inputs) -> Footprint:
    return inputs.scenario.footprint(inputs.weather)
