"""Zones drawn at levels of an effect."""

from collections.abc import Callable, Sequence
from typing import Annotated

from pydantic import AfterValidator, Field

from hazmap.inputs.errors import refuse
from hazmap.inputs.spec import Number
from hazmap.models.falloff import FARTHEST_M
from hazmap.models.footprint import Zone
from hazmap.models.shapes import Shape
from hazmap.text.catalogue import Message, is_known, say
from hazmap.text.worksheet import Worksheet


def _distinct(levels: tuple[float, ...]) -> tuple[float, ...]:
    names = [f"{level:g}" for level in levels]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise refuse("repeated_threshold", index, level=name)
    return levels


Thresholds = Annotated[
    tuple[Annotated[Number, Field(gt=0, le=1e7)], ...], Field(min_length=1, max_length=20), AfterValidator(_distinct)
]


def zones_at_levels(
    effect: str,
    levels: Sequence[float],
    shape_at: Callable[[float], Shape],
    sheet: Worksheet,
    clause: Message,
    explained: bool = True,
) -> tuple[Zone, ...]:
    """Return a zone named `<effect>_<level>` for each level that is reached, most severe first."""
    zones = []
    for level in sorted(levels, reverse=True):
        shape = shape_at(level)
        sheet.record("zone_reach", f"R({level:g})", shape.reach_m, "m", clause)
        if shape.reach_m >= FARTHEST_M:
            sheet.warn("outside_method_range.zone_cut", level=float(level), km=FARTHEST_M / 1000)
        if shape.reach_m > 0:
            zones.append(Zone(f"{effect}_{level:g}", shape, _title(effect, level, explained)))
    if not zones:
        sheet.warn("no_zone.below_thresholds")
    return tuple(zones)


def _title(effect: str, level: float, explained: bool) -> Message:
    amount = say(f"zone.{effect}", level=float(level))
    meaning = f"meaning.{effect}.{level:g}"
    return say("zone.with_meaning", amount=amount, meaning=say(meaning)) if explained and is_known(meaning) else amount
