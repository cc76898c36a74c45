"""Warnings: things that did not stop the run, but that the reader of its numbers must know."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum

from hazmap.text.catalogue import Message, first_few, say, show
from hazmap.text.language import Language

_MOST_SPELLED_OUT = 5


class Caveat(Enum):
    """What a warning means for a site's totals, and so for any sum of sites that holds them."""

    NO_FREQUENCY = "no_frequency"
    UNDERSTATED = "understated"
    UPPER_BOUND = "upper_bound"
    EARLY_MOMENT = "early_moment"
    ONE_WEATHER = "one_weather"
    FAR_LAYER = "far_layer"
    ESTIMATED = "estimated"
    INVENTED = "invented"
    CUT_SHORT = "cut_short"
    """Harm may go on well beyond the zone's edge."""


@dataclass(frozen=True)
class Notice:
    """A warning. Programs rely on its code."""

    code: str
    message: Message
    subject: str | None = None
    caveat: Caveat | None = None

    def about(self, subject: str) -> "Notice":
        return replace(self, subject=subject)


def warn(key: str, caveat: Caveat | None = None, /, **params: object) -> Notice:
    """Build the warning worded at `warning.<key>`. The key is its code, or `<code>.<case>`."""
    return Notice(key.partition(".")[0], say(f"warning.{key}", **params), caveat=caveat)


def caveats_of(notices: Iterable[Notice]) -> list[Caveat]:
    return list(dict.fromkeys(notice.caveat for notice in notices if notice.caveat))


def merge_notices(notices: Iterable[Notice], lang: Language) -> list[tuple[str, str]]:
    """Return (code, text) pairs. A warning shared by several subjects stands once.

    One that recurs with other figures is spelled out a few times, and then only its subjects are named, if it has any.
    """
    kinds: dict[tuple[str, str], dict[str, dict[str, None]]] = {}
    for notice in notices:
        subjects = kinds.setdefault((notice.code, notice.message.key), {}).setdefault(notice.message.text(lang), {})
        if notice.subject is not None:
            subjects[notice.subject] = None
    merged = []
    for (code, key), texts in kinds.items():
        # A wrapped message's key does not tell its kind, so every such message is shown in full.
        most = _MOST_SPELLED_OUT if key.startswith("warning.") else len(texts)
        shown = [text for index, text in enumerate(texts) if index < most or not texts[text]]
        merged += [(code, f"{show(first_few(texts[text]), lang)}: {text}" if texts[text] else text) for text in shown]
        if others := [subject for text in list(texts)[most:] for subject in texts[text]]:
            merged.append((code, say("note.likewise", count=len(others), subjects=first_few(others)).text(lang)))
    return merged
