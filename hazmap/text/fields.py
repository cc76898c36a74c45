"""The titles and units of a site file's keys, as forms and reports show them."""

from hazmap.text.catalogue import Message, is_known, say, show
from hazmap.text.language import Language


def field_title(form: str, key: str, lang: Language) -> str:
    return show(field_message(form, key), lang)


def field_message(form: str, key: str) -> Message | str:
    """`form` is the name of the class that has the key or, for a scenario, of its model."""
    return next((say(name) for name in (f"field_of.{form}.{key}", f"field.{key}") if is_known(name)), key)


def field_hint(form: str, key: str, lang: Language) -> str:
    return _first_known(lang, f"hint_of.{form}.{key}", f"hint.{key}")


def choice_title(key: str, value: object, lang: Language) -> str:
    return _first_known(lang, f"{key}.{value}", f"choice.{value}") or str(value)


def unit_of(key: str, lang: Language) -> str:
    """Read the unit from the end of a quantity's name.

    >>> unit_of("wind_speed_m_s", "ru"), unit_of("duration_s", "en"), unit_of("share", "en")
    ('м/с', 's', '')
    """
    words = key.split("_")
    return _first_known(lang, *(f"suffix.{'_'.join(words[start:])}" for start in range(1, len(words))))


def _first_known(lang: Language, *keys: str) -> str:
    return next((say(key).text(lang) for key in keys if is_known(key)), "")
