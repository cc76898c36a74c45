"""What a road accident's casualties cost society, by the method of total income (8.1 to 8.25)."""

from typing import NamedTuple

from hazmap.losses.money import MONTHS, discounted_years
from hazmap.site.prices import RoadPrices

# A child dies at 11 on average. These count years from then.
_SCHOOL_ENDS, _STUDIES_END, _WORK_ENDS = 5, 9, 42.5
_COLLEGE_YEARS, _UNIVERSITY_YEARS = 3, 5
_CHILDS_SHARE_OF_WAGE = 0.5


class Burden(NamedTuple):
    """For one person, in roubles."""

    payments: float
    lost_output: float


def adult_death(prices: RoadPrices) -> Burden:
    """H1 and H2, weighed by the share of those with a family (8.2, 8.8 to 8.10)."""
    pensions = prices.survivors * _pension(prices, prices.survivor_pension_rub_month, prices.survivor_pension_years)
    return Burden(
        prices.funeral_rub + prices.with_family_pct / 100 * pensions,
        prices.output_rub_year * _growing(prices, prices.lost_work_years),
    )


def injury(prices: RoadPrices) -> Burden:
    """H3, H4 and H5, weighed by the shares of the disabled and of those among them who work (8.3, 8.11 to 8.18)."""
    disabled, daily_output = prices.disabled_pct / 100, prices.output_rub_year / prices.year_working_days
    hospital_days = disabled * prices.severe_hospital_days + (1 - disabled) * prices.light_hospital_days
    sick_days = disabled * prices.severe_sick_days + (1 - disabled) * prices.light_sick_days
    pension = _pension(prices, prices.disability_pension_rub_month, prices.disability_years)
    # One who is disabled and works gives half the output.
    idle = disabled * (1 - prices.disabled_working_pct / 100 / 2)
    return Burden(
        disabled * pension + hospital_days * prices.hospital_rub_day + sick_days * prices.sick_pay_rub_day,
        idle * prices.output_rub_year * _growing(prices, prices.disability_years) + sick_days * daily_output,
    )


def child_death(prices: RoadPrices) -> float | None:
    """H6: a working life's output, less the upbringing that was still to be paid for (8.19 to 8.25)."""
    if (child := prices.child) is None:
        return None
    school, studies = _growing(prices, _SCHOOL_ENDS), _growing(prices, _STUDIES_END, _SCHOOL_ENDS + 1)
    work = child.early_workers_pct / 100 * studies + _growing(prices, _WORK_ENDS, _STUDIES_END + 1)
    students = (child.college_pct * _COLLEGE_YEARS + child.university_pct * _UNIVERSITY_YEARS) / 100
    schooling = child.schooling_rub_year * (school + studies * students / (_COLLEGE_YEARS + _UNIVERSITY_YEARS))
    keep = _CHILDS_SHARE_OF_WAGE * child.parent_wage_rub_year * (school + studies)
    return max(prices.output_rub_year * work - schooling - keep, 0.0)


def _indexed(prices: RoadPrices) -> float:
    return (100 + prices.inflation_pct) / (100 + prices.discount_pct)


def _growing(prices: RoadPrices, last: float, first: int = 1) -> float:
    return discounted_years((1 + prices.growth_pct / 100) * _indexed(prices), last, first)


def _pension(prices: RoadPrices, per_month: float, years: float) -> float:
    """The year of the accident is paid as well."""
    return MONTHS * per_month * (1 + discounted_years(_indexed(prices), years))
