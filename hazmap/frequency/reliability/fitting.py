"""Life distributions fitted by maximum likelihood, each with a test of its fit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy  # SciPy loads `scipy.stats`, which is slow to import, only when it is first used.

from hazmap.arrays import FloatArray
from hazmap.frequency.reliability.lifetimes import Lifetimes

FEWEST_FAILURES, FEWEST_TIMES = 5, 3
_FEWEST_IN_CELL, _MOST_CELLS = 5, 10
Keys = dict[str, float]


class _Law(NamedTuple):
    scipy_name: str
    parameters: tuple[str, ...]
    """Those that are fitted, in SciPy's order."""


_LAWS = {
    "exponential": _Law("expon", ("scale",)),
    "weibull": _Law("weibull_min", ("c", "scale")),
    "normal": _Law("norm", ("loc", "scale")),
}


@dataclass(frozen=True)
class Fit:
    law: str
    keys: Keys
    """scipy's names for its parameters."""
    log_likelihood: float
    statistic: float | None
    freedom: int | None

    @property
    def p_value(self) -> float | None:
        return float(scipy.stats.chi2.sf(self.statistic, self.freedom)) if self.freedom else None

    @property
    def aic(self) -> float:
        return 2 * len(self.keys) - 2 * self.log_likelihood

    @property
    def mean_h(self) -> float:
        return float(_distribution(self.law).mean(**self.keys))

    def survival(self, hours: Any) -> list[float]:
        return [float(share) for share in _distribution(self.law).sf(hours, **self.keys)]


def can_fit(data: Lifetimes) -> bool:
    """With fewer different times, a law of two parameters may shrink to a point."""
    times = np.count_nonzero(data.counts) + int(data.grouped and data.running_counts.any())
    return bool(data.failures >= FEWEST_FAILURES and times >= FEWEST_TIMES)


def fit_laws(data: Lifetimes) -> list[Fit]:
    """Return the fits that converge."""
    with np.errstate(all="ignore"):
        return [fit for law in _LAWS if (fit := _fit(law, data))]


def _fit(law: str, data: Lifetimes) -> Fit | None:
    search = _Search(law, data.total_h / data.failures)
    if (keys := (_fit_groups if data.grouped else _fit_times)(search, data)) is None:
        return None
    observed, expected = (_groups if data.grouped else _spans)(data)
    # Groups share a fixed number of items, which takes one degree more.
    freedom = len(observed) - len(keys) - data.grouped

    def deviance(point: FloatArray) -> float:
        return float(2 * scipy.special.kl_div(observed, expected(partial(_hazard, law, search.keys(point)))).sum())

    # The statistic is χ² only when the parameters are fitted again, to the cells themselves.
    closest = _minimum(lambda point: deviance(point) / data.failures, search.point(keys)) if freedom > 0 else None
    test = (None, None) if closest is None else (deviance(closest), freedom)
    fit = Fit(law, keys, _log_likelihood(law, keys, data), *test)
    return fit if math.isfinite(fit.mean_h) else None


@dataclass(frozen=True)
class _Search:
    """The optimiser's coordinates for a law. They are relative to the mean life, and keep scale and shape positive."""

    law: str
    mean_h: float

    @property
    def start(self) -> FloatArray:
        return np.zeros(1 if self.law == "exponential" else 2)

    def keys(self, point: FloatArray) -> Keys:
        keys = {"scale": self.mean_h * float(np.exp(point[0]))}
        if self.law == "weibull":
            keys["c"] = float(np.exp(point[1]))
        elif self.law == "normal":
            keys["loc"] = self.mean_h * (1 + float(point[1]))
        return keys

    def point(self, keys: Keys) -> FloatArray:
        point = [np.log(keys["scale"] / self.mean_h)]
        if self.law == "weibull":
            point.append(np.log(keys["c"]))
        elif self.law == "normal":
            point.append(keys["loc"] / self.mean_h - 1)
        return np.array(point)


def _fit_times(search: _Search, data: Lifetimes) -> Keys | None:
    """Fit exact times with SciPy. Running items are right-censored, and failures at time 0 left-censored."""
    counts, is_zero = data.counts.astype(int), data.ends == 0
    running = data.running.repeat(data.running_counts.astype(int))
    sample = scipy.stats.CensoredData(
        data.ends[~is_zero].repeat(counts[~is_zero]),
        left=_positive_ends(data)[is_zero].repeat(counts[is_zero]),
        right=running[running > 0],
    )
    names = _LAWS[search.law].parameters

    def parameters(point: FloatArray) -> list[float]:
        return [search.keys(point)[name] for name in names]

    # SciPy's default optimiser has absolute tolerances in hours, and does not report a failure to converge.
    def optimizer(cost: Callable[..., float], _: FloatArray, args: tuple[Any, ...], disp: int) -> list[float]:
        best = _minimum(lambda point: cost(parameters(point), *args) / data.failures, search.start)
        if best is None:
            raise scipy.stats.FitError
        return parameters(best)

    fixed = {} if "loc" in names else {"floc": 0}
    try:
        # The general method gives logs with and without running items the same optimiser.
        found = scipy.stats.rv_continuous.fit(_distribution(search.law), sample, optimizer=optimizer, **fixed)
    except scipy.stats.FitError:
        return None
    # SciPy returns any shape parameter first, then the location and the scale.
    values = dict(zip(("scale", "loc", "c"), reversed(found), strict=False))
    return {name: float(values[name]) for name in names}


def _fit_groups(search: _Search, data: Lifetimes) -> Keys | None:
    """Fit counts by interval. SciPy's `CensoredData` needs a row for each item, and a group may count a billion."""
    best = _minimum(lambda point: -_log_likelihood(search.law, search.keys(point), data) / data.failures, search.start)
    return None if best is None else search.keys(best)


def _log_likelihood(law: str, keys: Keys, data: Lifetimes) -> float:
    ends = _positive_ends(data)
    exact, spread = data.starts == ends, (data.starts < ends) & (data.counts > 0)
    total = _distribution(law).logpdf(ends[exact], **keys) @ data.counts[exact]
    if spread.any():
        before, after = _hazard(law, keys, data.starts[spread]), _hazard(law, keys, ends[spread])
        total += (np.log(-np.expm1(before - after)) - before) @ data.counts[spread]
    if data.running_counts.any():
        total -= _hazard(law, keys, data.running) @ data.running_counts
    return float(total)


def _positive_ends(data: Lifetimes) -> FloatArray:
    """Read a time of 0 as under half the least other time. Taken as exact, it makes the Weibull likelihood infinite."""
    return np.where(data.ends > 0, data.ends, data.ends[data.ends > 0][0] / 2)


def _hazard(law: str, keys: Keys, hours: FloatArray) -> FloatArray:
    """Return the cumulative hazard. What a normal law puts below zero belongs to the first interval."""
    return np.where(hours > 0, -_distribution(law).logsf(hours, **keys), 0.0)


def _distribution(law: str) -> Any:
    return getattr(scipy.stats, _LAWS[law].scipy_name)


def _minimum(cost: Callable[[FloatArray], float], start: FloatArray) -> FloatArray | None:
    simplex = start + 0.2 * np.vstack([np.zeros(len(start)), np.eye(len(start))])
    options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-9, "maxfev": 1000}
    found = scipy.optimize.minimize(
        lambda free: np.nan_to_num(cost(free), nan=np.inf, posinf=np.inf), start, method="Nelder-Mead", options=options
    )
    return np.asarray(found.x) if found.success and math.isfinite(found.fun) else None


Hazard = Callable[[FloatArray], FloatArray]
Cells = tuple[FloatArray, Callable[[Hazard], FloatArray]]
"""The counts observed, and those expected under a cumulative hazard."""


def _cuts(counts: FloatArray, least: float) -> list[int]:
    """Return where each cell but the first begins, so that every one holds at least so many."""
    cuts, held, left = [], 0.0, counts.sum()
    for index, count in enumerate(counts, 1):
        held, left = held + count, left - count
        if min(held, left) >= least:
            cuts.append(index)
            held = 0.0
    return cuts


def _groups(data: Lifetimes) -> Cells:
    counts = np.append(data.counts, data.running_counts.sum())
    cuts = _cuts(counts, _FEWEST_IN_CELL)
    edges = data.ends[np.array(cuts, dtype=int) - 1]
    return (
        np.add.reduceat(counts, [0, *cuts]),
        lambda hazard: -counts.sum() * np.diff([1, *np.exp(-hazard(edges)), 0]),
    )


def _spans(data: Lifetimes) -> Cells:
    """A span of age expects the hazard that the items met within it, which holds for those still running too."""
    cuts = np.array(_cuts(data.counts, max(_FEWEST_IN_CELL, data.failures // _MOST_CELLS)), dtype=int)
    edges = (data.ends[cuts - 1] + data.ends[cuts]) / 2
    times, weights = np.append(data.ends, data.running), np.append(data.counts, data.running_counts)

    def expected(hazard: Hazard) -> FloatArray:
        reached = np.minimum.outer(np.append(hazard(edges), np.inf), hazard(times))
        return np.asarray(np.diff(reached @ weights, prepend=0))

    return np.add.reduceat(data.counts, [0, *cuts]), expected
