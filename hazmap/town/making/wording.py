"""What was assumed in making a town, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from hazmap.text.catalogue import Joined, Message, is_known, say
from hazmap.text.language import Language
from hazmap.town.format import About, Assumptions, Remark

_OF_HOMES = ("given", "population_tag", "same_floor_area", "unmapped_homes", "corrected", "own_layer", "edited")
_OF_ESTIMATES = ("given", "population_tag", "same_floor_area")


class Statement(NamedTuple):
    text: str
    is_warning: bool = False
    """Whether it casts doubt on the counts, or asks the user to act."""


def word_assumptions(about: About, lang: Language) -> list[Statement]:
    """Return what a user must know of a town, a sentence or two at a time, with the warnings last."""
    statements = [Statement(message.text(lang), is_warning) for message, is_warning in _messages(about)]
    return sorted(statements, key=lambda each: each.is_warning)


def _messages(about: About) -> Iterator[tuple[Message, bool]]:
    assumed = about.assumptions
    if about.is_invented:
        yield say("warning.invented_town.site"), True
    if assumed.extract:
        date = about.data_date or say("heading.unknown")
        yield say("town_making.source", path=assumed.extract, date=date, credit=about.credit), False
    yield from ((message, False) for message in _of_residents(assumed))
    if dachas := assumed.buildings.get("dacha"):
        yield say("town_making.dachas", count=float(dachas)), True
    for layer, path in assumed.own_layers.items():
        yield say("town_making.own_layer", layer=say(f"town_layer.{layer}"), path=path), False
    sources = [remark for remark in assumed.remarks if remark.key.startswith("storeys.")]
    if sources:
        yield say("town_making.storeys", sources=Joined([_worded(remark) for remark in sources], "; ")), False
    for remark in (*assumed.of_residents, *assumed.remarks):
        if remark.key == "lacks":
            layers = remark.figures["layers"]
            lacking = [name for name in layers if name not in assumed.own_layers] if isinstance(layers, list) else []
            if lacking:
                names = Joined([say(f"town_layer.{name}") for name in lacking], ", ")
                yield say("town_making.lacks", layers=names), False
        elif remark not in sources and is_known(f"town_remark.{remark.key}"):
            yield _worded(remark), remark.is_warning


def _worded(remark: Remark) -> Message:
    return say(f"town_remark.{remark.key}", **remark.figures)


def _of_residents(assumed: Assumptions) -> Iterator[Message]:
    if assumed.residents:
        yield say("town_making.residents", people=float(round(sum(assumed.residents.values()))))
    for basis in (basis for basis in _OF_HOMES if basis in assumed.residents or basis == "corrected"):
        if count := assumed.buildings.get(basis):
            people = float(round(assumed.residents.get(basis, 0)))
            yield say(f"town_basis.{basis}", people=people, count=float(count))
    if assumed.floor_m2_per_person and any(basis in assumed.residents for basis in _OF_ESTIMATES):
        yield say("town_making.floor_area", m2=round(assumed.floor_m2_per_person, 1))
    most_first = sorted(assumed.buildings.items(), key=lambda pair: -pair[1])
    reasons = [say(f"no_home.{why}", count=float(count)) for why, count in most_first if is_known(f"no_home.{why}")]
    if reasons:
        yield say("town_making.no_homes", reasons=Joined(reasons, "; "))
