"""What the models of burning substances share: a fuel, and an edition of the method."""

from typing import Any, Self

from pydantic import model_validator

from hazmap.inputs.editions import Edition, TypedEdition, order533
from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Name
from hazmap.models.base import Model
from hazmap.substances.fuels import FuelProperties, find_fuel, fuel_titles
from hazmap.substances.substance import Substance
from hazmap.text.catalogue import Message, say
from hazmap.text.worksheet import Worksheet

VOLATILE_BELOW_C = 28.0
"""The flash point that parts volatile liquids from the rest."""


class Burning(Model):
    fuel: Name | None = None
    properties: FuelProperties | None = None
    edition: TypedEdition = "533"

    @model_validator(mode="after")
    def _properties_have_an_owner(self) -> Self:
        if self.properties:
            self.require_together("properties", "fuel")
        return self

    @classmethod
    def suggestions(cls) -> dict[str, dict[str, Message]]:
        return {"fuel": fuel_titles()}

    def substance(self, *instead: str) -> Substance:
        """Return the fuel; without one, refuse and name the keys that could stand in for it."""
        if self.fuel is None:
            raise refuse("needs_one_of", keys=["fuel", *instead]) if instead else refuse("missing_key", key="fuel")
        return find_fuel(self.fuel, self.properties)

    def own_or_fuels(self, key: str, symbol: str, unit: str, sheet: Worksheet) -> float:
        """Return the scenario's own value for a key, else the fuel's."""
        if (own := getattr(self, key)) is not None:
            return sheet.record(key, symbol, float(own), unit, say("clause.given"))
        return self.substance(key).need(key, sheet)

    def clause(self, formula: str) -> Message:
        """Cite Order 533 by formula; the older editions' texts were not open to cite so closely."""
        return order533(formula) if self.edition == "533" else say(f"edition.{self.edition}")

    def newest_if_lacking(self, sheet: Worksheet) -> Edition:
        """Return the edition for a method that the GOST does not have."""
        if self.edition != "gost98":
            return self.edition
        sheet.warn("edition_lacks_method")
        return "533"

    def label(self, amount: Message) -> Message:
        what = say(f"model.{self.model}")
        if self.fuel is None:
            return say("label.burning", what=what, amount=amount)
        return say("label.burning_fuel", what=what, fuel=self.substance().name, amount=amount)

    @property
    def substance_name(self) -> str | None:
        return self.fuel

    @property
    def own_properties(self) -> FuelProperties | None:
        return self.properties

    def is_volatile(self) -> bool | None:
        if self.fuel is None:
            return None
        fuel = self.substance()
        if (flash := fuel.get("flash_point_c")) is not None:
            return bool(flash <= VOLATILE_BELOW_C)
        # A liquid flashes below its boiling point, and a gas has no flash point at all.
        boiling = fuel.get("boiling_point_c")
        return True if boiling is not None and boiling <= VOLATILE_BELOW_C else None

    def inputs_from_site(self, edition: Edition, shared: FuelProperties | None) -> dict[str, Any]:
        inputs: dict[str, Any] = {} if "edition" in self.model_fields_set else {"edition": edition}
        if shared:
            own = self.properties.model_dump(exclude_none=True) if self.properties else {}
            inputs["properties"] = shared.model_copy(update=own)
        return inputs

    def follows_edition(self, edition: Edition) -> bool:
        return "edition" not in self.model_fields_set
