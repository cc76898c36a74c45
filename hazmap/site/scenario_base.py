"""The keys that a site adds to any model's inputs."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Frequency, Name, Number
from hazmap.models.base import Model
from hazmap.site.losses import AccidentLosses, Money


def _two_coordinates(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise refuse("not_a_point")
    return value


Point = Annotated[tuple[Number, Number], BeforeValidator(_two_coordinates)]
Outline = Annotated[tuple[Point, ...], Field(max_length=10_000)]
Line = Annotated[tuple[Point, ...], Field(max_length=100_000)]
Remark = Annotated[str, Field(min_length=1, max_length=3000)]


class Scenario(Model):
    id: Name
    frequency_per_year: Frequency | None = None
    frequency_per_km_year: Frequency | None = None
    location: Point | None = None
    at_km: Number | None = Field(None, ge=0, le=1000)
    """On a route, where the accident is drawn and planned for. Its risk stays that of the whole line."""
    outcome: Name | None = None
    cause: Remark | None = None
    countermeasures: Remark | None = None
    hazard_class: int | None = Field(None, ge=1, le=4)
    damage_rub: Money | None = None
    losses: AccidentLosses | None = None
