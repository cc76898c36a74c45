"""The terms that an accident's loss is the sum of."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import prod
from typing import Literal

from hazmap.site.losses import Expense
from hazmap.text.catalogue import Joined, Message, say

Part = Literal["direct", "response", "social", "indirect", "environmental", "labour"]
PARTS: tuple[Part, ...] = ("direct", "response", "social", "indirect", "environmental", "labour")


@dataclass(frozen=True)
class Term:
    part: Part
    key: str
    """Its title and clause are `losses.term.<key>` and `losses.clause.<key>`."""
    roubles: float | None = None
    name: str | Message = ""
    figures: Sequence[float] = ()
    formula: str = ""
    """With a `{}` for each figure."""
    per_death: float = 0.0
    """What each further death in the zones adds."""

    @property
    def title(self) -> Joined:
        return Joined([say(f"losses.term.{self.key}"), *filter(None, [self.name])], ": ")


def product(part: Part, key: str, *factors: float | None, name: str | Message = "") -> Term:
    """A quantity of zero costs zero, even if its price is unknown. Any other unknown factor makes the term unknown."""
    figures = [factor for factor in factors if factor is not None]
    if len(figures) < len(factors):
        return Term(part, key, 0.0 if factors[0] == 0 else None, name)
    return Term(part, key, prod(figures), name, figures, " × ".join(["{}"] * len(figures)) if len(figures) > 1 else "")


def stated(part: Part, key: str, items: object, terms: Iterable[Term]) -> Iterator[Term]:
    """Yield the terms of a list that the user may have left out (unknown) or left empty (none)."""
    yield from list(terms) or [Term(part, key, None if items is None else 0.0)]


def expenses(part: Part, key: str, items: Sequence[Expense] | None) -> Iterator[Term]:
    terms = (
        product(part, key, *(() if item.quantity == 1 else (item.quantity,)), item.cost_rub, name=item.name)
        for item in items or ()
    )
    return stated(part, key, items, terms)


def known_sum(values: Iterable[float | None]) -> float | None:
    figures = [value for value in values if value is not None]
    return sum(figures) if figures else None
