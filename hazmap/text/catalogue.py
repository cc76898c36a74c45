"""Messages by key. The wording lives in `messages/*.toml`, with English and Russian side by side."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from hazmap.text.language import Language
from hazmap.text.numbers import format_number

_BEFORE_HEADING = re.compile(r"\n(?=\[[\w.]+\]$)", re.MULTILINE)
_FIRST_WORD = re.compile(r"\[(\w+)")


@dataclass(frozen=True)
class Message:
    """A text whose language is chosen when it is shown.

    >>> say("unit.metres", value=1.5).text("ru")
    '1,5 м'
    """

    key: str
    params: Mapping[str, object] = field(default_factory=dict)

    def text(self, lang: Language) -> str:
        template = _group(self.key.partition(".")[0])[self.key][lang]
        return template.format_map({name: show(value, lang) for name, value in self.params.items()})


@dataclass(frozen=True)
class Joined:
    """Several texts in a row, as one parameter of a message.

    >>> Joined([say("unit.metres", value=1.5), "Tank A"], "; ").text("ru")
    '1,5 м; Tank A'
    """

    parts: Sequence[object]
    separator: str
    lower_case: bool = False

    def text(self, lang: Language) -> str:
        joined = self.separator.join(show(part, lang) for part in self.parts)
        return joined.lower() if self.lower_case else joined


def say(key: str, /, **params: object) -> Message:
    return Message(key, params)


def is_known(key: str) -> bool:
    return key in _group(key.partition(".")[0])


def show(value: object, lang: Language) -> str:
    """Render a message's parameter. Users' own text passes through untouched."""
    if isinstance(value, Message | Joined):
        return value.text(lang)
    if isinstance(value, float):
        return format_number(value, lang)
    if isinstance(value, list | tuple):
        return ", ".join(show(item, lang) for item in value)
    return str(value)


def first_few(names: Iterable[object], most: int = 12) -> list[object]:
    """Shorten a list for a message.

    >>> first_few("abcd", 2)
    ['a', 'b', '…']
    """
    listed = list(names)
    return listed if len(listed) <= most else [*listed[:most], "…"]


@cache
def catalogue() -> dict[str, dict[Language, str]]:
    """Return every text by its dotted key."""
    return _parsed(_files())


@cache
def _files() -> list[str]:
    return [file.read_text("utf-8") for file in sorted((Path(__file__).parent / "messages").glob("*.toml"))]


@cache
def _tables() -> list[tuple[str, str]]:
    """Return the first word of each table's heading, and the table's text. Keys above all headings have no word."""
    tables = (table for text in _files() for table in _BEFORE_HEADING.split(text))
    return [(match[1] if (match := _FIRST_WORD.match(table)) else "", table) for table in tables]


@cache
def _group(word: str) -> dict[str, dict[Language, str]]:
    """Return the texts whose keys begin with a word. A command shows few groups, and need not parse the rest."""
    return _parsed(table for first, table in _tables() if first in (word, ""))


def _parsed(documents: Iterable[str]) -> dict[str, dict[Language, str]]:
    return {key: texts for document in documents for key, texts in _entries(tomllib.loads(document), "")}


def _entries(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if "en" in value:
            yield prefix + name, value
        else:
            yield from _entries(value, f"{prefix}{name}.")
