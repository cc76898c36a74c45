"""The yearly loss that a measure avoids, beside its cost."""

from typing_extensions import TypedDict

from hazmap.losses.money import annuity
from hazmap.site.prices import SafetyMeasure
from hazmap.study.result import Result
from hazmap.text.phrases import Phrases


class Payoff(TypedDict):
    """In roubles a year, from variant A to variant B."""

    a: float | None
    b: float | None
    avoided: float | None
    measure: str | None
    cost: float | None
    net: float | None
    partial: bool
    verdict: str


def payoff(a: Result, b: Result) -> Payoff | None:
    first, second = (result.study.losses.total if result.study.losses else None for result in (a, b))
    if first is None and second is None:
        return None
    before, after = (losses["expected_rub_per_year"] if losses else None for losses in (first, second))
    partial = any(losses["partial"] for losses in (first, second) if losses)
    measure = b.site.measure
    cost = _yearly_cost(measure) - _yearly_cost(a.site.measure) if measure else None
    avoided = net = None
    if first is None or second is None or before is None or after is None:
        verdict = "unknown"
    elif first["prices_as_of"] != second["prices_as_of"]:
        verdict = "other_prices"
    else:
        avoided = before - after
        net = None if cost is None else avoided - cost
        verdict = "partial" if partial else "no_cost" if net is None else "pays" if net >= 0 else "does_not_pay"
    return Payoff(
        a=before,
        b=after,
        avoided=avoided,
        measure=measure.name if measure else None,
        cost=cost,
        net=net,
        partial=partial,
        verdict=Phrases(b.lang)(f"losses.verdict.{verdict}"),
    )


def _yearly_cost(measure: SafetyMeasure | None) -> float:
    if measure is None:
        return 0.0
    return annuity(measure.cost_rub, measure.life_years, measure.discount_pct / 100) + measure.upkeep_rub_year
