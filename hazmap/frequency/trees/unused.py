"""The keys of an item of equipment that none of its trees asked for."""

from collections.abc import Iterator, Mapping
from typing import Any

from hazmap.frequency.trees.standard_tree import Node
from hazmap.inputs.unused import unused
from hazmap.release.equipment import Equipment
from hazmap.text.notices import Notice

# The branches that show a probability to have been used. One of probability 0 is left out, so either will do.
_FORKS = {
    "immediate": {"immediate", "not_immediate"},
    "delayed": {"delayed", "no_ignition"},
    "explosion": {"explosion", "flash"},
    "horizontal": {"horizontal", "vertical"},
}


class WatchedEquipment:
    """Stands in for an item while its trees are built, and notes each key that is read."""

    def __init__(self, item: Equipment) -> None:
        self._item = item
        # The diameter places the source's wall, and the events are checked one by one.
        self._read = {"kind", "substance", "diameter_m", "events"}

    def __getattr__(self, key: str) -> Any:
        self._read.add(key)
        return getattr(self._item, key)

    def need(self, key: str) -> float:
        self._read.add(key)
        return self._item.need(key)

    def unused(self, trees: Mapping[str, Node]) -> Iterator[Notice]:
        unread = Equipment.model_fields.keys() - self._read - {*self._item.needed_keys}
        yield from unused(self._item, "no_outcome", *unread, within="equipment")
        for event, change in self._item.events.items():
            names = set(_branches(trees.get(event)))
            idle = (key for key, sides in _FORKS.items() if not sides & names)
            yield from unused(change, "no_outcome", *idle, within=f"equipment.events.{event}")


def _branches(node: Node) -> Iterator[str]:
    for name, _, follows in node if isinstance(node, list) else ():
        yield name
        yield from _branches(follows)
