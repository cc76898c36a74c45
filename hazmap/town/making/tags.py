"""Names and numbers in tags, as mappers write them."""

import math
import re
import unicodedata

from hazmap.town.making.osm.features import Tags

NAME_KEYS = ("name", "name:ru", "name:en", "official_name", "alt_name", "int_name")
_HEAD_COUNT = re.compile(
    r"(?:~|≈|ca\.?|около|ок\.)?\s*(\d{1,3}(?:[\s,.'’]\d{3})+|\d+)(?:[.,]0)?\s*(?:чел\w*\.?)?\s*(?:\(.*\))?",
    re.IGNORECASE,
)


def head_count(text: str | None) -> float | None:
    """Read a number of people. A range, a list or "1,5 тыс." is no usable number.

    >>> [head_count(text) for text in ("1 359", "1,359", "1.359", "~1359 (2010)", "0", "100-200", "1,5", None)]
    [1359.0, 1359.0, 1359.0, 1359.0, 0.0, None, None, None]
    """
    found = _HEAD_COUNT.fullmatch((text or "").strip())
    return float(digits) if found and len(digits := re.sub(r"\D", "", found[1])) < 9 else None


def measure(text: str | None, most: float) -> float:
    """Read storeys or metres. Of several, as in "5-9" or "2;5", take the mean. NaN stands for no usable number.

    >>> [measure(text, 200) for text in ("9", "2,5", "5-9", "12 m", "0", "-1", "1975", "40 ft")]
    [9.0, 2.5, 7.0, 12.0, nan, nan, nan, nan]
    """
    if not text or not re.fullmatch(r"\d[\d.,;\s–-]*[mм]?", text):
        return math.nan
    numbers = [float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[.,]\d+)?", text)]
    return mean if 0 < (mean := sum(numbers) / len(numbers)) <= most else math.nan


def name_of(tags: Tags) -> str | None:
    """Return the name that stands on the signs, since that is what people on the spot will say."""
    return next((tags[key] for key in NAME_KEYS if key in tags), None)


def folded(name: str) -> str:
    """Spell a name so that case, ё and hyphens make no difference.

    >>> folded(" Орёл-Изумруд ")
    'орел изумруд'
    """
    return " ".join(re.findall(r"\w+", unicodedata.normalize("NFC", name).casefold().replace("ё", "е")))


def address_of(tags: Tags) -> dict[str, str | None]:
    # Editors written in JavaScript have left "undefined" in the data.
    number = tags.get("addr:housenumber")
    return {
        "street": tags.get("addr:street") or tags.get("addr:place"),
        "house_number": None if number == "undefined" else number,
        "settlement": tags.get("addr:city"),
    }
