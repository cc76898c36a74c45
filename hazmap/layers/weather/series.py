"""An archive's rows as a time series, in which each report is weighted by the time that it represents."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from math import isnan

import numpy as np
from numpy.typing import NDArray

from hazmap.arrays import BoolArray, FloatArray
from hazmap.inputs.errors import refuse
from hazmap.layers.weather.reports import Report

FEWEST_REPORTS = 24
_LONGEST_STEP_H = 6.0
_SNOW_LASTS_H = 24.0

TimeArray = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class Series:
    """The usable reports, in order of time. NaN is unknown, or the direction of a calm or variable wind."""

    time: TimeArray
    hours: FloatArray
    speed_m_s: FloatArray
    from_deg: FloatArray
    air_temp_c: FloatArray
    cloud_oktas: FloatArray
    snow: BoolArray
    counts: dict[str, int]


def series_of(reports: list[Report], name: str) -> Series:
    distinct = _one_for_each_time(reports)
    undated = sum(report.time is None for report in reports)
    winds = Counter(report.wind for report in distinct)
    used, missing = len(distinct) - winds["missing"], winds["missing"] + undated
    counts = {"rows": len(reports), "used": used, "calm": winds["calm"], "variable": winds["variable"]}
    counts |= {"missing": missing, "repeated": len(reports) - undated - len(distinct)}
    # With most rows lost, those left are no fair sample: often they are just the calms.
    if used < max(FEWEST_REPORTS, missing):
        raise refuse("archive.too_few", path=name, fewest=FEWEST_REPORTS, undated=undated, **counts)
    time = np.array([report.time for report in distinct], dtype="datetime64[m]")
    elapsed_h = (time - time[0]) / np.timedelta64(1, "h")
    speed, direction, temperature, cloud, snow = np.array([report[2:] for report in distinct], dtype=float).T
    # Stations measure snow once a day.
    snow_seen_h = np.maximum.accumulate(np.where(snow > 0, elapsed_h, -np.inf))
    lying = elapsed_h - snow_seen_h < _SNOW_LASTS_H
    keep = ~np.isnan(speed)
    hours = hours_stood_for(elapsed_h)[keep]
    return Series(time[keep], hours, speed[keep], direction[keep], temperature[keep], cloud[keep], lying[keep], counts)


def hours_stood_for(elapsed_h: FloatArray) -> FloatArray:
    """Give each report the time halfway to its neighbours. A hole in the record counts as one usual step.

    >>> hours_stood_for(np.array([0, 1, 1.5, 2, 3, 100, 101])).tolist()
    [1.0, 0.75, 0.5, 0.75, 1.0, 1.0, 1.0]
    """
    gaps = np.diff(elapsed_h)
    usual = float(np.median(gaps))
    steps = np.concatenate([[usual], np.where(gaps > _LONGEST_STEP_H, usual, gaps), [usual]])
    return np.asarray((steps[:-1] + steps[1:]) / 2, dtype=np.float64)


def _one_for_each_time(reports: list[Report]) -> list[Report]:
    """Of reports that share a time, keep the most complete one, or the first of equally complete ones."""
    kept: dict[datetime, Report] = {}
    for report in reports:
        if report.time is not None:
            other = kept.get(report.time, report)
            best = min(other, report, key=lambda each: (each.wind == "missing", isnan(each.cloud_oktas)))
            kept[report.time] = best._replace(snow=other.snow or report.snow)
    return [kept[time] for time in sorted(kept)]
