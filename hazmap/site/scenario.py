"""The kinds of scenario, by name."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Union

from pydantic import Field, WrapValidator, create_model

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import read_keyword
from hazmap.models.footprint import Footprint
from hazmap.models.registry import MODELS
from hazmap.site.layers import NamedLayer
from hazmap.site.scenario_base import Scenario
from hazmap.site.surveys import SURVEYS
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet
from hazmap.weather import Weather


def _read_scenario(value: Any) -> Scenario:
    if not isinstance(value, Mapping):
        # A ready scenario is checked by its own class, and the base refuses anything else.
        return (type(value) if isinstance(value, Scenario) else Scenario).model_validate(value)
    if value.get("model") is None:
        raise refuse("missing_model", choices=list(SCENARIOS))
    name = str(read_keyword(value["model"]))
    if name not in SCENARIOS:
        raise refuse("unknown_model", "model", name=name, hint=suggest(name, SCENARIOS))
    return SCENARIOS[name].model_validate({**value, "model": name})


class ImportedScenario(Scenario, NamedLayer):
    """Zones that another program has drawn. They are no model's work, so the study reads them from the file."""

    starter: ClassVar = {"path": None, "name_field": None}
    weather_inputs = ("wind_speed_m_s", "air_temp_c", "stability")

    model: Literal["imported"] = "imported"

    def footprint(self, weather: Weather) -> Footprint:
        return Footprint(zones=(), lethality=None, label=say("model.imported"), worksheet=Worksheet())


_MODELLED: dict[str, type[Scenario]] = {
    name: create_model(f"{model.__name__}Scenario", __base__=(model, Scenario), __doc__=model.__doc__)  # type: ignore[arg-type]
    for name, model in MODELS.items()
}
# pickle finds a class by its name in its module.
globals().update({scenario.__name__: scenario for scenario in _MODELLED.values()})
SCENARIOS: dict[str, type[Scenario]] = {**_MODELLED, **SURVEYS, "imported": ImportedScenario}

if TYPE_CHECKING:
    AnyScenario = Scenario
else:
    _KINDS = Annotated[Union[*SCENARIOS.values()], Field(discriminator="model")]
    # The union gives the schema. Its own validation would put the class's name into the place of every fault.
    AnyScenario = Annotated[_KINDS, WrapValidator(lambda value, _: _read_scenario(value))]
