"""The parts of a typed address: the words of the street, its type, and the number of the house."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from hazmap.town.search.words import fold

_SPELLINGS = {
    "улица": "ул улице ul ulitsa ulica street",
    "проспект": "пр пркт прт просп проспекте pr prospekt prospect avenue",
    "проезд": "пр прд проезде pr proezd proyezd",
    "переулок": "пер переулке per pereulok lane",
    "шоссе": "ш sh shosse highway",
    "бульвар": "бр бул бульв бульваре bulvar boulevard",
    "площадь": "пл площади pl ploshchad ploschad square",
    "набережная": "наб nab naberezhnaya embankment",
    "тупик": "туп tupik",
    "аллея": "ал alleya",
    "микрорайон": "мкр мкрн мрн mkr mikrorayon",
}
STREET_TYPES = frozenset(_SPELLINGS)
# What an address may hold that the map's names leave out.
_FILLERS = (
    "г гор город п пос поселок пгт рп с село д дер деревня снт обл область край респ республика рн район россия рф "
    "им имени на в у no n nr g gorod russia"
)
FILLERS = frozenset(_FILLERS.split())
_HYPHENATED = re.compile(r"\b(пр(?=-(?:к?т|д)\b)|б(?=-р\b)|р(?=-н\b)|мк?(?=-рн\b)|д(?=/с\b))[-/]")
_ORDINAL = r"(?:-?(?:[аь]?я|[иоы]?й|о?го|ое|ya|aya|y|st|nd|rd|th)|-е)(?![^\W\d])"
_WORD = re.compile(rf"(\d+)(?:{_ORDINAL})?|([^\W\d_]+)")
_NOT_ON_MAPS = re.compile(r"\b(?:кв|квартира|оф|офис|подъезд|этаж|kv|apt)\b\.? ?\d+|\bкв\d+|\b\d{5,6}\b")
_PARTS = {
    "к": "корпус|корп|кор|к|korpus|korp|k",
    "с": "строение|стр|с|stroenie|str|s|c",
    "соор": "сооружение|соор",
}
_LITERA = r"[ ,]*(?:литера|литер|лит)\.? ?"
_LETTER = r"[^\W\d_](?![^\W_]|\.\s*[^\W\d_]{3})"
_PART = "|".join(_PARTS.values())
_HOUSE = re.compile(
    rf"(?P<said>\b(?:дом|д|владение|вл|dom|d)\.? ?№? ?)?(?<![\d/])(?P<number>\d{{1,4}}(?!\d|{_ORDINAL})"
    rf"(?:[ ,]*(?:{_PART})\.? ?\d+|[ ,]*(?:корпус ?|корп\.? ?|(?<= )к){_LETTER}"
    rf"|(?: ?[/\\] ?|-| дробь )\d+|{_LITERA}{_LETTER}"
    rf"|[ /-]?[\"«]?(?:{_LETTER}|[^\W\d_](?=(?:{_PART})\d))|(?<=\d)[^\W\d_]{{2}}\b)*)"
)
_LATIN_LETTERS = str.maketrans("abvgdekcs\\", "абвгдексс/")


class Address(NamedTuple):
    words: tuple[str, ...]
    house: str | None
    """As it was typed."""
    is_last: bool = True
    """Whether the house is the last number, as it usually is."""


def words_of(name: str) -> tuple[str, ...]:
    """Split a name into words and numbers. An ordinal loses its ending.

    >>> words_of("3-я ул. Строителей"), words_of("пр-т Мира"), words_of("Школа №5")
    (('3', 'ул', 'строителей'), ('прт', 'мира'), ('школа', '5'))
    """
    return tuple(number or word for number, word in _WORD.findall(_HYPHENATED.sub(r"\1", fold(name))))


def types_meant(word: str) -> frozenset[str]:
    """Return the types of street that a word may stand for."""
    return _TYPES_BY_SPELLING.get(word, frozenset())


_TYPES_BY_SPELLING = {
    spelling: frozenset(kind for kind, others in _SPELLINGS.items() if spelling in (kind, *others.split()))
    for spelling in " ".join([*_SPELLINGS, *_SPELLINGS.values()]).split()
}


def readings(text: str) -> Iterator[Address]:
    """Yield each way to read a text, since a number may be the house or a part of the name.

    >>> [(" ".join(each.words), each.house) for each in readings("8 Марта, 5 А, кв. 3")]
    [('8 марта 5 а', None), ('марта 5 а', '8'), ('8 марта', '5 а')]
    """
    typed = _NOT_ON_MAPS.sub(" ", " ".join(fold(text).split()))
    houses = list(_HOUSE.finditer(typed))
    if not (said := [house for house in houses if house["said"]]):
        yield Address(words_of(typed), None)
    for house in said or houses:
        rest = f"{typed[: house.start()]} {typed[house.end() :]}"
        yield Address(words_of(rest), house["number"], is_last=house is houses[-1])


@lru_cache(maxsize=8192)
def house_key(number: str) -> str:
    """Return what is the same in all the spellings of one house's number.

    >>> [house_key(number) for number in ("5 А", "5-a", "5 литера А", "5, корп. 2", "5 к2", "5/2")]
    ['5а', '5а', '5а', '5к2', '5к2', '5/2']
    """
    key = re.sub(rf"{_LITERA}|^(?:дом|д|владение|вл|в)\.? ?", "", fold(number)).replace("дробь", "/")
    key = re.sub(r"(?:корпус|корп)\.? ?(?=[^\W\d]\b)", "к", key)
    for short, spellings in _PARTS.items():
        key = re.sub(rf"(?:{spellings})\.? ?(?=\d)", short, key)
    return re.sub(r"[\s.,\"«»]|[-/](?= ?[^\W\d])", "", key.translate(_LATIN_LETTERS))


@lru_cache(maxsize=8192)
def numbers_in(mapped: str) -> tuple[str, ...]:
    """Return a building's numbers, without the remarks that mappers add.

    >>> numbers_in("15;17"), numbers_in("26, 14. krs."), numbers_in("5, корпус 2")
    (('15', '17'), ('26',), ('5, корпус 2',))
    """
    first, *others = (part.strip() for part in re.split(rf"(?i);|,(?! ?(?:(?:{_PART})\.? ?\d|корп|лит))", mapped))
    return first, *(part for part in others if _HOUSE.fullmatch(fold(part)))


@lru_cache(maxsize=8192)
def is_akin(key: str, other: str) -> bool:
    """Tell whether two houses share their main number, as 5 and 5а do, or one is an end of a range.

    >>> is_akin("5", "5к2"), is_akin("12", "10-12"), is_akin("5", "52")
    (True, True, False)
    """
    return bool(set(re.findall(r"(?:^|-)(\d+)", key)[:1]) & set(re.findall(r"(?:^|-)(\d+)", other)))
