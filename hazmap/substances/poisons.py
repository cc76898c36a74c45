"""Telling that a substance which is described as a fuel is one of the table's poisons."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from hazmap.substances.names import plain_name
from hazmap.substances.table import entries

_RUSSIAN_ENDING = re.compile(r"(?<=[а-я]{3})(ого|ому|ыми|ый|ий|ой|ая|ое|ые|ым|ых|ую|ом|ов|[аеиуыья])$")
_CYRILLIC_TWINS = str.maketrans("АВЕКМНОРСТХ", "ABEKMHOPCTX")
_MOLAR_MASS_SHARE, _BOILING_K = 0.01, 2.0


@dataclass(frozen=True)
class _Poison:
    id: str
    names: tuple[frozenset[str], ...]
    """Each as the stems of its words."""
    formulas: tuple[str, ...]
    molar_mass_g_mol: float
    boiling_point_c: float | None


@lru_cache(maxsize=1024)
def poison_named(name: str) -> str | None:
    """Return the id of the poison whose name or formula stands anywhere in a name.

    >>> [poison_named(name) for name in ("Аммиак жидкий", "пары аммиака", "NH₃", "метил хлористый", "CO2", "бензин")]
    ['ammonia', 'ammonia', 'ammonia', 'methyl_chloride', None, None]
    """
    text = unicodedata.normalize("NFKC", name)
    stems, formulas = _stems(text), _formulas(text)
    found = [(len(words), poison.id) for poison in _poisons() for words in poison.names if words <= stems]
    found += [(1, poison.id) for poison in _poisons() if formulas.intersection(poison.formulas)]
    return max(found)[1] if found else None


def poison_like(molar_mass_g_mol: float | None, boiling_point_c: float | None) -> str | None:
    """Return the id of the poison with this molar mass, to 1 %, and this boiling point, to 2 K.

    >>> poison_like(17, -33), poison_like(44.1, -42.1)  # propane weighs as much as ethylene oxide
    ('ammonia', None)
    """
    if molar_mass_g_mol is None or boiling_point_c is None:
        return None
    for poison in _poisons():
        weighs_alike = abs(molar_mass_g_mol / poison.molar_mass_g_mol - 1) <= _MOLAR_MASS_SHARE
        boiling = poison.boiling_point_c
        if weighs_alike and boiling is not None and abs(boiling_point_c - boiling) <= _BOILING_K:
            return poison.id
    return None


def _stems(name: str) -> frozenset[str]:
    words = plain_name(re.sub(r"\d+", " ", name)).split()
    return frozenset(_RUSSIAN_ENDING.sub("", word) for word in words)


def _formulas(name: str) -> set[str]:
    """Return the words that may be formulas, in capitals, with Cyrillic look-alikes read as Latin letters."""
    words = re.findall(r"[^\W_]+", re.sub(r"\bR[- ](?=\d)|\((?=CH3\))|(?<=CH3)\)(?=\d)", _joined, name, flags=re.I))
    # Two letters among other words are a formula only in capitals: "Co" is a company, and "со" a preposition.
    kept = (word for word in words if len(words) == 1 or len(word) > 2 or word.isupper())
    return {word.upper().translate(_CYRILLIC_TWINS) for word in kept}


def _joined(match: re.Match[str]) -> str:
    """R-717 and (CH3)2NH are each one word."""
    return match[0][:-1]


@cache
def _poisons() -> list[_Poison]:
    return [
        _Poison(
            entry.form_of or entry.id,
            tuple(_stems(name) for name in (entry.id, *entry.short_names, *entry.also_called)),
            tuple(formula for text in entry.formulas for formula in _formulas(text)),
            entry.figures["molar_mass_g_mol"][0],
            entry.figures.get("boiling_point_c", (None,))[0],
        )
        for entry in sorted(entries().values(), key=lambda entry: entry.id)
        if entry.is_poison
    ]
