"""What a plant emits, the limits that it is held to, and its emission category (категория опасности предприятия)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import Field

from hazmap.inputs.errors import refuse, suggest
from hazmap.inputs.spec import Name, Number, Spec
from hazmap.models.everyday.base import agreed
from hazmap.text.catalogue import say
from hazmap.text.worksheet import Worksheet

_EXPONENTS = {1: 1.7, 2: 1.3, 3: 1.0, 4: 0.9}
_CATEGORY_FLOORS = (1e6, 1e4, 1e3)


class Emission(Spec):
    """One substance from one stack. What describes the substance need be given at one stack only."""

    starter: ClassVar = {"substance": None, "rate_g_s": None, "limit_mg_m3": None, "background_mg_m3": None}

    substance: Name
    rate_g_s: Number = Field(ge=0, le=1e6)
    limit_mg_m3: Number | None = Field(None, ge=1e-12, le=1e4)
    background_mg_m3: Number | None = Field(None, ge=0, le=1e4)
    yearly_t: Number | None = Field(None, ge=0, le=1e8)
    daily_limit_mg_m3: Number | None = Field(None, ge=1e-12, le=1e4)
    substance_hazard_class: int | None = Field(None, ge=1, le=4)


class SummationGroup(Spec):
    """Substances whose shares of their limits add up (группа суммации)."""

    members: tuple[Name, ...] = Field(min_length=2, max_length=20)


@dataclass(frozen=True)
class Pollutant:
    name: str
    rates_g_s: tuple[float, ...]
    """By stack."""
    limit_mg_m3: float
    background_mg_m3: float | None
    yearly_t: float | None
    daily_limit_mg_m3: float | None
    hazard_class: int | None


def pollutants_of(stacks: Sequence[Sequence[Emission]]) -> dict[str, Pollutant]:
    """Gather the stacks' emissions by substance, whose name matches in any letter case."""
    names = {row.substance.casefold(): row.substance for rows in reversed(stacks) for row in rows}
    return {
        key: _pollutant(name, [[row for row in rows if row.substance.casefold() == key] for rows in stacks])
        for key, name in names.items()
    }


def _pollutant(name: str, by_stack: list[list[Emission]]) -> Pollutant:
    rows = [row for own in by_stack for row in own]

    def shared(key: str) -> Any:
        return agreed(f"{key} ({name})", (getattr(row, key) for row in rows))

    if (limit := shared("limit_mg_m3")) is None:
        raise refuse("no_air_limit", substance=name)
    yearly = [row.yearly_t for row in rows if row.yearly_t is not None]
    return Pollutant(
        name,
        tuple(sum(row.rate_g_s for row in own) for own in by_stack),
        limit,
        shared("background_mg_m3"),
        sum(yearly) if len(yearly) == len(rows) else None,
        shared("daily_limit_mg_m3"),
        shared("substance_hazard_class"),
    )


def judged_together(pollutants: dict[str, Pollutant], groups: Sequence[SummationGroup]) -> list[list[Pollutant]]:
    """Return each substance alone, and then each group."""
    found = {frozenset([key]): [one] for key, one in pollutants.items()}
    for group in groups:
        keys = dict.fromkeys(name.casefold() for name in group.members)
        for name in group.members:
            if name.casefold() not in pollutants:
                hint = suggest(name, [one.name for one in pollutants.values()])
                raise refuse("unknown_group_member", substance=name, hint=hint)
        found.setdefault(frozenset(keys), [pollutants[key] for key in keys])
    return list(found.values())


def emission_category(pollutants: Sequence[Pollutant], sheet: Worksheet) -> dict[str, float | None]:
    """КОП = Σ (M/ПДКсс)^α, with M in tonnes a year. It is unknown unless every substance's term is known."""
    if lacking := [one.name for one in pollutants if one.yearly_t is None or one.hazard_class is None]:
        if any(one.yearly_t is not None or one.hazard_class for one in pollutants):
            sheet.warn("no_emission_category", substances=lacking)
        return {"emission_index": None, "emission_category": None}
    clause, index = say("everyday.category"), 0.0
    if one_off := [one.name for one in pollutants if one.daily_limit_mg_m3 is None]:
        sheet.warn("assumed.daily_limit", substances=one_off)
    for one in pollutants:
        assert one.yearly_t is not None
        assert one.hazard_class is not None
        term = (one.yearly_t / (one.daily_limit_mg_m3 or one.limit_mg_m3)) ** _EXPONENTS[one.hazard_class]
        index += sheet.record("emission_term", f"K({one.name})", term, "", clause)
    sheet.record("emission_index", "K", index, "", clause)
    category = sheet.record("emission_category", "N", 1 + sum(index < floor for floor in _CATEGORY_FLOORS), "", clause)
    return {"emission_index": index, "emission_category": category}
