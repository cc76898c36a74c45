"""The units that a table's header may state, by the endings of the site file's keys."""

import re
import unicodedata
from functools import cache

from hazmap.text.catalogue import catalogue

# Each unit's size in its quantity's base, and its spellings beside those of the catalogue. All are exact by definition.
_QUANTITIES: dict[str, dict[str, tuple[float, str]]] = {
    "length": {"mm": (1e-3, ""), "cm": (0.01, "см"), "m": (1, "метры метров metres meters"), "km": (1e3, "км")},
    "area": {"m2": (1, "квм"), "ha": (1e4, "га"), "km2": (1e6, "км2")},
    "volume": {"l": (1e-3, "л"), "m3": (1, "кубм")},
    "mass": {"g": (1e-3, "г"), "kg": (1, ""), "t": (1e3, "тн тонн тонны tonnes")},
    "time": {"s": (1, "сек sec"), "min": (60, ""), "h": (3600, "час часы часов hours")},
    "pressure": {"pa": (1, "па"), "kpa": (1e3, ""), "bar": (1e5, "бар"), "atm": (101_325, ""), "mpa": (1e6, "мпа")},
    "flow": {"g_s": (1e-3, "г/с"), "kg_h": (1 / 3600, "кг/ч"), "t_h": (1 / 3.6, "т/ч"), "kg_s": (1, "")},
    "heat": {"kj_kg": (1, ""), "mj_kg": (1e3, "")},
    "density": {"mg_m3": (1e-6, ""), "kg_m3": (1, ""), "t_m3": (1e3, "")},
    "frequency": {"per_year": (1, "1/год /год год-1 1/year 1/yr year-1")},
    "frequency along": {"per_km_year": (1, "1/кмгод 1/км/год 1/kmyear")},
    "angle": {"deg": (1, "град градусы degrees")},
    "celsius": {"c": (1, "°с")},
    "money": {"rub": (1, ""), "thousand_rub": (1e3, "тысруб"), "million_rub": (1e6, "млнруб")},
}
_SIZES = {unit: (name, size) for name, units in _QUANTITIES.items() for unit, (size, _) in units.items()}


def _squeezed(text: str) -> str:
    return re.sub(r"[\s.()·*^_]", "", unicodedata.normalize("NFKC", text).casefold().replace("−", "-"))


@cache
def _spellings() -> dict[str, str]:
    own = {key.removeprefix("suffix."): [*texts.values()] for key, texts in catalogue().items() if key[:7] == "suffix."}
    for units in _QUANTITIES.values():
        for unit, (_, others) in units.items():
            own[unit] = [*own.get(unit, ()), *others.split()]
    return {_squeezed(text): unit for unit, texts in own.items() for text in (unit, unit.replace("_", "/"), *texts)}


def read_unit(text: str) -> str | None:
    """Return a unit as the end of a key spells it.

    >>> read_unit("м³"), read_unit("1/год"), read_unit("пудов")
    ('m3', 'per_year', None)
    """
    return _spellings().get(_squeezed(text))


def split_key(key: str) -> tuple[str, str | None]:
    """Split a key into its quantity and its unit.

    >>> split_key("rate_kg_s"), split_key("fuel")
    (('rate', 'kg_s'), ('fuel', None))
    """
    cuts = (cut for cut in re.finditer("_", key) if f"suffix.{key[cut.end() :]}" in catalogue())
    return next(((key[: cut.start()], key[cut.end() :]) for cut in cuts), (key, "h" if key == "hours" else None))


def factor(stated: str, wanted: str | None) -> float | None:
    """Return what turns a value in one unit into the other, if they measure the same thing.

    >>> factor("t", "kg"), factor("t", "m")
    (1000.0, None)
    """
    if stated == wanted:
        return 1.0
    if stated in _SIZES and wanted in _SIZES and _SIZES[stated][0] == _SIZES[wanted][0]:
        return _SIZES[stated][1] / _SIZES[wanted][1]
    return None
