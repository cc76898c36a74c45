"""Each scenario's losses, and their sum over frequencies and winds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.arrays import FloatArray
from hazmap.planning.money import fg_points
from hazmap.site.losses import AccidentLosses
from hazmap.site.prices import Prices
from hazmap.study.finding import Finding
from hazmap.study.losses import business, nature, people
from hazmap.study.losses.summary import PARTS, FgPoint, LossStep, LossSummary, ScenarioLosses
from hazmap.study.losses.terms import Term, known_sum
from hazmap.study.plan.impact import Impacts
from hazmap.study.plan.summary import Impact
from hazmap.text.notices import Notice, warn
from hazmap.text.phrases import Phrases

_FROM_ZONES = {"zone_deaths", "zone_labour", "zone_severe", "zone_light", "buildings"}


@dataclass(frozen=True)
class _Events:
    """What may come of one accident."""

    chances: FloatArray
    roubles: FloatArray


def assess_losses(
    prices: Prices, found: Impacts, tolls: Mapping[Accident, Fatalities], say: Phrases
) -> tuple[dict[str, ScenarioLosses], Finding[LossSummary]]:
    """Price every scenario that has `losses` or a frequency."""
    scenarios: dict[str, ScenarioLosses] = {}
    notices, frequencies, roubles, partial = [*found.notices], [], [], False
    for case, impact in found.by_case.items():
        rate, toll = case.frequency_per_year, tolls.get(case, Fatalities())
        if rate is None and case.scenario.losses is None:
            continue
        terms = _terms(case, prices, impact, toll)
        events = _events(terms, toll)
        expected = None if rate is None or events is None else rate * float(events.chances @ events.roubles)
        scenarios[case.name] = losses = _scenario(terms, expected, say)
        unpriced = bool(rate) and _unpriced_in_other_winds(terms, toll)
        partial |= bool(rate) and (losses["partial"] or unpriced)
        notices += [notice.about(case.name) for notice in _notices(case, terms, impact, unpriced, say)]
        if rate is not None and events:
            frequencies.append(rate * events.chances)
            roubles.append(events.roubles)
    points = fg_points(np.concatenate(frequencies), np.concatenate(roubles)) if roubles else None
    summary = LossSummary(
        prices_as_of=prices.as_of,
        expected_rub_per_year=known_sum(each["expected_rub_per_year"] for each in scenarios.values()),
        partial=partial,
        fg=None if points is None else [FgPoint(loss_rub=loss, frequency_per_year=rate) for loss, rate in points],
    )
    return scenarios, Finding(summary, notices, found.files)


def _terms(case: Accident, prices: Prices, impact: Impact, toll: Fatalities) -> list[Term]:
    own = case.scenario.losses or AccidentLosses()
    direct = list(business.direct(own, prices, impact["buildings"]))
    terms = [
        *direct,
        *business.response(own, prices, direct),
        *people.casualties(own, prices, case, impact, toll),
        *business.indirect(own),
        *nature.environmental(own, prices),
    ]
    return sorted(terms, key=lambda term: PARTS.index(term.part))


def _events(terms: Sequence[Term], toll: Fatalities) -> _Events | None:
    """Replace the deaths in the weather that is drawn by those in each weather and wind of the climate."""
    total, per_death = known_sum(term.roubles for term in terms), sum(term.per_death for term in terms)
    if toll.distribution and per_death:
        fixed = sum(term.roubles or 0 for term in terms if not term.per_death)
        return _Events(toll.distribution.frequencies, fixed + per_death * toll.distribution.deaths)
    return None if total is None else _Events(np.ones(1), np.array([total]))


def _unpriced_in_other_winds(terms: Sequence[Term], toll: Fatalities) -> bool:
    """Nobody dies in the wind that is drawn, so no price was missed there, but some do in another."""
    lacking = any(term.key in _FROM_ZONES - {"buildings"} and term.roubles == 0 and not term.figures for term in terms)
    return lacking and toll.distribution is not None and toll.distribution.collective > 0


def _scenario(terms: Sequence[Term], expected: float | None, say: Phrases) -> ScenarioLosses:
    parts = {part: known_sum(term.roubles for term in terms if term.part == part) for part in PARTS}
    lacking = [part for part in PARTS if any(term.part == part and term.roubles is None for term in terms)]
    return ScenarioLosses(
        direct=parts["direct"],
        response=parts["response"],
        social=parts["social"],
        indirect=parts["indirect"],
        environmental=parts["environmental"],
        labour=parts["labour"],
        total=known_sum(parts.values()),
        partial=bool(lacking),
        partial_parts=lacking,
        expected_rub_per_year=expected,
        steps=[
            LossStep(
                part=term.part,
                title=_title(term, say),
                value=term.roubles,
                working=term.formula.format(*(say.number(figure, 6) for figure in term.figures)),
                clause=say(f"losses.clause.{term.key}"),
            )
            for term in terms
        ],
    )


def _title(term: Term, say: Phrases) -> str:
    return ": ".join(filter(None, [say(f"losses.term.{term.key}"), term.name]))


def _notices(case: Accident, terms: Sequence[Term], impact: Impact, unpriced: bool, say: Phrases) -> Iterator[Notice]:
    if missing := dict.fromkeys(_title(term, say) for term in terms if term.roubles is None):
        yield warn("partial_losses.terms", terms="; ".join(missing))
    if unpriced:
        yield warn("partial_losses.other_winds")
    as_drawn = any(term.key in _FROM_ZONES and term.roubles is not None and not term.per_death for term in terms)
    if case.frequency_per_year and impact["any_wind"] and as_drawn and case.placement.has_one_place:
        yield warn("losses_as_drawn")
