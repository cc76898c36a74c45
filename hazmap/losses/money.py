"""Formulas of losses (ущерб) that know no site. Numbers in brackets are the textbook's; docs/losses.md names it."""

import math
from collections.abc import Sequence

import numpy as np

from hazmap.arrays import FloatArray, sum_by

MONTHS = 12
_MOST_FG_POINTS = 200


def survivors_benefit(wage_per_month: float, years_of_support: Sequence[float], other_earners: int) -> float:
    """Each dependant gets one family member's share of the wage, for as long as the support lasts (9.11).

    >>> survivors_benefit(6000, [9, 5], other_earners=1)
    252000.0
    """
    return wage_per_month / (1 + other_earners + len(years_of_support)) * MONTHS * sum(years_of_support)


def discounted_years(ratio: float, last: float, first: int = 1) -> float:
    """Return Σ ratioⁿ for n from `first` to `last`. A broken last year counts in proportion (8.9).

    >>> discounted_years(0.5, 2.5)
    0.8125
    """
    return sum(min(1.0, last - year + 1) * ratio**year for year in range(first, math.ceil(last) + 1))


def annuity(cost: float, years: float, rate: float) -> float:
    """Return the equal yearly payment that repays a cost: C r / (1 - (1 + r)⁻ⁿ).

    >>> round(annuity(1000, 10, 0.1), 2), annuity(1000, 10, 0)
    (162.75, 100.0)
    """
    return cost * rate / -math.expm1(-years * math.log1p(rate)) if rate else cost / years


def fg_points(frequencies: FloatArray, losses: FloatArray) -> list[tuple[float, float]]:
    """Return (G, the frequency of a loss of G or more) at the end of each step, to the rouble.

    >>> fg_points(np.array([0.25, 0.5]), np.array([900.0, 30.0]))
    [(30.0, 0.75), (900.0, 0.25)]
    """
    counted = (frequencies > 0) & (losses >= 1)
    if not counted.any():
        return []
    steps, step = np.unique(losses[counted].round(), return_inverse=True)
    at_least = np.cumsum(sum_by(step, frequencies[counted], len(steps))[::-1])[::-1]
    shown = (
        steps
        if len(steps) <= _MOST_FG_POINTS
        else np.unique(np.geomspace(steps[0], steps[-1], _MOST_FG_POINTS).round())
    )
    return [(float(loss), float(at_least[np.searchsorted(steps, loss)])) for loss in shown]
