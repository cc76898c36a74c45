"""Numbers, winds and cloud as archives spell them."""

import re
import unicodedata
from functools import lru_cache
from math import nan

from hazmap.layers.weather.reports import Wind

_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_STEMS = {"north": "n", "south": "s", "east": "e", "west": "w", "север": "n", "юг": "s", "юж": "s"}
_STEMS |= {"восто": "e", "запад": "w"}
_RUSSIAN_LETTERS = str.maketrans("сювз", "nsew", " -.")
_CALM = re.compile(r"calm|штиль|безветр|тихо|^шт?\.?$")
_VARIABLE = re.compile(r"variable|перемен|неустойч|^(vrb|var|перем)\.?$")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_PERCENT = re.compile(r"(?:(\d+)\s*[-–]\s*)?(\d+(?:[.,]\d+)?)\s*%")
_NO_CLOUD = re.compile(r"no (significant )?clouds|облаков нет|нет существенной|^(clear|ясно)")
_OVERCAST = re.compile(r"overcast|пасмурно|сплошная")


@lru_cache(4096)
def read_measurement(cell: str) -> float:
    """Return a cell's number, or NaN.

    >>> read_measurement("−3,5"), read_measurement("n/a")
    (-3.5, nan)
    """
    typed = unicodedata.normalize("NFKC", cell).lower()
    typed = typed.replace(",", ".").replace("−", "-").replace("–", "-").lstrip("'").rstrip("°")
    return float(typed) if _NUMBER.fullmatch(typed) else nan


def says_calm(cell: str) -> bool:
    return _CALM.search(cell.casefold()) is not None


@lru_cache(4096)
def read_direction(cell: str) -> float | Wind:
    """Return the degrees that the wind comes from, or what stands in their place.

    >>> [read_direction(cell) for cell in ("Ветер, дующий с западо-юго-запада", "ССВ", "south-east", "90", "VRB")]
    [247.5, 22.5, 135.0, 90.0, 'variable']
    """
    typed = cell.casefold()
    if says_calm(typed):
        return "calm"
    if _VARIABLE.search(typed):
        return "variable"
    letters = "".join(_STEMS[stem] for stem in re.findall("|".join(_STEMS), typed))
    letters = letters or typed.translate(_RUSSIAN_LETTERS)
    return 22.5 * _POINTS.index(letters) if letters in _POINTS else read_measurement(cell)


@lru_cache(4096)
def read_cloud_words(cell: str) -> float:
    """Return the oktas of rp5's wording. Of METAR's layers, the fullest is the cover.

    >>> [read_cloud_words(cell) for cell in ("70 – 80%.", "90  или более, но не 100%", "Облаков нет.", "")]
    [6.0, 7.0, 0.0, nan]
    >>> read_cloud_words("Few clouds (10-30%) 450 m, overcast (100%) 3000 m")
    8.0
    """
    typed = cell.casefold()[:300]
    if re.search(r"(не|not) 100", typed):
        return 7.0
    if layers := _PERCENT.findall(typed):
        return oktas(max(read_measurement(low or high) + read_measurement(high) for low, high in layers) / 200)
    if _NO_CLOUD.search(typed):
        return 0.0
    return 8.0 if _OVERCAST.search(typed) else nan


def oktas(share: float) -> float:
    """Round a share of the sky to eighths. Only a fully overcast sky gives eight."""
    if not 0 <= share <= 1:
        return nan
    return 8.0 if share == 1 else float(min(round(share * 8), 7))
