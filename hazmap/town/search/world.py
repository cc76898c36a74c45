"""Settlements of the world by name, each with what tells it from its namesakes."""

import heapq
import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from babel import Locale

from hazmap.geo.frame import GEOD, LonLat
from hazmap.text.catalogue import is_known, say
from hazmap.text.language import Language
from hazmap.town.search.addresses import FILLERS, words_of
from hazmap.town.search.found import Found, Text, population_text
from hazmap.town.search.geonames import Settlement, cities, settlements_named
from hazmap.town.search.nearby import Neighbour, away_from
from hazmap.town.search.russian_names import likeness, russian_name, russian_spellings
from hazmap.town.search.words import fold, in_other_layout, is_cyrillic

_TYPE = re.compile(r"^(?:(?:г|гор|п|пос|пгт|рп|с|д|дер|ст)(?:\. ?| )|(?:город|пос[её]лок|село|деревня|станица) )")
_NEAR_M, _FARTHEST_CITY_M = 150_000.0, 400_000.0
_MOST_SCORED = 80
_SAME_NAME = 0.75


def find_settlements(text: str, lang: Language, near: LonLat | None, most: int) -> list[Found]:
    typed = " ".join(text.lower().split())
    for name, region in _readings(typed):
        named = [each for each in settlements_named(name) if not region or _lies_in(each, region)]
        if named:
            scores = sorted(_scored(named, name, near), key=lambda each: -each[0])[:most]
            found = [_found(each, name, lang) for _, each in scores]
            has_rivals = len(found) > 1 and found[0].title == found[1].title
            return [replace(found[0], has_rivals=has_rivals), *found[1:]]
    return []


def _readings(typed: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield a name, and the words of a region or a country after it. Each reading costs one scan of the file."""
    name, _, region = _TYPE.sub("", typed).partition(",")
    if len(name := name.strip()) < 2 or not name[0].isalpha():
        return
    yield name, _telling(region)
    words = [word for word in name.split() if word.strip(".") not in FILLERS]
    if len(words) > 1 and not region:
        yield " ".join(words[:-1]), _telling(words[-1])
    if (switched := in_other_layout(typed)).replace(" ", "").replace("-", "").isalpha():
        yield switched, ()


def _telling(region: str) -> tuple[str, ...]:
    return tuple(word for word in words_of(region) if word not in FILLERS or word == "россия")


def _lies_in(settlement: Settlement, typed: tuple[str, ...]) -> bool:
    places = (f"{_region(settlement, lang)} {_country(settlement, lang)}" for lang in ("ru", "en"))
    own = words_of(" ".join([*places, settlement.country]))
    return all(any(word.startswith(each) for word in own) for each in typed)


def _scored(named: list[Settlement], typed: str, near: LonLat | None) -> Iterator[tuple[float, Settlement]]:
    """A point of score is worth ten times the population."""
    key = _key(typed)

    def rough(each: Settlement) -> float:
        is_near = near is not None and GEOD.inv(each.lon, each.lat, *near)[2] < _NEAR_M
        is_whole = any(abs(len(name) - len(key)) <= 2 and _key(name) == key for name in (each.name, *each.other_names))
        return math.log10(each.population or 500) + 1.5 * is_near + 2 * is_whole

    for score, _, each in heapq.nlargest(_MOST_SCORED, ((rough(each), at, each) for at, each in enumerate(named))):
        # Ставрополь means that city, and only then Тольятти, which once bore the name.
        is_own = any(_key(name).startswith(key) for name in (each.name, *_own_in_russian(each)))
        yield score + 2.5 * is_own + 0.5 * (is_cyrillic(typed) and each.country == "RU"), each


def _own_in_russian(settlement: Settlement) -> list[str]:
    known = russian_name(settlement)
    return [known] if known else russian_spellings(settlement)


def _key(name: str) -> str:
    return re.sub(r"[\s-]+", " ", re.sub("['’]", "", fold(name)))


def _found(settlement: Settlement, typed: str, lang: Language) -> Found:
    title, key = _title(settlement, lang), _key(typed)
    spellings = (*russian_spellings(settlement), settlement.name, *settlement.other_names)
    matches = [name for name in spellings if _key(name).startswith(key)]
    matched = min(matches, key=lambda name: _key(name) != key, default=title)
    if lang == "ru" and is_cyrillic(matched) and not is_cyrillic(title):
        title = f"{matched} ({title})"
    # Outside Russia the Russian name is less sure, so the Latin one stays in sight.
    latin = settlement.name if settlement.country != "RU" and settlement.name not in title else ""
    is_shown = any(key in _key(name) or likeness(name, matched) >= _SAME_NAME for name in (title, settlement.name))
    details: tuple[Text, ...] = (
        latin,
        "" if is_shown else say("search.also_called", name=matched),
        ", ".join(part for part in (_region(settlement, lang), _country(settlement, lang)) if part),
        population_text(settlement.population),
        _from_city(settlement, lang),
    )
    point, credit = (settlement.lon, settlement.lat), say("search.geonames")
    return Found("settlement", title, details, *point, population=settlement.population, credit=credit)


def _title(settlement: Settlement, lang: Language) -> str:
    return (lang == "ru" and russian_name(settlement)) or settlement.name


def _region(settlement: Settlement, lang: Language) -> str:
    key = f"geonames_region.{settlement.country}{settlement.region}"
    return say(key).text(lang) if is_known(key) else ""


def _country(settlement: Settlement, lang: Language) -> str:
    return str(Locale(lang).territories.get(settlement.country, settlement.country))


def _from_city(settlement: Settlement, lang: Language) -> Text:
    """Say where it lies from the nearest city of its country that is much larger. A city needs no such help."""
    if (least := 3 * (settlement.population or 0)) > 300_000:
        return ""
    larger = [city for city in cities() if city.country == settlement.country and (city.population or 0) > least]
    if not larger:
        return ""
    lon, lat, count = [city.lon for city in larger], [city.lat for city in larger], len(larger)
    bearings, _, distances = GEOD.inv(lon, lat, [settlement.lon] * count, [settlement.lat] * count)
    at = int(np.argmin(distances))
    city = Neighbour(_title(larger[at], lang), distances[at], bearings[at])
    return away_from(city, "city") if city.distance_m < _FARTHEST_CITY_M else ""
