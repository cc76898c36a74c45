"""The name under which people outside every district are listed."""

from collections.abc import Mapping
from typing import TypeVar

from hazmap.exposure.places.named import Places
from hazmap.text.phrases import Phrases

Value = TypeVar("Value")


def outside_name(districts: Places | None, say: Phrases) -> str:
    """Return a name that is no district's own. With no districts, it stands for the whole zone."""
    if districts is None:
        return say("advice.whole_zone")
    name = say("impact.outside_districts")
    while name in districts.names:
        name += "*"
    return name


def by_district_name(table: Mapping[str | None, Value], districts: Places | None, say: Phrases) -> dict[str, Value]:
    return {outside_name(districts, say) if name is None else name: value for name, value in table.items()}
