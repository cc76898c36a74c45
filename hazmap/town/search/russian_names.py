"""Which of a settlement's names is today's Russian one. GeoNames' list names no language and no date."""

import re
from difflib import SequenceMatcher

from babel import Locale
from babel.core import get_global

from hazmap.town.search.geonames import Settlement
from hazmap.town.search.words import romanise, sound

_RUSSIAN = re.compile(r"[А-ЯЁ][А-Яа-яЁё\d .-]*")
# Ukrainian, Belarusian, Bulgarian and old spellings that need no letter of their own.
_FOREIGN = re.compile(r"[сзн]ьс?к\b|ськ|ц[ьяё]|ьо|мьн|ъ(?![еёюя])|[жчш]ы|[жчшцс]э|шч|жж|ий[лн]", re.IGNORECASE)
# In Moksha a town is often its Russian name and the word "ош".
_MOKSHA = " ош"
_ALIKE = 0.7


def russian_spellings(settlement: Settlement) -> list[str]:
    """Return the names that could be Russian, of any age. The likeliest to be today's comes first."""
    names = [name for name in (settlement.name, *settlement.other_names) if _RUSSIAN.fullmatch(name)]
    names = [name for name in dict.fromkeys(names) if not name.endswith(_MOKSHA)]
    return sorted(names, key=lambda name: _rank(name, settlement.name), reverse=True)


def russian_name(settlement: Settlement) -> str | None:
    """Return None where it cannot be told from the names in other languages, or from former ones."""
    names = russian_spellings(settlement)
    if (known := _zone_city(settlement)) in names:
        return known
    alike = [name for name in names if likeness(name, settlement.name) >= _ALIKE]
    if settlement.country == "RU":
        # Here the Latin name is a transliteration of today's Russian one.
        return alike[0] if alike else None
    plausible = [name for name in names if not _FOREIGN.search(name)]
    confirmed = [name for name in plausible if name + _MOKSHA in settlement.other_names]
    # Moksha drops a last vowel.
    confirmed = [name for name in confirmed if not any(other[:-1] == name for other in plausible)]
    chosen = confirmed or plausible
    return chosen[0] if len(chosen) == 1 and chosen[0] in alike else None


def likeness(name: str, other: str) -> float:
    """Return from 0 to 1 how alike two names sound, in either alphabet."""
    heard = (sound(_plain(each)).replace("h", "g") for each in (name, other))
    return SequenceMatcher(None, next(heard), next(heard)).ratio()


def _zone_city(settlement: Settlement) -> str | None:
    """Unicode's CLDR has the Russian name of the city after which each time zone is called."""
    city = settlement.time_zone.rpartition("/")[2].replace("_", " ")
    if city != settlement.name and city not in settlement.other_names:
        return None
    zone = get_global("zone_aliases").get(settlement.time_zone, settlement.time_zone)
    name: str | None = Locale("ru").time_zones.get(zone, {}).get("city")
    return name


def _plain(name: str) -> str:
    """Spell a name as GeoNames' Latin names do, whichever alphabet it is in."""
    return re.sub(r"y(?=e)|[iy](?=y\b)|[\W_]+", "", romanise(name))


def _rank(name: str, latin: str) -> tuple[float, ...]:
    # "Rostov-on-Don" is a translation, and "Одинтсово" a transliteration turned back.
    is_sound = ("-on-" not in latin or "-на-" in name) and not re.search(r"тс(?![квт])", name)
    spelling = SequenceMatcher(None, _plain(name), _plain(latin)).ratio()
    # Bulgarian and Serbian lack these letters, so among equals the name that has them is Russian.
    russian_letters = len(re.findall("[ьёыэй]", name.lower()))
    hyphens = name.count("-") * (1 if re.search("[ -]", latin) else -1)
    is_plausible = is_sound and not _FOREIGN.search(name)
    return spelling + 0.1 * is_plausible, russian_letters + hyphens
