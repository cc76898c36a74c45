"""An index of names, which finds those that some typed words may mean, and says how well each fits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hazmap.town.search.addresses import FILLERS, STREET_TYPES, types_meant
from hazmap.town.search.words import is_cyrillic, is_slip, sound

# The costs only put results in order: any exact name comes before a begun one, and that before a slip.
BEGUN, SLIP = 1.0, 2.0
_BY_KIND, _BY_PLACE, _WORD_LEFT_OUT = 0.5, 0.01, 0.1
_SHORTEST_WITH_SLIP = 4


@dataclass(frozen=True)
class Name:
    words: tuple[str, ...]
    kind_words: tuple[str, ...] = ()
    """What else it is called, as any kindergarten is a детсад."""
    place_words: tuple[str, ...] = ()
    """Where it is. These narrow a search, but find nothing by themselves."""


class Fit(NamedTuple):
    cost: float
    doubt: float
    """SLIP if any word differs, BEGUN if no word of the name was typed whole, and otherwise 0."""


class NameIndex:
    def __init__(self, names: Sequence[Name]) -> None:
        self._names = names
        self._holders: dict[str, list[int]] = defaultdict(list)
        for number, name in enumerate(names):
            for word in {*name.words, *name.kind_words}:
                self._holders[word].append(number)
        vocabulary = {*self._holders, *(word for name in names for word in name.place_words)}
        self._vocabulary = [(word, sound(word), is_cyrillic(word)) for word in vocabulary if not word.isdecimal()]

    def find(self, typed: Sequence[str]) -> Iterator[tuple[int, Fit]]:
        """Yield the number of each name that accounts for all the typed words."""
        costs = [(word, self._costs(word)) for word in typed]
        # A type or a filler is too common to find anything, unless nothing else was typed: улица Набережная.
        telling = [(word, like) for word, like in costs if word not in FILLERS and not types_meant(word)]
        leads = {word for _, like in telling or costs for word in like}
        for number in sorted({number for word in leads for number in self._holders.get(word, ())}):
            if fit := _fit(costs, self._names[number]):
                yield number, fit

    def _costs(self, typed: str) -> dict[str, float]:
        """Return the words that a typed one may mean. A number means only itself."""
        if typed.isdecimal():
            return {typed: 0.0}
        costs, heard, is_russian = {}, sound(typed), is_cyrillic(typed)
        is_short_form = typed in FILLERS or bool(types_meant(typed))
        for word, its_sound, is_its_russian in self._vocabulary:
            a, b = (typed, word) if is_russian == is_its_russian else (heard, its_sound)
            if a == b:
                costs[word] = 0.0
            elif a and b.startswith(a) and not (is_short_form and len(typed) > 1):
                costs[word] = BEGUN
            elif len(typed) >= _SHORTEST_WITH_SLIP and not is_short_form and is_slip(a, b):
                costs[word] = SLIP
        return costs | dict.fromkeys(types_meant(typed), 0.0)


def _fit(typed: Sequence[tuple[str, dict[str, float]]], name: Name) -> Fit | None:
    left, costs, naming = list(name.words), [], []
    # Longer words choose first, so that an initial does not take the word that a surname needs.
    for word, like in sorted(typed, key=lambda each: -len(each[0])):
        own = min(((like[each], each) for each in left if each in like), default=None)
        by_kind = min((like[each] + _BY_KIND for each in name.kind_words if each in like), default=None)
        by_place = min((like[each] + _BY_PLACE for each in name.place_words if each in like), default=None)
        others = [cost for cost in (by_kind, by_place, 0.0 if word in FILLERS else None) if cost is not None]
        if own and own[0] <= min(others, default=SLIP):
            left.remove(own[1])
            costs.append(own[0])
            if own[1] not in STREET_TYPES or STREET_TYPES.issuperset(name.words):
                naming.append(own[0])
        elif others:
            costs.append(min(others))
            naming += [] if by_kind is None else [by_kind]
        elif types_meant(word):
            # Проспект Мира was asked for, and this is улица Мира. A name with no type fits any.
            costs.append(SLIP if STREET_TYPES.intersection(name.words) else 0.0)
        else:
            return None
    if not naming:
        return None
    doubt = SLIP if max(costs) >= SLIP else BEGUN if min(naming) >= BEGUN else 0.0
    left_out = sum(word not in STREET_TYPES and word not in FILLERS for word in left)
    return Fit(sum(costs) + _WORD_LEFT_OUT * min(left_out, 3), doubt)
