"""What the everyday models share."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar

from pydantic import model_validator

from hazmap.inputs.errors import refuse
from hazmap.models.base import Model
from hazmap.models.footprint import Footprint
from hazmap.models.shapes import Shape
from hazmap.weather import Weather

Value = TypeVar("Value")
Trace = Callable[[Any, float], Shape | None]
"""Gives the ground where a field is at least 1, given the field and its reach. None if there is no such ground."""
FARTHEST_M = 1e5
_OF_ACCIDENTS = ("frequency_per_year", "frequency_per_km_year", "outcome", "hazard_class", "damage_rub", "losses")


class Everyday(Model):
    """A lasting state of the plant's surroundings. It has no frequency and kills nobody."""

    is_accident = False

    @model_validator(mode="after")
    def _no_accident_keys(self) -> Self:
        for key in _OF_ACCIDENTS:
            if getattr(self, key, None) is not None:
                raise refuse("not_an_accident", key, key=key)
        return self


class Summed(Everyday):
    """One whose sources all add up, across the site."""

    @classmethod
    @abstractmethod
    def summed(cls, sources: Sequence[tuple[Self, float, float]], weather: Weather, trace: Trace) -> Footprint:
        """Return the footprint of several sources, each at its x and y in the wind's frame."""


def agreed(key: str, values: Iterable[Value | None]) -> Value | None:
    """Return the one value that summed sources give for a key, or None if none does.

    >>> agreed("day_limit_dba", [None, 50, 50])
    50
    """
    given = list(dict.fromkeys(value for value in values if value is not None))
    if len(given) > 1:
        raise refuse("sources_disagree", key=key, first=given[0], second=given[1])
    return given[0] if given else None
