"""A failure log as the summary reports it."""

import math

import numpy as np
from typing_extensions import TypedDict

from hazmap.frequency.reliability.fitting import FEWEST_FAILURES, FEWEST_TIMES, can_fit, fit_laws
from hazmap.frequency.reliability.lifetimes import Lifetimes, Record
from hazmap.inputs.errors import refuse
from hazmap.site.records import FailureLog
from hazmap.text.notices import Notice, warn

# The level at which Timofeeva's method takes a law to be plausible.
PLAUSIBLE = 0.1
_MOST_POINTS, _CURVE_POINTS = 500, 61


class SurvivalPoint(TypedDict):
    hours: float
    no_failure: float


class GroupRow(TypedDict):
    from_h: float
    until_h: float
    failures: int
    no_failure: float
    density_per_h: float
    rate_per_h: float | None


class FitRow(TypedDict):
    mean_h: float
    scale_h: float
    shape: float | None
    log_likelihood: float
    aic: float
    statistic: float | None
    degrees_of_freedom: int | None
    p_value: float | None
    missions: list[SurvivalPoint]
    curve: list[SurvivalPoint]


class LogSummary(TypedDict):
    failures: int
    total_h: float
    confidence_pct: float
    mtbf_h: float | None
    mtbf_lower_h: float
    mtbf_upper_h: float | None
    rate_per_h: float | None
    rate_lower_per_h: float
    rate_upper_per_h: float
    missions: list[dict[str, float | None]]
    observed: list[SurvivalPoint]
    groups: list[GroupRow]
    fits: dict[str, FitRow]


def log_summary(log: FailureLog, record: Record) -> tuple[LogSummary, list[Notice]]:
    mean, lower, upper = record.rate_per_h(log.confidence_pct)
    data = record.lifetimes
    fits, notices = _fits(log, data) if data and log.fit and record.failures else ({}, [])
    summary = LogSummary(
        failures=record.failures,
        total_h=record.total_h,
        confidence_pct=log.confidence_pct,
        mtbf_h=1 / mean if mean else None,
        mtbf_lower_h=1 / upper,
        mtbf_upper_h=1 / lower if lower else None,
        rate_per_h=mean,
        rate_lower_per_h=lower,
        rate_upper_per_h=upper,
        missions=[
            {
                "hours": hours,
                "no_failure": math.exp(-mean * hours) if mean else None,
                "lower": math.exp(-upper * hours),
                "upper": math.exp(-lower * hours),
            }
            for hours in log.missions_h
        ],
        observed=_observed(data) if data else [],
        groups=_groups(data) if data and data.grouped else [],
        fits=fits,
    )
    return summary, notices


def _points(hours: list[float], shares: list[float]) -> list[SurvivalPoint]:
    return [SurvivalPoint(hours=time, no_failure=share) for time, share in zip(hours, shares, strict=True)]


def _observed(data: Lifetimes) -> list[SurvivalPoint]:
    kept = np.linspace(0, len(data.ends) - 1, min(len(data.ends), _MOST_POINTS)).round().astype(int)
    return _points(data.ends[kept].tolist(), data.survival()[kept].tolist())


def _groups(data: Lifetimes) -> list[GroupRow]:
    """f = n / (N Δt) and λ = n / (N̄ Δt), where N̄ is the mean number at work in the interval."""
    entering = data.at_risk()
    columns = np.column_stack([data.starts, data.ends, data.counts, entering, data.survival()]).tolist()
    return [
        GroupRow(
            from_h=start,
            until_h=end,
            failures=int(count),
            no_failure=share,
            density_per_h=count / float(entering[0]) / (end - start),
            rate_per_h=count / (working - count / 2) / (end - start) if working else None,
        )
        for start, end, count, working, share in columns
    ]


def _fits(log: FailureLog, data: Lifetimes) -> tuple[dict[str, FitRow], list[Notice]]:
    if not can_fit(data):
        raise refuse("records.too_short", id=log.id, count=data.failures, fewest=FEWEST_FAILURES, times=FEWEST_TIMES)
    hours = np.linspace(0, max([data.ends[-1], *data.running[-1:]]), _CURVE_POINTS).tolist()
    fits = {
        fit.law: FitRow(
            mean_h=fit.mean_h,
            scale_h=fit.keys["scale"],
            shape=fit.keys.get("c"),
            log_likelihood=fit.log_likelihood,
            aic=fit.aic,
            statistic=fit.statistic,
            degrees_of_freedom=fit.freedom,
            p_value=fit.p_value,
            missions=_points(list(log.missions_h), fit.survival(log.missions_h)),
            curve=_points(hours, fit.survival(hours)),
        )
        for fit in fit_laws(data)
    }
    notices = [warn("fit_failed")] if len(fits) < 3 else []
    p_value = fits["exponential"]["p_value"] if "exponential" in fits else None
    if p_value is not None and p_value < PLAUSIBLE:
        notices.append(warn("rate_not_constant", level=PLAUSIBLE))
    return fits, notices
