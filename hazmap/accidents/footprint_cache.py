"""The latest footprints. A model knows neither its place nor the wind's direction, so dragging a source reuses them."""

from dataclasses import dataclass, field
from functools import lru_cache

from hazmap.models.footprint import Footprint
from hazmap.site.scenario_base import Scenario
from hazmap.weather import Weather

_MOST_FOOTPRINTS = 256
_UNSEEN_BY_MODELS = {"location", "frequency_per_year", "frequency_per_km_year", "losses"}


@dataclass(frozen=True)
class _Inputs:
    values: str
    typed_keys: frozenset[str]
    weather: Weather
    scenario: Scenario = field(compare=False)


def remembered_footprint(scenario: Scenario, weather: Weather) -> Footprint:
    values = scenario.model_dump_json(exclude={"location"} if scenario.finds_own_risk else _UNSEEN_BY_MODELS)
    return _footprint(_Inputs(values, frozenset(scenario.model_fields_set), weather, scenario))


@lru_cache(maxsize=_MOST_FOOTPRINTS)
def _footprint(inputs: _Inputs) -> Footprint:
    return inputs.scenario.footprint(inputs.weather)
