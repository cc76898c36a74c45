"""The one error that bad input raises."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from hazmap.text.catalogue import Message, first_few, say
from hazmap.text.language import Language, system_language

Place = tuple[str | int, ...]


class InputError(ValueError):
    """Input that hazmap refuses. The message names the file, the place in it, the cause and the cure."""

    def __init__(self, message: Message, place: Place = (), file: str | None = None, line: int | None = None) -> None:
        super().__init__(message, place, file, line)
        self.message = message
        self.place = place
        self.file = file
        self.line = line

    def text(self, lang: Language) -> str:
        line = say("error.line", line=self.line).text(lang) if self.line else None
        where = ", ".join(filter(None, [self.file, line, format_place(self.place)]))
        return f"{where}: {self.message.text(lang)}" if where else self.message.text(lang)

    def __str__(self) -> str:
        return self.text(system_language())


def refuse(key: str, /, *place: str | int, **params: object) -> InputError:
    """Build the error whose wording is `error.<key>`, at a place relative to the part being checked."""
    return InputError(say(f"error.{key}", **params), place)


@contextmanager
def placed(*place: str | int) -> Iterator[None]:
    """Put any refusal raised inside under this key."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, (*place, *error.place)) from None


def format_place(place: Place) -> str:
    """Write a path into a site file.

    >>> format_place(("sources", 0, "location"))
    'sources[0].location'
    """
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


def suggest(word: str, choices: Iterable[str], listed: Sequence[str] | None = None) -> Message:
    """Name the nearest known word or, when none is near, list the known ones.

    >>> suggest("mas_t", ["mass_t", "hours"]).text("en")
    'Did you mean mass_t?'
    """
    spellings = {choice.casefold(): choice for choice in choices}
    typed = word.casefold()[:100]
    # A key typed without its unit, such as `mass`, is the commonest slip.
    with_unit = [known for known in spellings if known.startswith(f"{typed}_")]
    if nearest := with_unit or difflib.get_close_matches(typed, spellings, n=1):
        return say("error.did_you_mean", nearest=spellings[nearest[0]])
    return say("error.choose_from", choices=first_few(listed or spellings.values(), 40))
