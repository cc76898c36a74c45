"""The base of every class that a user fills in, and its field types."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from hazmap.inputs.errors import refuse, suggest
from hazmap.text.catalogue import Message

_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \u00a0\u202f](?=\d{3}(?!\d))")
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
_COMMA_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def read_number(value: object) -> object:
    """Accept a decimal comma and spaced thousands, unless the comma could be either.

    >>> read_number("1 250,5")
    '1250.5'
    """
    if isinstance(value, bool):
        raise refuse("not_a_number", value=str(value).lower())
    if not isinstance(value, str):
        return value
    typed = value.strip()
    if _COMMA_EITHER_WAY.fullmatch(typed):
        raise refuse("ambiguous_comma", value=typed, small=typed.replace(",", "."), large=typed.replace(",", ""))
    return _SPACED_THOUSANDS.sub("", typed).replace(",", ".").replace("−", "-")


def read_keyword(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


Number = Annotated[float, BeforeValidator(read_number)]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(read_number)]
Percent = Annotated[float, Field(ge=0, le=100), BeforeValidator(read_number)]
NonNegative = Annotated[float, Field(ge=0, le=1e12), BeforeValidator(read_number)]
Frequency = Annotated[Number, Field(ge=0, le=100)]
Name = Annotated[str, Field(min_length=1, max_length=300)]
KEYWORD = BeforeValidator(read_keyword)


def _standard_bounds(schema: Any) -> None:
    """Give JSON Schema's names to the bounds that pydantic leaves under its own when they follow a validator."""
    if isinstance(schema, dict):
        for own in _BOUNDS.keys() & schema.keys() if schema.get("type") == "number" else ():
            schema[_BOUNDS[own]] = schema[own]
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        _standard_bounds(part)


class Preset(NamedTuple):
    """What one value of a key means for the keys beside it."""

    fixed: Mapping[str, object]
    """A form sets these, or clears those that are None. It drops the preset when one of them is changed."""
    defaults: Mapping[str, object]
    """A form sets these where they are blank."""


class Spec(BaseModel):
    """Frozen, finite, and strict about keys."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        defer_build=True,
        json_schema_extra=_standard_bounds,
    )
    starter: ClassVar[Mapping[str, object]] = {}
    """The keys that a form shows first, beside the required ones, and what a new item has in them; None is blank."""

    @classmethod
    def suggestions(cls) -> Mapping[str, Mapping[str, Message]]:
        """Return, by key, the values that a form offers, with their titles."""
        return {}

    @classmethod
    def presets(cls) -> Mapping[str, Mapping[str, Preset]]:
        """Return, by key and then by value, the choices that stand for several other keys."""
        return {}

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        # Checked first, because a misspelt key is the cause of the missing one that would follow.
        if isinstance(data, Mapping):
            for key, value in data.items():
                if key in cls.model_fields:
                    continue
                if value is None and str(key)[:1].isdigit():
                    raise refuse("split_by_comma", str(key), key=key)
                raise refuse("unknown_key", str(key), key=key, hint=suggest(str(key), cls.model_fields))
        return data

    def given(self, *keys: str) -> list[str]:
        """Return those of the keys that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def require_one(self, *keys: str) -> str:
        """Return the only key given among alternatives."""
        self.allow_one(*keys)
        if not (given := self.given(*keys)):
            raise refuse("needs_one_of", keys=keys)
        return given[0]

    def allow_one(self, *keys: str) -> None:
        if len(given := self.given(*keys)) > 1:
            raise refuse("only_one_of", given[1], keys=given)

    def require_together(self, *keys: str) -> None:
        if (given := self.given(*keys)) and len(given) < len(keys):
            raise refuse("needs_together", given[0], given=given, missing=[key for key in keys if key not in given])

    def forbid(self, keys: Sequence[str], beside: str) -> None:
        """Refuse keys that would be silently ignored beside another."""
        if given := self.given(*keys):
            raise refuse("not_beside", given[0], key=given[0], other=beside)
