"""Payments for the dead and the injured, and their lost labour."""

from collections.abc import Iterator
from dataclasses import replace

from hazmap.accidents.accident import Accident
from hazmap.accidents.fatalities import Fatalities
from hazmap.consequences.impact import Impact
from hazmap.losses import road_losses
from hazmap.losses.money import MONTHS, survivors_benefit
from hazmap.losses.terms import Part, Term, expenses, known_sum, product, stated
from hazmap.site.losses import AccidentLosses, Fatality, InjuredPerson, RoadAccident
from hazmap.site.prices import Prices


def zone_deaths(accident: Accident, impact: Impact, fatalities: Fatalities) -> list[float | None]:
    """Return each group's deaths in the weather that is drawn; on a route, the mean over its length and the climate."""
    if not accident.placement.has_one_place:
        return [fatalities.distribution.collective if fatalities.distribution else None]
    return [row["fatal"] for row in impact.casualties.values()]


def casualties(
    own: AccidentLosses, prices: Prices, accident: Accident, impact: Impact, fatalities: Fatalities
) -> Iterator[Term]:
    deaths = zone_deaths(accident, impact, fatalities)
    if own.killed is None:
        typical = prices.per_death
        yield from _forecast("social", "zone_deaths", deaths, _cost(_death(typical)) if typical else None, 1)
        yield from _forecast("labour", "zone_labour", deaths, _labour(typical, prices).roubles if typical else None, 1)
    else:
        yield from stated("social", "funeral", own.killed, (term for one in own.killed for term in _death(one)))
        yield from stated("labour", "labour", own.killed, (_labour(one, prices) for one in own.killed))
    if own.injured is None:
        yield from _zone_injuries(prices, accident, impact, deaths)
    else:
        yield from stated("social", "care", own.injured, (term for one in own.injured for term in _injury(one)))
    if own.road_accident:
        yield from _crash(own.road_accident, prices)


def _zone_injuries(prices: Prices, accident: Accident, impact: Impact, deaths: list[float | None]) -> Iterator[Term]:
    groups = impact.casualties.values()
    for kind, counts, typical in (
        ("severe", [row["severe"] for row in groups], prices.per_severe_injury),
        ("light", [row["light"] for row in groups], prices.per_light_injury),
    ):
        # Only a table of casualties ties the injured to the dead, and so gives them in every wind.
        ratio = table.injuries_per_death[kind] if (table := accident.footprint.casualty_table) else 0.0
        people = [None if dead is None else ratio * dead for dead in deaths] if ratio else counts
        yield from _forecast("social", f"zone_{kind}", people, _cost(_injury(typical)) if typical else None, ratio)


def _forecast(part: Part, key: str, counts: list[float | None], each: float | None, per_death: float) -> Iterator[Term]:
    count = known_sum(counts)
    yield replace(product(part, key, count, each), per_death=per_death * (each or 0))
    if count is not None and None in counts:
        yield Term(part, key)


def _cost(terms: Iterator[Term]) -> float:
    return sum(term.roubles or 0 for term in terms)


def _death(one: Fatality) -> Iterator[Term]:
    yield Term("social", "funeral", one.funeral_rub)
    if years := [each.until_age_years - each.age_years for each in one.dependants]:
        figures = (one.wage_rub_month, 1 + one.other_earners + len(years), MONTHS * sum(years))
        roubles = survivors_benefit(one.wage_rub_month, years, one.other_earners)
        yield Term("social", "survivors", roubles, "", figures, "{} / {} × {}")
    if one.claim_rub:
        yield Term("social", "claim", one.claim_rub)


def _injury(one: InjuredPerson) -> Iterator[Term]:
    if one.care:
        yield from expenses("social", "care", one.care)
    if one.wage_rub_month is not None and one.month_working_days:
        yield product("social", "sick_pay", one.sick_days, one.wage_rub_month / one.month_working_days)
    if one.age_years is not None and one.pension_age_years is not None:
        months = MONTHS * max(one.pension_age_years - one.age_years, 0)
        yield product("social", "disability", months, one.lost_wage_rub_month)
    if one.claim_rub:
        yield Term("social", "claim", one.claim_rub)


def _labour(one: Fatality, prices: Prices) -> Term:
    labour = prices.labour
    daily = labour.income_rub_year / labour.employed_people / labour.year_working_days if labour else None
    return product("labour", "labour", one.employed_pct / 100, labour.lost_days if labour else None, daily)


def _crash(crash: RoadAccident, prices: Prices) -> Iterator[Term]:
    road = prices.road_casualties
    for key, count, burden in (
        ("road_deaths", crash.adults_killed, road_losses.adult_death),
        ("road_injuries", crash.people_injured, road_losses.injury),
    ):
        payments, lost_output = burden(road) if road else (None, None)
        yield product("social", key, count, payments)
        yield product("labour", key, count, lost_output)
    if crash.children_killed:
        yield product("labour", "road_children", crash.children_killed, road_losses.child_death(road) if road else None)
