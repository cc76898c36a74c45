"""Words as people type them: in either alphabet, on the wrong keyboard layout, or with a slip."""

import re
import unicodedata
from functools import lru_cache

_LATIN_KEYS, _RUSSIAN_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,.`", "йцукенгшщзхъфывапролджэячсмитьбюё"
_TO_RUSSIAN = str.maketrans(_LATIN_KEYS + '{}:"<>~?', _RUSSIAN_KEYS + "хъжэбюё,")
_TO_LATIN = str.maketrans(_RUSSIAN_KEYS, _LATIN_KEYS)
_LETTERS = dict(zip("абвгдезийклмнопрстуфыэ", "abvgdeziyklmnoprstufye", strict=True))
_ROMAN = str.maketrans(
    _LETTERS
    | {"ё": "e", "ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "yu", "я": "ya"}
    | {"ь": "", "ъ": ""}
)
# The systems of transliteration differ in these letters, and people mix them.
_ALIKE = (("shch|sch|shh", "sh"), ("kh", "h"), ("x", "ks"), ("t[sz]", "c"), ("w", "v"), ("[yj]", "i"), ("i+[eo]", "e"))
_ACCENT = re.compile(r"(?<!и)\u0306|[\u0300-\u0305\u0307-\u036f]|(?<=[a-z])['’](?=[a-z])")
_ADJECTIVE_ENDING = re.compile(r"(?<=\w{4})(ая|яя|ой|ей|ий|ый|ое|ее|ую|ом|ого)$")


def fold(text: str) -> str:
    """Drop what people do not trouble to type: capitals, accents, and the dots of ё.

    >>> fold("Ёлочный пер."), fold("Töölönkatu")
    ('елочный пер.', 'toolonkatu')
    """
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text.casefold())))


def is_cyrillic(text: str) -> bool:
    return bool(re.search("[\u0400-\u04ff]", text))


def romanise(text: str) -> str:
    return fold(text).translate(_ROMAN)


@lru_cache(maxsize=4096)
def sound(word: str) -> str:
    """Return a key that is the same for a Russian word and its usual spellings in Latin letters.

    >>> len({sound(word) for word in ("щорса", "shchorsa", "schorsa")}), sound("горький") == sound("gorky")
    (1, True)
    """
    key = romanise(word)
    for spellings, letters in _ALIKE:
        key = re.sub(spellings, letters, key)
    return re.sub(r"(\D)\1+", r"\1", key)


def in_other_layout(text: str) -> str:
    """Return what the same keys give in the other of the Russian and English layouts.

    >>> in_other_layout("ek/ Ktybyf? 5/1"), in_other_layout("руддщ")
    ('ул. ленина, 5/1', 'hello')
    """
    if is_cyrillic(text):
        return text.casefold().translate(_TO_LATIN)
    return re.sub(r"/(?!\d)", ".", text.casefold().translate(_TO_RUSSIAN))


def is_slip(typed: str, word: str) -> bool:
    """Tell whether one letter is wrong, missing, extra or out of turn, or an adjective is in another case.

    >>> [is_slip(typed, "садовая") for typed in ("садвая", "сдаовая", "садовой", "судовой")]
    [True, True, True, False]
    """
    if abs(len(typed) - len(word)) > 1:
        return False
    same = next((at for at, (a, b) in enumerate(zip(typed, word, strict=False)) if a != b), min(len(typed), len(word)))
    a, b = typed[same:], word[same:]
    if a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:]):
        return True
    return same >= 4 and _ADJECTIVE_ENDING.sub("", typed) == _ADJECTIVE_ENDING.sub("", word)
