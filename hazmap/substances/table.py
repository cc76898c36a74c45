"""Reading `substances.toml`, whose first lines describe its keys."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from hazmap.substances.names import plain_name
from hazmap.substances.substance import Substance
from hazmap.text.catalogue import Message, say

Figures = dict[str, tuple[Any, str]]


@dataclass(frozen=True, eq=False)
class Entry:
    id: str
    names: tuple[str, ...]
    is_fuel: bool
    is_poison: bool
    is_refrigerated: bool
    based_on: str | None
    """The pure substance whose liquid it is taken to be."""
    form_of: str | None
    formulas: tuple[str, ...]
    also_called: tuple[str, ...]
    figures: Figures
    """Each property's value and source."""

    @property
    def title(self) -> Message:
        """For a list to choose from. It may end in a remark in brackets, such as the way of storage."""
        return say("label.either", english=self.names[0], russian=self.names[1])

    @property
    def short_names(self) -> list[str]:
        return [name.partition(" (")[0] for name in self.names]

    @cached_property
    def substance(self) -> Substance:
        english, russian = self.short_names[:2]
        return Substance(self.id, say("label.either", english=english, russian=russian), self.figures)


@cache
def entries() -> dict[str, Entry]:
    rows = tomllib.loads((Path(__file__).parent / "substances.toml").read_text("utf-8"))

    def figures(row: dict[str, Any]) -> Figures:
        groups = ((source, group) for source, group in row.items() if isinstance(group, dict))
        own = {key: (value, source) for source, group in groups for key, value in group.items()}
        return (figures(rows[row["based_on"]]) if "based_on" in row else {}) | own

    return {
        id_: Entry(
            id=id_,
            names=tuple(row["names"]),
            is_fuel="fuel" in row["is"],
            is_poison="poison" in row["is"],
            is_refrigerated="refrigerated" in row["is"],
            based_on=row.get("based_on") or (row.get("form_of") if "refrigerated" in row["is"] else None),
            form_of=row.get("form_of"),
            formulas=tuple(row.get("formulas", ())),
            also_called=tuple(row.get("also_called", ())),
            figures=figures(row),
        )
        for id_, row in rows.items()
    }


def entry_named(name: str) -> Entry | None:
    """Look a substance up by its id or by any of its names.

    >>> entry_named("хлористый  ВОДОРОД").id, entry_named("СУГ").id, entry_named("unobtainium")
    ('hydrogen_chloride', 'lpg', None)
    """
    return _by_plain_name().get(plain_name(name))


def unlisted_substance(name: str) -> Substance:
    """Return one that the user describes, and of which the table knows nothing."""
    return Substance(None, say("label.either", english=name, russian=name), {})


@cache
def _by_plain_name() -> dict[str, Entry]:
    return {plain_name(name): entry for entry in entries().values() for name in (entry.id, *entry.names)}
