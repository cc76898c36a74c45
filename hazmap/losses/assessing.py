"""Each accident's losses, and their sum over frequencies and winds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from typing_extensions import TypedDict

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray
from hazmap.consequences.impact import Impact
from hazmap.losses import business, nature, people
from hazmap.losses.money import fg_points
from hazmap.losses.terms import PARTS, Part, Term, known_sum
from hazmap.site.losses import AccidentLosses
from hazmap.site.prices import Prices
from hazmap.text.catalogue import Joined
from hazmap.text.notices import Notice, warn

_FROM_ZONES = {"zone_deaths", "zone_labour", "zone_severe", "zone_light", "buildings"}


@dataclass(frozen=True)
class _Events:
    """What may come of one accident."""

    chances: FloatArray
    roubles: FloatArray


class FgPoint(TypedDict):
    loss_rub: float
    frequency_per_year: float


class LossSummary(TypedDict):
    prices_as_of: str
    expected_rub_per_year: float | None
    partial: bool
    fg: list[FgPoint] | None


@dataclass(frozen=True)
class AccidentLoss:
    terms: list[Term]
    expected_rub_per_year: float | None

    def roubles(self, *parts: Part) -> float | None:
        """Add up what is known of some parts."""
        return known_sum(known_sum(term.roubles for term in self.terms if term.part == part) for part in parts)

    @property
    def partial_parts(self) -> list[Part]:
        """Those with an unknown term, which are therefore lower bounds."""
        return [part for part in PARTS if any(term.part == part and term.roubles is None for term in self.terms)]


@dataclass(frozen=True)
class Losses:
    by_accident: dict[Accident, AccidentLoss]
    total: LossSummary
    notices: list[Notice]


def assess_losses(prices: Prices, impacts: Mapping[Accident, Impact], deaths: Mapping[Accident, Fatalities]) -> Losses:
    """Price every accident that has `losses` or a frequency. Without its `deaths`, only the drawn weather is priced."""
    by_accident: dict[Accident, AccidentLoss] = {}
    notices, frequencies, roubles, partial = [], [], [], False
    for accident, impact in impacts.items():
        rate, fatalities = accident.frequency_per_year, deaths.get(accident, Fatalities())
        if rate is None and accident.scenario.losses is None:
            continue
        terms = _terms(accident, prices, impact, fatalities)
        events = _events(terms, fatalities)
        expected = None if rate is None or events is None else rate * float(events.chances @ events.roubles)
        by_accident[accident] = loss = AccidentLoss(terms, expected)
        unpriced = bool(rate) and _unpriced_in_other_winds(terms, fatalities)
        partial |= bool(rate and (loss.partial_parts or unpriced))
        notices += [notice.about(accident.name) for notice in _notices(accident, terms, impact, unpriced)]
        if rate is not None and events:
            frequencies.append(rate * events.chances)
            roubles.append(events.roubles)
    points = fg_points(np.concatenate(frequencies), np.concatenate(roubles)) if roubles else None
    total = LossSummary(
        prices_as_of=prices.as_of,
        expected_rub_per_year=known_sum(loss.expected_rub_per_year for loss in by_accident.values()),
        partial=partial,
        fg=None if points is None else [FgPoint(loss_rub=loss, frequency_per_year=rate) for loss, rate in points],
    )
    return Losses(by_accident, total, notices)


def _terms(accident: Accident, prices: Prices, impact: Impact, fatalities: Fatalities) -> list[Term]:
    own = accident.scenario.losses or AccidentLosses()
    direct = list(business.direct(own, prices, impact.buildings))
    terms = [
        *direct,
        *business.response(own, prices, direct),
        *people.casualties(own, prices, accident, impact, fatalities),
        *business.indirect(own),
        *nature.environmental(own, prices),
    ]
    return sorted(terms, key=lambda term: PARTS.index(term.part))


def _events(terms: Sequence[Term], fatalities: Fatalities) -> _Events | None:
    """Replace the deaths in the weather that is drawn by those in each weather and wind of the climate."""
    total, per_death = known_sum(term.roubles for term in terms), sum(term.per_death for term in terms)
    if fatalities.distribution and per_death:
        fixed = sum(term.roubles or 0 for term in terms if not term.per_death)
        return _Events(fatalities.distribution.frequencies, fixed + per_death * fatalities.distribution.deaths)
    return None if total is None else _Events(np.ones(1), np.array([total]))


def _unpriced_in_other_winds(terms: Sequence[Term], fatalities: Fatalities) -> bool:
    """Tell whether a price is missing that the drawn wind does not need, since people die only in other winds."""
    lacking = any(term.key in _FROM_ZONES - {"buildings"} and term.roubles == 0 and not term.figures for term in terms)
    return lacking and fatalities.distribution is not None and fatalities.distribution.collective > 0


def _notices(accident: Accident, terms: Sequence[Term], impact: Impact, unpriced: bool) -> Iterator[Notice]:
    if missing := {(term.key, repr(term.name)): term.title for term in terms if term.roubles is None}:
        yield warn("partial_losses.terms", terms=Joined(list(missing.values()), "; "))
    if unpriced:
        yield warn("partial_losses.other_winds")
    as_drawn = any(term.key in _FROM_ZONES and term.roubles is not None and not term.per_death for term in terms)
    if accident.frequency_per_year and impact.any_wind and as_drawn and accident.placement.has_one_place:
        yield warn("losses_as_drawn")
